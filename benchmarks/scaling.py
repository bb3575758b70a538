"""How the cost of handling input grows when the input grows tenfold, and the cost of refusing it."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Iterator

from .inputs import CASES, PAST_THE_LIMITS, TRIVIAL
from .measure import Cost, measure, progress, scratch
from .page import BLANK, number, seconds, table, whole
from .programs import SOS2PROOF, describe_setup, find, run_coq
from .store import Result, Row, Store

COLUMNS = (*CASES, "limits")

_STAGES = ("prove", "verify", "coqc")
_FACTOR = 10
_START_UP = "start-up"
_REFUSAL_SECONDS, _REFUSAL_MEGABYTES = 5, 2048


def run(arguments: Namespace, store: Store) -> None:
    store.note_setup(arguments.only, describe_setup(["sos2proof", "coqc"]))
    chosen = arguments.only or COLUMNS
    texts = {_START_UP: (TRIVIAL, 1)}
    for name, case in CASES.items():
        if name in chosen:
            for factor in (1, _FACTOR):
                size = case.usual_size * factor
                texts[f"{name} ×{factor}"] = (case.text(size), size)
    for name, (text, size) in texts.items():
        results = _stages(text, arguments.limit)
        progress(f"{name}: " + ", ".join(f"{s} {seconds(r.cost, cpu=True)}" for s, r in results.items()))
        store.record(name, {"size": size}, results)
    if "limits" in chosen:
        for name, term in PAST_THE_LIMITS.items():
            store.record(name, {}, _stages(f"prove {term} >= 0\n", arguments.limit))


def _stages(text: str, limit: float) -> dict[str, Result]:
    results = dict.fromkeys(_STAGES, Result("not run"))
    with scratch() as folder:
        (folder / "long.sos").write_text(text, encoding="utf-8")
        runs = {"prove": measure([*SOS2PROOF, "prove", "long.sos"], folder, limit)}
        if runs["prove"].cost.code == 0:
            runs["verify"] = measure([*SOS2PROOF, "verify", "long.cert.json"], folder, limit)
            if find("coqc"):
                runs["coqc"] = run_coq(folder / "long.v", limit)
    return results | {stage: Result("run", each.cost) for stage, each in runs.items()}


def report(arguments: Namespace, store: Store) -> Iterator[str]:
    rows = store.rows
    start = (rows[_START_UP].results[stage].cost for stage in _STAGES)
    lines = [
        ["start-up: `x^2 >= 0`", *(c for each in start for c in (seconds(each, cpu=True), _memory(each)))]
    ]
    for name, case in CASES.items():
        small, large = rows.get(f"{name} ×1"), rows.get(f"{name} ×{_FACTOR}")
        if small and large:
            sizes = f"{small.facts['size']:,} → {large.facts['size']:,} {case.unit}"
            lines.append([sizes, *(cell for stage in _STAGES for cell in _growth(small, large, stage))])
    yield table(["input", *(f"{stage}, {unit}" for stage in _STAGES for unit in ("s", "MB"))], lines)
    refusals = {name: rows[name].results["prove"].cost for name in PAST_THE_LIMITS if name in rows}
    yield table(
        ["past a limit", "exit code", "s", "MB", f"refused within {_REFUSAL_SECONDS} s and 2 GB"],
        ([name, *_refusal(cost)] for name, cost in refusals.items() if cost),
    )


def _memory(cost: Cost | None) -> str:
    return whole(cost.megabytes) if cost else BLANK


def _growth(small: Row, large: Row, stage: str) -> list[str]:
    before, after = small.results[stage].cost, large.results[stage].cost
    time = f"{seconds(before, cpu=True)} → {seconds(after, cpu=True)}"
    if not (before and after and before.code == after.code == 0):
        return [time, BLANK]
    memory = f"{_memory(before)} → {_memory(after)}"
    return [
        f"{time} (×{after.cpu_seconds / before.cpu_seconds:.1f})",
        f"{memory} (×{after.megabytes / before.megabytes:.1f})",
    ]


def _refusal(cost: Cost) -> list[str]:
    met = cost.code == 2 and cost.cpu_seconds <= _REFUSAL_SECONDS and cost.megabytes <= _REFUSAL_MEGABYTES
    code = "time-out" if cost.code is None else str(cost.code)
    return [code, number(cost.cpu_seconds), _memory(cost), "yes" if met else "**no**"]
