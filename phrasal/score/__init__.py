"""Scoring parses against gold trees."""

SAMPLES = 10_000  # draws of the bootstrap, by default
