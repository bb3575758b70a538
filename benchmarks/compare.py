"""Runs problems through sos2proof and its peers."""

from __future__ import annotations

from argparse import Namespace
from concurrent.futures import ThreadPoolExecutor
from hashlib import sha256
from pathlib import Path

from sos2proof import InputError

from . import ours, peers
from .measure import progress, scratch
from .problems import Problem, read_problems
from .programs import describe_setup
from .store import Result, Store

OURS, LEAN = "sos2proof", "Lean"
COLUMNS = (OURS, *peers.PROGRAMS)


def run(arguments: Namespace, store: Store) -> None:
    tools = arguments.only or COLUMNS
    if arguments.lean and OURS not in tools:
        raise InputError(f"--lean checks the proofs of this run, so --only must include {OURS}")
    problems = read_problems(arguments.problems)
    if not problems:
        raise InputError("name a file or a folder that holds a statement to prove")
    store.note_setup(arguments.only, _setup(arguments))
    with scratch() as root:
        folders = {problem.key: root / str(index) for index, problem in enumerate(problems)}

        def attempt(problem: Problem) -> dict[str, Result]:
            return {tool: _attempt(tool, problem, folders[problem.key], arguments) for tool in tools}

        pool = ThreadPoolExecutor(arguments.jobs)
        try:
            for problem, results in zip(problems, pool.map(attempt, problems), strict=True):
                progress(f"{problem.key}: " + ", ".join(f"{t} {r.verdict}" for t, r in results.items()))
                # What Lean said of an earlier proof says nothing of this one.
                _record(store, problem, results | ({LEAN: Result("not run")} if OURS in tools else {}))
        finally:
            pool.shutdown(cancel_futures=True)
        if arguments.lean:
            _check_lean(problems, folders, arguments, store)


def _attempt(tool: str, problem: Problem, folder: Path, arguments: Namespace) -> Result:
    if tool != OURS:
        return peers.run_peer(tool, problem, arguments.peer_limit, arguments.psatz_degree)
    folder.mkdir()
    return ours.checked(ours.search(problem.text, folder, arguments.limit, suffix=problem.suffix), folder)


def _check_lean(
    problems: list[Problem], folders: dict[str, Path], arguments: Namespace, store: Store
) -> None:
    written = {key: path for key, folder in folders.items() if (path := folder / ours.LEAN_FILE).exists()}
    sizes = {key: store.rows[key].results[OURS].figures["certificate kB"] for key in written}
    chosen = {key: path for key, path in written.items() if sizes[key] <= arguments.lean_size}
    progress(f"Lean is checking {len(chosen)} files")
    results = dict.fromkeys(written, Result("left out"))
    results |= ours.check_lean(chosen, arguments.jobs) if chosen else {}
    for problem in problems:
        if problem.key in results:
            _record(store, problem, {LEAN: results[problem.key]})


def _record(store: Store, problem: Problem, results: dict[str, Result]) -> None:
    digest = sha256(problem.text.encode(errors="replace")).hexdigest()
    store.record(
        problem.key, {"folder": problem.folder, "expected": problem.expected, "sha256": digest}, results
    )


def _setup(arguments: Namespace) -> str:
    tools = arguments.only or COLUMNS
    programs = [name for tool in tools for name in peers.PROGRAMS.get(tool, [OURS, "coqc"])]
    options = {
        f"Problems at a time: {arguments.jobs}": True,
        f"Limit for sos2proof: {arguments.limit:g} s": OURS in tools,
        f"Limit for a peer: {arguments.peer_limit:g} s": set(tools) != {OURS},
        f"`psatz` goes up to degree {arguments.psatz_degree}": "psatz" in tools,
        f"Lean gets the certificates of up to {arguments.lean_size:g} kB": arguments.lean,
    }
    setup = describe_setup([*programs, *[LEAN] * arguments.lean])
    return ". ".join([setup, *(text for text, applies in options.items() if applies)])
