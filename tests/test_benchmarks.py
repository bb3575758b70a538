"""The benchmark harness reports the right verdicts. It needs Coq, and none of the other peers."""

import json
import subprocess
import sys

from conftest import ROOT


def test_comparison_on_two_problems(write, tmp_path):
    true = write("tiny/true.sos", "# expect: proved\nassume x >= 1\nprove x^2 >= x/2\n")
    false = write("tiny/false.sos", "# expect: false\nprove x^2 >= x\n")
    page = write("page.md", "Before.\n<!-- begin compare -->\nStale.\n<!-- end compare -->\nAfter.\n")

    def compare(*arguments):
        command = [sys.executable, "-m", "benchmarks", "compare", "--page", page, "--results", tmp_path]
        return subprocess.run([*command, *arguments], cwd=ROOT, stdout=subprocess.DEVNULL).returncode

    def verdicts(name):
        results = json.loads((tmp_path / "compare.json").read_text())["rows"][name]["results"]
        return {tool: result["verdict"] for tool, result in results.items()}

    assert compare(true.parent, "--peer-limit", "120") == 0
    proved, refuted = verdicts("tiny/true"), verdicts("tiny/false")
    assert (proved["sos2proof"], proved["nra"], refuted["sos2proof"]) == ("proved", "proved", "false")
    assert {proved["psatz"], proved["z3"]} <= {"proved", "not installed"}
    assert refuted["z3"] in ("false", "not installed")
    text = page.read_text(encoding="utf-8")
    assert text.startswith("Before.\n") and text.endswith("\nAfter.\n") and "Stale" not in text
    assert "| tiny | 2 | 2 | 1 |" in text and str(tmp_path) not in text

    assert compare("--redraw") == 0
    assert page.read_text(encoding="utf-8") == text

    false.write_text("# expect: proved\nprove x^2 >= x\n")
    assert compare(false, "--only", "sos2proof") == 1
    assert "`tiny/false` (sos2proof: wrong answer)" in page.read_text(encoding="utf-8")
    assert verdicts("tiny/true") == proved
