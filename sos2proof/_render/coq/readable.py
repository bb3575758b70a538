"""A proof that reads like mathematics: named polynomials, a `ring` identity and the signs of its terms."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from flint import fmpq

from ..._certificate.certificate import Certificate
from ..._certificate.polynomials import Polynomial
from ..._certificate.problem import Premise
from ..._certificate.proof import Cases, Claim, Entry, Ideal, Multiple, Proof, Refutation, Square
from ..._statement import syntax as s
from ..integral import ideal_scale, integral_proof
from .formulas import StatementPrinter
from .hypotheses import Context, Hypothesis, NamedFact, name_fact, sign_condition
from .script import FieldPrinter, Script
from .terms import APPLICATION, ATOM, NEGATIVE, PRODUCT, SUM, enclosed, numeral


def readable_proof(certificate: Certificate, printer: StatementPrinter) -> str:
    """The tactics that prove `printer.proposition()`, from the standard library's `Reals` alone."""
    proof = integral_proof(certificate.proof)
    script = Script(certificate.problem, printer)
    context = Context(script, set(_used_entries(proof)))
    statement = certificate.statement
    assumptions, goal = _assumptions_and_goal(statement)
    hypotheses = [Hypothesis(script.fresh("H"), assumption) for assumption in assumptions]
    introduced = [*(printer.names[each] for each in statement.variables), *(each.name for each in hypotheses)]
    if introduced:
        script.write(f"intros {' '.join(introduced)}.")
    negated_goal = context.negate_goal(goal)
    for atom in certificate.problem.atoms:
        script.write(f"pose ({script.names[atom]} := {script.real(_atom_text(script, atom))}).")
    for hypothesis in filter(None, [*hypotheses, negated_goal]):
        context.assume(hypothesis)
    for premise in certificate.premises:
        if premise.subject is not None and context.wants(premise.entries):
            context.assume(_general_truth(script, premise, premise.subject))
    _write_proof(script, context, proof)
    return script.finish()


def _assumptions_and_goal(statement: s.Statement) -> tuple[list[s.Formula], s.Formula]:
    """All that `intros` can assume, and the goal that is left."""
    assumptions, goal = list(statement.assumptions), statement.goal
    while isinstance(goal, s.Implies):
        assumptions.append(goal.premise)
        goal = goal.conclusion
    return ([*assumptions, goal.operand], s.Truth(False)) if isinstance(goal, s.Not) else (assumptions, goal)


def _used_entries(proof: Proof) -> Iterator[Entry]:
    for step in proof.steps:
        if isinstance(step, Ideal):
            yield from (multiple.equation for multiple in step.multiples)
        else:
            yield from _used_entries(step.proof)
    if isinstance(proof.ending, Cases):
        yield proof.ending.choice
        for branch in proof.ending.branches:
            yield from _used_entries(branch)
    else:
        yield from proof.ending.strict
        yield from (fact for block in proof.ending.blocks for fact in block.factors)
        yield from (multiple.equation for multiple in proof.ending.multiples)


def _atom_text(script: Script, atom: s.Term) -> str:
    if isinstance(atom, s.Call):
        return script.terms.call(atom)[0]
    assert isinstance(atom, s.Product)
    return f"/ {script.terms.term(atom.operands[1], APPLICATION)}"


def _general_truth(script: Script, premise: Premise, subject: s.Term) -> Hypothesis:
    """Prove a premise that is no assumption."""
    name = script.fresh("H")
    if premise.origin == "integer":
        script.write(f"pose proof ({script.lemma('gap')} {script.printer.value(subject, 'int')}) as {name}.")
        return Hypothesis(name, premise.formula, sort="int")
    if premise.origin == "natural":
        script.write(f"pose proof (Rle_ge _ _ (pos_INR {script.names[subject]})) as {name}.")
        return Hypothesis(name, premise.formula, sort="real")
    assert isinstance(subject, s.Call | s.Product)
    arguments = subject.arguments if isinstance(subject, s.Call) else subject.operands[1:]
    script.fill_in(
        "definition",
        name=name,
        function=subject.function if isinstance(subject, s.Call) else "inverse",
        formula=script.real(_definition_text(FieldPrinter(script.names, subject), premise.formula)),
        arguments=[script.real(script.terms.term(argument, ATOM)) for argument in arguments],
        of_literal=isinstance(arguments[0], s.Number),
    )
    return Hypothesis(name, premise.formula, sort="real", defines=subject)


def _definition_text(terms: FieldPrinter, formula: s.Formula) -> str:
    if isinstance(formula, s.Comparison):
        left, right = map(terms.term, formula.operands)
        return f"{left} {formula.relations[0].replace('!=', '<>')} {right}"
    assert isinstance(formula, s.And | s.Or)
    parts = (_definition_text(terms, operand) for operand in formula.operands)
    return " /\\ ".join(parts) if isinstance(formula, s.And) else "(" + " \\/ ".join(parts) + ")"


def _write_proof(script: Script, context: Context, proof: Proof) -> None:
    for step in proof.steps:
        named = name_fact(script, step.fact, script.polynomial(step.fact.polynomial))
        script.write(f"assert ({named.proof} : {sign_condition(script, step.fact, named.name)}).")
        with script.subproof():
            if isinstance(step, Ideal):
                _Identity(script, context.copy()).write_ideal(step, named)
            else:
                _write_claim(script, context.copy(), step, named)
        context.facts[step.fact] = named
    if isinstance(proof.ending, Refutation):
        _Identity(script, context).write_refutation(proof.ending)
        return
    branches = iter(proof.ending.branches)
    for case in context.cases(proof.ending.choice):
        _write_proof(script, case, next(branches, Proof((), Refutation(fmpq(1)))))


def _write_claim(script: Script, context: Context, claim: Claim, claimed: NamedFact) -> None:
    """Assume the opposite of the claim, and refute it."""
    name, sign, negation = script.fresh("H"), claim.fact.sign, claim.fact.negation()
    script.fill_in("claim", sign=sign, name=name)
    if sign in ("=", "!="):
        context.facts[negation] = NamedFact(claimed.name, name, claimed.definitions)
    else:
        named = name_fact(script, negation, (f"-{claimed.name}", NEGATIVE), claimed.definitions)
        lemma = "Ropp_0_gt_lt_contravar" if sign == ">=" else "Ropp_0_ge_le_contravar"
        condition = sign_condition(script, negation, named.name)
        script.write(f"assert ({named.proof} : {condition}) by exact ({lemma} _ {name}).")
        context.facts[negation] = named
    _write_proof(script, context, claim.proof)


class _Identity:
    """Names the parts of one identity, then proves it and draws its conclusion."""

    def __init__(self, script: Script, context: Context) -> None:
        self._script = script
        self._context = context
        self._sums: list[str] = []
        self._polynomials: list[str] = []
        self._hints: list[str] = []

    def write_ideal(self, step: Ideal, derived: NamedFact) -> None:
        scale = ideal_scale(step)
        self._polynomials += derived.definitions
        left = _product(scale, [derived.name])
        self._conclude("ideal", left, step.multiples, scale=None if scale == 1 else numeral(scale.p))

    def write_refutation(self, refutation: Refutation) -> None:
        script = self._script
        strict: list[str] = []
        weakened: list[str] = []
        for fact in refutation.strict:
            named = self._use(self._context.fact(fact))
            strict.append(f"Rsqr {named.name}" if fact.sign == "!=" else named.name)
            self._hints += ["Rmult_lt_0_compat", *(["Rsqr_pos_lt"] if fact.sign == "!=" else [])]
        summands = [_product(refutation.weight, strict)]
        for block in refutation.blocks:
            if not block.squares:
                continue
            factors = [self._use(self._context.fact(fact)) for fact in block.factors]
            weakened += (each.proof for each, f in zip(factors, block.factors, strict=True) if f.sign == ">")
            summands.append(_times(self._sum_of_squares(block.squares), [each.name for each in factors]))
            self._hints += ["Rplus_lt_le_0_compat", "Rmult_le_pos", "IZR_le", "Pos2Z.is_nonneg"]
        opposites = [Multiple(-each.cofactor, each.equation) for each in refutation.multiples]
        if any(fact.sign == "!=" for fact in refutation.strict):
            self._polynomials.append("Rsqr")
        self._conclude(
            "refutation",
            " + ".join(summands),
            opposites,
            signs=script.numbered("signs"),
            sums=self._sums,
            weakened=list(dict.fromkeys(weakened)),
            hints=list(dict.fromkeys([*self._hints, "IZR_lt", "Pos2Z.is_pos"])),
            depth=_depth(refutation),
        )

    def _conclude(self, template: str, left: str, multiples: Sequence[Multiple], **values: object) -> None:
        equations = [self._use(self._context.fact(multiple.equation)) for multiple in multiples]
        cofactors = [self._name("p", multiple.cofactor, PRODUCT) for multiple in multiples]
        products = (
            _times(cofactor, [each.name]) for cofactor, each in zip(cofactors, equations, strict=True)
        )
        self._script.fill_in(
            template,
            identity=self._script.numbered("identity"),
            left=left,
            right=" + ".join(products) or "0",
            definitions=[*self._sums, *_last_occurrences(self._polynomials)],
            equations=list(dict.fromkeys(equation.proof for equation in equations)),
            **values,
        )

    def _sum_of_squares(self, squares: Iterable[Square]) -> str:
        summands = []
        for square in squares:
            if square.weight == 0:
                continue
            if square.base.is_constant():
                summands.append(_product(square.weight * square.base.leading_coefficient() ** 2, []))
                continue
            summands.append(_product(square.weight, [f"{self._name('q', square.base, APPLICATION)}^2"]))
            self._hints.append(self._script.lemma("square"))
        if len(summands) == 1:
            return summands[0]
        self._hints.append("Rplus_le_le_0_compat")
        self._sums.append(self._script.define("s", (" + ".join(summands or ["1*0"]), SUM)))
        return self._sums[-1]

    def _name(self, letter: str, polynomial: Polynomial, level: int) -> str:
        """A name for the polynomial, unless it is a single term."""
        text = self._script.polynomial(polynomial)
        if len(polynomial) <= 1:
            return enclosed(text, level)
        self._polynomials.append(self._script.define(letter, text))
        return self._polynomials[-1]

    def _use(self, fact: NamedFact) -> NamedFact:
        self._polynomials += fact.definitions
        return fact


def _product(weight: fmpq, factors: Sequence[str]) -> str:
    return _times(numeral(weight.p), factors)


def _times(first: str, factors: Sequence[str]) -> str:
    return "*".join(factors if first == "1" and factors else [first, *factors])


def _last_occurrences(names: Sequence[str]) -> list[str]:
    """Each name once, and after every name whose definition mentions it."""
    return list(dict.fromkeys(reversed(names)))[::-1]


def _depth(refutation: Refutation) -> int:
    """A bound on the nesting of sign rules."""
    blocks = refutation.blocks
    within = max((len(block.squares) + len(block.factors) for block in blocks), default=0)
    return len(blocks) + max(within, len(refutation.strict)) + 4
