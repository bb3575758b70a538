"""Exact sums of squares from Gram matrices."""

from __future__ import annotations

from collections.abc import Sequence

from flint import fmpq, fmpq_mat

from ..._algebra.quotient import Quotient
from ..._certificate.polynomials import Polynomial, total
from ..._certificate.proof import Square


def gram_squares(gram: fmpq_mat, basis: Sequence[Polynomial]) -> list[Square] | None:
    """Squares that add up to basisᵀ·gram·basis, by LDLᵀ; None if the matrix is not positive semidefinite."""
    squares = []
    size = len(basis)
    for index in range(size):
        pivot, row = gram[index, index], [gram[index, other] for other in range(size)]
        if pivot < 0 or (pivot == 0 and any(row)):
            return None
        if pivot > 0:
            base = total(basis[0].context(), (b * (c / pivot) for b, c in zip(basis, row, strict=True) if c))
            squares.append(Square(pivot, base))
            gram = gram - fmpq_mat(size, 1, row) * fmpq_mat(1, size, row) / pivot
    return squares


def fewer_squares(quotient: Quotient, squares: Sequence[Square]) -> tuple[Square, ...]:
    """The same sum of squares of reduced polynomials, with at most as many as the quotient has dimensions."""
    squares = [square for square in squares if square.weight and not square.base.is_zero()]
    if len(squares) <= quotient.dimension:
        return tuple(squares)
    quotient.work.spend(quotient.dimension**3 // 2)
    rows = [quotient.coefficients(square.base)[::-1] for square in squares]
    weighted = [[square.weight * entry for entry in row] for square, row in zip(squares, rows, strict=True)]
    monomials = [quotient.ring.term(fmpq(1), monomial) for monomial in reversed(quotient.monomials)]
    result = gram_squares(fmpq_mat(rows).transpose() * fmpq_mat(weighted), monomials)
    assert result is not None
    return tuple(result)
