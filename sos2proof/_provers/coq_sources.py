"""Coq source files: their text, their project, and which of them require which."""

from __future__ import annotations

import re
import shlex
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from .._errors import InputError
from .._resources import resource_folder

IDENTIFIER = r"[^\W\d][\w']*"
_QUALIFIED = rf"{IDENTIFIER}(?:\.{IDENTIFIER})*"
_REQUIRE = re.compile(rf"(?:\bFrom\s+({_QUALIFIED})\s+)?\bRequire\s(.*?)\.(?!\S)", re.DOTALL)
_THEOREM_KEYWORDS = "Theorem|Lemma|Corollary|Proposition|Fact|Remark|Property|Example"
_DECLARATION = re.compile(
    rf"(?:^|(?<=[.\]])\s)\s*(?:(?:Local|Global|Program|Polymorphic)\s+)*"
    rf"(?:(?:{_THEOREM_KEYWORDS})\s+(?P<theorem>{IDENTIFIER})"
    rf"|(?:Definition|Fixpoint|Instance)\s+(?P<other>{IDENTIFIER})|Goal\b)"
)
# Where files without a project get their logical names.
_LOOSE = "Checked"
_LIBRARY = "Sos2proof"


def without_comments(source: str) -> str:
    """The source with a space for each run of characters in a comment or a string; line ends stay."""
    kept, depth, position = [], 0, 0
    for token in re.finditer(r'"[^"]*"|\(\*|\*\)', source):
        before = source[position : token.start()]
        kept.append(re.sub(r"[^\n]+", " ", before + token[0]) if depth else before)
        if not depth:
            kept.append(token[0] if token[0] == "*)" else re.sub(r"[^\n]+", " ", token[0]))
        depth = max(depth + {"(*": 1, "*)": -1}.get(token[0], 0), 0)
        position = token.end()
    return "".join(kept) + ("" if depth else source[position:])


@dataclass(frozen=True)
class Binding:
    """A folder bound to a logical name by `flag`, which is -Q or -R."""

    flag: str
    folder: Path
    prefix: tuple[str, ...]


@dataclass(frozen=True)
class Source:
    """The file at `path` is the library whose name is the binding's prefix and then `parts`."""

    path: Path
    binding: Binding
    parts: tuple[str, ...]
    draft: bytes | None = None
    """What to take for the file's content, if not what it holds."""

    @property
    def name(self) -> tuple[str, ...]:
        return (*self.binding.prefix, *self.parts)

    @cached_property
    def content(self) -> bytes:
        try:
            return self.path.read_bytes() if self.draft is None else self.draft
        except OSError as error:
            raise InputError(f"{self.path}: cannot be read: {error.strerror}") from error

    @cached_property
    def code(self) -> str:
        return without_comments(self.content.decode("utf-8-sig", errors="replace"))

    @cached_property
    def theorems(self) -> list[str]:
        return [found["theorem"] for found in self._declarations() if found["theorem"]]

    def declaration_at(self, line: int) -> str | None:
        """The name of the last theorem or definition that starts on that line or before it."""
        end = sum(len(each) + 1 for each in self.code.split("\n")[:line])
        names = [found["theorem"] or found["other"] for found in self._declarations() if found.end() <= end]
        return names[-1] if names else None

    def _declarations(self) -> Iterator[re.Match[str]]:
        return _DECLARATION.finditer(self.code)


def project_of(path: Path) -> Path:
    """The nearest project file above the file, or else the file's folder."""
    candidates = (folder / name for folder in path.parents for name in ("_RocqProject", "_CoqProject"))
    return next((candidate for candidate in candidates if candidate.is_file()), path.parent)


class Project:
    """The files that can require each other. The checker of `coq/` is among them unless it has its own."""

    def __init__(self, origin: Path, drafts: Mapping[Path, bytes]) -> None:
        """`origin` is a result of `project_of`."""
        self._loose = Binding("-R", origin if origin.is_dir() else origin.parent, (_LOOSE,))
        self.bindings = [*([] if origin.is_dir() else _bindings(origin)), self._loose]
        if not any(binding.prefix == (_LIBRARY,) for binding in self.bindings):
            self.bindings.append(Binding("-Q", resource_folder("coq"), (_LIBRARY,)))
        self._drafts = drafts
        self._sources: dict[Path, Source] = {}
        for binding in self.bindings:
            for path in sorted(binding.folder.glob("*.v" if binding is self._loose else "**/*.v")):
                parts = path.relative_to(binding.folder).with_suffix("").parts
                if all(re.fullmatch("[A-Za-z][A-Za-z0-9_']*", part) for part in parts) and path.is_file():
                    self._sources.setdefault(path, Source(path, binding, parts, drafts.get(path)))

    def source(self, path: Path) -> Source:
        """A file that no other could require gets a name of ours, since Coq would refuse to compile it."""
        if path not in self._sources:
            self._sources[path] = Source(
                path, self._loose, (f"_file{len(self._sources)}",), self._drafts.get(path)
            )
        return self._sources[path]

    def has_sources(self, binding: Binding) -> bool:
        return any(source.binding is binding for source in self._sources.values())

    def required_by(self, source: Source) -> list[Source]:
        required: list[Source] = []
        for origin, names in _REQUIRE.findall(source.code):
            start = tuple(origin.split(".")) if origin else ()
            for name in re.findall(_QUALIFIED, names):
                end = tuple(name.split("."))
                required += (
                    other
                    for other in self._sources.values()
                    if other.name[: len(start)] == start
                    and other.name[-len(end) :] == end
                    and (start or other.binding.flag == "-R" or other.name == end)
                    and other is not source
                )
        return required


def _bindings(project_file: Path) -> list[Binding]:
    try:
        lexer = shlex.shlex(project_file.read_text(encoding="utf-8", errors="replace"), posix=True)
        lexer.whitespace_split, lexer.quotes, lexer.escape = True, '"', ""
        words = list(lexer)
    except (OSError, ValueError) as error:
        raise InputError(f"{project_file}: cannot be read: {error}") from error
    return [
        Binding(flag, (project_file.parent / folder).resolve(), tuple(filter(None, prefix.split("."))))
        for flag, folder, prefix in zip(words, words[1:], words[2:], strict=False)
        if flag in ("-Q", "-R")
    ]
