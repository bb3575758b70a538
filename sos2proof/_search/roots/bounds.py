"""Closes a case early, by bounding a fact term by term over unknowns that have two values each."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from flint import fmpq

from ..._algebra.division import Divisors
from ..._certificate.polynomials import Polynomial, constant_term, product, support, terms
from ..._certificate.proof import Block, Fact, Multiple, Proof, Refutation, Square
from .cases import Case


@dataclass(frozen=True)
class Switch:
    """An equation that leaves its unknown the two values `middle` ± `radius`."""

    equation: Fact
    middle: fmpq
    radius: fmpq


def termwise_refutation(case: Case, switches: Mapping[int, Switch]) -> Proof | None:
    domains = [switch.equation for switch in switches.values()]
    divisors = Divisors(case.ring, domains)
    for fact, restricted in case.open.items():
        if fact.sign == "!=" or fact in domains or not support(restricted) <= switches.keys():
            continue
        multilinear = divisors.divide(restricted)[1]
        for sign in (1, -1) if fact.sign == "=" else (1,):
            for centred in (False, True):
                if refutation := _bounded(fact, sign, multilinear, switches, centred):
                    return case.closed(refutation, domains)
    return None


def _bounded(
    fact: Fact, sign: int, polynomial: Polynomial, switches: Mapping[int, Switch], centred: bool
) -> Refutation | None:
    """Write sign·polynomial in unknowns that are ±1 (centred) or 0/1, and bound each of its terms above."""
    ring = polynomial.context()
    forth, back = list(ring.gens()), list(ring.gens())
    for position, switch in switches.items():
        origin = switch.middle if centred else switch.middle - switch.radius
        unit = switch.radius if centred else 2 * switch.radius
        forth[position] = ring.gen(position) * unit + origin
        back[position] = (ring.gen(position) - origin) / unit
    normalised = (polynomial * sign).compose(*forth) if switches else polynomial * sign
    constant = constant_term(normalised)
    others = terms(normalised - constant)
    bound = constant + sum(abs(c) if centred else max(c, fmpq(0)) for _, c in others)
    if bound > 0 or (bound == 0 and fact.sign != ">"):
        return None
    squares = []
    for monomial, coefficient in others:
        term = product(ring, (unknown for unknown, power in zip(back, monomial, strict=True) if power))
        if centred:
            squares.append(Square(abs(coefficient) / 2, 1 - term if coefficient > 0 else 1 + term))
        else:
            squares.append(Square(abs(coefficient), 1 - term if coefficient > 0 else term))
    blocks = (Block((), tuple(squares)),) if squares else ()
    if bound == 0:
        return Refutation(fmpq(1), (fact,), blocks)
    if fact.sign == "=":
        return Refutation(-bound, (), blocks, (Multiple(ring.constant(sign), fact),))
    return Refutation(-bound, (), (*blocks, Block((fact,), (Square(fmpq(1), ring.constant(1)),))))
