"""Reads the terms and formulas on one logical line, by precedence climbing."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple, cast

from .._errors import InputError
from . import syntax as s
from .limits import MAX_EXPONENT, MAX_NESTING, TOO_DEEP, LimitError
from .source import Source, quoted
from .tokens import FUNCTIONS, LINE_KEYWORDS, SUPERSCRIPTS, Token, number_literal

IMPLIES, OR, AND, NOT, RELATION, SUM, PRODUCT, NEGATIVE, POWER, ATOM = range(1, 11)
_RELATIONS = ("=", "!=", "<", "<=", ">", ">=")
_LEVELS = {
    "->": IMPLIES,
    "or": OR,
    "and": AND,
    **dict.fromkeys((*_RELATIONS, "in", "not", "not in"), RELATION),
    "+": SUM,
    "-": SUM,
    "*": PRODUCT,
    "/": PRODUCT,
}
_FACTOR_STARTS = ("name", "quoted", "(", "√", "|")
_PLAIN_DIGITS = str.maketrans(SUPERSCRIPTS, "0123456789")

# The narrowest type that a prover could give a term. It tells where `-` and `/` have two readings.
_NAT, _INT, _REAL = range(3)
_WIDTHS = {"nat": _NAT, "int": _INT, "real": _REAL}


class _Parsed(NamedTuple):
    node: s.Term | s.Formula
    start: int
    depth: int = 1
    width: int = _REAL
    has_variable: bool = False


class FormulaReader:
    """`variable` resolves a name. Without `strict`, `-` on `nat` and `/` on integers mean the real ones."""

    def __init__(self, source: Source, variable: Callable[[Token], s.Variable], strict: bool) -> None:
        self.offsets: dict[int, int] = {}
        """Where each compound node starts, by its `id`."""
        self._source = source
        self._variable = variable
        self._strict = strict
        self._tokens: list[Token] = []
        self._index = 0
        self._nesting = 0
        self._between_bars = False

    def formula(self, tokens: list[Token]) -> s.Formula:
        return self._as_formula(self._line(tokens))

    def term(self, tokens: list[Token]) -> s.Term:
        parsed = self._line(tokens)
        if parsed.depth >= MAX_NESTING:  # The statement of the bound is one level deeper.
            raise self._source.error(parsed.start, TOO_DEEP)
        return self._as_term(parsed)

    def _line(self, tokens: list[Token]) -> _Parsed:
        self._tokens, self._index = tokens, 0
        parsed = self._expression(IMPLIES)
        self._expect("end")
        return parsed

    def _peek(self) -> str:
        return self._tokens[self._index].kind

    def _take(self) -> Token:
        self._index += 1
        return self._tokens[self._index - 1]

    def _expect(self, kind: str) -> None:
        token = self._tokens[self._index]
        if token.kind != kind:
            raise self._source.error(token.start, self._complaint(token, kind))
        self._index += 1

    def _complaint(self, token: Token, expected: str) -> str:
        previous = self._tokens[self._index - 1]
        if token.kind == "," and self._is_decimal_comma(self._index):
            return "a comma in a number is ambiguous; write decimals with a point, and do not group digits"
        if previous.kind == "name" and previous.text.lower() in FUNCTIONS:
            return f"the argument of {previous.text} needs parentheses"
        if token.kind in ("name", "quoted", "number", "(", "√"):
            return f"an operator is missing before {quoted(token.text)}; write * for a product"
        if token.kind in LINE_KEYWORDS:
            return f"{quoted(token.text)} must start a line"
        wanted = "an operator or the end of the line" if expected == "end" else f"'{expected}'"
        return f"expected {wanted}, found {_describe(token)}"

    def _is_decimal_comma(self, index: int) -> bool:
        before, comma, after = self._tokens[index - 1 : index + 2]
        touching = before.end == comma.start and comma.end == after.start
        return touching and before.kind == after.kind == "number"

    def _as_term(self, parsed: _Parsed) -> s.Term:
        if not isinstance(parsed.node, s.Term):
            raise self._source.error(parsed.start, "expected a term, found a formula")
        return parsed.node

    def _as_formula(self, parsed: _Parsed) -> s.Formula:
        if isinstance(parsed.node, s.Term):
            raise self._source.error(parsed.start, "expected a formula such as x >= 0, found a term")
        return parsed.node

    def _build(
        self, node: s.Term | s.Formula, start: int, parts: list[_Parsed], width: int = _NAT
    ) -> _Parsed:
        depth, has_variable = 0, False
        for part in parts:
            depth = max(depth, part.depth)
            width = max(width, part.width)
            has_variable |= part.has_variable
        if depth >= MAX_NESTING:
            raise self._source.error(start, TOO_DEEP)
        self.offsets[id(node)] = start
        return _Parsed(node, start, depth + 1, width, has_variable)

    def _expression(self, minimum: int) -> _Parsed:
        # A level of the tree takes at most two calls: one for its operator and one for its parentheses.
        self._nesting += 1
        if self._nesting > 2 * MAX_NESTING:
            raise self._source.error(self._tokens[self._index].start, TOO_DEEP)
        left = self._prefixed()
        while (level := PRODUCT if self._is_juxtaposed() else _LEVELS.get(self._peek(), 0)) >= minimum:
            if level == PRODUCT:
                left = self._product(left)
            elif level == SUM:
                left = self._sum(left)
            elif level == RELATION:
                left = self._comparison(left) if self._peek() in _RELATIONS else self._membership(left)
            else:
                left = self._connective(left, level)
        self._nesting -= 1
        return left

    def _is_juxtaposed(self) -> bool:
        """Whether a product has no sign here: 2x, 2(x + 1), (x + 1)(x - 1) or x²y, but not x y or f(x)."""
        following = self._peek()
        if following not in _FACTOR_STARTS or (following == "|" and self._between_bars):
            return False
        return self._tokens[self._index - 1].kind in ("number", ")", "superscript")

    def _connective(self, first: _Parsed, level: int) -> _Parsed:
        parts, kind = [first], self._peek()
        while self._peek() == kind:
            self._take()
            parts.append(self._expression(IMPLIES if level == IMPLIES else level + 1))
        operands = tuple(map(self._as_formula, parts))
        node = (
            s.Implies(*operands) if level == IMPLIES else s.Or(operands) if level == OR else s.And(operands)
        )
        return self._build(node, first.start, parts)

    def _comparison(self, first: _Parsed) -> _Parsed:
        parts = [first]
        relations: list[Any] = []
        while self._peek() in _RELATIONS:
            relations.append(self._take().kind)
            parts.append(self._expression(SUM))
        node = s.Comparison(tuple(map(self._as_term, parts)), tuple(relations))
        return self._build(node, first.start, parts)

    def _membership(self, element: _Parsed) -> _Parsed:
        operator = self._take().kind
        if operator == "not":
            self._expect("in")
        opening = self._take()
        if opening.kind not in ("[", "{"):
            cause = "expected [a, b] or {a, b, ...}; write an open interval as a chain, such as a < x < b"
            raise self._source.error(opening.start, cause)
        members = self._list("]" if opening.kind == "[" else "}")
        subject, *terms = map(self._as_term, [element, *members])
        if opening.kind == "[" and len(terms) != 2:
            raise self._source.error(opening.start, "an interval has two ends: [a, b]")
        node = s.InInterval(subject, *terms) if opening.kind == "[" else s.InSet(subject, tuple(terms))
        parsed = self._build(node, element.start, [element, *members])
        return parsed if operator == "in" else self._build(s.Not(node), element.start, [parsed])

    def _list(self, closing: str) -> list[_Parsed]:
        outer, self._between_bars = self._between_bars, False
        items, commas = [self._expression(SUM)], []
        while self._peek() == ",":
            commas.append(self._index)
            self._take()
            items.append(self._expression(SUM))
        # {0,5} has two members, but {0,5, 1} was probably meant to have two as well.
        if any(self._tokens[index].end < self._tokens[index + 1].start for index in commas):
            for index in filter(self._is_decimal_comma, commas):
                cause = "this comma is ambiguous; write a point for a decimal, or put a space after the comma"
                raise self._source.error(self._tokens[index].start, cause)
        self._expect(closing)
        self._between_bars = outer
        return items

    def _sum(self, first: _Parsed) -> _Parsed:
        parts, width, has_variable = [first], first.width, first.has_variable
        operators: list[Any] = []
        while self._peek() in ("+", "-"):
            operator = self._take()
            part = self._expression(PRODUCT)
            width, has_variable = max(width, part.width), has_variable or part.has_variable
            if operator.kind == "-":
                self._refuse_natural_minus(operator, width, has_variable)
            parts.append(part)
            operators.append(operator.kind)
        return self._build(s.Sum(tuple(map(self._as_term, parts)), tuple(operators)), first.start, parts)

    def _refuse_natural_minus(self, operator: Token, width: int, has_variable: bool) -> None:
        if self._strict and width == _NAT and has_variable:
            raise self._source.error(
                operator.start,
                "subtraction on nat is ambiguous, as Coq and Lean cut it off at 0; "
                "move the term to the other side, or declare int and assume >= 0",
            )

    def _product(self, first: _Parsed) -> _Parsed:
        parts, width, has_variable = [first], first.width, first.has_variable
        operators: list[Any] = []
        while True:
            token = self._tokens[self._index]
            if token.kind in ("*", "/"):
                operators.append(self._take().kind)
            elif self._is_juxtaposed():
                self._refuse_ambiguous_juxtaposition(after_division=operators[-1:] == ["/"])
                operators.append("*")
            else:
                break
            part = self._expression(NEGATIVE)
            width, has_variable = max(width, part.width), has_variable or part.has_variable
            if token.kind == "/":
                if self._strict and width != _REAL and has_variable:
                    raise self._source.error(
                        token.start,
                        "division of integers is ambiguous, as Coq and Lean round it; "
                        "clear the denominator, or write a decimal (n/2.0, 1.0*m/n) to divide in the reals",
                    )
                width = _REAL
            parts.append(part)
        node = s.Product(tuple(map(self._as_term, parts)), tuple(operators))
        return self._build(node, first.start, parts, width)

    def _refuse_ambiguous_juxtaposition(self, after_division: bool) -> None:
        token = self._tokens[self._index]
        previous = self._tokens[self._index - 1]
        before = self._tokens[self._index - 2].kind if self._index > 1 else ""
        touching = previous.kind == "number" and previous.end == token.start
        if after_division:
            cause = "a product without * after a division is ambiguous; write (1/2)*x or 1/(2*x)"
        elif before == "√" or (before == "^" and touching):
            cause = f"it is ambiguous whether the {before} covers this factor; write * before it"
        elif touching and token.text.startswith("_"):
            cause = "write a number without grouping its digits"
        elif touching and previous.text == "0" and token.text[0] in "xX" and len(token.text) > 1:
            cause = "write a number in decimal, or a product with *"
        else:
            return
        raise self._source.error(token.start, cause)

    def _prefixed(self) -> _Parsed:
        kind = self._peek()
        if kind not in ("not", "-", "+"):
            return self._power(self._atom())
        token = self._take()
        operand = self._expression(NOT if kind == "not" else NEGATIVE)
        if kind == "not":
            return self._build(s.Not(self._as_formula(operand)), token.start, [operand])
        term = self._as_term(operand)
        if kind == "+":
            return operand
        self._refuse_natural_minus(token, operand.width, operand.has_variable)
        return self._build(s.Negative(term), token.start, [operand], _INT)

    def _power(self, base: _Parsed) -> _Parsed:
        if self._peek() not in ("^", "superscript"):
            return base
        token = self._take()
        if token.kind == "^":
            closing = {"(": ")", "{": "}"}.get(self._peek())
            if closing:
                self._take()
            token = self._take()
            if token.kind != "number" or not token.text.isdigit() or (closing and self._peek() != closing):
                cause = "an exponent must be a literal natural number; write 1/x^2 or sqrt(x) for others"
                raise self._source.error(token.start, cause)
            if closing:
                self._take()
        digits = token.text.translate(_PLAIN_DIGITS).lstrip("0") or "0"
        if len(digits) > 9 or int(digits) > MAX_EXPONENT:
            raise self._source.error(token.start, f"the exponent is above the limit of {MAX_EXPONENT:,}")
        if self._peek() in ("^", "superscript"):
            raise self._source.error(self._take().start, "a power of a power is ambiguous; write (x^2)^3")
        return self._build(s.Power(self._as_term(base), int(digits)), base.start, [base])

    def _atom(self) -> _Parsed:
        token = self._take()
        match token.kind:
            case "name" if self._peek() == "(":
                return self._call(token)
            case "name" | "quoted":
                variable = self._variable(token)
                return _Parsed(variable, token.start, 1, _WIDTHS[variable.sort], True)
            case "number":
                try:
                    number = number_literal(token.text)
                except LimitError as error:
                    raise self._source.error(token.start, str(error)) from None
                return _Parsed(number, token.start, 1, _NAT if number.exponent >= 0 else _REAL)
            case "true" | "false":
                return _Parsed(s.Truth(token.kind == "true"), token.start)
            case "(":
                return self._enclosed(")")._replace(start=token.start)
            case "|":
                inner = self._enclosed("|")
                return self._build(s.Call("abs", (self._as_term(inner),)), token.start, [inner])
            case "√" if self._peek() != "√":
                inner = self._atom()
                if self._peek() in ("^", "superscript"):
                    raise self._source.error(token.start, "this is ambiguous; write √(x^2) or (√x)^2")
                return self._build(s.Call("sqrt", (self._as_term(inner),)), token.start, [inner], _REAL)
        raise self._missing_operand(token)

    def _missing_operand(self, token: Token) -> InputError:
        previous = self._tokens[self._index - 2] if self._index > 1 else None
        if previous and token.kind in LINE_KEYWORDS and "\n" in self._source.text[previous.end : token.start]:
            return self._source.error(previous.end, f"expected a term after {quoted(previous.text)}")
        return self._source.error(token.start, f"expected a term, found {_describe(token)}")

    def _enclosed(self, closing: str) -> _Parsed:
        outer, self._between_bars = self._between_bars, closing == "|"
        inner = self._expression(SUM if closing == "|" else IMPLIES)
        self._expect(closing)
        self._between_bars = outer
        return inner

    def _call(self, token: Token) -> _Parsed:
        if token.text.lower() not in FUNCTIONS:
            raise self._source.error(
                token.start,
                f"{quoted(token.text)} is not a function: there are only abs, min, max and sqrt; "
                "write * for a product",
            )
        function = cast("s.Function", token.text.lower())
        self._take()
        if function in ("abs", "sqrt"):
            inner = self._enclosed(")")
            node = s.Call(function, (self._as_term(inner),))
            return self._build(node, token.start, [inner], _REAL if function == "sqrt" else _NAT)
        *others, result = self._list(")")
        if not others:
            raise self._source.error(token.start, f"{function} takes at least two arguments")
        for other in reversed(others):
            node = s.Call(function, (self._as_term(other), self._as_term(result)))
            result = self._build(node, token.start, [other, result])
        return result


def _describe(token: Token) -> str:
    if token.kind == "end":
        return "the end of the line"
    is_keyword = token.kind not in ("name", "quoted") and token.text.isalpha()
    return f"the keyword {quoted(token.text)}" if is_keyword else quoted(token.text)
