"""One file to be filled: its admitted lemmas, and its bytes once some of them have proofs."""

from __future__ import annotations

import codecs
from pathlib import Path

from .._errors import InputError
from .._statement.source import Source, printable, read_bytes
from .coq import reader as coq
from .document import Document
from .edits import Edit, Hole, Proofs, apply_edits
from .lean import reader as lean

SUFFIXES = (".v", ".lean")


class ProofFile:
    def __init__(self, path: Path) -> None:
        self.path = path
        origin = printable(str(path))
        if path.suffix not in SUFFIXES:
            raise InputError(f"{origin}: expected a .v or .lean file")
        self.content = read_bytes(path)
        if self.content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) or b"\0" in self.content[:4]:
            raise InputError(f"{origin}: Coq and Lean read UTF-8 only; save the file as UTF-8")
        if path.suffix == ".lean" and b"\r" in self.content and b"\n" not in self.content:
            raise InputError(
                f"{origin}: Lean does not take CR alone for a line's end; save it with LF or CRLF"
            )
        # Bytes that are not UTF-8, as in an old comment, come back as they were.
        source = Source(self.content.decode("utf-8", "surrogateescape"), str(path))
        self._document = Document(source, coq.LEXICON if path.suffix == ".v" else lean.LEXICON)
        self._reader = (coq.CoqReader if path.suffix == ".v" else lean.LeanReader)(self._document)
        self.holes: list[Hole] = list(self._reader.holes())

    def line_of(self, hole: Hole) -> int:
        return self._document.line_of(hole.offset)

    def filled(self, proofs: Proofs, library: bool) -> bytes:
        edits = self._edits(proofs, library) if proofs else []
        return apply_edits(self._document.text, edits).encode("utf-8", "surrogateescape")

    def _edits(self, proofs: Proofs, library: bool) -> list[Edit]:
        reader = self._reader
        if isinstance(reader, coq.CoqReader):
            from .coq.writer import CoqWriter

            return CoqWriter(self._document, reader.environment.definitions, library).edits(proofs)
        from .lean.writer import LeanWriter

        return LeanWriter(self._document, reader.header_end, reader.imports, library).edits(proofs)
