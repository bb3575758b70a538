"""Runs Coq's tactics and z3 on a problem."""

from __future__ import annotations

from sos2proof._render.coq.formulas import StatementPrinter
from sos2proof._statement import syntax as s

from .measure import measure, scratch
from .problems import SMTLIB_VERDICTS, Problem
from .programs import find, run_coq
from .smtlib import smtlib_script
from .store import Result

TACTICS = ("nra", "psatz")
PROGRAMS = {"nra": ["coqc"], "psatz": ["coqc", "csdp"], "z3": ["z3"]}

# Coq prints this once it has read the statement. Without it, a failure is the harness's fault.
_STATED = "the statement was read"


def run_peer(peer: str, problem: Problem, limit: float, degree: int) -> Result:
    if not all(map(find, PROGRAMS[peer])):
        return Result("not installed")
    if peer == "z3":
        return _run_z3(problem, limit)
    if problem.expected == "false":
        return Result("not run")
    with scratch() as folder:
        (folder / "peer.v").write_text(_coq_file(problem.statement, peer, degree), encoding="utf-8")
        run = run_coq(folder / "peer.v", limit)
    if run.cost.code is None:
        return Result("time-out", run.cost)
    verdict = "proved" if run.cost.code == 0 else "unknown" if _STATED in run.output else "error"
    return Result(verdict, run.cost, message=run.errors[-500:])


def _coq_file(statement: s.Statement, peer: str, degree: int) -> str:
    sorts = {variable.sort for variable in statement.variables}
    integers = bool(sorts) and "real" not in sorts
    nodes = (node for formula in (*statement.assumptions, statement.goal) for node in s.walk(formula))
    roots = any(isinstance(node, s.Call) and node.function == "sqrt" for node in nodes)
    # `psatz` tries the lower degrees by itself. `nra` unfolds division, and `psatz` needs that done for it.
    library, tactic = {
        ("nra", False): ("Lra", "nra"),
        ("nra", True): ("Lia Lra", "first [nia | nra]"),
        ("psatz", False): ("Psatz", f"unfold Rdiv in *; psatz R {degree}"),
        ("psatz", True): (
            "Psatz",
            f"first [Zify.zify; psatz Z {degree} | unfold Rdiv in *; psatz R {degree}]",
        ),
    }[peer, integers]
    return (
        f"From Coq Require Import Rbase Rfunctions {'R_sqrt ' * roots}{library}.\n"
        "Local Open Scope R_scope.\n"
        f"Theorem problem : {StatementPrinter(statement).proposition()}.\n"
        f'Proof. idtac "{_STATED}". intros. {tactic}. Qed.\n'
    )


def _run_z3(problem: Problem, limit: float) -> Result:
    script = problem.text if problem.suffix == ".smt2" else smtlib_script(problem.statement)
    with scratch() as folder:
        (folder / "peer.smt2").write_text(script, encoding="utf-8")
        run = measure([find("z3") or "z3", "peer.smt2"], folder, limit)
    if run.cost.code is None:
        return Result("time-out", run.cost)
    # z3 carries on after an error, and would then answer another question.
    first = next((line for line in run.output.splitlines() if line not in ("success", "unsupported")), "")
    verdict = {**SMTLIB_VERDICTS, "unknown": "unknown"}.get(first, "error")
    return Result(verdict, run.cost, message=(run.output + run.errors)[:500] if verdict == "error" else "")
