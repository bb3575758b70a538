"""What an equation in one unknown says about the interval in which that unknown lies."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from flint import fmpq

from ..._algebra.groebner import complete_basis
from ..._algebra.quotient import Quotient
from ..._algebra.spectrum import Spectrum
from ..._algebra.work import Work
from ..._certificate.point import Point
from ..._certificate.polynomials import Ring, content, support
from ..._certificate.proof import Fact
from .samples import exponent, rounded


@dataclass(frozen=True)
class Range:
    """The polynomial of `fact` is a multiple of 1 − s², where s = (x − middle)/radius.

    The fact is an equation if the two ends are the only values; otherwise it is a lemma 1 − s² ≥ 0, which
    follows from `premises`.
    """

    fact: Fact
    middle: fmpq
    radius: fmpq
    premises: tuple[Fact, ...]

    @property
    def is_two_valued(self) -> bool:
        return self.fact.sign == "="


class Domains:
    """For each unknown with an equation of its own, the values that the facts about it alone allow."""

    def __init__(self, ring: Ring, facts: Sequence[Fact], work: Work) -> None:
        self.ring = ring
        groups: dict[int, list[Fact]] = {}
        for fact in facts:
            if len(unknowns := support(fact.polynomial)) == 1:
                groups.setdefault(min(unknowns), []).append(fact)
        self._facts = {x: tuple(group) for x, group in groups.items() if any(f.sign == "=" for f in group)}
        self._points = {x: _solutions(ring, x, group, work) for x, group in self._facts.items()}

    @property
    def are_rational(self) -> bool:
        return all(point.modulus.degree() == 1 for points in self._points.values() for point in points)

    def ranges(self, bits: int, with_lemmas: bool) -> dict[int, Range]:
        """Irrational ends are rounded outwards to that many bits."""
        ranges = {}
        for position, points in self._points.items():
            facts = self._facts[position]
            ends = sorted(end for point in points for end in _ends(point, position, bits))
            if not ends or ends[0] == ends[-1]:
                continue
            low, high, unknown = ends[0], ends[-1], self.ring.gen(position)
            inside = (unknown - low) * (high - unknown)
            inside /= content(inside)
            equations = (f for f in facts if f.sign == "=" and f.polynomial.total_degree() == 2)
            exact = next((fact for fact in equations if (fact.polynomial % inside).is_zero()), None)
            if exact or with_lemmas:
                ranges[position] = Range(
                    exact or Fact(inside, ">="), (low + high) / 2, (high - low) / 2, facts
                )
        return ranges


def _solutions(ring: Ring, position: int, facts: Sequence[Fact], work: Work) -> list[Point]:
    basis = complete_basis(ring, [fact for fact in facts if fact.sign == "="], work)
    if basis.is_unit:
        return []
    spectrum = Spectrum(Quotient(basis, [position], work))
    conditions = [fact for fact in facts if fact.sign != "="]
    return [point for point in spectrum.points(spectrum.real_roots) if point.satisfies(conditions)]


def _ends(point: Point, position: int, bits: int) -> list[fmpq]:
    value = point.coordinates[position]
    if value.degree() < 1:
        return [value[0]]
    precision = 2 * bits + 64
    while (ball := point.enclosure(value, precision)).rel_accuracy_bits() < bits + 8:
        precision *= 2
    places = bits - exponent(ball)
    return [rounded(ball, places) + sign * fmpq(2) ** -places for sign in (-1, 1)]
