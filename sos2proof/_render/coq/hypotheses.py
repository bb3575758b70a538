"""From a statement's logic to named signs of polynomials, in a readable proof.

Once the goal is negated, `False` is what remains to be proved, and so no classical axiom is needed.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace

from ..._certificate.polynomials import content
from ..._certificate.proof import Choice, Entry, Fact
from ..._statement import syntax as s
from ..integral import primitive_entry, primitive_fact
from ..sorts import comparison_sort
from .casts import cast_to_reals
from .formulas import StatementPrinter, links
from .script import FieldPrinter, Script
from .terms import ATOM, POWER, Text, enclosed

_OPPOSITES: dict[s.Relation, s.Relation] = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "=": "!=", "!=": "="}
_WORDS = {"<": "lt", "<=": "le", ">": "gt", ">=": "ge"}
_DECISIONS: dict[s.Sort, str] = {"real": "R{}_dec", "int": "ZArith_dec.Z_{}_dec", "nat": "Compare_dec.{}_dec"}
_EQUALITY_DECISIONS: dict[s.Sort, str] = {
    "real": "Req_dec",
    "int": "Z.eq_decidable",
    "nat": "PeanoNat.Nat.eq_decidable",
}
_SIGNS = {"=": "{} = 0", "!=": "{} <> 0", ">=": "0 <= {}", ">": "0 < {}"}
# The lemmas that take a comparison, or its negation, to a = b, a <> b, a >= b or a > b.
_ORIENTING = {
    ("<=", True): "Rle_ge",
    ("<", False): "Rnot_lt_ge",
    (">", False): "Rnot_gt_ge",
    ("<=", False): "Rnot_le_gt",
    (">=", False): "Rnot_ge_gt",
}
_SUBTRACTING = {"=": "Rminus_diag_eq", "!=": "Rminus_eq_contra", ">=": "Rge_minus", ">": "Rgt_minus"}


@dataclass(frozen=True)
class Hypothesis:
    """`name` proves the formula, or its negation if not `holds`."""

    name: str
    formula: s.Formula
    holds: bool = True
    sort: s.Sort | None = None
    """The sort of its comparisons, where they do not have their own."""
    defines: s.Term | None = None


@dataclass(frozen=True)
class NamedFact:
    """`proof` gives the sign of `name`, which becomes a polynomial by unfolding `definitions` in order."""

    name: str
    proof: str
    definitions: tuple[str, ...]


def sign_condition(script: Script, fact: Fact, name: str) -> str:
    return script.real(_SIGNS[fact.sign].format(name))


def name_fact(script: Script, fact: Fact, text: Text, mentions: tuple[str, ...] = ()) -> NamedFact:
    """Define the fact's polynomial, with the paper's letters: h for an equation and g for the others."""
    name = script.define("h" if fact.sign == "=" else "g", text)
    return NamedFact(name, script.name(f"{name}_{'zero' if fact.sign == '=' else 'sign'}"), (name, *mentions))


class Context:
    """What is known at one place in the script. Only entries in `wanted` are written out."""

    def __init__(self, script: Script, wanted: Collection[Entry]) -> None:
        self._script = script
        self._wanted = wanted
        self.facts: dict[Fact, NamedFact] = {}
        self._choices: dict[Entry, Hypothesis] = {}

    def copy(self) -> Context:
        other = Context(self._script, self._wanted)
        other.facts, other._choices = dict(self.facts), dict(self._choices)
        return other

    def wants(self, entries: Sequence[Entry]) -> bool:
        new = (each for each in map(primitive_entry, entries) if each not in self.facts)
        return any(entry in self._wanted for entry in new)

    def fact(self, fact: Fact) -> NamedFact:
        """A fact that is not known gets a proof that fails: it is for Coq to reject a bad certificate."""
        if fact not in self.facts:
            named = self.facts[fact] = name_fact(self._script, fact, self._script.polynomial(fact.polynomial))
            condition = sign_condition(self._script, fact, named.name)
            self._script.write(f"assert ({named.proof} : {condition}) by assumption.")
        return self.facts[fact]

    def negate_goal(self, goal: s.Formula) -> Hypothesis | None:
        """Turn the goal into `False`, and return what may be assumed in exchange."""
        script = self._script
        if goal == s.Truth(False):
            return None
        name = script.fresh("H")
        match goal:
            case s.Comparison((left, right), (relation,)) if (
                comparison_sort(goal) == "real" and relation != "="
            ):
                opposite = _OPPOSITES[relation]
                turn = "" if relation == "!=" else f"apply Rnot_{_WORDS[opposite]}_{_WORDS[relation]}; "
                script.write(f"{turn}intro {name}.")
                return Hypothesis(name, s.compare(left, opposite, right))
        script.write(f"apply Decidable.dec_not_not; [exact {self._decision(goal, None)} | intro {name}].")
        return Hypothesis(name, goal, holds=False)

    def assume(self, hypothesis: Hypothesis, proof: str | None = None) -> None:
        """Take the hypothesis apart into facts and disjunctions. If it is new, `proof` proves it."""
        start, known = self._script.length, len(self.facts) + len(self._choices)
        if proof:
            self._script.write(f"pose proof {proof} as {hypothesis.name}.")
        self._take_apart(hypothesis)
        if len(self.facts) + len(self._choices) == known:
            self._script.erase_from(start)

    def _take_apart(self, hypothesis: Hypothesis) -> None:
        script, name = self._script, hypothesis.name
        hypothesis = _unabbreviated(hypothesis)
        match hypothesis.formula, hypothesis.holds:
            case s.Not(operand), True:
                self.assume(replace(hypothesis, formula=operand, holds=False))
            case s.Not(operand), False:
                inner = self._part(hypothesis, operand, True)
                script.write(f"apply {name}; intro {inner.name}.")
                self.assume(inner)
            case s.And(operands), True:
                parts = [self._part(hypothesis, operand, True) for operand in operands]
                script.write(f"destruct {name} as ({' & '.join(part.name for part in parts)}).")
                for part in parts:
                    self.assume(part)
            case s.Or(operands), False:
                for index, operand in enumerate(operands):
                    part = self._part(hypothesis, operand, False)
                    side = part.name if index == len(operands) - 1 else f"(or_introl {part.name})"
                    disjunction = "(or_intror " * index + side + ")" * index
                    self.assume(part, _contrapositive(part.name, name, disjunction))
            case s.Implies(premise, conclusion), False:
                first, second = (
                    self._part(hypothesis, premise, True),
                    self._part(hypothesis, conclusion, False),
                )
                script.write(f"apply {name}; intro {first.name}; exfalso.")
                self.assume(first)
                self.assume(second, _contrapositive(second.name, name, f"(fun _ => {second.name})"))
            case formula, holds:
                for entry in script.problem.entries_of(formula, holds):
                    if not self.wants([entry]):
                        continue
                    if isinstance(entry, Fact):
                        self._assume_comparison(hypothesis, entry)
                    else:
                        self._choices.setdefault(primitive_entry(entry), hypothesis)

    def cases(self, choice: Choice) -> Iterator[Context]:
        """The context of each alternative. The caller writes each one's proof before asking for the next."""
        script = self._script
        hypothesis = self._choices.get(choice)
        if hypothesis is None:
            script.write("assumption.")
            return
        name = hypothesis.name
        match hypothesis.formula:
            case s.Truth(value):
                script.write(f"exact ({name} Logic.I)." if value else f"exact {name}.")
            case s.Or(operands):
                parts = [self._part(hypothesis, operand, True) for operand in operands]
                pattern = "".join(f"[{part.name} | " for part in parts[:-1]) + parts[-1].name
                script.write(f"pose proof {name} as {pattern}{']' * (len(parts) - 1)}.")
                for part in parts:
                    yield from self._branch(part)
            case s.And(operands):
                yield from self._unless_all(hypothesis, operands[:-1], operands[-1])
            case s.Implies(premise, conclusion):
                yield from self._unless_all(hypothesis, (premise,), conclusion)

    def _unless_all(
        self, hypothesis: Hypothesis, conditions: Sequence[s.Formula], last: s.Formula
    ) -> Iterator[Context]:
        """A case for the failure of each condition, and then one in which they all hold."""
        script, names = self._script, []
        for condition in conditions:
            part = self._part(hypothesis, condition, False)
            script.write(f"enough ({part.name} : {_negation(script.printer, part)}).")
            yield from self._branch(part)
            script.write(f"intro {part.name}.")
            names.append(part.name)
        part = self._part(hypothesis, last, hypothesis.holds)
        if hypothesis.holds:
            script.write(f"pose proof ({hypothesis.name} {names[0]}) as {part.name}.")
        else:
            conjunction = "".join(f"(conj {each} " for each in names) + part.name + ")" * len(names)
            script.write(
                f"pose proof {_contrapositive(part.name, hypothesis.name, conjunction)} as {part.name}."
            )
        yield from self._branch(part)

    def _branch(self, hypothesis: Hypothesis) -> Iterator[Context]:
        with self._script.subproof():
            context = self.copy()
            context.assume(hypothesis)
            yield context

    def _part(self, whole: Hypothesis, formula: s.Formula, holds: bool) -> Hypothesis:
        return replace(whole, name=self._script.fresh("H"), formula=formula, holds=holds)

    def _assume_comparison(self, hypothesis: Hypothesis, fact: Fact) -> None:
        script, name, comparison, holds = self._script, hypothesis.name, hypothesis.formula, hypothesis.holds
        assert isinstance(comparison, s.Comparison) and hypothesis.sort
        (left, right), (relation,) = comparison.operands, comparison.relations
        if hypothesis.sort != "real":
            name = cast_to_reals(script, name, comparison, holds, hypothesis.sort)
        if (relation if holds else _OPPOSITES[relation]) in ("<", "<="):
            left, right = right, left
        subtracts = not (isinstance(right, s.Number) and right.digits == 0 and right.exponent == 0)
        difference = FieldPrinter(script.names, hypothesis.defines).text(
            s.Sum((left, right), ("-",)) if subtracts else left
        )
        lemmas = [
            "Rge_le" if fact.sign == ">=" else None,
            _SUBTRACTING[fact.sign] if subtracts else None,
            _ORIENTING.get((relation, holds)),
        ]
        # The user's own expression serves where `ring` can read it and it has the certificate's scale.
        scale, primitive = 1 / content(fact.polynomial), primitive_fact(fact)
        as_written = scale == 1 and "/" not in difference[0]
        text = difference if as_written else script.polynomial(primitive.polynomial)
        named = self.facts[primitive] = name_fact(script, primitive, text)
        script.fill_in(
            "fact",
            fact=named,
            sign=fact.sign,
            condition=sign_condition(script, fact, named.name),
            reasons=[*filter(None, lemmas), name],
            scale=scale,
            multiple=None if as_written else f"{scale}*{enclosed(difference, POWER)}",
        )

    def _decision(self, formula: s.Formula, sort: s.Sort | None) -> str:
        """A proof that the formula is decidable."""
        whole = _unabbreviated(Hypothesis("", formula, sort=sort))
        match whole.formula:
            case s.Comparison(_, (relation,)):
                assert whole.sort
                if relation == "=":
                    return f"({_EQUALITY_DECISIONS[whole.sort]} _ _)"
                lemma = _DECISIONS[whole.sort].format(_WORDS[relation])
                return f"({self._script.lemma('decidable')} _ ({lemma} _ _))"
            case s.Truth(value):
                return f"Decidable.dec_{value}"
            case s.Not(operand):
                return f"(Decidable.dec_not _ {self._decision(operand, whole.sort)})"
            case s.And(operands):
                connective = "and"
            case s.Or(operands):
                connective = "or"
            case s.Implies(premise, conclusion):
                connective, operands = "imp", (premise, conclusion)
        *others, last = (self._decision(operand, whole.sort) for operand in operands)
        return (
            "".join(f"(Decidable.dec_{connective} _ _ {each} " for each in others) + last + ")" * len(others)
        )


def _unabbreviated(hypothesis: Hypothesis) -> Hypothesis:
    """With what Coq's notations stand for in place of a membership, a chain or `!=`, and with their sort."""
    formula = hypothesis.formula
    if not isinstance(formula, s.Comparison | s.InInterval | s.InSet):
        return hypothesis
    sort = hypothesis.sort or comparison_sort(formula)
    if not isinstance(formula, s.Comparison):
        return _unabbreviated(replace(hypothesis, formula=s.without_membership(formula), sort=sort))
    if len(formula.relations) > 1:
        formula = s.And(tuple(links(formula)))
    elif formula.relations == ("!=",):
        formula = s.Not(s.Comparison(formula.operands, ("=",)))
    return replace(hypothesis, formula=formula, sort=sort)


def _contrapositive(name: str, negation: str, argument: str) -> str:
    """The proof of ~ P from one of ~ Q, where `argument` proves Q if `name` proves P."""
    return f"((fun {name} => {negation} {argument}) : ~ _)"


def _negation(printer: StatementPrinter, hypothesis: Hypothesis) -> str:
    return f"~ {printer.formula(hypothesis.formula, ATOM, hypothesis.sort)}"
