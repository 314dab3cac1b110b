"""Trees damaged as careless writers would type them, in ways that leave the right tree known.

Foster, Wagner and van Genabith (2008), Adapting a WSJ-trained parser to grammatically noisy text.
"""
