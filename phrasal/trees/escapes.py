"""Showing people the text of trees, in which a round bracket is written -LRB- or -RRB-."""

import polars as pl


def with_round_brackets(text: pl.Expr) -> pl.Expr:
    return text.str.replace_all("-LRB-", "(").str.replace_all("-RRB-", ")")
