"""`python -m benchmarks COMMAND` measures, stores the raw results, and rewrites its section of the page."""

from __future__ import annotations

import math
import shutil
import sys
from argparse import ArgumentDefaultsHelpFormatter, ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable
from pathlib import Path

from sos2proof import InputError
from sos2proof._statement.limits import deep_recursion

from . import compare, compare_report, growth, scaling, targets
from .measure import progress
from .page import write_section
from .store import Store

_HERE = Path(__file__).resolve().parent
_COMMANDS = {"compare": compare, "growth": growth, "targets": targets, "scaling": scaling}


def _positive(kind: Callable[[str], float]) -> Callable[[str], float]:
    def number(text: str) -> float:
        if not 0 < (value := kind(text)) < math.inf:
            raise ArgumentTypeError(f"{text} is not a positive number")
        return value

    return number


def _parser() -> ArgumentParser:
    count, amount = _positive(int), _positive(float)
    parser = ArgumentParser(prog="python -m benchmarks", description=__doc__)
    commands = parser.add_subparsers(dest="command", required=True)
    options = {}
    for name, module in _COMMANDS.items():
        command = commands.add_parser(
            name,
            help=module.__doc__,
            description=module.__doc__,
            formatter_class=ArgumentDefaultsHelpFormatter,
        )
        add = options[name] = command.add_argument
        add(
            "--only", action="append", choices=module.COLUMNS, help="measure this, and keep the other results"
        )
        add("--redraw", action="store_true", help="measure nothing, and draw the stored results")
        add("--limit", type=amount, default=120 if name == "scaling" else 60, help="seconds for sos2proof")
        add("--results", type=Path, default=_HERE / "results", help="the folder of raw results")
        add("--page", type=Path, default=_HERE.parent / "docs" / "benchmarks.md", help="the page to rewrite")
    add = options["compare"]
    add("problems", nargs="*", help=".sos and .smt2 files, and folders of them")
    add("-j", "--jobs", type=count, default=1, help="problems at a time")
    add("--peer-limit", type=amount, default=20, help="seconds for each peer")
    add("--psatz-degree", type=count, default=6, help="the highest degree that psatz tries")
    add("--lean", action="store_true", help="also check the Lean files, in one batch")
    add("--lean-size", type=amount, default=100, help="kB of the largest certificate that Lean gets")
    options["growth"]("--largest", type=count, default=1024, help="the largest D")
    options["targets"]("--repeat", type=count, default=3, help="runs of which the median is taken")
    return parser


def _run(arguments: Namespace) -> int:
    name = arguments.command
    path = arguments.results / f"{name}.json"
    if arguments.redraw and not path.exists():
        raise InputError(f"{path}: there are no stored results to draw")
    store = Store.load(path) if path.exists() and (arguments.redraw or arguments.only) else Store(path)
    arguments.page.parent.mkdir(parents=True, exist_ok=True)
    if not arguments.redraw:
        if path.exists():
            shutil.copyfile(path, path.with_suffix(".previous.json"))
        _COMMANDS[name].run(arguments, store)
    report = compare_report.report if name == "compare" else _COMMANDS[name].report
    print(write_section(arguments.page, name, store, report(arguments, store)))
    return int(name == "compare" and bool(compare_report.faults(store.rows)))


def main() -> int:
    try:
        with deep_recursion():
            return _run(_parser().parse_args())
    except InputError as error:
        progress(str(error))
        return 2
    except KeyboardInterrupt:
        progress("Interrupted. `--redraw` shows what was measured.")
        return 130


if __name__ == "__main__":
    sys.exit(main())
