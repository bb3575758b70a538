"""Balls around the roots of an irreducible polynomial, at any precision."""

from __future__ import annotations

from typing import cast

from flint import acb, acb_poly, arb, ctx, fmpz_poly

from .work import Work

_FIRST_PRECISION = 64


class Isolation:
    """Lists the real roots from left to right, and then the roots in the upper half plane."""

    def __init__(self, polynomial: fmpz_poly, work: Work) -> None:
        self.polynomial = polynomial
        self.work = work
        self._precision = _FIRST_PRECISION
        self._real, self._upper = self._isolated(_FIRST_PRECISION)
        self.real_count = len(self._real)

    def roots(self, precision: int) -> tuple[list[acb], list[acb]]:
        """The real roots and the upper ones, with a relative accuracy of about that many bits."""
        while self._precision < precision:
            self._precision *= 2
            refined = self._refined([*self._real, *self._upper], self._precision)
            if refined is None:
                self._real, self._upper = self._isolated(self._precision)
            else:
                self._real, self._upper = refined[: self.real_count], refined[self.real_count :]
        return self._real, self._upper

    def _isolated(self, precision: int) -> tuple[list[acb], list[acb]]:
        degree = self.polynomial.degree()
        self.work.spend(20 + degree**2 * (10 + precision // 16 + degree // 16))
        with ctx.workprec(precision):
            roots = [root for root, _ in cast("list[tuple[acb, int]]", self.polynomial.complex_roots())]
        real = sorted((root for root in roots if root.imag.is_zero()), key=lambda root: root.real.mid())
        return real, [root for root in roots if root.imag > 0]

    def _refined(self, balls: list[acb], precision: int) -> list[acb] | None:
        """Newton's method, which is far cheaper than isolating again. None if it fails on a cluster."""
        degree = self.polynomial.degree()
        self.work.spend(20 + len(balls) * (20 + degree * (3 + precision // 128)))
        refined = []
        with ctx.workprec(precision + 4 * degree + 64):
            everywhere = [*balls, *(ball.conjugate() for ball in balls[self.real_count :])]
            polynomial, derivative = acb_poly(self.polynomial), acb_poly(self.polynomial.derivative())
            for ball in balls:
                if ball.rel_accuracy_bits() >= precision:
                    refined.append(ball)
                    continue
                centre = ball.mid()
                for _ in range(2):
                    centre = (centre - polynomial(centre) / derivative(centre)).mid()
                # Some root is within degree·|p/p′| of any point. It is this one if no other is that close.
                error = arb(0, (degree * polynomial(centre) / derivative(centre)).abs_upper())
                box = centre + acb(error, error)
                smaller = acb(box.real) if ball.imag.is_zero() else box
                others = (other for other in everywhere if other is not ball)
                if any(map(box.overlaps, others)) or not smaller.rel_accuracy_bits() >= precision:
                    return None
                refined.append(smaller)
        return refined
