"""The behaviour of Sekine and Collins' EVALB, traps included. It shares nothing with our own scorer."""
