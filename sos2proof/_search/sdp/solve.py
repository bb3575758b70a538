"""An exact solution of one programme: solve numerically, then round, restrict to a face or zoom in."""

from __future__ import annotations

from dataclasses import dataclass

from flint import fmpq_mat

from ..._certificate.proof import Square
from ..context import Context
from ..schedule import Work
from .faces import restricted
from .interior import Solution, maximise_least_eigenvalue
from .layout import Array
from .program import Cone, Program
from .rounding import Rounding
from .zoom import Zoom, affordable_zooms, exact_grams, orthonormalised

_MAX_EXTERNAL_ENTRIES = 3000
"""Clarabel factors a dense matrix with a row for each Gram entry; past this it takes minutes."""

_MAX_ELIMINATION_SIZE = 7


@dataclass(frozen=True)
class Identity:
    """Squares for each cone, whose sum reduces to zero. They span the cone's basis."""

    cones: tuple[Cone, ...]
    squares: list[list[Square]]


@dataclass(frozen=True)
class Failure:
    finding: str
    moments: Array | None = None
    """The dual solution that rules an identity out, in the programme's layout."""


def solve(context: Context, program: Program, cost: float) -> Work[Identity | Failure]:
    if not program.cones:
        return Failure("no identity of this shape exists")
    layout, zooms = program.layout, affordable_zooms(program)
    mixing, magnification = orthonormalised(layout, program.matrix)
    zoom = Zoom(program) if magnification > 1e4 and zooms else None
    rows = zoom.rows() if zoom else mixing @ program.matrix
    solution = _first_solution(context, program, rows)
    if solution.is_infeasible:
        return Failure(
            f"no identity exists: the least eigenvalue stays below {solution.ceiling:.1e}", solution.dual
        )
    tried: list[tuple[Cone, ...]] = []
    finding = "the Gram matrices are singular, and no rational kernel was found"
    for stage in range(zooms + 1):
        if solution.is_infeasible:
            return Failure("no identity exists, by a margin below double precision")
        grams = exact_grams(layout, solution.gram)
        if solution.is_interior:
            if identity := _rounded(context, program, zoom.polished(solution.gram) if zoom else grams):
                return identity
            finding = "rounding failed"
        elif solution.vanishing and any(solution.vanishing):
            faces = map(
                restricted, program.cones, zoom.original(grams) if zoom else grams, solution.vanishing
            )
            cones = tuple(cone for cone in faces if cone.basis)
            if cones in tried:
                # If the face is settled and fails, only a margin too small to have shown can still help.
                ranges = sum(map(int.__lt__, solution.vanishing, layout.sizes))
                cost *= 3 if len(cones) == ranges else 1.05
            elif cones:
                tried.append(cones)
                yield cost / 2
                result = yield from solve(
                    context, Program.build(cones, program.reduce, context.budget), cost / 2
                )
                if isinstance(result, Identity):
                    return result
                finding = f"the Gram matrices are singular; on their range, {result.finding}"
        if stage < zooms:
            yield cost
            zoom = zoom or Zoom(program)
            zoom.towards(solution.gram)
            solution = maximise_least_eigenvalue(layout, zoom.rows(), context.budget)
    return Failure(finding)


def _first_solution(context: Context, program: Program, rows: Array) -> Solution:
    """The user's solver has the first word; a singular optimum needs the iterates of our own."""
    options, layout = context.options, program.layout
    by_default = options.engine == "sdp" and len(program.columns) <= _MAX_EXTERNAL_ENTRIES
    if solver := options.solver or ("CLARABEL" if by_default else None):
        from .external import SolverFailure, maximise_with

        try:
            solution = maximise_with(solver, layout, rows, context.budget)
        except SolverFailure as failure:
            context.budget.failed(f"the solver {solver}", str(failure))
        else:
            if solution.is_interior or solution.is_infeasible:
                return solution
    return maximise_least_eigenvalue(layout, rows, context.budget)


def _rounded(context: Context, program: Program, grams: list[fmpq_mat]) -> Identity | None:
    rounding = Rounding(program, grams, context.budget)
    if context.options.form == "putinar" or max(program.layout.sizes) <= _MAX_ELIMINATION_SIZE:
        squares = rounding.by_elimination()
    else:
        squares = rounding.by_absorption()
    return None if squares is None else Identity(program.cones, squares)
