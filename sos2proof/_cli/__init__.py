"""The `sos2proof` command."""
