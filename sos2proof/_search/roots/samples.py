"""Polynomials as their values at the roots, in ball arithmetic at the working precision."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

from flint import acb, arb, arb_mat, ctx, fmpq

from ..._algebra.quotient import Quotient
from ..._algebra.spectrum import Spectrum
from ..._certificate.polynomials import Polynomial


class Imprecise(Exception):
    """The working precision does not suffice for this construction."""


class Samples:
    """Values are listed at the real roots first, and then at one root of each conjugate pair."""

    def __init__(self, quotient: Quotient, spectrum: Spectrum) -> None:
        self.quotient = quotient
        self.spectrum = spectrum
        self.real_count = len(spectrum.real_roots)
        coordinates = {position: self.values(quotient.ring.gen(position)) for position in quotient.unknowns}
        self.monomials = [self.values(quotient.ring.constant(1))]
        quotient.work.spend(2 * quotient.dimension**2)
        for position, parent in quotient.parents:
            pairs = zip(coordinates[position], self.monomials[parent], strict=True)
            self.monomials.append([unknown * rest for unknown, rest in pairs])

    def values(self, polynomial: Polynomial) -> list[acb]:
        precision = 2 * ctx.prec
        while True:
            values = self.spectrum.values(polynomial, precision)
            if all(value.rad() < arb(2) ** -ctx.prec * (1 + value.abs_lower()) for value in values):
                return values
            precision *= 2

    def real_values(self, polynomial: Polynomial) -> list[arb]:
        return [value.real for value in self.values(polynomial)[: self.real_count]]

    def interpolant(self, values: Sequence[acb]) -> arb_mat:
        """The column of a real polynomial with these values, and conjugate ones at conjugate roots."""

        def parts(row: Sequence[acb]) -> list[arb]:
            return [value.real for value in row] + [value.imag for value in row[self.real_count :]]

        # The standard monomials of the radical are among those of the ideal.
        indices = [self.quotient.indices[monomial] for monomial in self.spectrum.reduced.monomials]
        vandermonde = arb_mat([parts(self.monomials[index]) for index in indices]).transpose()
        self.quotient.work.spend(len(indices) ** 3 * ctx.prec // 4000)
        solution = solved(vandermonde, arb_mat(len(indices), 1, parts(values)))
        column = arb_mat(self.quotient.dimension, 1)
        for index, coefficient in zip(indices, solution.entries(), strict=True):
            column[index, 0] = coefficient
        return column


def solved(matrix: arb_mat, right: arb_mat) -> arb_mat:
    try:
        return matrix.mid().solve(right.mid(), algorithm="approx").mid()
    except ZeroDivisionError:
        raise Imprecise from None


def largest(values: Iterable[arb]) -> arb:
    """The largest midpoint, or 0."""
    return max((value.mid() for value in values), default=arb(0))


def exponent(value: arb) -> int:
    """⌊log₂ |value|⌋, for a nonzero midpoint."""
    mantissa, shift = value.mid().man_exp()
    return int(mantissa.bit_length() + shift - 1)


def rounded(value: arb, bits: int) -> fmpq:
    """The multiple of 2^-bits that is nearest to the midpoint."""
    mantissa, shift = value.mid().man_exp()
    excess = -int(shift) - bits
    if excess <= 0:
        return mantissa * fmpq(2) ** int(shift)
    return ((mantissa + (1 << (excess - 1))) >> excess) * fmpq(2) ** -bits


def fewest_bits(start: int, suffices: Callable[[int], bool]) -> int | None:
    """A small number of bits from `start` on that suffices; None if the working precision does not."""
    low, step = start - 1, 1
    while not suffices(low + step):
        low += step
        if low - start > ctx.prec - 32:
            return None
        step = 1 + (low - start) // 16
    return next(bits for bits in range(low + 1, low + step + 1) if suffices(bits))
