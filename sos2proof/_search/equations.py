"""Equations that follow cheaply from the facts, and that the ideal of the given ones lacks."""

from __future__ import annotations

from flint import fmpq

from .._certificate.check import strict_part
from .._certificate.polynomials import Polynomial, Ring, content, product
from .._certificate.proof import Claim, Fact, Multiple, Refutation
from .context import Context, Facts, Lemmas, degree_of, with_sign
from .derivations import claim, primitive, term

_MAX_FACTORED_DEGREE = 60


def new_equations(context: Context, facts: Facts) -> Lemmas | None:
    ideal = context.ideal(facts, degree_of(facts) + 2)
    if ideal is None:
        return None
    claims = _from_opposite_inequalities(context.ring, facts)
    if equations := dict.fromkeys((*with_sign(facts, "="), *ideal.elements)):
        nonzero = {
            str(factor): fact
            for fact in with_sign(facts, ">", "!=")
            for factor, _ in factors(fact.polynomial)
        }
        claims += filter(None, (_cancelled(context.ring, equation, nonzero) for equation in equations))
    claims = [each for each in claims if not ideal.normal_form(each.fact.polynomial).is_zero()]
    if not claims:
        return None
    return Lemmas((*ideal.steps, *claims), tuple(dict.fromkeys(each.fact for each in claims)))


def factors(polynomial: Polynomial) -> list[tuple[Polynomial, int]]:
    """The irreducible factors, primitive, with multiplicities; of a very high degree, just the polynomial."""
    if polynomial.total_degree() > _MAX_FACTORED_DEGREE:
        return [(primitive(polynomial), 1)]
    return [(primitive(factor), int(multiplicity)) for factor, multiplicity in polynomial.factor()[1]]


def _from_opposite_inequalities(ring: Ring, facts: Facts) -> list[Claim]:
    known = {Fact(fact.polynomial / content(fact.polynomial), ">="): fact for fact in with_sign(facts, ">=")}
    claims = []
    for normal, fact in known.items():
        opposite = known.get(Fact(-normal.polynomial, ">="))
        if opposite and normal.polynomial.leading_coefficient() > 0:
            equation = Fact(normal.polynomial, "=")
            weight = content(fact.polynomial) * content(opposite.polynomial)
            claims.append(
                claim(equation, Refutation(weight, (equation.negation(),), (term(ring, 1, fact, opposite),)))
            )
    return claims


def _cancelled(ring: Ring, equation: Fact, nonzero: dict[str, Fact]) -> Claim | None:
    """The equation without repeated factors, and without those that divide a nonzero polynomial."""
    kept, witnesses, power = [], [], 1
    for factor, multiplicity in factors(equation.polynomial):
        if fact := nonzero.get(str(factor)):
            witnesses += [fact] * multiplicity
        else:
            kept.append(factor)
            power = max(power, multiplicity)
    if not witnesses and power == 1:
        return None
    result = Fact(product(ring, kept), "=")
    strict = (*[result.negation()] * ((power + 1) // 2), *witnesses)
    cofactor = -strict_part(ring, strict) / equation.polynomial
    return claim(result, Refutation(fmpq(1), strict, multiples=(Multiple(cofactor, equation),)))
