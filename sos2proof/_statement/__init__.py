"""Statements as the user wrote them, and one reader for each input format."""
