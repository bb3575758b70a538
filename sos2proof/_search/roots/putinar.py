"""The paper's single identity f = σ₀ + Σ σᵢ·gᵢ + Σ pⱼ·hⱼ over the user's own hypotheses."""

from __future__ import annotations

from collections.abc import Sequence

from flint import fmpq

from ..._algebra.division import scaled
from ..._algebra.groebner import GroebnerBasis, zero_ideal
from ..._algebra.points import unknowns_of
from ..._algebra.quotient import Quotient
from ..._algebra.spectrum import Spectrum
from ..._algebra.work import Work
from ..._certificate.point import Point
from ..._certificate.polynomials import Polynomial, Ring
from ..._certificate.proof import Block, Fact, Proof, Refutation, Square
from ..budget import Budget
from .decision import decide_finite
from .flatten import flattened
from .gram import fewer_squares
from .identity import completed
from .representation import Representation, represent
from .subsystems import subsystems


class NoPutinarForm(Exception):
    """The statement is true, but the theorem gives no single identity for it."""

    def __init__(self, reason: str) -> None:
        super().__init__(reason)
        self.reason = reason


def putinar_finite(
    ring: Ring, hypotheses: Sequence[Fact], negated_goal: Fact, budget: Budget
) -> Proof | Point | None:
    """The identity as a proof without steps, or a counterexample; None if the ideal is not zero-dimensional."""
    facts = list(dict.fromkeys([*hypotheses, negated_goal]))
    verdict = decide_finite(ring, facts, budget)
    if not isinstance(verdict, Proof):
        return verdict
    work = Work(budget)
    obstacle = None
    for system in [*(each for each in subsystems(facts) if negated_goal in each), facts]:
        known = [fact for fact in system if fact in hypotheses]
        basis = zero_ideal(ring).extended([fact for fact in known if fact.sign == "="], work)
        if not basis.is_finite(unknowns_of(system)):
            continue
        inequalities = [fact for fact in known if fact.sign in (">=", ">")]
        try:
            refutation = _identity(Quotient(basis, unknowns_of(system), work), inequalities, negated_goal)
        except NoPutinarForm as error:
            obstacle = error
        else:
            return flattened(ring, Proof(basis.steps, refutation))
    if obstacle:
        raise obstacle
    return None


def _identity(quotient: Quotient, inequalities: Sequence[Fact], negated_goal: Fact) -> Refutation:
    goal = -negated_goal.polynomial
    if negated_goal.sign == "!=":
        return _membership(quotient.basis, negated_goal)
    if negated_goal.sign == "=":
        raise NoPutinarForm(
            "the identity f = σ₀ + Σ σᵢgᵢ + Σ pⱼhⱼ shows f >= 0 or f > 0, and the goal is f != 0"
        )
    strict = negated_goal.sign == ">="
    if quotient.dimension == 0:
        found = Representation(fmpq(strict), ())
    else:
        found = _representation(quotient, goal, inequalities, strict)
    one = quotient.ring.constant(1)
    blocks = [(b.factors, [*b.squares]) for b in found.blocks]
    if not strict and found.constant:
        blocks = _with_square(blocks, Square(found.constant, one))
    limited = tuple(Block(factors, fewer_squares(quotient, squares)) for factors, squares in blocks)
    if strict:
        refutation = Refutation(
            found.constant, (), (*limited, Block((negated_goal,), (Square(fmpq(1), one),)))
        )
    else:
        refutation = Refutation(fmpq(1), (negated_goal,), limited)
    return completed(quotient.basis, refutation, quotient.work)


def _with_square(
    blocks: list[tuple[tuple[Fact, ...], list[Square]]], square: Square
) -> list[tuple[tuple[Fact, ...], list[Square]]]:
    free = [each for factors, squares in blocks if not factors for each in squares]
    return [((), [*free, square]), *(block for block in blocks if block[0])]


def _membership(basis: GroebnerBasis, negated_goal: Fact) -> Refutation:
    multiples, remainder = basis.divide(negated_goal.polynomial)
    if not remainder.is_zero():
        raise NoPutinarForm(
            "a single identity shows an equation f = 0 only if f is in the ideal I of the equations, and it is not"
        )
    return Refutation(fmpq(1), (negated_goal,), (), scaled(multiples, -negated_goal.polynomial))


def _representation(
    quotient: Quotient, goal: Polynomial, inequalities: Sequence[Fact], strict: bool
) -> Representation:
    """The goal modulo the ideal. The constant is zero if the goal vanishes somewhere on the set."""
    spectrum = Spectrum(quotient)
    signs = [spectrum.signs(fact.polynomial) for fact in inequalities]
    values = [s for root, s in enumerate(spectrum.signs(goal)) if all(each[root] >= 0 for each in signs)]
    if min(values, default=1) < strict:
        raise NoPutinarForm(
            "the identity f = σ₀ + Σ σᵢgᵢ + Σ pⱼhⱼ holds on the closed set where all gᵢ >= 0 and hⱼ = 0, and "
            "there the goal fails: it depends on a strict or != hypothesis"
        )
    if 0 not in values:
        return represent(quotient, spectrum, goal, inequalities)
    # The condition (I : f) + (f) = (1) says that a·f² ≡ f for some a. Then e = a·f is an idempotent that is 0
    # where f is, so f + 1 − e is positive on the set and f ≡ e²·(f + 1 − e).
    inverse = quotient.ratio(goal, goal**2)
    if inverse is None:
        raise NoPutinarForm(
            "the goal f >= 0 is tight, and then the identity f = σ₀ + Σ σᵢgᵢ + Σ pⱼhⱼ is only guaranteed under "
            "the condition (I : f) + (f) = (1), which fails: f vanishes at a multiple root of the equations, "
            "to a lower order than they do"
        )
    basis, work = quotient.basis, quotient.work
    idempotent = basis.normal_form(inverse * goal, work)
    if idempotent.is_zero():
        return Representation(fmpq(0), ())
    found = represent(quotient, spectrum, goal + 1 - idempotent, inequalities)
    blocks = _with_square(
        [(block.factors, [*block.squares]) for block in found.blocks],
        Square(found.constant, quotient.ring.constant(1)),
    )
    return Representation(
        fmpq(0),
        tuple(
            Block(
                factors,
                tuple(Square(s.weight, basis.normal_form(s.base * idempotent, work)) for s in squares),
            )
            for factors, squares in blocks
        ),
    )
