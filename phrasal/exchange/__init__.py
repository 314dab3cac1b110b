"""Sentences, parses and grammars in the forms that people and other tools have them in."""

MAX_ENTRIES = 500_000  # of an exported lexicon, by default
