"""Storing documents and their sentences: adding, replacing, resuming and correcting."""
