"""Exact algebra for the engines: Gröbner bases with derivations, quotient algebras and their roots."""
