"""Reads SMT-LIB 2 scripts over the reals and the integers.

No maintained parser fits. Z3's and cvc5's come with a whole solver, which sos2proof should not need. pySMT's
rewrites as it reads (`x/2 > -3` becomes `-3 < x*(1/2)`), keeps no positions for later errors, lacks `to_int`,
and takes a tenth of a second to import. The syntax is only S-expressions; the work is in the translation.
"""

from .script import read_smtlib

__all__ = ["read_smtlib"]
