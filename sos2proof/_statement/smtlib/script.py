"""The commands of a script. Each `check-sat` becomes the statement that the assertions are contradictory."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..._errors import InputError
from .. import syntax as s
from ..limits import LimitError, deep_recursion
from ..parser import Unreadable
from ..size import check_size
from ..source import Source, quoted
from .building import Allowance, nonzero_terms
from .expressions import Expression, read_commands
from .translation import Translation

_STATEFUL = ("assert", "declare-const", "declare-fun", "define-const", "define-fun")


@deep_recursion()
def read_smtlib(source: Source, name: str) -> list[s.Statement | Unreadable]:
    """One statement called `name`, or `name_1`, `name_2`, … if the script asks several times."""
    allowance = Allowance()
    try:
        queries = list(_queries(source, allowance))
        names = [name] if len(queries) == 1 else [f"{name}_{k}" for k in range(1, len(queries) + 1)]
        return [
            _statement(source, query, label, allowance) for query, label in zip(queries, names, strict=True)
        ]
    except InputError as error:
        return [Unreadable(name, error)]


def _queries(source: Source, allowance: Allowance) -> Iterator[list[Expression]]:
    """For each question, the declarations and assertions in force, and last the command that asks."""
    active: list[Expression] = []
    marks: list[int] = []
    asked = False
    for command in read_commands(source):
        head = command.head
        if head in _STATEFUL:
            active.append(command)
        elif head in ("check-sat", "check-sat-assuming"):
            asked = True
            try:
                allowance.spend(len(active))
            except LimitError as error:
                raise source.error(command.start, str(error)) from None
            yield [*active, command]
        elif head == "push":
            marks += [len(active)] * _levels(source, command)
        elif head == "pop":
            for _ in range(_levels(source, command)):
                if not marks:
                    raise source.error(command.start, "there is no push for this pop")
                del active[marks.pop() :]
        elif head in ("reset", "reset-assertions"):
            active, marks = [], []
        elif not head.startswith(("set-", "get-")) and head not in ("echo", "exit"):
            cause = f"the command {quoted(head)} is not supported" if head else "expected a command"
            raise source.error(command.start, cause)
    if not asked:
        if not any(command.head == "assert" for command in active):
            raise source.error(0, "the script asserts nothing")
        yield active


def _levels(source: Source, command: Expression) -> int:
    text = " ".join(item.text for item in command.items[1:]) or "1"
    if not (text.isdecimal() and len(text) < 3):
        raise source.error(command.start, "expected a number of levels below 100")
    return int(text)


def _statement(
    source: Source, commands: Sequence[Expression], name: str, allowance: Allowance
) -> s.Statement:
    translation = Translation(source, commands, allowance, frozenset())
    if translation.has_quotients and (nonzero := nonzero_terms(translation.assertions, translation.declared)):
        translation = Translation(source, commands, allowance, nonzero)
    statement = translation.statement(name)
    try:
        check_size(statement)
    except LimitError as error:
        offset = translation.offsets.get(id(error.culprit), commands[-1].start)
        raise source.error(offset, str(error)) from None
    return statement
