"""A refutation by one identity modulo a zero-dimensional ideal."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import reduce

from flint import fmpq

from ..._algebra.division import merged, scaled
from ..._algebra.groebner import GroebnerBasis
from ..._algebra.quotient import Quotient
from ..._algebra.spectrum import Spectrum
from ..._algebra.work import Work
from ..._certificate.check import block_value, refutation_value, strict_part
from ..._certificate.polynomials import product
from ..._certificate.proof import Block, Fact, Multiple, Refutation, Square
from .representation import Representation, represent

# Up to this dimension a construction is so cheap that each inequality gets a turn as the goal.
_SMALL_DIMENSION = 8


def refutations(
    quotient: Quotient, spectrum: Spectrum, signs: Mapping[Fact, list[int]]
) -> Iterator[Refutation]:
    """Refutations of the facts that have these signs at the real roots, each root violating one of them."""
    inequalities = {fact: values for fact, values in signs.items() if fact.sign != "="}
    # An equation p = 0 takes part as p >= 0 and −p >= 0.
    origins: dict[Fact, Multiple] = {}
    for fact, values in signs.items():
        for sign in (1, -1) if fact.sign == "=" else ():
            half = Fact(fact.polynomial * sign, ">=")
            inequalities[half] = [value * sign for value in values]
            origins[half] = Multiple(quotient.ring.constant(sign), fact)
    for refutation in _by_inequalities(quotient, spectrum, inequalities):
        blocks, multiples = [], list(refutation.multiples)
        for block in refutation.blocks:
            if block.factors and (origin := origins.get(block.factors[0])):
                multiples += scaled(
                    [origin], block_value(quotient.ring, Block(block.factors[1:], block.squares))
                )
            else:
                blocks.append(block)
        yield replace(refutation, blocks=tuple(blocks), multiples=merged(multiples))


def _by_inequalities(
    quotient: Quotient, spectrum: Spectrum, signs: Mapping[Fact, list[int]]
) -> Iterator[Refutation]:
    roots = range(len(spectrum.real_roots))
    negative = _negative_roots(signs)
    borderline = set(roots).difference(*negative.values())
    zeros = {f: {root for root in roots if signs[f][root] == 0} for f in signs if f.sign in (">", "!=")}
    vanishing = _cover(zeros, borderline)
    saturated = reduce(Quotient.saturation, (fact.polynomial for fact in vanishing), quotient)
    if saturated.dimension == 0:
        yield _weighted(quotient, Representation(fmpq(1)), vanishing)
        return
    if vanishing:
        spectrum = Spectrum(saturated)
        negative = _negative_roots({fact: spectrum.signs(fact.polynomial) for fact in negative})
    inequalities = _cover(negative, set(range(len(spectrum.real_roots))))
    one = quotient.ring.constant(1)
    if not inequalities:
        found = represent(saturated, spectrum, -one, ())
        yield _weighted(quotient, replace(found, constant=found.constant + 1), vanishing)
    for goal in inequalities[: 4 if saturated.dimension <= _SMALL_DIMENSION else 1]:
        others = [fact for fact in inequalities if fact is not goal]
        found = represent(saturated, spectrum, -goal.polynomial, others)
        blocks = (*found.blocks, Block((goal,), (Square(fmpq(1), one),)))
        yield _weighted(quotient, replace(found, blocks=blocks), vanishing)


def completed(basis: GroebnerBasis, refutation: Refutation, work: Work | None = None) -> Refutation:
    """The refutation with the multiples that make its left side zero, which must lie in the ideal."""
    multiples, remainder = basis.divide(refutation_value(basis.ring, refutation), work)
    assert remainder.is_zero()
    return replace(refutation, multiples=(*refutation.multiples, *scaled(multiples, -1)))


def _negative_roots(signs: Mapping[Fact, list[int]]) -> dict[Fact, set[int]]:
    return {
        fact: {root for root, sign in enumerate(values) if sign < 0}
        for fact, values in signs.items()
        if fact.sign != "!="
    }


def _cover(excluded: Mapping[Fact, set[int]], roots: set[int]) -> list[Fact]:
    """A few facts that exclude all the roots between them, the most useful first."""
    chosen: list[Fact] = []
    left = set(roots)
    while left:
        chosen.append(max(excluded, key=lambda fact: (len(excluded[fact] & left), -len(fact.polynomial))))
        assert excluded[chosen[-1]] & left
        left -= excluded[chosen[-1]]
    for fact in list(chosen):
        if not roots.difference(*(excluded[other] for other in chosen if other is not fact)):
            chosen.remove(fact)
    return chosen


def _weighted(quotient: Quotient, zero: Representation, vanishing: Sequence[Fact]) -> Refutation:
    """Multiply what is zero modulo the saturation by strict facts, until it is zero modulo the ideal."""
    ring, basis, work = quotient.ring, quotient.basis, quotient.work
    plain = (Block((), zero.squares), *zero.blocks) if zero.squares else zero.blocks
    strict: list[Fact] = []
    if vanishing:
        value = refutation_value(ring, Refutation(zero.constant, (), plain))
        while not (value := basis.normal_form(value, work)).is_zero():
            strict.append(vanishing[len(strict) % len(vanishing)])
            value = value * strict_part(ring, strict[-1:])
    positive = tuple(fact for fact in strict if fact.sign == ">")
    nonzero = product(ring, (fact.polynomial for fact in strict if fact.sign == "!="))
    blocks = tuple(
        Block((*block.factors, *positive), tuple(Square(s.weight, s.base * nonzero) for s in block.squares))
        for block in plain
    )
    return completed(basis, Refutation(zero.constant, tuple(strict), blocks), work)
