"""Pickles of the first two releases look for this here."""

from phrasal.api.parser import Parser

__all__ = ["Parser"]
