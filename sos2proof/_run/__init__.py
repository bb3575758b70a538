"""Searches in child processes, and the checked answers that come of them."""
