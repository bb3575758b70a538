"""What the tests that use Lean share."""

from conftest import ROOT

FOLDER = ROOT / "tests" / "lean"
STAND_IN_AXIOM = "the file rests on the axiom Real.has_roots"
"""The one complaint about a file that is right and uses the stand-in."""


def with_stand_in(text):
    """The file with the stand-in for Mathlib in the place of `import Mathlib`."""
    assert "import Mathlib\n" in text
    return text.replace("import Mathlib\n", (FOLDER / "MathlibStandIn.lean").read_text(encoding="utf-8"), 1)
