"""Reads SMT-LIB 2 scripts over the reals and the integers.

The maintained parsers do not fit. Z3's and cvc5's come with a whole solver, which sos2proof should not need,
and pySMT's simplifies as it reads and sets no limit on what `let` expands to. None keeps the positions of
terms for later errors, and the syntax is only S-expressions.
"""

from .script import read_smtlib

__all__ = ["read_smtlib"]
