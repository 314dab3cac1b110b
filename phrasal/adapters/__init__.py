"""Parses in the forms of other libraries."""
