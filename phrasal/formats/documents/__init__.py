"""Each module has `read(file)`, which gives the running text."""
