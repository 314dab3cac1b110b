"""A pretrained encoder, and the small network on top of it that judges a grammar's brackets."""
