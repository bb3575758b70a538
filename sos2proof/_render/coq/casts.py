"""Carrying a comparison of integers or natural numbers over to the reals, in a readable proof."""

from __future__ import annotations

from collections.abc import Iterator

from ..._statement import syntax as s
from .script import Script

# For each relation, the proof over the wider sort from a proof {} over the narrower one, and the converse.
_Z_TO_R = {
    "=": ("f_equal IZR {}", "eq_IZR _ _ {}"),
    "<": ("IZR_lt _ _ {}", "lt_IZR _ _ {}"),
    "<=": ("IZR_le _ _ {}", "le_IZR _ _ {}"),
    ">": ("IZR_lt _ _ (Z.gt_lt _ _ {})", "Z.lt_gt _ _ (lt_IZR _ _ {})"),
    ">=": ("IZR_ge _ _ {}", "Z.le_ge _ _ (le_IZR _ _ (Rge_le _ _ {}))"),
}
_NAT_TO_Z = {
    "=": ("f_equal Z.of_nat {}", "Znat.Nat2Z.inj _ _ {}"),
    **{
        relation: (f"proj1 (Znat.Nat2Z.inj_{word} _ _) {{}}", f"proj2 (Znat.Nat2Z.inj_{word} _ _) {{}}")
        for relation, word in {"<": "lt", "<=": "le", ">": "gt", ">=": "ge"}.items()
    },
}
_RELATIONS = {"=": "Logic.eq", "<": "Rlt", "<=": "Rle", ">": "Rgt", ">=": "Rge"}


def cast_to_reals(
    script: Script, hypothesis: str, comparison: s.Comparison, holds: bool, sort: s.Sort
) -> str:
    """From a hypothesis that is the comparison over `sort`, or its negation, get the same over the reals."""
    (relation,) = comparison.relations
    stages = [_NAT_TO_Z[relation], _Z_TO_R[relation]] if sort == "nat" else [_Z_TO_R[relation]]
    name = script.fresh("H")
    replacing_sides = f"({script.lemma('replace_sides')} {_RELATIONS[relation]} _ _ _ _ {{}} _ _)"
    if holds:
        proof = hypothesis
        for upwards, _ in stages:
            proof = f"({upwards.format(proof)})"
        proof = replacing_sides.format(proof)
    else:
        proof = replacing_sides.format(name)
        for _, downwards in reversed(stages):
            proof = f"({downwards.format(proof)})"
        proof = f"({hypothesis} {proof})"
    nodes = list(s.walk(comparison))
    operations = list(dict.fromkeys(operation for node in nodes for operation in _operations(node)))
    script.fill_in(
        "cast",
        name=name,
        comparison=script.printer.formula(comparison if holds else s.Not(comparison), sort="real"),
        negated=not holds,
        proof=proof,
        sort=sort,
        operations=operations,
        naturals=any(isinstance(node, s.Variable) and node.sort == "nat" for node in nodes),
        lemmas={each: script.lemma(f"IZR_{each}") if each in operations else None for each in ("min", "max")},
    )
    return name


def _operations(node: s.Term | s.Formula) -> Iterator[str]:
    match node:
        case s.Sum() | s.Product():
            yield from node.operators
        case s.Negative():
            yield "negative"
        case s.Power():
            yield "^"
        case s.Call():
            yield node.function
