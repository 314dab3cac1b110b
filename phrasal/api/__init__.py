"""The Python interface, one topic a file. Each command of `phrasal-db` calls the method of the same name."""
