"""From a statement to a checked certificate, a checked counterexample, or an account of the failure."""

from __future__ import annotations

from .._certificate.certificate import Certificate
from .._certificate.check import check_certificate
from .._certificate.point import Point, is_counterexample
from .._certificate.problem import Problem, all_entries
from .._certificate.proof import Fact
from .._certificate.usage import pruned
from .._statement.syntax import Statement
from .budget import Budget, Listener, OutOfBudget
from .outcome import Disproved, Options, Proved, Unknown
from .roots import decide_finite


def decide(
    statement: Statement, options: Options, listener: Listener | None = None
) -> Proved | Disproved | Unknown:
    problem = Problem(statement)
    budget = Budget.of(options.timeout, listener)
    facts = [entry for entry in all_entries(problem.premises) if isinstance(entry, Fact)]
    try:
        answer = decide_finite(problem.ring, facts, budget)
    except OutOfBudget:
        return Unknown(tuple(budget.attempts), "the time ran out", "raise --timeout")
    if isinstance(answer, Point):
        if is_counterexample(problem, answer):
            return Disproved(problem, answer)
    elif answer is not None:
        certificate = Certificate(problem, pruned(answer)[0])
        check_certificate(certificate)
        return Proved(certificate)
    return Unknown(tuple(budget.attempts), "the solution set is not finite", "add equations")
