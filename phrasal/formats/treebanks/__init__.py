"""Bracketed trees, and their dialects."""
