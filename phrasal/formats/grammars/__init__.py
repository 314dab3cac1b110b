"""Importing and exporting grammars."""

MAX_ENTRIES = 500_000  # of an exported lexicon, by default
