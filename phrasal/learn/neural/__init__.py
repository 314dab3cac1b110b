"""`learn neural`: a small network on a frozen encoder, which judges a grammar's brackets."""
