"""Division by a list of equations, with cofactors."""

from __future__ import annotations

from collections.abc import Iterable
from operator import le, sub

from flint import fmpq

from .._certificate.polynomials import Monomial, Polynomial, Ring, total
from .._certificate.proof import Fact, Multiple
from .work import Work

# Term-by-term division gives the sparsest cofactors, but it copies the dividend at every term.
_LONG_DIVIDEND = 1500


def leading_monomial(polynomial: Polynomial) -> Monomial:
    return tuple(map(int, polynomial.monomial(0)))


def divides(small: Monomial, large: Monomial) -> bool:
    return all(map(le, small, large))


def monomial_order(monomial: Monomial) -> tuple[int, Monomial]:
    """The sort key of the degree reverse lexicographic order."""
    return sum(monomial), tuple(-exponent for exponent in reversed(monomial))


def merged(multiples: Iterable[Multiple]) -> tuple[Multiple, ...]:
    """The same sum, with one nonzero multiple for each equation."""
    cofactors: dict[Fact, list[Polynomial]] = {}
    for multiple in multiples:
        cofactors.setdefault(multiple.equation, []).append(multiple.cofactor)
    sums = (Multiple(total(parts[0].context(), parts), equation) for equation, parts in cofactors.items())
    return tuple(multiple for multiple in sums if not multiple.cofactor.is_zero())


def scaled(multiples: Iterable[Multiple], factor: Polynomial | fmpq | int) -> tuple[Multiple, ...]:
    return tuple(Multiple(multiple.cofactor * factor, multiple.equation) for multiple in multiples)


class Divisors:
    """Nonzero equations to divide by. The one with the least leading monomial has priority."""

    def __init__(self, ring: Ring, equations: Iterable[Fact]) -> None:
        self.ring = ring
        leads = ((leading_monomial(equation.polynomial), equation) for equation in equations)
        ordered = sorted(leads, key=lambda pair: monomial_order(pair[0]))
        self.leading_monomials = tuple(lead for lead, _ in ordered)
        self.equations = tuple(equation for _, equation in ordered)
        self._choices: dict[Monomial, int | None] = {}

    def divisor_of(self, monomial: Monomial) -> int | None:
        """The index of the first equation whose leading monomial divides this one."""
        if monomial not in self._choices:
            found = (index for index, lead in enumerate(self.leading_monomials) if divides(lead, monomial))
            self._choices[monomial] = next(found, None)
        return self._choices[monomial]

    def minimal(self) -> list[Fact]:
        """The equations whose leading monomials are not multiples of earlier ones."""
        pairs = enumerate(zip(self.leading_monomials, self.equations, strict=True))
        return [equation for index, (lead, equation) in pairs if self.divisor_of(lead) == index]

    def divide(
        self, dividend: Polynomial, work: Work | None = None, *, kept_terms: int = 0
    ) -> tuple[tuple[Multiple, ...], Polynomial]:
        """Multiples and a remainder that add up to the dividend. Its first `kept_terms` terms stay."""
        quotients: dict[int, list[Polynomial]] = {}
        position = kept_terms
        while position < len(dividend):
            monomial = tuple(map(int, dividend.monomial(position)))
            index = self.divisor_of(monomial)
            if index is None:
                position += 1
                continue
            divisor, lead = self.equations[index].polynomial, self.leading_monomials[index]
            coefficient = dividend.coefficient(position)
            if work:
                words = 1 + coefficient.height_bits() // 64
                work.spend(25 + len(dividend) * (words + 2) * (words + 30) // 1000)
            if not kept_terms and (len(dividend) > _LONG_DIVIDEND or len(divisor) <= 2 or sum(lead) <= 1):
                quotient, dividend = divmod(dividend, divisor)
            else:
                shift = tuple(map(sub, monomial, lead))
                quotient = self.ring.term(coefficient / divisor.leading_coefficient(), shift)
                dividend = dividend - quotient * divisor
            quotients.setdefault(index, []).append(quotient)
        sums = (Multiple(total(self.ring, quotients[i]), self.equations[i]) for i in sorted(quotients))
        return tuple(multiple for multiple in sums if not multiple.cofactor.is_zero()), dividend
