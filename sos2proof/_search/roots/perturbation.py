"""The paper's perturbation lemma: subtract θ²·g so as to become positive at the roots where g < 0."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from flint import arb, arb_mat, ctx, fmpq

from ..._certificate.polynomials import Polynomial, support
from ..._certificate.proof import Square
from .samples import Imprecise, Samples, exponent, fewest_bits, largest, rounded, solved


def multiplier(samples: Samples, target: Polynomial, inequality: Polynomial) -> Square | None:
    """A square σ, of low degree if possible, with target − σ·inequality > 0 at each real root where
    target > 0 or inequality < 0. None if σ = 0 will do."""
    fit = _Fit(samples, samples.real_values(target), samples.real_values(inequality))
    if not fit.lacking:
        return None
    for indices in _supports(samples, inequality):
        if square := fit.square_over(indices):
            return square
    raise Imprecise


def _supports(samples: Samples, inequality: Polynomial) -> Iterator[list[int]]:
    """Growing sets of monomials: in each degree, those in the inequality's unknowns and then all."""
    monomials = samples.spectrum.reduced.monomials
    own = support(inequality)
    tried = []
    for degree in range(sum(monomials[-1]) + 1):
        every = [monomial for monomial in monomials if sum(monomial) <= degree]
        for chosen in ([m for m in every if sum(m[position] for position in own) == sum(m)], every):
            if chosen not in tried:
                tried.append(chosen)
                yield [samples.quotient.indices[monomial] for monomial in chosen]


class _Fit:
    """θ has to be large at the `lacking` roots, and small at the `threatened` ones."""

    def __init__(self, samples: Samples, target: list[arb], inequality: list[arb]) -> None:
        self.samples = samples
        self.target = target
        self.inequality = inequality
        roots = range(len(target))
        self.lacking = [root for root in roots if inequality[root] < 0 and not target[root] > 0]
        self.threatened = [root for root in roots if inequality[root] > 0 and target[root] > 0]
        sizes = sorted(abs(value.mid()) for value in target if not value.contains(0))
        self.margin = sizes[len(sizes) // 4] if sizes else arb(1)

    def square_over(self, indices: Sequence[int]) -> Square | None:
        quotient, count = self.samples.quotient, self.samples.real_count
        quotient.work.spend(100 + 2 * count * len(indices) + count * len(indices) ** 2 // 8)
        columns = [[value.real for value in self.samples.monomials[index][:count]] for index in indices]
        evaluation = arb_mat(columns).transpose()
        ideal = self._least_squares(columns) if len(indices) > 1 else [arb(1)]
        top = largest(map(abs, ideal))

        def weight(coefficients: Sequence[arb | fmpq]) -> fmpq | None:
            quotient.work.spend(30 + 5 * count + count * len(indices) // 8)
            values = (evaluation * arb_mat(len(indices), 1, coefficients)).entries()
            return self._weight(values, slack=fmpq(1) if len(indices) == 1 else fmpq(5, 4))

        def rounding(bits: int) -> list[fmpq]:
            return [rounded(coefficient / top, bits) for coefficient in ideal]

        if top == 0 or weight(ideal) is None:
            return None
        bits = fewest_bits(0, lambda bits: weight(rounding(bits)) is not None)
        if bits is None or (found := weight(rounding(bits))) is None:
            return None
        monomials = (quotient.monomials[index] for index in indices)
        return Square(found, quotient.ring.from_dict(dict(zip(monomials, rounding(bits), strict=True))))

    def _least_squares(self, columns: Sequence[Sequence[arb]]) -> list[arb]:
        """Aims at θ²·|g| = |target| + margin at the lacking roots, and at θ = 0 at the threatened ones."""
        scales = {root: self.inequality[root] / self.target[root] for root in self.threatened}
        for root in self.lacking:
            scales[root] = -self.inequality[root] / (abs(self.target[root]) + self.margin)
        roots = [(root, scale.mid().sqrt()) for root, scale in scales.items()]
        design = arb_mat([[column[root] * scale for root, scale in roots] for column in columns]).mid()
        normal = design * design.transpose()
        # A faint ridge picks a small solution when there are many.
        ridge = arb(2) ** -(ctx.prec // 2)
        for index in range(len(columns)):
            normal[index, index] += ridge * (normal[index, index] + ridge)
        wanted = arb_mat(len(roots), 1, [0] * len(self.threatened) + [1] * len(self.lacking))
        return solved(normal, design * wanted).entries()

    def _weight(self, values: Sequence[arb], slack: fmpq) -> fmpq | None:
        """A short weight for θ² that is well inside the interval of those that work."""
        if any(values[root].contains(0) for root in self.lacking):
            return None
        products = [value * value * other for value, other in zip(values, self.inequality, strict=True)]
        low = largest(self.target[root] / products[root] for root in self.lacking)
        high = largest((3 * self.target[root] - 2 * self.margin) / products[root] for root in self.lacking)
        strain = largest(products[root].upper() / self.target[root] for root in self.threatened)
        if strain * high > 1:
            high = 1 / strain
        if not high > low * slack * (1 + arb(2) ** -(ctx.prec // 2)):
            return None
        return rounded((low + high) / 2, 1 - exponent(high - low))
