"""From a derivation to a single identity over the given equations."""

from __future__ import annotations

from dataclasses import replace

from ..._algebra.division import merged, scaled
from ..._certificate.polynomials import Ring, total
from ..._certificate.proof import Ideal, Multiple, Proof, Refutation
from ..._certificate.usage import pruned


def flattened(ring: Ring, proof: Proof) -> Proof:
    """Inline the steps of a proof that consists of `Ideal` steps and one refutation.

    `groebner_basis` derives an element from a graded basis without exceeding the element's degree, so then
    no multiple in the result has a higher degree than those of the refutation.
    """
    proof = pruned(proof)[0]
    assert isinstance(proof.ending, Refutation)
    parts = {multiple.equation: [multiple.cofactor] for multiple in merged(proof.ending.multiples)}
    for step in reversed(proof.steps):
        assert isinstance(step, Ideal)
        for multiple in scaled(step.multiples, total(ring, parts.pop(step.fact, ()))):
            parts.setdefault(multiple.equation, []).append(multiple.cofactor)
    multiples = merged(Multiple(total(ring, cofactors), equation) for equation, cofactors in parts.items())
    return Proof((), replace(proof.ending, multiples=multiples))
