"""Comparing groups of texts: who is compared, what is observed in each, and the tests."""
