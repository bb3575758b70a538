"""How search time, check time, size and heights grow with the number D of solutions."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Iterator
from dataclasses import replace
from importlib.util import find_spec

from sos2proof._certificate.storage import load_certificates

from . import ours
from .families import FAMILIES, System
from .heights import FIGURES, heights
from .measure import progress, scratch
from .page import BLANK, number, seconds, table, whole
from .programs import describe_setup
from .store import Result, Store

ENGINES = {"default": (), "roots": ("--engine", "roots")}
_MODES = {**ENGINES, "putinar": ("--engine", "roots", "--form", "putinar")}
COLUMNS = tuple(_MODES)


def run(arguments: Namespace, store: Store) -> None:
    setup = describe_setup(["sos2proof", "coqc"])
    store.note_setup(arguments.only, f"{setup}. Limit for a search: {arguments.limit:g} s")
    for family, (generate, sizes) in FAMILIES.items():
        for system in map(generate, sizes):
            if system.dimension <= arguments.largest:
                name = f"{family}, D = {system.dimension}"
                results = {
                    mode: _attempt(system, mode, arguments.limit) for mode in arguments.only or COLUMNS
                }
                progress(f"{name}: " + ", ".join(f"{m} {r.verdict}" for m, r in results.items()))
                store.record(name, {"family": family, "D": system.dimension}, results)


def _attempt(system: System, mode: str, limit: float) -> Result:
    with scratch() as folder:
        result = ours.search(system.text, folder, limit, _MODES[mode])
        if mode in ENGINES or result.verdict != "proved":
            return ours.checked(result, folder)
        [certificate] = load_certificates((folder / ours.CERTIFICATE).read_text(encoding="utf-8"))
    return replace(result, figures={**result.figures, **heights(certificate, system.basis_degree)})


def report(arguments: Namespace, store: Store) -> Iterator[str]:
    if find_spec("matplotlib"):
        from .plot import plot_growth

        plot_growth(list(store.rows.values()), list(ENGINES), arguments.page.with_name("growth.svg"))
        yield "![Search time, coqc time, certificate size and heights against D](growth.svg)"
    else:
        yield "There is no plot, as matplotlib is not installed."
    labels = ("search, s", "coqc, s", "certificate, kB")
    yield table(
        ["system", *(f"{engine}: {label}" for engine in ENGINES for label in labels)],
        (
            [name, *(cell for engine in ENGINES for cell in _costs(row.results.get(engine)))]
            for name, row in store.rows.items()
        ),
    )
    identities = {
        name: row.results["putinar"] for name, row in store.rows.items() if "putinar" in row.results
    }
    yield "Heights in bits, with `--engine roots --form putinar`:"
    yield table(
        ["system", "search, s", "certificate, kB", *FIGURES],
        (
            [name, *_costs(result)[::2], *(whole(result.figures.get(each)) for each in FIGURES)]
            for name, result in identities.items()
        ),
    )


def _costs(result: Result | None) -> list[str]:
    if result is None:
        return [BLANK] * 3
    search = seconds(result.cost) if result.figures else result.verdict
    return [search, seconds(result.check), number(result.figures.get("certificate kB"))]
