"""What the parts of a readable proof share: its lines, its local names and its way of writing terms."""

from __future__ import annotations

import textwrap
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager

from flint import fmpz

from ..._certificate.polynomials import Polynomial
from ..._certificate.problem import Problem
from ..._statement import syntax as s
from ..templates import render_template
from .formulas import StatementPrinter
from .terms import ATOM, PRODUCT, SUM, TermPrinter, Text, enclosed, is_long, numeral

_WIDTH = 100


class FieldPrinter(TermPrinter):
    """Writes decimals as the fractions that they stand for by definition, since `field` reads no others."""

    def __init__(self, names: dict[s.Term, str], whole: s.Term | None = None) -> None:
        """`1/t` is printed as 1 times the name of the inverse, unless it is the atom `whole`."""
        super().__init__(names)
        self._whole = whole

    def text(self, term: s.Term) -> Text:
        if term == self._whole:
            return self.names[term], ATOM
        return super().text(term)

    def literal(self, number: s.Number, sign: int) -> Text:
        if number.exponent == 0 or is_long(number):
            return super().literal(number, sign)
        operator = "*" if number.exponent > 0 else "/"
        return f"{sign * number.digits}{operator}{numeral(fmpz(10) ** abs(number.exponent))}", PRODUCT


class Script:
    """The text of a proof, written from top to bottom."""

    def __init__(self, problem: Problem, printer: StatementPrinter) -> None:
        self.problem = problem
        self.printer = printer
        self._counts: Counter[str] = Counter()
        self._lines: list[str] = []
        self._depth = 0
        self._lemmas: dict[str, str] = {}
        self.names = printer.names | {atom: self.fresh("a") for atom in problem.atoms}
        self.terms = FieldPrinter(self.names)

    def fresh(self, letter: str) -> str:
        self._counts[letter] += 1
        return self.name(f"{letter}{self._counts[letter]}")

    def numbered(self, word: str) -> str:
        """Like `fresh`, but the first has no number."""
        self._counts[word] += 1
        return self.name(word if self._counts[word] == 1 else f"{word}{self._counts[word]}")

    def name(self, wish: str) -> str:
        return self.printer.namespace.fresh(wish)

    def lemma(self, kind: str) -> str:
        """The name of a small general fact, which the proof will then start by proving."""
        if kind not in self._lemmas:
            self._lemmas[kind] = self.name(kind)
        return self._lemmas[kind]

    def real(self, text: str) -> str:
        """A term or a comparison, to be read over the reals."""
        return self.printer.scoped((text, SUM))[0]

    def polynomial(self, polynomial: Polynomial) -> Text:
        term = self.problem.term_of(polynomial)
        return _PolynomialPrinter(self.names).text(term)

    def define(self, letter: str, text: Text) -> str:
        """Give the term a name, and return that."""
        name = self.fresh(letter)
        self.write(f"pose ({name} := {self.real(enclosed(text, SUM))}).")
        return name

    def write(self, text: str) -> None:
        indent = "  " * self._depth
        for line in text.splitlines():
            continuation = indent + " " * (len(line) - len(line.lstrip()) + 4)
            self._lines += textwrap.wrap(
                indent + line,
                max(_WIDTH, len(continuation) + _WIDTH // 2),
                subsequent_indent=continuation,
                break_long_words=False,
                break_on_hyphens=False,
            )

    @property
    def length(self) -> int:
        return len(self._lines)

    def erase_from(self, length: int) -> None:
        """Take back what was written since the script had that length."""
        del self._lines[length:]

    def fill_in(self, template: str, **values: object) -> None:
        self.write(render_template(f"coq/{template}.v.j2", real=self.real, **values))

    @contextmanager
    def subproof(self) -> Iterator[None]:
        """Put braces around what is written meanwhile."""
        start = len(self._lines)
        self._depth += 1
        yield
        self._depth -= 1
        self._lines[start] = "  " * self._depth + "{ " + self._lines[start].lstrip()
        self._lines[-1] += " }"

    def finish(self) -> str:
        body, self._lines = self._lines, []
        self.fill_in("lemmas", lemmas=self._lemmas)
        return "\n".join([*self._lines, *body])


class _PolynomialPrinter(FieldPrinter):
    """In an expanded polynomial, `1/t` is always the atom itself."""

    def text(self, term: s.Term) -> Text:
        if isinstance(term, s.Product) and term in self.names:
            return self.names[term], ATOM
        return super().text(term)
