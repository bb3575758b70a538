"""The measure by which the engine chooses between proofs."""

from __future__ import annotations

from collections.abc import Iterable

from ..._certificate.proof import Proof
from ..._certificate.usage import checking_cost, identities, pruned

# In word multiplications: what a prover spends on any identity, and on reading a polynomial.
_IDENTITY_COST = 40
_POLYNOMIAL_COST = 4


def cost(proof: Proof) -> int:
    overhead = 0
    for identity in identities(proof):
        squares = sum(len(block.squares) for block in getattr(identity, "blocks", ()))
        overhead += _IDENTITY_COST + _POLYNOMIAL_COST * (len(identity.multiples) + squares)
    return checking_cost(proof) + overhead


def cheapest(proofs: Iterable[Proof | None]) -> Proof | None:
    return min((pruned(proof)[0] for proof in proofs if proof), key=cost, default=None)
