"""Certificates as Coq, Lean, text and LaTeX."""
