"""An exact simplex method, for programmes too small to repay importing a solver and rounding its answer."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from flint import fmpq, fmpq_poly

from .budget import Budget


def nonnegative_solution(
    rows: Sequence[Mapping[int, fmpq]], normal: Mapping[int, fmpq], width: int, budget: Budget
) -> dict[int, fmpq] | None:
    """A vertex of {w ≥ 0 : rows·w = 0, normal·w = 1}, by its nonzero coordinates; None if there is none.

    It looks for a ray of the cone rows·w = 0 along which normal·w grows. Every pivot is degenerate, so
    Bland's rule, which prefers the first columns, ensures the end.
    """
    # A FLINT polynomial serves as a vector with exact arithmetic in C.
    tableau = [_vector(row, width) for row in rows]
    gain = _vector(normal, width)
    basic: dict[int, int] = {}

    def pivot(row: int, column: int) -> None:
        nonlocal gain
        budget.check()
        unit = tableau[row] = tableau[row] / tableau[row][column]
        for other, vector in enumerate(tableau):
            if other != row and (factor := vector[column]):
                tableau[other] = vector - unit * factor
        gain -= unit * gain[column]
        basic[row] = column

    for row in range(len(tableau)):
        if not tableau[row].is_zero():
            pivot(row, _first(tableau[row], signed=False))
    for _ in range(20 * len(rows) + 50):
        entering = _first(gain, signed=True)
        if entering < 0:
            return None
        blocking = [row for row in basic if tableau[row][entering] > 0]
        if not blocking:
            ray = {column: -tableau[row][entering] for row, column in basic.items()} | {entering: fmpq(1)}
            return {column: value / gain[entering] for column, value in sorted(ray.items()) if value}
        pivot(min(blocking, key=basic.__getitem__), entering)
    return None


def _vector(entries: Mapping[int, fmpq], width: int) -> fmpq_poly:
    return fmpq_poly([entries.get(column, 0) for column in range(width)])


def _first(vector: fmpq_poly, signed: bool) -> int:
    """The position of the first nonzero entry, or of the first positive one; −1 if there is none."""
    entries = vector.numer().coeffs()
    return next((index for index, entry in enumerate(entries) if (entry > 0 if signed else entry)), -1)
