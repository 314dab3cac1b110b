"""Trees, their labels and heads, and the features of their nodes."""
