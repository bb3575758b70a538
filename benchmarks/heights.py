"""The heights in an identity f = σ₀ + Σ pⱼhⱼ, and their bounds in Theorem C of Baldi, Krick and Mourrain."""

from __future__ import annotations

from collections.abc import Iterable

from flint import fmpq

from sos2proof._certificate.certificate import Certificate
from sos2proof._certificate.polynomials import Polynomial, content
from sos2proof._certificate.problem import all_entries
from sos2proof._certificate.proof import Fact, Refutation

FIGURES = ("squares", "squares' bound", "cofactors", "cofactors' bound")


def heights(certificate: Certificate, basis_degree: int) -> dict[str, float]:
    """In bits. As in the theorem, f, the hⱼ and the bases of the squares have integer coefficients."""
    facts = [entry for entry in all_entries(certificate.premises) if isinstance(entry, Fact)]
    identity, negated_goal = certificate.proof.ending, facts[-1]
    assert isinstance(identity, Refutation) and not certificate.proof.steps
    scale = _weight_of(negated_goal, identity) * content(negated_goal.polynomial)
    squares = [square for block in identity.blocks if not block.factors for square in block.squares]
    weights = [square.weight * content(square.base) ** 2 / scale for square in squares]
    if negated_goal not in identity.strict:
        weights.append(identity.weight / scale)
    cofactors = [each.cofactor * content(each.equation.polynomial) / scale for each in identity.multiples]

    n = len(certificate.statement.variables)
    d = max(int(fact.polynomial.total_degree()) for fact in facts)
    tau = max(_height(_primitive(fact.polynomial)) for fact in facts)
    delta, d_hat = max(d, basis_degree), 2 * (d + basis_degree) + 1
    values = (
        max([_bits(weights), *(_height(_primitive(square.base)) for square in squares)]),
        d ** (3 * n) * delta * tau,
        max(map(_height, cofactors), default=0),
        d ** (2 * n) * delta * tau + d_hat**n * tau,
    )
    return dict(zip(FIGURES, values, strict=True))


def _weight_of(negated_goal: Fact, identity: Refutation) -> fmpq:
    if negated_goal in identity.strict:
        return identity.weight
    [[square]] = (block.squares for block in identity.blocks if negated_goal in block.factors)
    return square.weight * square.base.leading_coefficient() ** 2


def _primitive(polynomial: Polynomial) -> Polynomial:
    return polynomial / content(polynomial)


def _bits(values: Iterable[fmpq]) -> int:
    return max((part.bit_length() for value in values for part in (value.p, value.q)), default=0)


def _height(polynomial: Polynomial) -> int:
    """Of the numerators over the least common denominator, and of that denominator."""
    denominator = content(polynomial).q
    return _bits([fmpq(denominator), *(polynomial * denominator).coeffs()])
