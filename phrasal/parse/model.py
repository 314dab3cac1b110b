"""Pickles of the first two releases look for these here."""

from phrasal.model.model import Arrays, Model

__all__ = ["Arrays", "Model"]
