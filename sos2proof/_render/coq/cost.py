"""Which way of checking a proof is the fastest. The constants are seconds of `coqc`; only ratios matter."""

from __future__ import annotations

from typing import Literal

from ..._certificate.certificate import Certificate
from ..._certificate.polynomials import Polynomial
from ..._certificate.proof import Proof, Refutation
from ..._certificate.usage import identities
from ..._statement import syntax as s
from ..sorts import comparison_sort
from .terms import is_long

Style = Literal["readable", "binary", "machine"]

_CHECKER = 0.9
_MACHINE_WORDS = 0.3
_IDENTITY = 0.02
_SYMBOL = 0.0005
_BIT = 0.00005
_BIT_PRODUCT = 1e-8
# Beyond this, Coq does not spell a numeral of type nat out, and `ring` does not know it for a constant.
_LARGEST_NAT_LITERAL = 5000


def choose_style(certificate: Certificate, proof: Proof) -> Style:
    """`proof` is the certificate's integral proof."""
    writing = computing = 0.0
    for identity in identities(proof):
        products = [(multiple.cofactor, multiple.equation.polynomial) for multiple in identity.multiples]
        written = [polynomial for product in products for polynomial in product]
        if isinstance(identity, Refutation):
            written += (fact.polynomial for fact in identity.strict)
            for block in identity.blocks:
                products += ((square.base, square.base) for square in block.squares)
                written += (square.base for square in block.squares)
                written += (fact.polynomial for fact in block.factors)
                writing += sum(4 * _SYMBOL + _BIT * square.weight.height_bits() for square in block.squares)
        else:
            written.append(identity.polynomial)
        writing += _IDENTITY + sum(map(_writing_cost, written))
        computing += sum(_BIT_PRODUCT * _bits(p) * _bits(q) for p, q in products)
    formulas = (*certificate.statement.assumptions, certificate.statement.goal)
    nodes = [node for formula in formulas for node in s.walk(formula)]
    writing += _SYMBOL * len(nodes)
    if writing + computing <= _CHECKER and all(map(_suits_ring, nodes)):
        return "readable"
    return "binary" if computing <= _MACHINE_WORDS else "machine"


def _bits(polynomial: Polynomial) -> int:
    return sum(coefficient.height_bits() + 4 for coefficient in polynomial.coeffs())


def _writing_cost(polynomial: Polynomial) -> float:
    symbols = len(polynomial) * (1 + max(int(polynomial.total_degree()), 0))
    return _SYMBOL * symbols + _BIT * _bits(polynomial)


def _suits_ring(node: s.Term | s.Formula) -> bool:
    match node:
        case s.Power():
            return node.exponent < _LARGEST_NAT_LITERAL
        case s.Number():
            return not is_long(node) and abs(node.exponent) < 300
        case s.Comparison() | s.InInterval() | s.InSet() if comparison_sort(node) != "real":
            # An integer written 1e6 is a product over R, but a plain numeral over Z.
            numbers = [each for each in s.walk(node) if isinstance(each, s.Number)]
            limit = _LARGEST_NAT_LITERAL if comparison_sort(node) == "nat" else None
            return all(each.exponent == 0 and (limit is None or each.digits < limit) for each in numbers)
    return True
