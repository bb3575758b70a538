"""The command line. Each command names the module of this package whose `run` carries it out."""

from __future__ import annotations

import argparse
import math
import os
from collections.abc import Callable, Sequence
from pathlib import Path

from .. import __version__
from .._run.pool import DEFAULT_MEGABYTES, LONGEST_TIMEOUT

_EPILOG = """exit codes:
  0 proved   1 false   2 bad input   3 unknown   4 proof rejected, or prover missing   70 bug

example:
  sos2proof prove -e 'x^2 = 2 -> x < 3/2' -o out"""
_PROOF_KINDS = ("coq", "lean", "json")


def parse_arguments(argv: Sequence[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="sos2proof",
        description="Proves polynomial inequalities, and writes the proofs for Coq and Lean 4.",
        epilog=_EPILOG,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"sos2proof {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    parsers: dict[str, argparse.ArgumentParser] = {}

    def command(name: str, module: str, summary: str) -> argparse.ArgumentParser:
        parsers[name] = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        parsers[name].set_defaults(module=module, command=name)
        return parsers[name]

    _prove(command("prove", "prove", "decide statements, and write their proofs"))
    _prove(command("bound", "prove", "find the bound that minimize or maximize asks for, and prove it"))
    _verify(command("verify", "stored", "recheck stored certificates in exact arithmetic"))
    _render(command("render", "stored", "write proof files from stored certificates"))
    _check(command("check", "check", "compile .v and .lean files; a hole or a foreign axiom fails"))
    _fill(command("fill", "fill", "prove the admitted lemmas of your own Coq or Lean file"))
    _setup(command("setup", "setup", "report the provers found, or install one"))
    if argv and argv[0] in parsers:
        # Only a command's own parser lets inputs and options come in any order.
        arguments = parsers[argv[0]].parse_intermixed_args(_with_attached_expressions(argv[1:]))
        if "to" in arguments and arguments.check and not {"coq", "lean"} & set(arguments.to):
            parsers[argv[0]].error("--check has nothing to compile unless --to has coq or lean")
        return arguments
    return parser.parse_args(argv)


def _with_attached_expressions(argv: Sequence[str]) -> list[str]:
    """`-e -x^2<=0` as `--expression=-x^2<=0`, so that the statement is not taken for an option."""
    attached: list[str] = []
    for word in argv:
        if attached[-1:] in (["-e"], ["--expression"]):
            attached[-1] = f"--expression={word}"
        else:
            attached.append(word)
    return attached


def _prove(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("inputs", nargs="*", metavar="INPUT", help="a .sos or .smt2 file, a folder, or - for standard input")
    add("-e", "--expression", action="append", default=[], metavar="TEXT", help="a statement given inline")
    add("--name", help="the name of a statement from -e or standard input (default: inline, stdin)")
    _output_options(parser, _PROOF_KINDS, _PROOF_KINDS)
    add("--frozen", action="store_true", help="write nothing; fail unless the files in DIR are up to date")
    add("--fresh", action="store_true", help="search again even where a stored certificate fits")
    search_options(parser)
    add("--form", choices=("any", "putinar"), default="any", help="putinar insists on a single identity")
    add("--digits", type=_integer(1, 10_000), default=6, metavar="N", help="of an inexact bound (default: 6)")
    report_options(parser)


def search_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--timeout", type=_seconds, default=60.0, metavar="S", help="seconds for each statement (default: 60)"
    )
    add(
        "--memory",
        type=_integer(1),
        default=DEFAULT_MEGABYTES,
        metavar="MB",
        help="memory for each statement (default: %(default)s)",
    )
    add("--engine", choices=("auto", "roots", "sdp"), default="auto", help="which search (default: auto)")
    add("--degree", type=_integer(0, 1000), metavar="D", help="the degree of the semidefinite relaxation")
    add("--solver", metavar="NAME", help="any semidefinite solver that CVXPY finds installed")


def _output_options(parser: argparse.ArgumentParser, kinds: Sequence[str], default: Sequence[str]) -> None:
    add = parser.add_argument
    add("-o", "--output", type=Path, metavar="DIR", help="the folder to write to (default: .)")
    to_help = f"any of {','.join(kinds)} (default: {','.join(default)})"
    add("--to", type=_kinds(kinds), default=tuple(default), metavar="KINDS", help=to_help)
    add("--library", action="store_true", help="import the checker instead of carrying it in each file")
    add("--mathlib", action="store_true", help="also state the Lean theorems over Mathlib's reals")
    add("--check", action="store_true", help="compile what was written")
    project_option(parser)


def project_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--project", type=Path, metavar="DIR", help="run Lean as `lake env lean` in DIR")


def report_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("-j", "--jobs", type=_jobs, metavar="N", help="processes at a time, or auto for one on each core")
    add("--json", action="store_true", help="print one JSON object for each result")
    add("--junit", type=Path, metavar="FILE", help="also write a JUnit XML report")


def _verify(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("inputs", nargs="+", metavar="CERT", help="a .cert.json file, a folder, or -")
    parser.add_argument("--json", action="store_true", help="print one JSON object for each certificate")
    parser.add_argument("--junit", type=Path, metavar="FILE", help="also write a JUnit XML report")


def _render(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("inputs", nargs="+", metavar="CERT", help="a .cert.json file, a folder, or -")
    _output_options(parser, (*_PROOF_KINDS, "text", "latex"), ("coq", "lean"))
    report_options(parser)


def _check(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("inputs", nargs="+", metavar="PATH", help="a .v or .lean file, or a folder")
    project_option(parser)
    report_options(parser)


def _fill(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("inputs", nargs="+", metavar="FILE", help="a .v or .lean file; with --in-place, several or a folder")
    add("--in-place", action="store_true", help="replace the file instead of printing the result")
    add("--check", action="store_true", help="compile the result, and give it out only if that succeeds")
    add("--library", action="store_true", help="import the checker instead of carrying it in the file")
    project_option(parser)
    search_options(parser)
    report_options(parser)


def _setup(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("prover", nargs="?", choices=("coq", "lean"), help="the prover to install")


def _kinds(allowed: Sequence[str]) -> Callable[[str], tuple[str, ...]]:
    def convert(text: str) -> tuple[str, ...]:
        kinds = tuple(dict.fromkeys(kind.strip().lower() for kind in text.split(",")))
        if not set(kinds) <= set(allowed):
            raise argparse.ArgumentTypeError(f"expected some of {','.join(allowed)}, found {text!r}")
        return kinds

    return convert


def _integer(least: int, most: int = 10**9) -> Callable[[str], int]:
    def convert(text: str) -> int:
        if not (text.isdecimal() and len(text) < 12 and least <= int(text) <= most):
            raise argparse.ArgumentTypeError(
                f"expected a whole number from {least} to {most}, found {text!r}"
            )
        return int(text)

    return convert


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _jobs(text: str) -> int:
    return cores() if text == "auto" else _integer(1, 256)(text)


def _seconds(text: str) -> float:
    try:
        seconds = float(text)
    except ValueError:
        seconds = math.nan
    if not seconds > 0:
        raise argparse.ArgumentTypeError(f"expected a positive number of seconds, found {text!r}")
    return min(seconds, LONGEST_TIMEOUT)
