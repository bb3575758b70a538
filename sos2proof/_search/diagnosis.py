"""What to tell the user when the search ends without an answer."""

from __future__ import annotations

from .._certificate.problem import Problem
from .context import Context
from .outcome import Unknown


def diagnosis(context: Context, problem: Problem, timed_out: bool) -> Unknown:
    return Unknown(
        tuple(context.budget.attempts),
        "the time ran out" if timed_out else "no method is left",
        "raise --timeout",
    )
