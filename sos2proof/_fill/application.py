"""The step from the statement that was proved to the user's own."""

from __future__ import annotations

from collections.abc import Callable
from itertools import count

from .document import Document
from .lemmas import Binder
from .reading import Reading


def introductions(reading: Reading, document: Document) -> dict[Binder, str]:
    """A name for each binder that the proof must introduce: the user's own, or `_` if it is not needed."""
    used = {argument.binder for argument in reading.proofs}
    fresh = (name for number in count(1) if (name := f"h{number}") not in document.names)
    visible = {binder.name: binder for binder in reading.claim.binders}
    return {
        binder: binder.name
        if binder.name and visible[binder.name] is binder
        else next(fresh)
        if binder in used
        else "_"
        for binder in reading.claim.binders
        if binder.origin == "body"
    }


def arguments(
    reading: Reading, introduced: dict[Binder, str], assumption: str, split: Callable[[str], str]
) -> list[str]:
    """`assumption` finds a hypothesis that has no name, and `split` takes an equivalence apart."""
    visible = {binder.name: binder for binder in reading.claim.binders}
    proofs = []
    for argument in reading.proofs:
        proof = argument.text
        if binder := argument.binder:
            is_named = binder.name and visible[binder.name] is binder
            proof = introduced.get(binder) or (binder.name if is_named else None) or assumption
        proofs.append(split(proof) if argument.is_equivalence else proof)
    return [*reading.values, *proofs]
