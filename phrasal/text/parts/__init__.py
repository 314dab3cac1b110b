"""What in a text is not running prose. Each module finds one kind, and `marking` puts them together.

A rule needs more evidence than one word or sign. What is doubtful stays prose.
"""
