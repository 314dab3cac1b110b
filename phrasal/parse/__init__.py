"""The parser: options, plans, threads and results."""
