"""Estimates, in milliseconds, of some twenty interior-point steps on a programme of a given shape."""

from __future__ import annotations

import math
from collections.abc import Sequence

_MAX_DENSE_ENTRIES = 30_000_000
_MAX_SPARSE_ROWS = 5200
_SCIPY_IMPORT = 300


def dense_cost(rows: int, sizes: Sequence[int]) -> float:
    length = sum(size**2 for size in sizes)
    if rows * length > _MAX_DENSE_ENTRIES:
        return math.inf
    operations = rows**2 * (length / 2 + 3 * rows) + 4 * rows * sum(size**3 for size in sizes)
    return 2 + operations / 1e6 + rows * length / 2500 + 3 * len(set(sizes)) + len(sizes) / 10


def sparse_cost(rows: int, sizes: Sequence[int], nonzeros: Sequence[int]) -> float:
    """`nonzeros` counts the coefficients in each block's part of the constraints."""
    if rows > _MAX_SPARSE_ROWS:
        return math.inf
    cost = _SCIPY_IMPORT + rows**3 / 2e6 + 4 * len(sizes)
    for size, count in zip(sizes, nonzeros, strict=True):
        cost += (min(rows, count) * (count + size**2 + rows) + count * size**2 / 10) / 2e4
    return cost
