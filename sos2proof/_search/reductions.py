"""Simpler facts that follow from the given ones: fewer unknowns, no denominators, no factors of known sign.

Each reduction returns the steps that justify it and the facts to go on with, so a refutation of those is
one of the originals.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product as pairs

from flint import fmpq

from .._certificate.polynomials import Ring, constant_term, content, support
from .._certificate.proof import Claim, Fact, Ideal, Multiple, Refutation, Step
from .context import Context, Facts, Reduction, degree_of, unknowns_of, with_sign
from .derivations import claim, coefficients_in, implied, term
from .signs import strict_sign
from .squaring import without_square_root

_MAX_TERMS = 1500


def reductions(context: Context, facts: Facts) -> Iterator[Reduction]:
    """One reduction after another, each of the facts that the last one left, until none applies."""
    degree_limit = max(10, 2 * degree_of(facts))
    while reduction := (
        _without_signed_factor(context.ring, facts)
        or _without_solved_unknown(context, facts, degree_limit)
        or _without_linear_unknown(context.ring, facts)
        or without_square_root(context, facts, degree_limit)
    ):
        yield reduction
        facts = tuple(dict.fromkeys(reduction.facts))


def _without_signed_factor(ring: Ring, facts: Facts) -> Reduction | None:
    """From g·r > 0 and g ≥ 0, or from g·r ≥ 0 and g > 0, the same sign for r. A square serves as g too."""
    inequalities = with_sign(facts, ">", ">=")
    for fact in inequalities:
        polynomial = fact.polynomial
        if polynomial.total_degree() < 2:
            continue
        for known in inequalities:
            divisor = known.polynomial
            if 0 < divisor.total_degree() < polynomial.total_degree() and ">" in (fact.sign, known.sign):
                quotient, remainder = divmod(polynomial, divisor)
                if remainder.is_zero():
                    simpler = Fact(quotient, fact.sign)
                    if fact.sign == ">":
                        refutation = Refutation(fmpq(1), (fact,), (term(ring, 1, known, simpler.negation()),))
                    else:
                        refutation = Refutation(fmpq(1), (known, simpler.negation()), (term(ring, 1, fact),))
                    return _replacing(facts, fact, claim(simpler, refutation))
        if fact.sign == ">":
            for factor, multiplicity in polynomial.factor_squarefree()[1]:
                if multiplicity > 1:
                    base = factor ** (multiplicity // 2)
                    simpler = Fact(polynomial / base**2, ">")
                    blocks = (term(ring, 1, simpler.negation(), base=base),)
                    return _replacing(facts, fact, claim(simpler, Refutation(fmpq(1), (fact,), blocks)))
    return None


def _replacing(facts: Facts, old: Fact, step: Claim) -> Reduction:
    return Reduction((step,), tuple(step.fact if fact is old else fact for fact in facts))


def _without_solved_unknown(context: Context, facts: Facts, degree_limit: int) -> Reduction | None:
    """Solve an equation c·v + d = 0 for v where c has a known sign, and clear c from the other facts."""
    ring = context.ring
    candidates = []
    for equation in with_sign(facts, "="):
        for position in support(equation.polynomial):
            if equation.polynomial.degrees()[position] == 1:
                slope = equation.polynomial.derivative(position)
                # The later unknowns are the atoms, and solving for a reciprocal undoes a division.
                rank = (equation.polynomial.total_degree() > 1, -position, slope.total_degree())
                candidates.append((rank, position, equation, slope))
    for _, position, equation, slope in sorted(candidates, key=lambda each: each[0]):
        others = tuple(f for f in facts if f.sign != "=" and position not in support(f.polynomial))
        signed = strict_sign(context, others, slope)
        if signed is None:
            continue
        positive, steps = signed
        scale = positive.polynomial.leading_coefficient() / slope.leading_coefficient()
        remaining: list[Fact] = []
        for fact in facts:
            if position not in support(fact.polynomial):
                remaining.append(fact)
            elif fact is not equation:
                power = int(fact.polynomial.degrees()[position])
                if power * (equation.polynomial.total_degree() - 1) > degree_limit:
                    break
                step = substitution(ring, fact, equation, scale, position, positive)
                if (
                    step.fact.polynomial.total_degree() > degree_limit
                    or len(step.fact.polynomial) > _MAX_TERMS
                ):
                    break
                steps.append(step)
                remaining.append(step.fact)
        else:
            # The slope's sign replaces its `!=`, and is itself needed only if the rest does not give it.
            remaining = [f for f in remaining if f.sign != "!=" or f.polynomial not in (slope, -slope)]
            if strict_sign(context, tuple(remaining), slope) is None:
                remaining.append(positive)
            return Reduction(tuple(steps), tuple(remaining), position)
    return None


def substitution(ring: Ring, fact: Fact, equation: Fact, scale: fmpq, position: int, positive: Fact) -> Step:
    """The fact for the pseudo-remainder r in cᵏ·p = q·h + r, where scale·h = c·v + d and c > 0."""
    slope, line = positive.polynomial, equation.polynomial * scale
    offset = slope * ring.gen(position) - line
    coefficients = coefficients_in(fact.polynomial, position)
    power = len(coefficients) - 1
    remainder = sum(
        (c * offset**k * slope ** (power - k) for k, c in enumerate(coefficients)), ring.constant(0)
    )
    cleared = slope**power * fact.polynomial
    multiple = Multiple((remainder - cleared) / equation.polynomial, equation)
    result = Fact(remainder, fact.sign)
    if fact.sign == "=":
        return Ideal(remainder, (Multiple(slope**power, fact), multiple))
    weight, factors = (
        (constant_term(slope) ** power, ()) if slope.is_constant() else (fmpq(1), (positive,) * power)
    )
    if fact.sign == "!=":
        multiples = (Multiple(multiple.cofactor * cleared, equation), Multiple(-cleared, result.negation()))
        return claim(result, Refutation(weight**2, (fact, *factors, *factors), multiples=multiples))
    return implied(ring, result, [term(ring, weight, fact, *factors)], [multiple])


def _without_linear_unknown(ring: Ring, facts: Facts) -> Reduction | None:
    """Fourier and Motzkin's elimination of an unknown with constant coefficients, if it adds no facts."""
    for position in unknowns_of(facts):
        involved = [fact for fact in facts if position in support(fact.polynomial)]
        slopes = [fact.polynomial.derivative(position) for fact in involved]
        if with_sign(involved, "=", "!=") or not all(slope.is_constant() for slope in slopes):
            continue
        bounds = [(fact, constant_term(slope)) for fact, slope in zip(involved, slopes, strict=True)]
        lower, upper = [b for b in bounds if b[1] > 0], [b for b in bounds if b[1] < 0]
        if len(lower) * len(upper) > len(involved):
            continue
        steps = []
        for pair in pairs(lower, upper):
            combined = sum((fact.polynomial / abs(slope) for fact, slope in pair), ring.constant(0))
            size = content(combined)
            strict_first = sorted(pair, key=lambda bound: bound[0].sign != ">")
            sources = [term(ring, 1 / (abs(slope) * size), fact) for fact, slope in strict_first]
            steps.append(implied(ring, Fact(combined / size, strict_first[0][0].sign), sources))
        kept = (fact for fact in facts if fact not in involved)
        return Reduction(tuple(steps), (*kept, *(step.fact for step in steps)), position)
    return None
