"""Which way of checking a proof is the fastest. The constants are seconds of `coqc`; only ratios matter."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import Literal

from flint import fmpq

from ..._certificate.certificate import Certificate
from ..._certificate.polynomials import Polynomial
from ..._certificate.proof import Ideal, Proof, Refutation
from ..._certificate.usage import identities
from ..._statement import syntax as s
from ..sorts import comparison_sort
from .terms import is_long

Style = Literal["readable", "binary", "machine"]

_CHECKER = 1.2
# What Words.v takes to compile, and a little more for the axioms that it adds.
_MACHINE_WORDS = 0.6
# A readable proof that takes no longer is worth its time even if the checker is at hand.
_SMALL = 0.3
_IDENTITY = 0.008
_SYMBOL = 0.0007
# A tactic that takes a formula apart reads the whole context.
_LOGIC = 0.000005
_BIT = 0.00007
_DECIMAL_BIT_PAIR = 2e-7
_BIT_PRODUCT = 2e-8
# Beyond this, Coq does not spell a numeral of type nat out, and `ring` does not know it for a constant.
_LARGEST_NAT_LITERAL = 5000


def choose_style(certificate: Certificate, proof: Proof) -> Style:
    """For a theorem that is alone in its file. `proof` is the certificate's integral proof."""
    return choose_styles([(certificate, proof)], library=False)[0]


def choose_styles(theorems: Sequence[tuple[Certificate, Proof]], library: bool) -> list[Style]:
    """A file pays for carrying the checker once, and for importing it not at all."""
    computing = [sum(map(_computing_cost, identities(proof))) for _, proof in theorems]
    readable = [_readable_cost(*theorem) + cost for theorem, cost in zip(theorems, computing, strict=True)]
    if not library and sum(cost for cost in readable if cost > _SMALL) <= _CHECKER:
        return ["readable"] * len(theorems)
    reflective: Style = "binary" if sum(computing) <= _MACHINE_WORDS else "machine"
    return ["readable" if cost <= _SMALL else reflective for cost in readable]


def _readable_cost(certificate: Certificate, proof: Proof) -> float:
    """Of reading the proof's text; infinite once that is more than the checker costs."""
    statement = certificate.statement
    nodes = [node for formula in (*statement.assumptions, statement.goal) for node in s.walk(formula)]
    if not all(map(_suits_ring, nodes)):
        return math.inf
    total = sum(_number_cost(node.value) if isinstance(node, s.Number) else _SYMBOL / 2 for node in nodes)
    total += _LOGIC * len(nodes) * sum(isinstance(node, s.Formula) for node in nodes)
    for identity in identities(proof):
        for cost in _writing_costs(identity):
            total += cost
            if total > _CHECKER:
                return math.inf
    return total


def _computing_cost(identity: Ideal | Refutation) -> float:
    """Of expanding the identity in binary arithmetic, which is also what `ring` does."""
    pairs = sum(_bits(each.cofactor) * _bits(each.equation.polynomial) for each in identity.multiples)
    if isinstance(identity, Refutation):
        pairs += _bits_of(identity.weight) * sum(_bits(fact.polynomial) for fact in identity.strict)
        for block in identity.blocks:
            factors = sum(_bits(fact.polynomial) for fact in block.factors)
            for square in block.squares:
                base, weight = _bits(square.base), _bits_of(square.weight)
                pairs += base * (base // 2 + weight) + (base + weight) * factors
    return _BIT_PRODUCT * pairs


def _writing_costs(identity: Ideal | Refutation) -> Iterator[float]:
    """Of having Coq's tactics read each part of the identity."""
    yield _IDENTITY
    for multiple in identity.multiples:
        yield _polynomial_cost(multiple.cofactor) + _polynomial_cost(multiple.equation.polynomial)
    if isinstance(identity, Ideal):
        yield _polynomial_cost(identity.polynomial)
        return
    yield _number_cost(identity.weight) + sum(_polynomial_cost(fact.polynomial) for fact in identity.strict)
    for block in identity.blocks:
        yield sum(_polynomial_cost(fact.polynomial) for fact in block.factors)
        for square in block.squares:
            yield 4 * _SYMBOL + _number_cost(square.weight) + _polynomial_cost(square.base)


def _polynomial_cost(polynomial: Polynomial) -> float:
    symbols = len(polynomial) * (1 + min(int(polynomial.total_degree()), polynomial.context().nvars()))
    return _SYMBOL * symbols + sum(map(_number_cost, polynomial.coeffs()))


def _number_cost(number: fmpq) -> float:
    bits = number.height_bits()
    return float(_BIT * bits + _DECIMAL_BIT_PAIR * bits**2)


def _bits(polynomial: Polynomial) -> int:
    return sum(map(_bits_of, polynomial.coeffs()))


def _bits_of(number: fmpq) -> int:
    """With an allowance for handling the term that the number belongs to."""
    return int(number.height_bits()) + 4


def _suits_ring(node: s.Term | s.Formula) -> bool:
    match node:
        case s.Power():
            return node.exponent < _LARGEST_NAT_LITERAL
        case s.Number():
            return not is_long(node)
        case s.Comparison() | s.InInterval() | s.InSet() if comparison_sort(node) != "real":
            # An integer written 1e6 is a product over R, but a plain numeral over Z.
            numbers = [each for each in s.walk(node) if isinstance(each, s.Number)]
            limit = _LARGEST_NAT_LITERAL if comparison_sort(node) == "nat" else None
            return all(each.exponent == 0 and (limit is None or each.digits < limit) for each in numbers)
    return True
