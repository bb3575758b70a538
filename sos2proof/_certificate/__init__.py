"""The trusted part: certificates, counterexamples and their exact checks. Imports no search code."""
