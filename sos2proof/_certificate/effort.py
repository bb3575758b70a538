"""Refuses a stored proof whose check would exhaust time or memory: a short one can ask for p¹⁰⁰⁰."""

from __future__ import annotations

from collections.abc import Iterable

from flint import fmpq

from .._statement import limits
from .._statement.size import Estimator, Size
from .polynomials import Polynomial, Ring, content, support
from .proof import Choice, Fact, Ideal, Refutation

_WORK_PER_ENTRY = 5_000
"""Looking up an entry in Python takes about as long as this many operations on words in FLINT."""


class CheckingEffort:
    """Follows the arithmetic of `check_certificate` on sizes alone; raises `LimitError` past the limits."""

    def __init__(self, ring: Ring) -> None:
        self._estimator = Estimator(
            ring.nvars(), max_work=limits.MAX_CHECKING_WORK, max_words=limits.MAX_IDENTITY_WORDS
        )
        self._facts: dict[int, tuple[Fact, Size]] = {}

    def count_square(self, polynomial: Polynomial) -> None:
        self._estimator.power(_size(polynomial), 2)

    def count_split(self, choice: Choice) -> None:
        for alternative in choice.alternatives:
            self._estimator.spend(_WORK_PER_ENTRY * len(alternative))
            for entry in alternative:
                if isinstance(entry, Choice):
                    self.count_split(entry)

    def count(self, identity: Ideal | Refutation) -> None:
        estimator = self._estimator
        summands = [
            estimator.multiply(_size(multiple.cofactor), self._fact(multiple.equation))
            for multiple in identity.multiples
        ]
        if isinstance(identity, Refutation):
            squared = [fact for fact in identity.strict if fact.sign == "!="]
            summands.append(self._times(Size.of_constant(identity.weight), [*identity.strict, *squared]))
            for block in identity.blocks:
                squares = [
                    estimator.multiply(
                        estimator.power(_size(square.base), 2), Size.of_constant(square.weight)
                    )
                    for square in block.squares
                ]
                summands.append(self._times(estimator.add(squares or [_ZERO]), block.factors))
        estimator.add(summands or [_ZERO])

    def _times(self, size: Size, facts: Iterable[Fact]) -> Size:
        product = Size.of_constant(fmpq(1))
        for fact in facts:
            product = self._estimator.multiply(product, self._fact(fact))
        return self._estimator.multiply(size, product)

    def _fact(self, fact: Fact) -> Size:
        self._estimator.spend(_WORK_PER_ENTRY)
        # The fact is kept beside its size so that no other object can take its `id`.
        if id(fact) not in self._facts:
            self._facts[id(fact)] = fact, _size(fact.polynomial)
        return self._facts[id(fact)][1]


_ZERO = Size.of_constant(fmpq(0))


def _size(polynomial: Polynomial) -> Size:
    if polynomial.is_zero():
        return _ZERO
    norm = sum(map(abs, polynomial.coeffs()), fmpq(0))
    unknowns = sum(1 << position for position in support(polynomial))
    magnitude = Size.of_constant(norm).magnitude
    return Size(len(polynomial), int(polynomial.total_degree()), unknowns, magnitude, content(polynomial).q)
