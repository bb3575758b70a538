"""Finding Coq or Rocq, and having it check files. All is compiled in a temporary folder, from copies."""

from __future__ import annotations

import os
import re
import shutil
import subprocess
import tempfile
import time
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from .._errors import ProverError
from .coq_audit import AuditError, Auditor, Finding, find_hole
from .coq_sources import Project, Source, project_of
from .process import Children, in_parallel, run
from .report import Report

INSTALL_ADVICE = (
    "Install Coq 8.16 or later, or Rocq with its standard library: "
    "`apt-get install coq`, `brew install rocq` or `opam install rocq-prover`."
)
_LONGEST_MESSAGE = 1500


def describe_coq() -> str | None:
    """The version and the command, or None if there is no working Coq."""
    command = compiler()
    if command is None:
        return None
    version = re.search(r".*version \S+", run([*command, "--version"]).stdout)
    return f"{version[0]} ({' '.join(command)})" if version else None


def check_coq(
    paths: Sequence[Path], *, jobs: int = 1, audit: bool = True, contents: Mapping[Path, bytes] | None = None
) -> list[Report]:
    """A report for each file.

    Without `audit`, compiling is enough: holes and axioms pass. `contents` stand in for what files hold.
    """
    command = compiler()
    if command is None:
        raise ProverError(f"Coq is not installed: neither coqc nor rocq is on the PATH. {INSTALL_ADVICE}")
    located = list(map(_located, paths))
    drafts = {_located(path): content for path, content in (contents or {}).items()}
    with tempfile.TemporaryDirectory(prefix="sos2proof-") as scratch:
        builds = {
            origin: _Build(command, Project(origin, drafts), Path(scratch, str(number)))
            for number, origin in enumerate(dict.fromkeys(map(project_of, located)))
        }
        wanted = [builds[project_of(path)].add(path) for path in located]
        _compile_all(builds.values(), jobs)
        if audit:
            in_parallel(lambda children, build: build.audit(children), builds.values(), jobs)
    return [
        replace(build.reports[source], path=path) for path, (build, source) in zip(paths, wanted, strict=True)
    ]


def _located(path: Path) -> Path:
    """Only the folder is resolved: a link to a file has its own name and its own neighbours."""
    return path.parent.resolve() / path.name


def compiler() -> list[str] | None:
    """The first on the PATH, so that an opam switch with only `rocq` wins over the system's `coqc`."""
    for folder in os.get_exec_path():
        for name, *arguments in (["coqc"], ["rocq", "compile"]):
            if program := shutil.which(name, path=folder or "."):
                return [os.path.abspath(program), *arguments]
    return None


def _compile_all(builds: Iterable[_Build], jobs: int) -> None:
    while ready := [(build, source) for build in builds for source in build.ready()]:
        in_parallel(lambda children, job: job[0].compile(children, job[1]), ready, jobs)
    for build in builds:
        for source in build.requirements.keys() - build.reports.keys():
            build.reports[source] = Report(source.path, 0.0, "the files that it requires form a cycle")


class _Build:
    """The files of one project that are to be checked, with those that they require."""

    def __init__(self, command: Sequence[str], project: Project, folder: Path) -> None:
        self._command = command
        self._project = project
        self._folder = folder
        self._wanted: dict[Source, None] = {}
        self.requirements: dict[Source, list[Source]] = {}
        self.reports: dict[Source, Report] = {}
        self._roots = {binding: folder / f"root{number}" for number, binding in enumerate(project.bindings)}

    def add(self, path: Path) -> tuple[_Build, Source]:
        wanted = self._project.source(path)
        self._wanted[wanted] = None
        pending = [wanted]
        while pending:
            source = pending.pop()
            if source not in self.requirements:
                self.requirements[source] = self._project.required_by(source)
                pending += self.requirements[source]
                self._copy(source).parent.mkdir(parents=True, exist_ok=True)
                self._copy(source).write_bytes(source.content)
        return self, wanted

    def ready(self) -> list[Source]:
        return [
            source
            for source, required in self.requirements.items()
            if source not in self.reports and all(other in self.reports for other in required)
        ]

    def compile(self, children: Children, source: Source) -> None:
        start = time.monotonic()
        finding = self._failed_requirement(source)
        if finding is None:
            outcome = self._run(children, self._copy(source))
            finding = _error(source, outcome) if outcome.returncode else None
        self.reports[source] = Report(source.path, time.monotonic() - start)
        self._note(source, finding)

    def audit(self, children: Children) -> None:
        for source in self._accepted():
            self._note(source, find_hole(source))
        if sources := self._accepted():
            auditor = Auditor(partial(self._ask, children), {each.parts[-1] for each in self.requirements})
            for source, finding in auditor.audit(sources).items():
                self._note(source, finding)

    def _accepted(self) -> list[Source]:
        return [source for source in self._wanted if self.reports[source].failure is None]

    def _note(self, source: Source, finding: Finding | None) -> None:
        if finding:
            self.reports[source] = replace(
                self.reports[source], failure=finding.complaint, theorem=finding.theorem
            )

    def _failed_requirement(self, source: Source) -> Finding | None:
        for other in self.requirements[source]:
            if failure := self.reports[other].failure:
                return Finding(None, f"it requires {other.path.name}, which does not compile: {failure}")
        return None

    def _ask(self, children: Children, script: str) -> str:
        file = self._folder / "Audit.v"
        file.write_text(script, encoding="utf-8")
        outcome = self._run(children, file)
        if outcome.returncode:
            raise AuditError(_message(outcome))
        return outcome.stdout

    def _copy(self, source: Source) -> Path:
        return self._roots[source.binding].joinpath(*source.parts[:-1], f"{source.parts[-1]}.v")

    def _run(self, children: Children, file: Path) -> subprocess.CompletedProcess[str]:
        flags = ["-q", "-noglob"]
        for binding, root in self._roots.items():
            # A folder without sources may hold a library that is compiled already.
            folder = root if root.is_dir() or self._project.has_sources(binding) else binding.folder
            if folder.is_dir():
                flags += [binding.flag, str(folder), ".".join(binding.prefix)]
        # A folder of its own, because tactics keep their caches in the working directory.
        with tempfile.TemporaryDirectory(dir=self._folder) as working:
            return children.run([*self._command, *flags, file], cwd=Path(working))


def _error(source: Source, outcome: subprocess.CompletedProcess[str]) -> Finding:
    place = re.search(r'^File "[^\n]*", line (\d+)[^\n]*\n(?=Error)', outcome.stderr, re.MULTILINE)
    if place is None:
        return Finding(None, _message(outcome))
    return Finding(source.declaration_at(int(place[1])), f"line {place[1]}: {_message(outcome)}")


def _message(outcome: subprocess.CompletedProcess[str]) -> str:
    """Coq's error without the warnings before it, and without the middle of a long term."""
    text = re.split(r"^Error:", outcome.stderr, maxsplit=1, flags=re.MULTILINE)[-1].strip()
    if len(text) > _LONGEST_MESSAGE:
        text = f"{text[: _LONGEST_MESSAGE // 2]} […] {text[-_LONGEST_MESSAGE // 2 :]}"
    code = outcome.returncode
    return text or (f"Coq was ended by signal {-code}" if code < 0 else f"Coq exited with code {code}")
