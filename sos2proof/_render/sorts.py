"""The sort in which a prover states a comparison, so that it means what it means over the reals."""

from __future__ import annotations

from collections.abc import Iterable

from .._statement import syntax as s


def sort_of(terms: Iterable[s.Term]) -> s.Sort:
    """The narrowest sort on which these terms' operations commute with the embedding into the reals.

    Terms with no variable are real. Subtraction truncates on `nat`, so it needs `int`.
    """
    sorts: set[s.Sort] = set()
    subtracts = False
    for node in (node for term in terms for node in s.walk(term)):
        match node:
            case s.Variable():
                sorts.add(node.sort)
            case s.Number() if node.exponent < 0:
                return "real"
            case s.Product() if "/" in node.operators:
                return "real"
            case s.Call("sqrt"):
                return "real"
            case s.Negative() | s.Call("abs"):
                subtracts = True
            case s.Sum() if "-" in node.operators:
                subtracts = True
    if not sorts or "real" in sorts:
        return "real"
    return "int" if subtracts or "int" in sorts else "nat"


def comparison_sort(formula: s.Comparison | s.InInterval | s.InSet) -> s.Sort:
    """One sort for all the terms of a chain or a membership."""
    match formula:
        case s.Comparison():
            return sort_of(formula.operands)
        case s.InInterval():
            return sort_of((formula.element, formula.low, formula.high))
        case s.InSet():
            return sort_of((formula.element, *formula.members))
