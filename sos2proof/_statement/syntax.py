"""The syntax tree of a statement. It keeps the user's order and grouping, and simplifies nothing."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from flint import fmpq, fmpz

Sort = Literal["real", "int", "nat"]
Relation = Literal["=", "!=", "<", "<=", ">", ">="]
Function = Literal["abs", "min", "max", "sqrt"]


@dataclass(frozen=True)
class Number:
    """The unsigned literal `digits`·10^`exponent`: 0.50 is (50, -2), and 7 is (7, 0).

    `digits` is FLINT's integer because Python refuses to print its own beyond 4,300 digits.
    """

    digits: fmpz
    exponent: int = 0

    @property
    def value(self) -> fmpq:
        return fmpq(self.digits) * fmpq(10) ** self.exponent


@dataclass(frozen=True)
class Variable:
    name: str
    sort: Sort = "real"


@dataclass(frozen=True)
class Negative:
    operand: Term


@dataclass(frozen=True)
class Sum:
    """Two or more operands, grouped to the left. Flat, so that a long sum is not a deep tree."""

    operands: tuple[Term, ...]
    operators: tuple[Literal["+", "-"], ...]


@dataclass(frozen=True)
class Product:
    """Two or more operands, grouped to the left. Division by zero gives zero."""

    operands: tuple[Term, ...]
    operators: tuple[Literal["*", "/"], ...]


@dataclass(frozen=True)
class Power:
    base: Term
    exponent: int


@dataclass(frozen=True)
class Call:
    """`min` and `max` take two arguments, `abs` and `sqrt` one. The root of a negative number is zero."""

    function: Function
    arguments: tuple[Term, ...]


Term = Number | Variable | Negative | Sum | Product | Power | Call


@dataclass(frozen=True)
class Comparison:
    """`a < b`, or a chain `a < b <= c`, which means `a < b and b <= c`."""

    operands: tuple[Term, ...]
    relations: tuple[Relation, ...]


@dataclass(frozen=True)
class InInterval:
    """`element in [low, high]`, which means `low <= element <= high`."""

    element: Term
    low: Term
    high: Term


@dataclass(frozen=True)
class InSet:
    """`element in {a, b}`, which means `element = a or element = b`. There is at least one member."""

    element: Term
    members: tuple[Term, ...]


@dataclass(frozen=True)
class Truth:
    value: bool


@dataclass(frozen=True)
class Not:
    operand: Formula


@dataclass(frozen=True)
class And:
    """Two or more operands, grouped to the right as in Coq and Lean."""

    operands: tuple[Formula, ...]


@dataclass(frozen=True)
class Or:
    """Two or more operands, grouped to the right as in Coq and Lean."""

    operands: tuple[Formula, ...]


@dataclass(frozen=True)
class Implies:
    premise: Formula
    conclusion: Formula


Formula = Comparison | InInterval | InSet | Truth | Not | And | Or | Implies


@dataclass(frozen=True)
class Statement:
    """For all values of the variables, the assumptions imply the goal."""

    name: str
    variables: tuple[Variable, ...]
    assumptions: tuple[Formula, ...]
    goal: Formula


@dataclass(frozen=True)
class Optimisation:
    """The request for a bound on `objective` under the assumptions."""

    name: str
    variables: tuple[Variable, ...]
    assumptions: tuple[Formula, ...]
    sense: Literal["minimize", "maximize"]
    objective: Term


def compare(left: Term, relation: Relation, right: Term) -> Comparison:
    return Comparison((left, right), (relation,))


def rational_term(value: fmpq | int) -> Term:
    """A rational as a person writes it: `3`, `-3`, `3/4` or `-3/4`."""
    value = fmpq(value)
    size = Number(abs(value.p))
    numerator = Negative(size) if value < 0 else size
    return numerator if value.q == 1 else Product((numerator, Number(value.q)), ("/",))


def without_membership(formula: InInterval | InSet) -> Formula:
    """What `in` abbreviates."""
    if isinstance(formula, InInterval):
        return Comparison((formula.low, formula.element, formula.high), ("<=", "<="))
    equations = tuple(compare(formula.element, "=", member) for member in formula.members)
    return equations[0] if len(equations) == 1 else Or(equations)


def children(node: Term | Formula) -> tuple[Term | Formula, ...]:
    match node:
        case Number() | Variable() | Truth():
            return ()
        case Negative(operand) | Not(operand) | Power(operand):
            return (operand,)
        case Sum() | Product() | Comparison() | And() | Or():
            return node.operands
        case Call():
            return node.arguments
        case InInterval():
            return (node.element, node.low, node.high)
        case InSet():
            return (node.element, *node.members)
        case Implies():
            return (node.premise, node.conclusion)


def walk(root: Term | Formula) -> Iterator[Term | Formula]:
    """Every node, parents first and from left to right."""
    pending = [root]
    while pending:
        node = pending.pop()
        yield node
        pending.extend(reversed(children(node)))
