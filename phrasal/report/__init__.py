"""Grammars and parses, set out for people to read."""
