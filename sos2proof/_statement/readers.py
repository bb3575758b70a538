"""Chooses the reader for a text."""

from __future__ import annotations

import re

from . import syntax as s
from .parser import Unreadable, read_statements
from .source import Source

_SMTLIB_START = re.compile(
    r"(?:\s|;[^\n]*)*+\(\s*(?:set|declare|define)-(?:logic|info|option|fun|const|sort)\s"
)


def is_smtlib(source: Source, suffix: str) -> bool:
    return suffix == ".smt2" or (suffix != ".sos" and _SMTLIB_START.match(source.text) is not None)


def read_any(
    source: Source, name: str, suffix: str | None
) -> list[s.Statement | s.Optimisation | Unreadable]:
    """`suffix` is that of the file; a text that comes from no file may be a bare formula."""
    if is_smtlib(source, suffix or ""):
        from .smtlib import read_smtlib

        return list(read_smtlib(source, name))
    return read_statements(source, name, inline=suffix is None)
