"""Proves the admitted lemmas of a user's own Coq or Lean file."""
