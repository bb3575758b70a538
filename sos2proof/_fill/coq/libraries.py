"""What a Coq file has imported, as far as that bears on reading its lemmas and on proving them in place."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

_REAL_PARTS = ("Rbase", "Rfunctions", "R_sqrt")
# Parts of the standard library that open no scope with arithmetic and hide nothing that our proofs use.
_HARMLESS = frozenset(
    """Arith ArithRing BinInt BinNat BinNums BinPos Bool Classical Classical_Prop ClassicalEpsilon Compare_dec
    DiscrR Field FunctionalExtensionality Lia List ListNotations Lra Morphisms NArith Nsatz PArith PeanoNat
    Permutation ProofIrrelevance Psatz RIneq R_sqr R_sqrt Ranalysis Raxioms Rbase Rbasic_fun Rdefinitions
    Reals Relations Rfunctions Ring Rpower Rtrigo Setoid String Utf8 Utf8_core Wf_nat ZArith ZArith_base
    ZArithRing Zify""".split()  # noqa: SIM905
)
_OPENED_SCOPES = {
    "QArith": "Q",
    "QArith_base": "Q",
    "Qreals": "Q",
    "Qabs": "Q",
    "Qcanon": "Qc",
    "Znumtheory": "Z",
}


@dataclass
class Imports:
    names: frozenset[str] = frozenset()
    is_foreign: bool = False
    """Whether something is in force whose effect on a proof script we do not know."""

    def note(self, words: Sequence[str]) -> str | None:
        """Take in a command. Returns the key of a scope that it may open, or `?` if that could be any."""
        origin = words[1] if words[0] == "From" and len(words) > 1 else "Coq"
        command = words[2:] if words[0] == "From" else words
        imports = not {"Import", "Export", "Include", "Load"}.isdisjoint(command[:2])
        opened = None
        for path in command[1 + (imports and command[0] == "Require") :]:
            root, _, name = path.rpartition(".")
            is_standard = (root or origin).partition(".")[0] in ("Coq", "Stdlib") or (
                origin in ("Coq", "Stdlib") and root in _HARMLESS
            )
            if is_standard and name in _HARMLESS:
                self.names |= {name, *(_REAL_PARTS if name == "Reals" else ())} if imports else set()
                continue
            self.is_foreign = True
            if imports:
                opened = _OPENED_SCOPES.get(name, opened or "?")
        return opened
