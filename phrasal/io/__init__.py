"""Finding files, decoding them, and writing them whole."""
