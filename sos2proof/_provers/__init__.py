"""Finding, installing and running Coq and Lean."""
