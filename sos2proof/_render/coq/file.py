"""A whole Coq file: what it loads, the checker if a proof needs it, and the theorems."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ..._certificate.certificate import Attainment, Certificate, attainment_statement
from ..._certificate.proof import Proof
from ..._statement import syntax as s
from ..integral import integral_proof
from ..names import Namespace
from ..templates import render_template
from .checker import checker_files
from .cost import Style, choose_styles
from .formulas import StatementPrinter
from .identifiers import file_namespace
from .readable import readable_proof
from .reflective import certificate_module, reflective_proof

_WIDEST_STATEMENT = 120


@dataclass(frozen=True)
class _Theorem:
    heading: str
    proof: str
    data: str | None = None


def render_coq(
    certificates: Sequence[Certificate], *, library: bool = False, style: Style | None = None
) -> str:
    """A theorem for each certificate. Without `style`, each is proved in the way that compiles fastest."""
    namespace = file_namespace()
    names = namespace.assign([certificate.statement.name for certificate in certificates])
    proved = [each for certificate in certificates for each in _with_attainment(certificate)]
    proofs = [(certificate, integral_proof(certificate.proof)) for certificate in proved]
    styles = [style] * len(proofs) if style else choose_styles(proofs, library)
    plans = iter(zip(proofs, styles, strict=True))
    theorems = []
    for name, certificate in zip(names, certificates, strict=True):
        theorems.append(_theorem("Theorem", name, namespace, *next(plans)))
        if attainment := certificate.attainment:
            lemma = namespace.fresh(f"{name}_at_point")
            theorems.append(_theorem("Lemma", lemma, namespace, *next(plans)))
            attained = namespace.fresh(f"{name}_attained")
            theorems.append(_attained(attained, certificate.statement, attainment, lemma))
    checker = checker_files("machine" in styles) if set(styles) - {"readable"} else []
    problems = [certificate.problem for certificate in certificates]
    return render_template(
        "coq/file.v.j2",
        roots=any(isinstance(a, s.Call) and a.function == "sqrt" for each in problems for a in each.atoms),
        checker=checker,
        checker_libraries=list(dict.fromkeys(name for file in checker for name in file.libraries)),
        library=library,
        theorems=theorems,
    )


def _with_attainment(certificate: Certificate) -> list[Certificate]:
    return [certificate, certificate.attainment.certificate] if certificate.attainment else [certificate]


def _theorem(
    keyword: str, name: str, namespace: Namespace, source: tuple[Certificate, Proof], style: Style
) -> _Theorem:
    certificate, proof = source
    printer = StatementPrinter(certificate.statement)
    heading = _heading(keyword, name, printer.clauses())
    if style == "readable":
        return _Theorem(heading, readable_proof(certificate, printer))
    module = namespace.fresh(f"{name}_certificate")
    tactics = reflective_proof(printer, module, machine_words=style == "machine")
    return _Theorem(heading, tactics, certificate_module(certificate, proof, module))


def _attained(name: str, bound: s.Statement, attainment: Attainment, lemma: str) -> _Theorem:
    at_point = attainment_statement(bound, attainment.point)
    printer = StatementPrinter(at_point)
    witnesses = [
        printer.value(s.rational_term(value), variable.sort)
        for variable, value in zip(bound.variables, attainment.point, strict=True)
    ]
    proof = render_template("coq/attained.v.j2", witnesses=witnesses, lemma=lemma)
    return _Theorem(_heading("Theorem", name, printer.existence(at_point.goal)), proof)


def _heading(keyword: str, name: str, clauses: Sequence[str]) -> str:
    parts = [f"{keyword} {name} :", *clauses]
    fits = sum(len(part) + 1 for part in parts) <= _WIDEST_STATEMENT
    return (" " if fits else "\n  ").join(parts) + "."
