"""The S-expressions of SMT-LIB."""

from __future__ import annotations

import re
from dataclasses import dataclass

from ..limits import MAX_NAME_LENGTH, MAX_SMTLIB_NESTING, MAX_TOKENS, NAME_TOO_LONG
from ..source import Source, stray_character

_TOKEN = re.compile(
    r"(?:[\s\u200b\ufeff\x1a]|;[^\n]*)*+"
    r"(?:(?P<open>\()|(?P<close>\))|(?P<number>-?[0-9]+(?:\.[0-9]*)?(?![^\s();]))"
    r"|(?P<symbol>[\w~!@$%^&*+=<>.?/:#'-]++)|\|(?P<quoted>[^|]*+)\||(?P<string>\"(?:[^\"]|\"\")*+\")"
    r"|(?P<end>\Z)|(?P<stray>.))"
)


@dataclass(slots=True, eq=False)
class Expression:
    """`kind` is `list`, `number`, `symbol`, `quoted` or `string`."""

    kind: str
    text: str
    start: int
    items: list[Expression]

    @property
    def head(self) -> str:
        """The operator or command of a list; empty for anything else."""
        return self.items[0].text if self.items and self.items[0].kind in ("symbol", "quoted") else ""


def read_commands(source: Source) -> list[Expression]:
    """The top-level expressions, up to `(exit)`."""
    commands: list[Expression] = []
    open_lists: list[Expression] = []
    for count, match in enumerate(_TOKEN.finditer(source.text)):
        kind = match.lastgroup
        assert kind is not None
        start = match.start(kind) - (kind == "quoted")
        if count > MAX_TOKENS:
            raise source.error(start, f"the script passes the limit of {MAX_TOKENS:,} symbols")
        if kind == "stray":
            unclosed = match[kind] in '|"'
            cause = f"this {match[kind]} is never closed" if unclosed else stray_character(match[kind])
            raise source.error(start, cause)
        if kind == "close":
            if not open_lists:
                raise source.error(start, "this ')' closes nothing")
            if open_lists.pop().head == "exit" and not open_lists:
                break
        elif kind != "end":
            expression = Expression("list" if kind == "open" else kind, match[kind], start, [])
            (open_lists[-1].items if open_lists else commands).append(expression)
            if kind == "open":
                open_lists.append(expression)
            if len(open_lists) > MAX_SMTLIB_NESTING:
                raise source.error(
                    start, f"the nesting is deeper than the limit of {MAX_SMTLIB_NESTING:,} levels"
                )
    if open_lists:
        raise source.error(open_lists[0].start, "this '(' is never closed")
    return commands


def symbol_name(source: Source, expression: Expression) -> str:
    if expression.kind not in ("symbol", "quoted") or not expression.text:
        raise source.error(expression.start, "expected a name")
    if len(expression.text) > MAX_NAME_LENGTH:
        raise source.error(expression.start, NAME_TOO_LONG)
    return expression.text
