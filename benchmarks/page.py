"""Markdown for figures, and its place between the markers of the page."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from pathlib import Path

from .measure import Cost
from .store import Store

BLANK = "–"


def number(value: float | None) -> str:
    """About three digits, and no exponent below a million."""
    if value is None:
        return BLANK
    if value >= 1e6:
        return f"{value:.1e}".replace("e+0", "e").replace("e+", "e")
    return f"{value:,.{0 if value >= 100 else 1 if value >= 10 else 2}f}"


def whole(value: float | None) -> str:
    return number(value) if value is None or value >= 100 else f"{value:.0f}"


def seconds(cost: Cost | None, *, cpu: bool = False) -> str:
    """The time of a command that is meant to succeed, or how it failed."""
    if cost is None:
        return BLANK
    if cost.code is None:
        return "time-out"
    return number(cost.cpu_seconds if cpu else cost.seconds) if cost.code == 0 else f"exit {cost.code}"


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [header, ["---", *["--:"] * (len(header) - 1)], *rows]
    return "\n".join("| " + " | ".join(cell.replace("|", "\\|") for cell in line) + " |" for line in lines)


def folded(summary: str, text: str) -> str:
    return f"<details><summary>{summary}</summary>\n\n{text}\n\n</details>"


def write_section(page: Path, name: str, store: Store, parts: Iterable[str]) -> str:
    """Replace what stands between the section's markers, or append the section. Returns its text."""
    setups = (f"{scope} on {setup}." for scope, setup in store.setups.items())
    section = "\n\n".join([*setups, *parts])
    begin, end = f"<!-- begin {name} -->", f"<!-- end {name} -->"
    before, _, rest = (page.read_text(encoding="utf-8") if page.exists() else "").partition(begin)
    after = rest.partition(end)[2] or "\n"
    page.write_text(f"{before}{begin}\n\n{section}\n\n{end}{after}", encoding="utf-8")
    return section
