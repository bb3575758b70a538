"""The tables and findings of the comparison."""

from __future__ import annotations

from argparse import Namespace
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from statistics import median

from .compare import COLUMNS, LEAN, OURS
from .measure import Cost
from .page import BLANK, folded, number, seconds, table, whole
from .peers import TACTICS
from .store import Result, Row, Store

_ANSWERS = ("proved", "false")
_ABSENT = ("not installed", "not run")


def report(arguments: Namespace, store: Store) -> Iterator[str]:
    rows = dict(sorted(store.rows.items()))
    folders: dict[str, list[Row]] = {}
    for row in rows.values():
        folders.setdefault(row.facts["folder"], []).append(row)
    groups = {**folders, "**all**": list(rows.values())}
    yield "Problems solved, by a proof or a counterexample:"
    yield table(
        ["folder", "problems", *COLUMNS, "nra or psatz"],
        (
            [name, str(len(group)), *(_count(group, tools) for tools in [*zip(COLUMNS), TACTICS])]
            for name, group in groups.items()
        ),
    )
    yield "\n".join(f"- {finding}" for finding in _findings(rows))
    yield "Costs on the problems that each tool solves, as median / maximum:"
    yield table(
        ["folder, tool", "search, s", "search, MB", "coqc, s", "coqc, MB", "certificate, kB", "Coq file, kB"],
        (
            [f"{name}, {tool}", *_costs(solved)]
            for name, group in folders.items()
            for tool in COLUMNS
            if (solved := [row.results[tool] for row in group if _solves(row, tool)])
        ),
    )
    yield folded("Every problem", _by_problem(rows))


def faults(rows: Mapping[str, Row]) -> list[str]:
    """Wrong or conflicting answers, rejected proofs and crashes."""
    found = []
    for name, row in rows.items():
        verdicts = {tool: result.verdict for tool, result in row.results.items()}
        found += [f"`{name}` ({t}: {v})" for t, v in verdicts.items() if v in ("rejected", "error")]
        found += [f"`{name}` ({tool}: wrong answer)" for tool in verdicts if _is_wrong(row, tool)]
        if row.facts["expected"] is None and set(_ANSWERS) <= set(verdicts.values()):
            found.append(f"`{name}` (the tools disagree)")
    return found


def _result(row: Row, tool: str) -> Result:
    return row.results.get(tool, Result("not run"))


def _is_wrong(row: Row, tool: str) -> bool:
    verdict = _result(row, tool).verdict
    return verdict in _ANSWERS and row.facts["expected"] not in (None, verdict)


def _solves(row: Row, tool: str) -> bool:
    return _result(row, tool).verdict in _ANSWERS and not _is_wrong(row, tool)


def _count(group: Sequence[Row], tools: Sequence[str]) -> str:
    verdicts = {_result(row, tool).verdict for row in group for tool in tools}
    if verdicts <= set(_ABSENT):
        return min(verdicts)
    return str(sum(any(_solves(row, tool) for tool in tools) for row in group))


def _listed(names: Iterable[str]) -> str:
    return ", ".join(f"`{name}`" for name in names) or "none"


def _findings(rows: Mapping[str, Row]) -> Iterator[str]:
    yield f"Wrong answers, rejected proofs and errors: {', '.join(faults(rows)) or 'none'}."
    tried = {name: row for name, row in rows.items() if OURS in row.results}
    if not tried:
        return
    yield f"Left open by sos2proof: {_listed(name for name, row in tried.items() if not _solves(row, OURS))}."
    by_tactic = {name: row for name, row in tried.items() if any(_solves(row, each) for each in TACTICS)}
    if by_tactic:
        missed = [name for name, row in by_tactic.items() if not _solves(row, OURS)]
        share = f"{len(by_tactic) - len(missed)} of the" if missed else "all"
        exceptions = f"; it misses {_listed(missed)}" if missed else ""
        yield f"sos2proof proves {share} {len(by_tactic)} problems that `nra` or `psatz` proves{exceptions}."
    for label, tools in [("the faster tactic", TACTICS), *((f"`{each}`", [each]) for each in TACTICS)]:
        yield from _ratios(by_tactic.values(), label, tools)
    yield from _lean(list(tried.values()))


def _ratios(rows: Iterable[Row], label: str, tools: Sequence[str]) -> Iterator[str]:
    both, rechecking = [], []
    for row in rows:
        ours = row.results[OURS]
        times = [cost.seconds for tool in tools if _solves(row, tool) and (cost := row.results[tool].cost)]
        if times and _solves(row, OURS) and ours.cost and ours.check:
            both.append((ours.cost.seconds + ours.check.seconds) / min(times))
            rechecking.append(ours.check.seconds / min(times))
    if both:
        yield (
            f"Median ratio to the time of {label}, on the {len(both)} problems that both prove: "
            f"{median(both):.2f} for search plus `coqc`, {median(rechecking):.2f} for `coqc` alone."
        )


def _lean(rows: Sequence[Row]) -> Iterator[str]:
    results = [result for row in rows if (result := _result(row, LEAN)).verdict != "not run"]
    if results:
        counts = Counter(result.verdict for result in results)
        batches = {result.cost for result in results if result.cost}
        yield (
            f"Lean files: {', '.join(f'{count} {verdict}' for verdict, count in sorted(counts.items()))}, "
            f"in {whole(sum(batch.seconds for batch in batches))} s together."
        )


def _spread(values: Sequence[float]) -> str:
    return f"{number(median(values))} / {number(max(values))}" if values else BLANK


def _costs(results: Sequence[Result]) -> Iterator[str]:
    for costs in (
        [each.cost for each in results if each.cost],
        [each.check for each in results if each.check],
    ):
        yield _spread([cost.seconds for cost in costs])
        yield _spread([cost.megabytes for cost in costs])
    for size in ("certificate kB", "Coq kB"):
        yield _spread([each.figures[size] for each in results if size in each.figures])


def _with_memory(text: str, cost: Cost | None) -> str:
    return f"{text} ({whole(cost.megabytes)})" if cost else text


def _attempt(row: Row, tool: str) -> str:
    result = _result(row, tool)
    verdict = f"**wrong: {result.verdict}**" if _is_wrong(row, tool) else result.verdict
    if result.cost is None or result.cost.code is None:
        return verdict
    return _with_memory(f"{verdict} {number(result.cost.seconds)}", result.cost)


def _by_problem(rows: Mapping[str, Row]) -> str:
    lean = [LEAN] * any(_result(row, LEAN).verdict != "not run" for row in rows.values())
    lines = []
    for name, row in rows.items():
        ours = _result(row, OURS)
        proof = [number(ours.figures.get("certificate kB")), _with_memory(seconds(ours.check), ours.check)]
        proof += [_result(row, each).verdict for each in lean]
        lines.append([name, _attempt(row, OURS), *proof, *(_attempt(row, peer) for peer in COLUMNS[1:])])
    header = ["problem", OURS, "certificate, kB", "coqc", *lean, *COLUMNS[1:]]
    return "A cell has the verdict, the seconds and, in brackets, the peak MB.\n\n" + table(header, lines)
