"""Measures sos2proof and its peers, and writes the tables of `docs/benchmarks.md`."""
