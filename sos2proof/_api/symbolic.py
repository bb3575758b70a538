"""To and from SymPy. Only this module imports it, and no string ever reaches `sympify`."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from itertools import pairwise
from typing import Any

import sympy
from flint import fmpq

from .._certificate.certificate import Certificate
from .._certificate.polynomials import Polynomial
from .._certificate.proof import Ideal
from .._certificate.usage import identities
from .._errors import InputError
from .._render.exposition import Identity, direct_identity, refuted_identity
from .._statement import syntax as s
from .._statement.limits import MAX_DIGITS, MAX_EXPONENT, MAX_NAME_LENGTH, MAX_NESTING, TOO_DEEP, LimitError
from .._statement.source import quoted
from .._statement.tokens import number_literal

_ZERO, _ONE = s.rational_term(0), s.rational_term(1)
_RELATIONS: dict[str, s.Relation] = {"==": "=", "!=": "!=", "<": "<", "<=": "<=", ">": ">", ">=": ">="}
_SIGN_RELATIONS: dict[tuple[bool, bool, bool], s.Relation] = {
    (False, False, True): ">",
    (False, True, True): ">=",
    (True, False, False): "<",
    (True, True, False): "<=",
    (True, False, True): "!=",
    (False, True, False): "=",
}
_INEXPRESSIBLE = (
    "even",
    "odd",
    "prime",
    "composite",
    "irrational",
    "transcendental",
    "imaginary",
    "infinite",
)


def symbols_of(expressions: Iterable[Any]) -> dict[str, Any]:
    """The symbols by their names, in sorted order."""
    found: set[Any] = set()
    level = list(expressions)
    for _ in range(MAX_NESTING // 2):  # A level of SymPy's tree can become two of ours.
        found.update(node for node in level if isinstance(node, sympy.Symbol | sympy.Indexed))
        inner = [a for node in level if not isinstance(node, sympy.Indexed) for a in node.args]
        level = list({id(node): node for node in inner}.values())
        if not level:
            break
    else:
        raise LimitError(TOO_DEEP)
    symbols: dict[str, Any] = {}
    for symbol in sorted(found, key=lambda symbol: (len(symbol.name), symbol.name)):
        if not 0 < len(symbol.name) <= MAX_NAME_LENGTH:
            raise LimitError(f"a symbol's name must have from 1 to {MAX_NAME_LENGTH:,} characters")
        if isinstance(symbol, sympy.Indexed) and symbol.free_symbols - {symbol} - symbol.base.free_symbols - {
            symbol.base.label
        }:
            raise InputError(f"{quoted(symbol.name)} has an index that is not a number")
        if symbols.setdefault(symbol.name, symbol) != symbol:
            raise InputError(f"two different symbols are both called {quoted(symbol.name)}")
    return symbols


def declaration(symbol: Any) -> tuple[s.Variable, s.Formula | None]:
    """The symbol's variable, and the hypothesis that its assumptions amount to."""
    unsupported = [name for name in _INEXPRESSIBLE if getattr(symbol, f"is_{name}") and not symbol.is_zero]
    unsupported += [
        f"not {name}" for name in ("real", "integer", "commutative") if getattr(symbol, f"is_{name}") is False
    ]
    if symbol.is_algebraic and not symbol.is_integer:
        unsupported.append("rational" if symbol.is_rational else "algebraic")
    if symbol.is_integer and not symbol.is_zero and False in (symbol.is_even, symbol.is_odd):
        unsupported.append("of one parity")
    if unsupported:
        raise InputError(
            f"the symbol {quoted(symbol.name)} is assumed to be {unsupported[0]}; "
            "only real, integer and assumptions on the sign can become hypotheses"
        )
    variable = s.Variable(symbol.name, "int" if symbol.is_integer and not symbol.is_zero else "real")
    signs = (symbol.is_negative is not False, symbol.is_zero is not False, symbol.is_positive is not False)
    return variable, s.compare(variable, _SIGN_RELATIONS[signs], _ZERO) if signs in _SIGN_RELATIONS else None


class Converter:
    def __init__(self, variables: Mapping[str, s.Variable]) -> None:
        self._variables = variables

    def formula(self, node: Any) -> s.Formula:
        if node is sympy.true or node is sympy.false:
            return s.Truth(bool(node))
        if isinstance(node, sympy.core.relational.Relational):
            return s.compare(self.term(node.lhs), _RELATIONS[node.rel_op], self.term(node.rhs))
        if isinstance(node, sympy.Contains):
            return self._membership(self.term(node.args[0]), node.args[1])
        if isinstance(node, sympy.Xor | sympy.ITE):
            return self.formula(node.to_nnf(simplify=False))
        if not isinstance(node, sympy.And | sympy.Or | sympy.Not | sympy.Implies | sympy.Equivalent):
            raise InputError(f"expected a relation such as x >= 0, found {_describe(node)}")
        parts = tuple(map(self.formula, node.args))
        if isinstance(node, sympy.Not):
            return s.Not(parts[0])
        if isinstance(node, sympy.Implies):
            return s.Implies(*parts)
        if isinstance(node, sympy.Equivalent):
            return s.And(tuple(s.Implies(p, q) for p, q in pairwise((*parts, parts[0]))))
        return parts[0] if len(parts) == 1 else s.And(parts) if isinstance(node, sympy.And) else s.Or(parts)

    def _membership(self, element: s.Term, members: Any) -> s.Formula:
        if isinstance(members, sympy.FiniteSet):
            return s.InSet(element, tuple(map(self.term, members.args)))
        if not isinstance(members, sympy.Interval):
            raise InputError(f"expected an Interval or a FiniteSet, found {_describe(members)}")
        sides, relations = [element], list[s.Relation]()
        if not members.start.is_infinite:
            sides.insert(0, self.term(members.start))
            relations.append("<" if members.left_open else "<=")
        if not members.end.is_infinite:
            sides.append(self.term(members.end))
            relations.append("<" if members.right_open else "<=")
        return s.Comparison(tuple(sides), tuple(relations)) if relations else s.Truth(True)

    def term(self, node: Any) -> s.Term:
        if isinstance(node, sympy.Symbol | sympy.Indexed):
            return self._variables[node.name]
        if isinstance(node, sympy.Rational):
            return _rational(node.p, node.q)
        if isinstance(node, sympy.Float):
            return _decimal(node)
        if isinstance(node, sympy.Add):
            return self._sum(node)
        if isinstance(node, sympy.Mul):
            return self._product(node.args)
        if isinstance(node, sympy.Pow):
            return self._product([node]) if _is_reciprocal(node) else self._power(node.base, node.exp)
        if isinstance(node, sympy.Abs):
            return s.Call("abs", (self.term(node.args[0]),))
        if isinstance(node, sympy.Min | sympy.Max):
            *others, result = map(self.term, node.args)
            for other in reversed(others):
                result = s.Call("min" if isinstance(node, sympy.Min) else "max", (other, result))
            return result
        if isinstance(node, sympy.Poly | sympy.UnevaluatedExpr):
            return self.term(node.as_expr() if isinstance(node, sympy.Poly) else node.args[0])
        raise InputError(
            f"{_describe(node)} is not supported: a term is made of rationals, symbols, + - * /, "
            "integer powers, sqrt, Abs, Min and Max"
        )

    def _sum(self, node: Any) -> s.Term:
        # SymPy keeps the constant first and prints it last.
        summands = sorted(node.args, key=lambda summand: bool(summand.is_Number))
        operands, operators = [self.term(summands[0])], list[Any]()
        for summand in summands[1:]:
            factors = sympy.Mul.make_args(summand)
            is_negative = bool(factors[0].is_Number and factors[0].is_negative)
            operands.append(self._product([-factors[0], *factors[1:]]) if is_negative else self.term(summand))
            operators.append("-" if is_negative else "+")
        return s.Sum(tuple(operands), tuple(operators))

    def _product(self, factors: Iterable[Any]) -> s.Term:
        above, below, is_negative = list[s.Term](), list[s.Term](), False
        for factor in factors:
            if isinstance(factor, sympy.Rational):
                is_negative ^= factor.p < 0
                above += [_rational(abs(factor.p))] if abs(factor.p) != 1 else []
                below += [_rational(factor.q)] if factor.q != 1 else []
            elif _is_reciprocal(factor):
                below.append(self._power(factor.base, -factor.exp))
            else:
                above.append(self.term(factor))
        first, *others = above or [_ONE]
        first = s.Negative(first) if is_negative else first
        operators: Any = ("*",) * len(others) + ("/",) * len(below)
        return s.Product((first, *others, *below), operators) if operators else first

    def _power(self, base: Any, exponent: Any) -> s.Term:
        if isinstance(exponent, sympy.Float) and abs(exponent) <= MAX_EXPONENT:
            exponent = sympy.Rational(exponent)
        if not isinstance(exponent, sympy.Rational) or exponent.q & (exponent.q - 1) or exponent.q > 16:
            raise InputError(
                f"the exponent {_describe(exponent)} is neither an integer nor a repeated square root"
            )
        if exponent.p > MAX_EXPONENT:
            raise LimitError(f"an exponent is above the limit of {MAX_EXPONENT:,}")
        term = self.term(base)
        for _ in range(exponent.q.bit_length() - 1):
            term = s.Call("sqrt", (term,))
        return term if exponent.p == 1 else s.Power(term, int(exponent.p))


def _is_reciprocal(node: Any) -> bool:
    return bool(isinstance(node, sympy.Pow) and node.exp.is_Number and node.exp.is_negative)


def _rational(numerator: int, denominator: int = 1) -> s.Term:
    if max(numerator.bit_length(), denominator.bit_length()) > 3.32 * MAX_DIGITS:
        raise LimitError(f"a number is longer than the limit of {MAX_DIGITS:,} digits")
    return s.rational_term(fmpq(numerator, denominator))


def _decimal(number: Any) -> s.Term:
    """The decimal that the Float prints as: for a double, the shortest one that gives it back."""
    size = abs(number)
    is_double = number._prec == 53 and (size.is_zero or 1e-300 < size < 1e300)
    literal = number_literal(repr(float(size)) if is_double else sympy.sstr(size, full_prec=False))
    return s.Negative(literal) if number.is_negative else literal


def _describe(node: Any) -> str:
    return quoted(str(node)) if isinstance(node, sympy.Basic) and not node.args else type(node).__name__


def sympy_identities(certificate: Certificate, symbols: Mapping[str, Any]) -> list[Any]:
    """Each ring identity of the proof as an unevaluated `Eq`."""
    problem = certificate.problem

    def expression(polynomial: Polynomial) -> Any:
        return _expression(problem.term_of(polynomial), symbols)

    def equation(identity: Identity) -> Any:
        summands = []
        for block in identity.blocks:
            squares = [
                _unevaluated(sympy.Mul, [_number(square.weight), _squared(expression(square.base))])
                for square in block.squares
            ]
            factors = [
                _squared(expression(fact.polynomial)) if fact.sign == "!=" else expression(fact.polynomial)
                for fact in block.factors
            ]
            summands.append(_unevaluated(sympy.Mul, [_unevaluated(sympy.Add, squares), *factors]))
        for multiple in identity.multiples:
            pair = [expression(multiple.cofactor), expression(multiple.equation.polynomial)]
            summands.append(_unevaluated(sympy.Mul, pair))
        return sympy.Eq(expression(identity.left), _unevaluated(sympy.Add, summands), evaluate=False)

    if direct := direct_identity(certificate):
        return [equation(direct)]
    return [
        equation(
            Identity(each.polynomial, (), each.multiples)
            if isinstance(each, Ideal)
            else refuted_identity(certificate, each)
        )
        for each in identities(certificate.proof)
    ]


def _number(value: fmpq) -> Any:
    return sympy.Rational(int(value.p), int(value.q))


def _squared(base: Any) -> Any:
    return base**2 if base.is_Rational else sympy.Pow(base, 2, evaluate=False)


def _unevaluated(operation: Any, operands: list[Any]) -> Any:
    return operation(*[operand for operand in operands if operand is not operation.identity], evaluate=False)


def _expression(term: s.Term, symbols: Mapping[str, Any]) -> Any:
    parts = [_expression(child, symbols) for child in s.children(term) if isinstance(child, s.Term)]
    match term:
        case s.Number():
            return _number(term.value)
        case s.Variable(name):
            return symbols[name] if name in symbols else sympy.Symbol(name)
        case s.Negative():
            return -parts[0]
        case s.Power(exponent=exponent):
            return parts[0] ** exponent
        case s.Sum(operators=signs):
            return sympy.Add(
                *(p if sign == "+" else -p for sign, p in zip(("+", *signs), parts, strict=True))
            )
        case s.Product(operators=operators):
            pairs = zip(("*", *operators), parts, strict=True)
            return sympy.Mul(*(p if operator == "*" else 1 / p if p != 0 else 0 for operator, p in pairs))
        case s.Call(function):
            return {"abs": sympy.Abs, "sqrt": sympy.sqrt, "min": sympy.Min, "max": sympy.Max}[function](
                *parts
            )
