"""Writes proofs into a Lean file. Each applies a private theorem that stands at the top of the file."""

from __future__ import annotations

import re
from collections.abc import Collection

from ..._render.lean import mathlib_lemmas, render_theorem
from ..._render.lean.checker import END_OF_CHECKER, LIBRARY, carried_checker
from ..._render.lean.names import theorem_namespace
from ..._render.lean.theorem import Theorem
from ..._statement import syntax as s
from ..application import arguments, introductions
from ..document import Document
from ..edits import Additions, Edit, Proofs, newline_of
from ..reading import Reading
from .reader import HOLES, LeanHole
from .terms import TYPE_NAMES

_NAMESPACE = "Sos2proof.Filled"
_FUNCTIONS: tuple[s.Function, ...] = ("abs", "min", "max", "sqrt")


class LeanWriter:
    def __init__(self, document: Document, header_end: int, imports: Collection[str], library: bool) -> None:
        self._document = document
        self._additions = Additions(document, header_end)
        self._has_library = LIBRARY in imports
        self._wants_library = library and END_OF_CHECKER.strip() not in self._additions.earlier
        self._names = theorem_namespace()
        self._names.assign(re.findall(r"^private theorem (\S+)", self._additions.earlier, re.MULTILINE))

    def edits(self, proofs: Proofs) -> list[Edit]:
        edits = []
        if not self._has_library and self._wants_library:
            edits.append(
                self._additions.extend_header(f"import {LIBRARY} -- for the proofs of sos2proof fill")
            )
        elif not self._has_library:
            self._additions.add_checker(carried_checker(), END_OF_CHECKER.strip())
        for hole, certificate in proofs:
            assert isinstance(hole, LeanHole) and hole.reading
            theorem = Theorem(certificate, self._names.fresh(f"{hole.name}_claim"))
            for function in _FUNCTIONS:
                # No others, since the file may import too little of Mathlib for them.
                if hole.reading.field == "real" and theorem.uses(function, "real"):
                    self._additions.add("\n" + mathlib_lemmas([function]))
            text = render_theorem(theorem, private=True).strip()
            self._additions.add(f"\nnamespace {_NAMESPACE}\n{text}\nend {_NAMESPACE}")
            edits.append(self._replace(hole, self._step(hole.reading, theorem)))
        return [*edits, *self._additions.edits()]

    def _step(self, reading: Reading, theorem: Theorem) -> str:
        """Lean itself checks that this term has the user's statement as its type."""
        introduced = introductions(reading, self._document)
        given = arguments(reading, introduced, "(by assumption)", "⟨Iff.mp {0}, Iff.mpr {0}⟩".format)
        term = f"{_NAMESPACE}.{theorem.application(TYPE_NAMES[reading.field or 'rat'], given)}"
        if reading.is_equivalence:
            term = f"And.elim Iff.intro ({term})"
        if not introduced:
            return term
        explicit = "@" * any(binder.is_implicit for binder in introduced)
        return f"{explicit}fun {' '.join(introduced.values())} => {term}"

    def _replace(self, hole: LeanHole, term: str) -> Edit:
        document, proof = self._document, hole.proof
        words, last = [token.text for token in proof], proof[-1]
        if words[-1] in HOLES and words[:-1] in ([], ["by"], ["by", "exact"]):
            return Edit(last.start, last.end, f"exact {term}" if words[:-1] == ["by"] else term)
        # The user's unfinished proof becomes a comment.
        is_tactic = words[0] == "by"
        first = proof[is_tactic]
        indentation = document.indentation(hole.offset) + "  "
        if document.starts_line(first.start):
            indentation = document.indentation(first.start)
        end = last.start if words[-1] in HOLES and document.starts_line(last.start) else last.end
        lines = re.split(r"\r?\n", document.text[first.start : end].rstrip())
        comments = [f"-- {line.removeprefix(indentation)}".rstrip() for line in lines]
        step = f"exact {term}" if is_tactic else term
        return Edit(first.start, last.end, (newline_of(document.text) + indentation).join([*comments, step]))
