"""A grammar as the parser takes it: compiling, the lexicon, cues and files."""
