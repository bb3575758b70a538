"""The plot of growth with D."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import Final

from matplotlib import rc_context
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import LogLocator, NullFormatter

from .store import Result, Row

_COLOURS = ("#0072B2", "#D55E00", "#009E73")
_LINES: Final = ("-", "--")


def plot_growth(rows: Sequence[Row], engines: Sequence[str], path: Path) -> None:
    """A panel for each quantity and a colour for each family. Only proved systems have a point."""
    panels = {
        **{
            name: {each: (each, name) for each in engines}
            for name in ("search s", "coqc s", "certificate kB")
        },
        "height of the squares bits": {
            "measured": ("putinar", "squares"),
            "bound": ("putinar", "squares' bound"),
        },
    }
    colours = dict(zip(dict.fromkeys(row.facts["family"] for row in rows), _COLOURS, strict=False))
    figure = Figure(figsize=(8, 6), layout="constrained")
    for axes, (title, curves) in zip(figure.subplots(2, 2).flat, panels.items(), strict=True):
        for family, colour in colours.items():
            members = [row for row in rows if row.facts["family"] == family]
            for line, (mode, quantity) in zip(_LINES, curves.values(), strict=True):
                points = {
                    row.facts["D"]: y for row in members if (y := _value(row.results.get(mode), quantity))
                }
                axes.plot(list(points), list(points.values()), line, color=colour, marker="o", markersize=3)
        axes.set_xscale("log", base=2)
        axes.set(yscale="log", xlabel="D", title=", ".join(title.rsplit(" ", 1)))
        axes.xaxis.set_major_formatter("{x:g}")
        low, high = axes.get_ylim()
        if high < 1000 * low:
            axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
            axes.yaxis.set_major_formatter("{x:g}")
            axes.yaxis.set_minor_formatter(NullFormatter())
        axes.grid(alpha=0.25)
        axes.legend([Line2D([], [], color="grey", linestyle=line) for line in _LINES], list(curves))
    keys = [Line2D([], [], color=colour) for colour in colours.values()]
    figure.legend(keys, list(colours), loc="outside upper center", ncols=len(keys), frameon=False)
    # Text stays text, and the same results give the same bytes.
    with rc_context({"svg.fonttype": "none", "svg.hashsalt": "growth"}):
        figure.savefig(path, metadata={"Date": None})


def _value(result: Result | None, quantity: str) -> float | None:
    if result is None or result.verdict != "proved":
        return None
    cost = {"search s": result.cost, "coqc s": result.check}.get(quantity)
    return cost.seconds if cost else result.figures.get(quantity)
