"""Tokens, sentences and the words of multiword tokens, found by cues from a treebank's own text."""
