"""A certificate: a statement together with the proof of it."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from flint import fmpq

from .._errors import CertificateError
from .._statement import syntax as s
from .polynomials import Polynomial
from .problem import Premise, Problem
from .proof import Proof


@dataclass(frozen=True)
class Certificate:
    """`proof` refutes the premises of `problem`, and p·(p − 1) ≥ 0 for each p in `integers`."""

    problem: Problem
    proof: Proof
    integers: tuple[Polynomial, ...] = ()
    attainment: Attainment | None = None

    @property
    def statement(self) -> s.Statement:
        return self.problem.statement

    @cached_property
    def premises(self) -> tuple[Premise, ...]:
        return (*self.problem.premises, *map(self.problem.integer_premise, self.integers))


@dataclass(frozen=True)
class Attainment:
    """Shows that a bound is the optimum: `certificate` proves `attainment_statement` at `point`."""

    point: tuple[fmpq, ...]
    certificate: Certificate


def attainment_statement(bound: s.Statement, point: tuple[fmpq, ...]) -> s.Statement:
    """At `point`, the assumptions of `bound` hold and the two sides of its goal are equal."""
    goal = bound.goal
    if not isinstance(goal, s.Comparison) or goal.relations not in (("<=",), (">=",)):
        raise CertificateError("only a goal of the form a <= b or a >= b can be attained")
    if len(point) != len(bound.variables):
        raise CertificateError("the attaining point does not have one value for each variable")
    equations = []
    for variable, value in zip(bound.variables, point, strict=True):
        if (variable.sort != "real" and value.q != 1) or (variable.sort == "nat" and value < 0):
            raise CertificateError(f"the attaining point gives {variable.name} a value outside its type")
        equations.append(s.compare(variable, "=", s.rational_term(value)))
    tight = s.Comparison(goal.operands, ("=",))
    conclusion = s.And((*bound.assumptions, tight)) if bound.assumptions else tight
    return s.Statement(f"{bound.name}_at_point", bound.variables, tuple(equations), conclusion)
