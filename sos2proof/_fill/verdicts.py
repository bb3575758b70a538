"""What an answer about the statement that was read says about the user's lemma."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal

from .._run.answers import Answer, Status
from .._run.replies import Failed
from .._run.wording import as_json, details
from .._statement.printer import format_statement
from .._statement.source import printable
from .edits import Hole
from .reading import Reading


@dataclass(frozen=True)
class Verdict:
    """`answer` is None if the search has nothing to say about the lemma. `reasons` are ours."""

    hole: Hole
    status: Status | Literal["skipped"]
    answer: Answer | None = None
    reasons: Sequence[str] = ()

    @staticmethod
    def of_failure(hole: Hole, message: str, is_bug: bool = False) -> Verdict:
        return Verdict(hole, "error", Answer(hole.name, failure=Failed(message, is_bug)))

    def describe(self) -> str:
        lines = [*(details(self.answer) if self.answer else ()), *self.reasons]
        return "\n  ".join([f"{printable(self.hole.name)}: {self.status}", *lines])

    def as_json(self) -> dict[str, object]:
        record: dict[str, object] = {"name": self.hole.name, "status": self.status}
        record |= as_json(self.answer) if self.answer else {}
        if self.reasons:
            record["reason"] = "; ".join([*map(str, filter(None, [record.get("reason")])), *self.reasons])
        if self.hole.reading:
            record["statement"] = format_statement(self.hole.reading.statement)
        return record


def without_search(hole: Hole) -> Verdict | None:
    """The verdict on a lemma that could not be read."""
    if hole.error:
        return Verdict.of_failure(hole, hole.error)
    return Verdict(hole, "skipped", reasons=[hole.reason]) if hole.reason else None


def judge(hole: Hole, reading: Reading, answer: Answer) -> Verdict:
    if answer.status in ("proved", "error"):
        return Verdict(hole, answer.status, answer)
    if reading.left_out_of_goal:
        reasons = [*reading.left_out_of_goal, *reading.left_out, "no proof was found that does without this"]
        return Verdict(hole, "skipped", reasons=reasons)
    if answer.point is None:
        return Verdict(hole, "unknown", answer, reading.left_out)
    if reading.left_out:
        reason = "without this the statement fails, which says nothing about the lemma"
        return Verdict(hole, "unknown", reasons=[*reading.left_out, reason])
    aliases = {variable.name for variable in reading.aliases}
    point = {name: value for name, value in answer.point.items() if name not in aliases}
    if reading.field == "rat" and not all(isinstance(value, Fraction) for value in point.values()):
        reason = "it fails over the reals, but the point that was found is irrational"
        return Verdict(hole, "unknown", reasons=[reason])
    return Verdict(hole, "false", replace(answer, point=point))
