"""Exact sum-of-squares certificates for polynomial inequalities, as Coq and Lean 4 proofs."""

__version__ = "0.1.0"
