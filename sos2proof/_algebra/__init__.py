"""Exact algebra for the search: Gröbner bases with derivations, quotient algebras and roots."""
