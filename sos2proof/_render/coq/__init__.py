"""Certificates as Coq files."""

from .file import render_coq

__all__ = ["render_coq"]
