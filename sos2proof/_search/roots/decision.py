"""Decides sign conditions on a finite set."""

from __future__ import annotations

from collections.abc import Sequence

from ..._algebra.work import Work
from ..._certificate.point import Point
from ..._certificate.polynomials import Ring
from ..._certificate.proof import Fact, Proof
from ..budget import Budget
from .cases import Case
from .search import Search
from .subsystems import subsystems


def decide_finite(
    ring: Ring, facts: Sequence[Fact], budget: Budget, *, effort: int | None = None
) -> Proof | Point | None:
    """A refutation of the facts or a point that satisfies them; None if the equations leave too much open."""
    work = Work(budget, effort)
    facts = list(dict.fromkeys(facts))
    systems = subsystems(facts)
    if not systems and any(not fact.polynomial.is_constant() for fact in facts):
        return None
    if facts not in systems:
        systems.append(facts)
    for system in systems:
        search = Search(ring, work)
        if proof := search.refute(Case.of(ring, system)):
            return proof
        if search.witness and search.witness.satisfies(facts):
            return search.witness
    return None
