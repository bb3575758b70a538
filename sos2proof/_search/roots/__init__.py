"""The roots engine: a proof or a counterexample whenever the equations have finitely many solutions."""

from .decision import decide_finite
from .flatten import flattened
from .minimum import EmptySet, finite_minimum, is_less
from .putinar import NoPutinarForm, putinar_finite

__all__ = [
    "EmptySet",
    "NoPutinarForm",
    "decide_finite",
    "finite_minimum",
    "flattened",
    "is_less",
    "putinar_finite",
]
