"""Search against Singular's Gröbner basis, and `coqc` against a file that only loads the reals."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from . import ours
from .families import System, katsura
from .growth import ENGINES
from .measure import Cost, measure, progress, scratch
from .page import BLANK, number, seconds, table
from .programs import describe_setup, find, run_coq
from .store import Result, Store

COLUMNS = tuple(ENGINES)

_EXAMPLES = Path(__file__).resolve().parent.parent / "examples"
_PAPER = ("two_points", "cusp", "double_root")
_CHECK_TARGETS = {**dict.fromkeys(_PAPER, 1.5), "Katsura 5": 5, "Katsura 6": 20}
_SEARCH_TARGET = 3
_SEARCHED = "Katsura 6"


def run(arguments: Namespace, store: Store) -> None:
    setup = describe_setup(["sos2proof", "coqc", "Singular"])
    store.note_setup(arguments.only, f"{setup}. Each time is the median of {arguments.repeat}")
    texts = {name: (_EXAMPLES / f"{name}.sos").read_text(encoding="utf-8") for name in _PAPER}
    texts |= {f"Katsura {n}": katsura(n).text for n in (5, 6)}
    for name, text in texts.items():
        rounds = [_round(name, text, arguments) for _ in range(arguments.repeat)]
        results = {column: _median([each[column] for each in rounds]) for column in rounds[0]}
        progress(f"{name}: " + ", ".join(f"{column} {r.verdict}" for column, r in results.items()))
        store.record(name, {}, results)


def _round(name: str, text: str, arguments: Namespace) -> dict[str, Result]:
    """Each yardstick is measured next to what it is for, so that both meet the same load."""
    results = {"reals": _load_reals()}
    for engine in arguments.only or COLUMNS:
        with scratch() as folder:
            results[engine] = ours.checked(
                ours.search(text, folder, arguments.limit, ENGINES[engine]), folder
            )
    if name == _SEARCHED:
        results["Singular"] = _lift(katsura(6))
    return results


def _load_reals() -> Result:
    if not find("coqc"):
        return Result("not installed")
    with scratch() as folder:
        (folder / "reals.v").write_text("From Coq Require Import Reals.\n")
        return Result("run", run_coq(folder / "reals.v", ours.CHECK_SECONDS).cost)


def _lift(system: System) -> Result:
    singular = find("Singular")
    if singular is None:
        return Result("not installed")
    script = (
        f"ring r = 0, ({', '.join(system.variables)}), dp; ideal h = {', '.join(system.equations)};\n"
        "ideal g = std(h); matrix m = lift(h, g); vdim(g); quit;\n"
    )
    with scratch() as folder:
        (folder / "lift.sing").write_text(script)
        run = measure([singular, "--quiet", "--no-rc", "lift.sing"], folder, ours.CHECK_SECONDS)
    # Singular exits with 0 after an error.
    if run.output.split() != [str(system.dimension)]:
        return Result("error", message=run.output[-500:])
    return Result("run", run.cost)


def _median(results: Sequence[Result]) -> Result:
    """A failure in any round stands for all."""

    def middle(costs: list[Cost | None]) -> Cost | None:
        ordered = sorted(filter(None, costs), key=lambda cost: cost.seconds)
        return ordered[len(ordered) // 2] if ordered else None

    failures = (result for result in results if result.verdict not in ("proved", "run"))
    search, check = middle([each.cost for each in results]), middle([each.check for each in results])
    return next(failures, replace(results[0], cost=search, check=check))


def report(arguments: Namespace, store: Store) -> Iterator[str]:
    checks, searches = [], []
    for name, row in store.rows.items():
        for engine in (each for each in ENGINES if each in row.results):
            result, label = row.results[engine], f"{name}, {engine}"
            size = number(result.figures.get("certificate kB"))
            checks.append([label, size, *_against(result.check, row.results["reals"], _CHECK_TARGETS[name])])
            if name == _SEARCHED:
                searches.append([label, *_against(result.cost, row.results["Singular"], _SEARCH_TARGET)])
    verdict = ["ratio", "target", "met"]
    yield table(["proof", "certificate, kB", "coqc, s", "loading `Reals`, s", *verdict], checks)
    yield table(["search", "sos2proof, s", "Singular, s", *verdict], searches)


def _against(cost: Cost | None, yardstick: Result, target: float) -> list[str]:
    times = [seconds(cost), seconds(yardstick.cost) if yardstick.cost else yardstick.verdict]
    if not (yardstick.cost and yardstick.cost.code == 0):
        return [*times, BLANK, f"{target:g}", BLANK]
    ratio = cost.seconds / yardstick.cost.seconds if cost and cost.code == 0 else None
    return [*times, number(ratio), f"{target:g}", "yes" if ratio and ratio <= target else "**no**"]
