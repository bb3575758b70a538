"""From SMT-LIB's terms to the statement language, with fresh variables for what that lacks.

Every fresh variable is defined by assumptions that some value always satisfies, so the result has a
solution exactly when the assertions have a model.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Container, Iterator, Sequence
from itertools import combinations, pairwise, product
from typing import Any, NamedTuple

from .. import syntax as s
from ..limits import MAX_EXPONENT, MAX_NESTING, TOO_DEEP, LimitError
from ..source import Source, quoted
from ..tokens import number_literal
from . import building as b
from .building import Allowance, Tree
from .expressions import Expression, symbol_name

_MAX_CASES = 4
"""Up to this many cases of `ite` are lifted out of a comparison; beyond, a fresh variable takes its place."""
_ASSOCIATIVE = ("and", "or", "+", "*")
_ANY = math.inf
_ARITIES: dict[str, tuple[int, float]] = {
    **dict.fromkeys(("not", "abs", "to_real", "to_int", "is_int"), (1, 1)),
    **dict.fromkeys(("and", "or"), (0, _ANY)),
    **dict.fromkeys(("+", "-", "*"), (1, _ANY)),
    **dict.fromkeys(("=>", "xor", "=", "distinct", "<", "<=", ">", ">=", "/"), (2, _ANY)),
    **dict.fromkeys(("div", "mod", "^"), (2, 2)),
    "ite": (3, 3),
}
_ZERO = b.constant(0)


class _Numeric(NamedTuple):
    """A term by cases, whose conditions exclude each other and cover everything."""

    cases: tuple[tuple[tuple[Tree, ...], Tree], ...]
    is_integer: bool

    @staticmethod
    def of(term: Tree, is_integer: bool) -> _Numeric:
        return _Numeric((((), term),), is_integer)


_Value = Tree | _Numeric
"""A bare tree is a formula."""


class _Macro(NamedTuple):
    parameters: list[str]
    body: Expression


class _Misuse(Exception):
    """A complaint about the expression that is being translated."""


class Translation:
    """Translates the commands on construction. The divisors in `nonzero` need no fresh variable."""

    def __init__(
        self, source: Source, commands: Sequence[Expression], allowance: Allowance, nonzero: Container[s.Term]
    ) -> None:
        self.assertions: list[s.Formula] = []
        self.declared: dict[s.Variable, None] = {}
        self.offsets: dict[int, int] = {}
        self._source, self._allowance, self._nonzero = source, allowance, nonzero
        self._globals: dict[str, _Value | _Macro] = {}
        self._locals: dict[str, list[_Value]] = {}
        self._definitions: list[s.Formula] = []
        self._fresh: dict[object, s.Variable] = {}
        self._fresh_counts: Counter[str] = Counter()
        self._quotients: list[tuple[Tree, Tree, Tree]] = []
        self._taken = {command.items[1].text for command in commands if len(command.items) > 1}
        self._nesting = 0
        for command in commands:
            try:
                self._command(command)
            except (_Misuse, LimitError) as error:
                raise source.error(command.start, str(error)) from None

    @property
    def has_quotients(self) -> bool:
        return bool(self._quotients)

    def statement(self, name: str) -> s.Statement:
        variables = (*self.declared, *self._fresh.values())
        return s.Statement(name, variables, (*self.assertions, *self._definitions), s.Truth(False))

    def _command(self, command: Expression) -> None:
        match command.head, command.items[1:]:
            case "assert", [formula]:
                self._assert(formula)
            case "check-sat", []:
                pass
            case "check-sat-assuming", [Expression(kind="list", items=literals)]:
                for literal in literals:
                    self._assert(literal)
            case ("declare-const", [name, sort]) | (
                "declare-fun",
                [name, Expression("list", items=[]), sort],
            ):
                self._bind(name, self._declare(symbol_name(self._source, name), self._sort(sort)))
            case "declare-fun", [_, Expression(kind="list"), _]:
                raise _Misuse("a function with arguments is not supported; only constants can be declared")
            case ("define-const", [name, sort, body]) | (
                "define-fun",
                [name, Expression("list", items=[]), sort, body],
            ):
                value = self._value(body)
                if isinstance(value, Tree) != (self._sort(sort) == "Bool"):
                    raise self._source.error(body.start, f"this is not of the sort {sort.text}")
                self._bind(name, value)
            case "define-fun", [name, Expression(kind="list") as parameters, _, body]:
                self._bind(name, _Macro([name for name, _ in self._pairs(parameters)], body))
            case _:
                raise _Misuse(f"this {command.head} does not have the arguments that it needs")

    def _assert(self, expression: Expression) -> None:
        formula = _formula(self._value(expression))
        self._allowance.spend(formula.size)
        self.assertions.append(formula.node)

    def _sort(self, sort: Expression) -> str:
        if sort.text not in ("Real", "Int", "Bool"):
            raise self._source.error(sort.start, "only the sorts Real, Int and Bool are supported")
        return sort.text

    def _declare(self, name: str, sort: str) -> _Value:
        variable = s.Variable(name, "int" if sort == "Int" else "real")
        self.declared[variable] = None
        if sort != "Bool":
            return _Numeric.of(Tree(variable), sort == "Int")
        self._definitions.append(s.InSet(variable, (s.rational_term(0), s.rational_term(1))))
        return b.comparison("=", Tree(variable), b.constant(1))

    def _bind(self, symbol: Expression, meaning: _Value | _Macro) -> None:
        name = symbol_name(self._source, symbol)
        if name in self._globals:
            raise self._source.error(symbol.start, f"{quoted(name)} is declared twice")
        self._globals[name] = meaning

    def _pairs(self, bindings: Expression) -> Iterator[tuple[str, Expression]]:
        for binding in bindings.items if bindings.kind == "list" else [bindings]:
            if len(binding.items) != 2:
                raise self._source.error(binding.start, "expected a name and one expression in parentheses")
            yield symbol_name(self._source, binding.items[0]), binding.items[1]

    def _value(self, expression: Expression) -> _Value:
        self._nesting += 1
        bound: list[str] = []
        try:
            if self._nesting > 2 * MAX_NESTING:
                raise LimitError(TOO_DEEP)
            # Printers of SMT-LIB nest `let` thousands deep, so its body is reached without recursion.
            while expression.head == "let" and len(expression.items) == 3:
                for name, value in [(name, self._value(e)) for name, e in self._pairs(expression.items[1])]:
                    self._locals.setdefault(name, []).append(value)
                    bound.append(name)
                expression = expression.items[2]
            self._allowance.spend(1)
            value = self._compound(expression) if expression.kind == "list" else self._atom(expression)
        except (_Misuse, LimitError) as error:
            raise self._source.error(expression.start, str(error)) from None
        for name in bound:
            self._locals[name].pop()
        self._nesting -= 1
        self.offsets.setdefault(
            id((value if isinstance(value, Tree) else value.cases[0][1]).node), expression.start
        )
        return value

    def _atom(self, atom: Expression) -> _Value:
        text = atom.text
        if atom.kind == "number":
            literal = Tree(number_literal(text.removeprefix("-")))
            return _Numeric.of(
                b.arithmetic("-", literal) if text.startswith("-") else literal, "." not in text
            )
        if atom.kind != "string":
            if values := self._locals.get(text):
                return values[-1]
            if isinstance(meaning := self._globals.get(text), Tree | _Numeric):
                return meaning
            if text in ("true", "false"):
                return Tree(s.Truth(text == "true"))
        raise _Misuse(f"{quoted(text)} is not a declared constant")

    def _compound(self, expression: Expression) -> _Value:
        head, arguments = expression.head, expression.items[1:]
        if isinstance(macro := self._globals.get(head), _Macro):
            return self._expand(macro, head, arguments)
        if head == "!" and arguments:
            value = self._value(arguments[0])
            for keyword, label in pairwise(arguments[1:]):
                if keyword.text == ":named":
                    self._bind(label, value)
            return value
        if head in ("forall", "exists"):
            raise _Misuse("quantifiers are not supported")
        if head not in _ARITIES:
            raise _Misuse(
                f"{quoted(head)} is not supported here" if head else "expected an operator after '('"
            )
        least, most = _ARITIES[head]
        if not least <= len(arguments) <= most:
            raise _Misuse(
                f"{head} needs {'' if least == most else 'at least '}{least} argument{'s' * (least > 1)}"
            )
        values = [self._value(argument) for argument in _flattened(head, arguments)]
        return self._logical(head, values) or self._numeric(head, [_numeric(value) for value in values])

    def _expand(self, macro: _Macro, name: str, arguments: list[Expression]) -> _Value:
        if len(arguments) != len(macro.parameters):
            raise _Misuse(f"{quoted(name)} is defined with {len(macro.parameters)} parameters")
        outer = self._locals
        self._locals = {name: [self._value(e)] for name, e in zip(macro.parameters, arguments, strict=True)}
        value = self._value(macro.body)
        self._locals = outer
        return value

    def _logical(self, head: str, values: list[_Value]) -> _Value | None:
        if head == "ite":
            return self._ite(_formula(values[0]), values[1], values[2])
        on_formulas = head in ("=", "distinct") and isinstance(values[0], Tree)
        if not on_formulas and head not in ("and", "or", "not", "=>", "xor"):
            return None
        formulas = [_formula(value) for value in values]
        if head in ("and", "or"):
            return b.conjunction(formulas) if head == "and" else b.disjunction(formulas)
        if head == "=":
            return b.conjunction([b.conditional(p, q, b.negation(q)) for p, q in pairwise(formulas)])
        if head == "distinct" and len(formulas) > 2:
            return Tree(s.Truth(False))
        result = formulas.pop()
        for other in reversed(formulas):
            result = (
                b.implication(other, result)
                if head == "=>"
                else b.conditional(other, b.negation(result), result)
            )
        return b.negation(result) if head == "not" else result

    def _ite(self, condition: Tree, then: _Value, otherwise: _Value) -> _Value:
        if isinstance(then, Tree):
            return b.conditional(condition, then, _formula(otherwise))
        otherwise = _numeric(otherwise)
        branches = ((condition, then), (b.negation(condition), otherwise))
        cases = tuple(((test, *tests), term) for test, branch in branches for tests, term in branch.cases)
        result = _Numeric(cases, then.is_integer and otherwise.is_integer)
        return result if len(cases) <= _MAX_CASES else _Numeric.of(self._single(result), result.is_integer)

    def _numeric(self, head: Any, operands: list[_Numeric]) -> _Value:
        is_integer = all(operand.is_integer for operand in operands)
        if head in ("=", "<", "<=", ">", ">="):
            return self._compare(head, operands)
        if head == "distinct":
            self._allowance.spend(len(operands) ** 2)
            return b.conjunction([self._compare("!=", pair) for pair in combinations(operands, 2)])
        if head in ("+", "-", "*"):
            self._allowance.spend(
                len(s.children(operands[0].cases[0][1].node)) // 50
            )  # The cost of flattening.
            return self._lift(lambda *terms: b.arithmetic(head, *terms), operands, is_integer)
        if head == "abs":
            return self._lift(lambda term: b.build(s.Call("abs", (term.node,)), [term]), operands, is_integer)
        if head == "to_real":
            return operands[0]._replace(is_integer=False)
        first, *others = map(self._single, operands)
        if head == "/":
            for divisor in others:
                first = self._quotient(first, divisor)
            return _Numeric.of(first, False)
        if head == "^":
            exponent = others[0].node.value if isinstance(others[0].node, s.Number) else None
            if exponent is None or exponent.q != 1 or not 1 <= exponent <= MAX_EXPONENT:
                raise _Misuse(f"an exponent must be a numeral from 1 up to the limit of {MAX_EXPONENT:,}")
            return _Numeric.of(b.build(s.Power(first.node, int(exponent.p)), [first]), is_integer)
        if head in ("to_int", "is_int"):
            floor = self._floor(first, b.constant(1))
            return _Numeric.of(floor, True) if head == "to_int" else b.comparison("=", first, floor)
        return _Numeric.of(self._integer_division(head, first, others[0], is_integer), True)

    def _lift(
        self, operation: Callable[..., Tree], operands: Sequence[_Numeric], is_integer: bool
    ) -> _Numeric:
        choices = [operand.cases for operand in operands]
        if math.prod(map(len, choices)) > _MAX_CASES:
            choices = [(((), self._single(operand)),) for operand in operands]
        cases = tuple(
            (tuple(test for tests, _ in chosen for test in tests), operation(*(term for _, term in chosen)))
            for chosen in product(*choices)
        )
        return _Numeric(cases, is_integer)

    def _compare(self, relation: s.Relation, sides: Sequence[_Numeric]) -> Tree:
        cases = self._lift(lambda *terms: b.comparison(relation, *terms), sides, False).cases
        return b.disjunction([b.conjunction([*tests, formula]) for tests, formula in cases])

    def _single(self, value: _Numeric) -> Tree:
        """The value as one term: a fresh variable if it has several cases."""
        if len(value.cases) == 1:
            return value.cases[0][1]

        def definition(variable: Tree) -> Tree:
            cases = [
                b.conjunction([*tests, b.comparison("=", variable, term)]) for tests, term in value.cases
            ]
            return b.disjunction(cases)

        parts = [part for tests, term in value.cases for part in (*tests, term)]
        return self._variable_for("ite", value.is_integer, parts, definition)

    def _quotient(self, dividend: Tree, divisor: Tree) -> Tree:
        """SMT-LIB leaves a/0 open, but as a function of a: equal dividends give equal quotients."""
        self._allowance.spend(divisor.size * divisor.depth // 10)
        if b.is_nonzero(divisor.node, self._nonzero):
            return b.arithmetic("/", dividend, divisor)

        def definition(quotient: Tree) -> Tree:
            equation = b.comparison("=", b.arithmetic("*", quotient, divisor), dividend)
            parts = [b.implication(b.comparison("!=", divisor, _ZERO), equation)]
            for other_dividend, other_divisor, other in self._quotients:
                alike = [
                    b.comparison("=", divisor, other_divisor),
                    b.comparison("=", dividend, other_dividend),
                ]
                parts.append(b.implication(b.conjunction(alike), b.comparison("=", quotient, other)))
            self._quotients.append((dividend, divisor, quotient))
            return b.conjunction(parts)

        return self._variable_for("quotient", False, [dividend, divisor], definition)

    def _floor(self, dividend: Tree, divisor: Tree) -> Tree:
        """⌊dividend/divisor⌋, for a positive constant divisor."""

        def definition(floor: Tree) -> Tree:
            low = floor if divisor == b.constant(1) else b.arithmetic("*", divisor, floor)
            high = b.arithmetic("+", low, divisor)
            return b.conjunction([b.comparison("<=", low, dividend), b.comparison("<", dividend, high)])

        return self._variable_for("floor", True, [dividend, divisor], definition)

    def _integer_division(self, head: str, dividend: Tree, divisor: Tree, is_integer: bool) -> Tree:
        value = b.nonzero_constant(divisor.node)
        if value is None or not is_integer:
            raise _Misuse(f"{head} is supported only for an integer and a constant integer other than 0")
        size = Tree(s.Number(abs(value.p)))
        floor = self._floor(dividend, size)
        if head == "mod":
            return b.arithmetic("-", dividend, b.arithmetic("*", size, floor))
        return floor if value > 0 else b.arithmetic("-", floor)

    def _variable_for(
        self, kind: str, is_integer: bool, parts: Sequence[Tree], definition: Callable[[Tree], Tree]
    ) -> Tree:
        self._allowance.spend(sum(part.size for part in parts))
        key = (kind, *(part.node for part in parts))
        if key not in self._fresh:
            self._fresh_counts[kind] += 1
            while (name := f"{kind}{self._fresh_counts[kind]}") in self._taken:
                self._fresh_counts[kind] += 1
            self._fresh[key] = s.Variable(name, "int" if is_integer else "real")
            formula = definition(Tree(self._fresh[key]))
            self._allowance.spend(3 * formula.size)  # Unlike an assertion, it shares no part.
            self._definitions.append(formula.node)
        return Tree(self._fresh[key])


def _flattened(head: str, arguments: list[Expression]) -> Iterator[Expression]:
    """The operands of `(+ a (+ b c))` as a, b and c, so that a long chain is no deep tree."""
    pending = arguments[::-1]
    while pending:
        argument = pending.pop()
        if head in _ASSOCIATIVE and argument.head == head and len(argument.items) > 1:
            pending += argument.items[:0:-1]
        else:
            yield argument


def _formula(value: _Value) -> Tree:
    if not isinstance(value, Tree):
        raise _Misuse("a number stands where a Boolean is needed")
    return value


def _numeric(value: _Value) -> _Numeric:
    if not isinstance(value, _Numeric):
        raise _Misuse("a Boolean stands where a number is needed")
    return value
