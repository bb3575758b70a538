"""The time and memory of one command."""

from __future__ import annotations

import json
import os
import signal
import subprocess
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from sos2proof._run.child import ONE_THREAD

_STOPWATCH = (sys.executable, "-I", "-S", Path(__file__).with_name("stopwatch.py"))


@dataclass(frozen=True)
class Cost:
    """`code` is None past the time limit. `megabytes` is the peak of the command's largest process."""

    code: int | None
    seconds: float
    cpu_seconds: float
    megabytes: float


@dataclass(frozen=True)
class Run:
    cost: Cost
    output: str
    errors: str


@contextmanager
def scratch() -> Iterator[Path]:
    with TemporaryDirectory(prefix="sos2proof-benchmark-") as folder:
        yield Path(folder)


def measure(command: Sequence[str | Path], folder: Path, limit: float) -> Run:
    """Run the command in the folder. None of its processes and temporary files outlives the call."""
    with scratch() as temporary:
        streams = temporary / "streams"
        watch = subprocess.run(
            [*_STOPWATCH, str(limit), streams, *command],
            cwd=folder,
            env={**os.environ, **ONE_THREAD, "TMPDIR": str(temporary)},
            stdout=subprocess.PIPE,
        )
        if watch.returncode == 128 + signal.SIGINT:
            raise KeyboardInterrupt
        watch.check_returncode()
        output, errors = (streams.with_suffix(end).read_text("utf-8", "replace") for end in (".out", ".err"))
        return Run(Cost(*json.loads(watch.stdout)), output, errors)


def progress(line: str) -> None:
    print(line, file=sys.stderr, flush=True)
