"""The search over cases: split equations into their factors, and close each case as cheaply as possible."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import prod

from flint import fmpq

from ..._algebra.groebner import GroebnerBasis, zero_ideal
from ..._algebra.points import fixed_value
from ..._algebra.quotient import Quotient
from ..._algebra.spectrum import Spectrum
from ..._algebra.work import Work
from ..._certificate.point import Point
from ..._certificate.polynomials import Polynomial, Ring, product, support, terms
from ..._certificate.proof import Fact, Proof, Refutation
from ..._certificate.usage import pruned
from ..budget import OutOfBudget
from .bounds import Switch, termwise_refutation
from .cases import Case, Factors, either, radical_steps, violation
from .cost import cheapest, cost
from .flatten import flattened
from .identity import completed, refutations

# Below this cost a proof is not worth improving.
_CHEAP = 150
_FLAT_COST = 2000


class Search:
    """Methods return None for a case that they did not refute; then `witness` may hold a solution."""

    def __init__(self, ring: Ring, work: Work) -> None:
        self.ring = ring
        self.work = work
        self.witness: Point | None = None
        self._factorisations: dict[Fact, Factors] = {}

    def refute(self, case: Case) -> Proof | None:
        self.work.spend(100 + sum(30 + 2 * len(polynomial) for polynomial in case.open.values()))
        for fact, value in sorted(case.open.items(), key=lambda item: len(item[0].polynomial)):
            if refutation := violation(fact, value):
                return case.closed(refutation)
        if not case.open:
            self._found(case.point())
            return None
        equation = self._equation_to_split(case)
        if equation is None:
            return self._by_algebra(case, may_split=True)
        if len(self._factors(case.open[equation])) > 1 and (proof := self._by_bounds(case)):
            return proof
        proof = self._by_splitting(case, equation)
        if proof and self._algebra_may_be_cheaper(case, proof):
            return cheapest([proof, self._by_algebra(case, may_split=False)])
        return proof

    def _found(self, point: Point) -> None:
        if self.witness is None or point.modulus.degree() < self.witness.modulus.degree():
            self.witness = point

    def _factors(self, polynomial: Polynomial) -> Factors:
        key = Fact(polynomial, "=")
        if key not in self._factorisations:
            self.work.spend(100 + 20 * len(polynomial))
            factors = [(factor, int(power)) for factor, power in polynomial.factor()[1]]
            factors.sort(key=lambda pair: (pair[0].total_degree(), fixed_value(pair[0]) or ()))
            self._factorisations[key] = factors
        return self._factorisations[key]

    def _is_reducible(self, polynomial: Polynomial) -> bool:
        return sum(power for _, power in self._factors(polynomial)) > 1

    def _equation_to_split(self, case: Case) -> Fact | None:
        """A forced value if there is one; else the reducible equation whose unknowns weigh most."""
        equations = {fact: value for fact, value in case.open.items() if fact.sign == "="}
        for fact, value in equations.items():
            if fixed_value(value):
                return fact
        univariate = [f for f, p in equations.items() if len(support(p)) == 1 and self._is_reducible(p)]
        candidates = univariate or [fact for fact, value in equations.items() if self._is_reducible(value)]
        if len(candidates) < 2:
            return next(iter(candidates), None)
        weights = _influences(case)
        return max(candidates, key=lambda fact: max(weights.get(x, 0) for x in support(equations[fact])))

    def _by_bounds(self, case: Case) -> Proof | None:
        switches = {}
        for fact, value in case.open.items():
            if fact.sign == "=" and value.total_degree() == 2 and value == fact.polynomial:
                roots = list(filter(None, (fixed_value(factor) for factor, _ in self._factors(value))))
                if len(roots) == 2 and roots[0][0] == roots[1][0]:
                    (position, low), (_, high) = roots
                    switches[position] = Switch(fact, (low + high) / 2, (high - low) / 2)
        if not switches or self.witness:
            return None
        self.work.spend(sum(100 + 20 * len(polynomial) for polynomial in case.open.values()))
        return termwise_refutation(case, switches)

    def _by_splitting(self, case: Case, equation: Fact) -> Proof | None:
        factors = self._factors(case.open[equation])
        restriction, restricted = case.restriction(equation)
        radical, squarefree = radical_steps(restricted, factors)
        proof = self._by_factors(case.assuming((), without=[equation]), squarefree, [f for f, _ in factors])
        return proof and pruned(proof.after((*restriction, *radical)))[0]

    def _by_factors(self, case: Case, equation: Fact, factors: Sequence[Polynomial]) -> Proof | None:
        """Halves the list of factors, which keeps the products that the proof spells out short."""
        if len(factors) == 1:
            return self.refute(case.assuming([equation]))
        branches = []
        for half in (factors[: len(factors) // 2], factors[len(factors) // 2 :]):
            fact = Fact(product(self.ring, half), "=")
            proof = self._by_factors(case, fact, half)
            if proof:
                proof, needed = pruned(proof)
                if fact not in needed:
                    return proof
                branches.append((fact, proof))
            elif self.witness and self.witness.modulus.degree() == 1:
                return None
        return either(equation, *branches) if len(branches) == 2 else None

    def _algebra_may_be_cheaper(self, case: Case, proof: Proof) -> bool:
        degrees = sorted(int(p.total_degree()) for fact, p in case.open.items() if fact.sign == "=")
        bezout = prod(degrees[: len(case.unknowns)])
        return bezout <= 64 and cost(proof) > _CHEAP + 4 * bezout**2

    def _by_algebra(self, case: Case, may_split: bool) -> Proof | None:
        basis = zero_ideal(self.ring).extended(case.equations, self.work)
        proof = self._modulo(basis, case, may_split)
        if proof is None:
            return None
        proof = pruned(proof.after(basis.steps))[0]
        is_linear = isinstance(proof.ending, Refutation) and all(s in basis.steps for s in proof.steps)
        if proof.steps and cost(proof) < _FLAT_COST and is_linear:
            return cheapest([flattened(self.ring, proof), proof])
        return proof

    def _modulo(self, basis: GroebnerBasis, case: Case, may_split: bool) -> Proof | None:
        if basis.is_unit:
            return _ending(completed(basis, Refutation(fmpq(1))))
        for fact in case.conditions:
            if refutation := violation(fact, basis.normal_form(fact.polynomial, self.work)):
                return _ending(completed(basis, refutation, self.work))
        unknowns = case.unknowns.union(case.fixed)
        if not basis.is_finite(unknowns):
            return None
        quotient = Quotient(basis, unknowns, self.work)
        spectrum = Spectrum(quotient)
        signs = {fact: spectrum.signs(fact.polynomial) for fact in case.conditions}
        for index, root in enumerate(spectrum.real_roots):
            if all(fact.allows(values[index]) for fact, values in signs.items()):
                self._found(spectrum.points([root])[0])
                return None
        if self.witness:
            return None
        return cheapest(map(_ending, refutations(quotient, spectrum, signs)))


def _ending(refutation: Refutation | None) -> Proof:
    assert refutation is not None
    return Proof((), refutation)


def _influences(case: Case) -> dict[int, fmpq]:
    """For each unknown, its share in the coefficients of the facts that tie several unknowns together."""
    weights: dict[int, fmpq] = {}
    for fact, polynomial in case.open.items():
        if fact.sign == "=" and len(support(polynomial)) == 1:
            continue
        summands = [(monomial, abs(c)) for monomial, c in terms(polynomial) if any(monomial)]
        whole = sum(size for _, size in summands)
        for monomial, size in summands:
            for position, power in enumerate(monomial):
                if power:
                    weights[position] = weights.get(position, fmpq(0)) + size / whole
    return weights
