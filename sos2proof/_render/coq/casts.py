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
_NAT_RULES = {"+": "add", "*": "mul", "^": "pow", "min": "min", "max": "max"}
_Z_RULES = {"+": "plus_IZR", "-": "minus_IZR", "*": "mult_IZR", "negative": "opp_IZR", "abs": "abs_IZR"}


def contrapositive(name: str, negation: str, argument: str) -> str:
    """The proof of ~ P from one of ~ Q, where `argument` proves Q if `name` proves P."""
    return f"((fun {name} => {negation} {argument}) : ~ _)"


def cast_to_reals(
    script: Script, hypothesis: str, comparison: s.Comparison, holds: bool, sort: s.Sort
) -> str:
    """From a hypothesis that is the comparison over `sort`, or its negation, get the same over the reals."""
    (relation,) = comparison.relations
    stages = [_NAT_TO_Z[relation], _Z_TO_R[relation]] if sort == "nat" else [_Z_TO_R[relation]]
    name = script.fresh("H")
    if holds:
        proof = hypothesis
        for upwards, _ in stages:
            proof = f"({upwards.format(proof)})"
    else:
        proof = name
        for _, downwards in reversed(stages):
            proof = f"({downwards.format(proof)})"
        proof = contrapositive(name, hypothesis, proof)
    script.write(f"pose proof {proof} as {name}.")
    if rules := _rewrite_rules(script, comparison, sort):
        script.write(f"repeat first [{' | '.join(f'rewrite {rule} in {name}' for rule in rules)}].")
    return name


def _rewrite_rules(script: Script, comparison: s.Comparison, sort: s.Sort) -> list[str]:
    """The rules that push the casts down to the variables."""
    nodes = list(s.walk(comparison))
    operations = dict.fromkeys(operation for node in nodes for operation in _operations(node))
    rules = [f"Znat.Nat2Z.inj_{_NAT_RULES[each]}" for each in operations] if sort == "nat" else []
    rules += (_Z_RULES[each] for each in operations if each in _Z_RULES)
    rules += (script.lemma(f"IZR_{each}") for each in operations if each in ("min", "max"))
    rules += (f"<- (pow_IZR _ {node.exponent})" for node in nodes if isinstance(node, s.Power))
    naturals = (node for node in nodes if isinstance(node, s.Variable) and node.sort == "nat")
    rules += (f"<- (INR_IZR_INZ {script.names[variable]})" for variable in naturals)
    return list(dict.fromkeys(rules))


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
