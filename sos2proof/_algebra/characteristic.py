"""Characteristic and minimal polynomials over ℚ, at a cost that depends on the size of the answer.

FLINT uses as many primes as Hadamard's bound asks for, which for a multiplication matrix is a vast
overestimate. These functions stop once further primes confirm a rational reconstruction.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import count

from flint import fmpq, fmpq_mat, fmpq_poly, fmpz, fmpz_poly, nmod_mat, nmod_poly

from .work import Work

_SMALL_BOUND = 4000
_CONFIRMING_PRIMES = 3


def characteristic_polynomial(matrix: fmpq_mat, work: Work) -> fmpq_poly:
    size = matrix.nrows()
    integers, denominator = matrix.numer_denom()
    bits = max(entry.bit_length() for entry in integers.entries())
    cost_of_prime = 20 + size**2 * (1 + bits // 64) // 300 + size**3 // 600
    if size * bits < _SMALL_BOUND:
        work.spend(cost_of_prime * (1 + size * bits // 60))
        return matrix.charpoly()

    def image(prime: int) -> nmod_poly:
        work.spend(cost_of_prime)
        return (nmod_mat(integers, prime) * pow(int(denominator % prime), -1, prime)).charpoly()

    return _from_images(image, size, denominator)


def minimal_polynomial(element: fmpq_poly, modulus: fmpz_poly) -> fmpz_poly:
    """The primitive minimal polynomial of an element of the field ℚ[t]/(modulus)."""
    size, numerator, denominator = modulus.degree(), element.numer(), element.denom()

    def image(prime: int) -> nmod_poly:
        divisor = nmod_poly(modulus, prime)
        row = nmod_poly(numerator, prime) * pow(int(denominator % prime), -1, prime) % divisor
        rows = []
        for _ in range(size):
            rows.append([row[column] for column in range(size)])
            row = row.left_shift(1) % divisor
        return nmod_mat(rows, prime).charpoly()

    minimal = squarefree_part(_from_images(image, size, denominator * modulus.leading_coefficient())).numer()
    return fmpz_poly(minimal // minimal.content())


def squarefree_part(polynomial: fmpq_poly) -> fmpq_poly:
    return polynomial // polynomial.gcd(polynomial.derivative())


def _from_images(image_of: Callable[[int], nmod_poly], degree: int, denominator: fmpz) -> fmpq_poly:
    """The monic polynomial with these images modulo the primes that do not divide the denominator."""
    residues, modulus = [fmpz(0)] * (degree + 1), fmpz(1)
    guess: list[fmpq] | None = None
    confirmations, next_guess = 0, 128
    for prime in _primes():
        if denominator % prime == 0:
            continue
        image = [int(coefficient) for coefficient in image_of(prime).coeffs()]
        if guess and all((c.p - c.q * residue) % prime == 0 for c, residue in zip(guess, image, strict=True)):
            confirmations += 1
            if confirmations == _CONFIRMING_PRIMES:
                return fmpq_poly(guess)
            continue
        inverse = pow(int(modulus % prime), -1, prime)
        residues = [
            r + modulus * ((new - r) * inverse % prime) for r, new in zip(residues, image, strict=True)
        ]
        modulus *= prime
        guess, confirmations = None, 0
        if modulus.bit_length() >= next_guess:
            next_guess += next_guess // 2
            guess = _reconstructed(residues, modulus)
    raise AssertionError


def _primes() -> Iterator[int]:
    return (candidate for candidate in count(2**61 + 1, 2) if fmpz(candidate).is_prime())


def _reconstructed(residues: list[fmpz], modulus: fmpz) -> list[fmpq] | None:
    """Fractions with these residues and a small common denominator."""
    bound, denominator = modulus.isqrt() >> 16, fmpz(1)
    fractions = []
    for residue in reversed(residues):
        # Euclid's algorithm, stopped half way, keeps above ≡ below·denominator·residue.
        previous, (above, below) = (modulus, fmpz(0)), (residue * denominator % modulus, fmpz(1))
        while above >= bound:
            quotient = previous[0] // above
            following = previous[0] - quotient * above, previous[1] - quotient * below
            previous, (above, below) = (above, below), following
        denominator *= abs(below)
        if denominator >= bound:
            return None
        fractions.append(fmpq(above if below > 0 else -above, denominator))
    return fractions[::-1]
