"""Goes through a Coq file sentence by sentence, and reads each lemma that is `Admitted`."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise

from ..._statement.limits import LimitError
from ..document import Document, Lexicon, Token, UnsupportedError, find, grouped, text_at
from ..edits import Hole
from ..lemmas import (
    Binder,
    Claim,
    Definition,
    Environment,
    Frame,
    Scope,
    read_binders,
    read_claim,
    split_declaration,
)
from ..reading import read_definition, read_lemma
from .libraries import Imports
from .terms import GRAMMAR, CoqTranslator

IDENTIFIER = r"[^\W\d²³¹](?:[^\W²³¹]|')*+"
_COMMENT_PARTS = re.compile(r'"[^"]*+"?|\(\*|\*\)')


def _comment_end(text: str, start: int) -> int | None:
    """Comments nest, and a string inside one hides its brackets."""
    depth = 0
    for part in _COMMENT_PARTS.finditer(text, start):
        depth += {"(*": 1, "*)": -1}.get(part[0], 0)
        if not depth:
            return part.end()
    return None


LEXICON = Lexicon(
    re.compile(
        rf'\s*+(?:(?P<comment>\(\*)|(?P<string>"[^"]*+")|(?P<unclosed>")|(?P<name>{IDENTIFIER}(?:\.{IDENTIFIER})*+)'
        r"|(?P<number>0[xX][0-9a-fA-F_]++(?:\.[0-9a-fA-F_]++)?(?:[pP][-+]?[0-9]++)?"
        r"|[0-9][0-9_]*+(?:\.[0-9_]++)?(?:[eE][-+]?[0-9][0-9_]*+)?)|(?P<stop>(?:\.\.\.|\.)(?!\S))"
        r"|(?P<symbol><->|->|<-|<=\?|<\?|=\?|<=|>=|<>|=>|:=|::|:>|\.\.|/\\|\\/|\S))"
    ),
    _comment_end,
    "(* {} *)",
)
_LEMMAS = ("Lemma", "Theorem", "Corollary", "Proposition", "Property", "Fact", "Remark", "Example", "Goal")
_DATA_TYPES = ("Inductive", "CoInductive", "Variant", "Record", "Structure", "Class")
_NAMELESS = ("Goal", "Next", "Obligation", "Add")
_DEFINITIONS = ("Definition", "Let", "Fixpoint", "CoFixpoint", "Function", "Instance", "Ltac", "Equations")
_DECLARATIONS = (*_LEMMAS, *_DATA_TYPES, *_NAMELESS, *_DEFINITIONS)
_SECTION_BINDERS = ("Variable", "Variables", "Hypothesis", "Hypotheses", "Context")
_AXIOMS = ("Parameter", "Parameters", "Axiom", "Axioms", "Conjecture")
_MODIFIERS = ("Local", "Global", "Program", "Polymorphic", "Monomorphic", "Time", "Export")
_CHANGING_TACTICS = ("Tactic", "Arguments", "Opaque", "Coercion", "Add")
_SCRIPT_OPTIONS = frozenset({"Mangle", "Selector", "Mode"})
_LASTING = ("Open", "Close", "Require", "From", "Import", "Notation", "Infix", "Set", "Unset", "Hint")
_BULLETS = ("{", "}", "-", "+", "*")
_ARITHMETIC_SCOPES = "R Z nat type Q Qc N positive ring Rbar C int63 uint63 sint63 float bigZ bigN bigQ"


@dataclass(frozen=True, eq=False, kw_only=True)
class CoqHole(Hole):
    """`script` is what stands between `Proof` and `Admitted`."""

    statement_end: int
    proof: Token | None
    script: Sequence[Token]
    admitted: Token
    libraries: frozenset[str]
    """Those that are imported for certain."""
    is_foreign: bool
    """Whether the file may have changed what tactics or names mean."""
    reals_open: bool
    section_names: Sequence[str]
    """What the admitted lemma takes as arguments once its sections are closed."""


class CoqReader:
    def __init__(self, document: Document) -> None:
        self._document = document
        self.environment = Environment()
        self._imports = Imports()
        self._scopes: list[Scope] = [Scope("nat", is_certain=True)]
        self._saved: list[tuple[list[Scope], frozenset[str], bool]] = []
        self._default_using: Sequence[str] | None = None

    def holes(self) -> Iterator[CoqHole]:
        tokens = self._document.tokens
        statement: Sequence[Token] = ()
        proof: Sequence[Token] = ()
        start = script_start = 0
        for end in (index + 1 for index, token in enumerate(tokens) if token.kind == "stop"):
            sentence, start = _without_prefixes(tokens[start:end]), end
            word = sentence[0].text
            if word == "Admitted":
                yield self._hole(statement, proof, tokens[script_start : end - len(sentence)], sentence[0])
            if word == "Proof" and statement and not proof and tokens[script_start] is sentence[0]:
                proof, script_start = sentence, end
            elif word in ("Admitted", "Qed", "Defined", "Abort", "Save", *_DECLARATIONS):
                statement, proof = (sentence if word in _DECLARATIONS else ()), ()
                script_start = end
            with suppress(UnsupportedError, LimitError):
                self._obey(word, sentence[1:-1])

    def _obey(self, word: str, rest: Sequence[Token]) -> None:
        environment = self.environment
        texts = [token.text for token in rest]
        if word == "Section" or (word == "Module" and _opens_module(rest)):
            self._saved.append((list(self._scopes), self._imports.names, word == "Section"))
            self._document.spend(len(self._scopes) + len(self._saved), rest[0].start if rest else 0)
            environment.frames.append(Frame(keeps_names=word == "Section"))
            if word == "Module" and rest:
                environment.declare(rest[0].text, Definition())
        elif word == "End" and self._saved:
            self._scopes, self._imports.names, _ = self._saved.pop()
            environment.leave()
        elif word in ("Open", "Close") and texts[:1] == ["Scope"] and len(texts) == 2:
            self._change_scope(texts[1].removesuffix("_scope"), opens=word == "Open")
        elif word in ("Require", "From", "Import", "Include", "Load"):
            if opened := self._imports.note([word, *texts]):
                self._scopes.append(Scope(self._scope.key if opened == "?" else opened))
        elif word in _SECTION_BINDERS and self._saved and self._saved[-1][2]:
            self._assume(rest)
        elif word in _SECTION_BINDERS + _AXIOMS:
            for binder in read_binders(grouped(rest), "header", self._scope):
                self._declare(binder.name or "", (), binder.type, ())
        elif word in _DECLARATIONS and word not in _NAMELESS and rest:
            environment.declare(rest[0].text, Definition())
            for before, name in pairwise(rest if word in _DATA_TYPES else ()):
                if before.text in (":=", "|", "{", ";") and name.kind == "name":
                    environment.declare(name.text, Definition())
            if word in ("Definition", "Let"):
                binders, type_, body = split_declaration(grouped(rest[1:]))
                self._declare(rest[0].text, binders, type_, body)
        elif word in ("Notation", "Infix") and rest:
            self._note_notation(rest)
        elif word == "Set" and texts[:3] == ["Default", "Proof", "Using"] and len(texts) == 4:
            self._default_using = texts[3].strip('"').split()
        elif word in _CHANGING_TACTICS or (word == "Set" and not _SCRIPT_OPTIONS.isdisjoint(texts)):
            self._imports.is_foreign = True

    @property
    def _scope(self) -> Scope:
        top = self._scopes[-1] if self._scopes else Scope()
        # Without an `Open Scope`, a library that opens one is likelier than arithmetic on nat.
        return Scope() if top.key == "nat" and not top.is_certain else top

    def _change_scope(self, key: str, opens: bool) -> None:
        if key in _ARITHMETIC_SCOPES.split():
            self._scopes = [scope for scope in self._scopes if scope.key != key]
            self._scopes += [Scope(key, is_certain=True)] * opens

    def _assume(self, tokens: Sequence[Token]) -> None:
        try:
            binders = list(read_binders(grouped(tokens), "section", self._scope))
        except (UnsupportedError, LimitError):
            binders = [Binder(None, tokens, "section")]
        self.environment.frames[-1].binders += binders

    def _declare(
        self, name: str, parameters: Sequence[Token], type_: Sequence[Token], body: Sequence[Token]
    ) -> None:
        environment, scope = self.environment, self._scope
        binders = list(read_binders(parameters, "header", scope))
        translator = CoqTranslator(self._document, environment)
        if result := CoqTranslator.all_types.get(text_at(type_, 0)):
            scope = translator.argument_scope(result, scope)
        context = environment.binders
        self._document.spend(len(context), body[0].start if body else 0)
        environment.declare(name, read_definition(translator, binders, type_, Claim(context, body, scope)))

    def _note_notation(self, rest: Sequence[Token]) -> None:
        if rest[0].kind == "name":
            self.environment.declare(rest[0].text, Definition())
            return
        symbols = [word for word in rest[0].text.strip('"').split() if not re.fullmatch(IDENTIFIER, word)]
        scope = rest[-1].text.removesuffix("_scope") if text_at(rest, len(rest) - 2) == ":" else "R"
        # People define ≤ and ≥ themselves, as Coq has them on nat only.
        if len(symbols) == 1 and symbols[0] not in "≤≥" and scope in ("R", "Z", "nat", "type"):
            self.environment.redefined.add(GRAMMAR.spellings.get(symbols[0], symbols[0]))
        self._imports.is_foreign = True

    def _hole(
        self, statement: Sequence[Token], proof: Sequence[Token], script: Sequence[Token], admitted: Token
    ) -> CoqHole:
        keyword = text_at(statement, 0)
        offset = statement[0].start if statement else admitted.start
        is_named = keyword in _DECLARATIONS and keyword not in _NAMELESS
        name = (
            statement[1].text
            if is_named
            else f"{keyword or 'Admitted'} at line {self._document.line_of(offset)}"
        )
        using = [token.text for token in proof[2:-1]] if text_at(proof, 1) == "using" else self._default_using
        context = self.environment.binders
        self._document.spend(len(context) + len(self.environment.frames), offset)
        hole = CoqHole(
            name,
            offset,
            statement_end=statement[-1].end if statement else offset,
            proof=proof[-1] if proof else None,
            script=script,
            admitted=admitted,
            libraries=self._imports.names,
            is_foreign=self._imports.is_foreign,
            reals_open=self._scope == Scope("R", is_certain=True),
            section_names=[each.name for each in context if each.name] if using is None else [],
        )
        if keyword not in _LEMMAS:
            return replace(hole, reason="it is no lemma")
        if any(token.text in _LASTING for token in script):
            return replace(hole, reason="its proof has a command in it, which the rest of the file may need")
        if using is not None and "All" not in using:
            listed = using if all(re.fullmatch(IDENTIFIER, word) for word in using) else []
            context = [replace(binder, is_usable=binder.name in listed) for binder in context]
        try:
            tokens = grouped(statement[1 + is_named : -1])
            colon = find(tokens, ":") if is_named else -1
            header, body = tokens[: max(colon, 0)], tokens[colon + 1 :]
            binders = [*context, *read_binders(header, "header", self._scope)]
            claim = read_claim(
                binders, body, GRAMMAR, self._scope, partial(self._document.spend, offset=offset)
            )
            if find(body, "with") < len(body):
                raise UnsupportedError("'with' is outside the language here")
            return replace(
                hole, reading=read_lemma(CoqTranslator(self._document, self.environment), name, claim)
            )
        except UnsupportedError as error:
            return replace(hole, reason=str(error))
        except LimitError as error:
            return replace(hole, error=str(self._document.source.error(offset, str(error))))


def _without_prefixes(sentence: Sequence[Token]) -> Sequence[Token]:
    """The sentence without the bullets, attributes and modifiers before it."""
    index = 0
    while index < len(sentence) - 1:
        word = sentence[index].text
        if word == "#" and sentence[index + 1].text == "[":
            while index < len(sentence) - 2 and sentence[index].text != "]":
                index += 1
        elif word not in _MODIFIERS + _BULLETS or (word == "Export" and sentence[index + 1].text != "Set"):
            break
        index += 1
    first = sentence[index]
    return (
        [first._replace(text="Import"), *sentence[index + 1 :]]
        if first.text == "Export"
        else sentence[index:]
    )


def _opens_module(rest: Sequence[Token]) -> bool:
    """`Module M := N` has no `End`, but each `with Definition` in a module's type takes a `:=` of its own."""
    texts = [token.text for token in rest]
    return texts.count(":=") <= texts.count("with")
