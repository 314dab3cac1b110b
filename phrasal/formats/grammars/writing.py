"""Writing a PCFG for other tools."""

import json
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack
from io import BytesIO

import numpy as np
import polars as pl

from phrasal.formats.grammars.nltk_text import SYMBOL_MARK
from phrasal.formats.grammars.pcfg import Pcfg
from phrasal.io.writing import written_whole

Files = Mapping[str, Iterable[str | bytes]]  # the contents, for each ending of the output's name


def as_nltk(pcfg: Pcfg) -> Files:
    return {"": _nltk_lines(pcfg)}


def as_bitpar(pcfg: Pcfg) -> Files:
    """BitPar and LoPar take frequencies, and divide each by its symbol's total."""
    symbols = pcfg.symbols

    def frequency(lhs: int, probability: float) -> str:
        return _decimal(probability * symbols[lhs].frequency)

    rules = (
        f"{frequency(lhs, probability)} {' '.join(symbols[each].name for each in (lhs, *rhs))}\n"
        for lhs, rhs, probability in pcfg.rules.iter_rows()
    )
    lexicon = (
        word + "".join(f"\t{symbols[t].name} {frequency(t, p)}" for t, p in zip(tags, ps, strict=True)) + "\n"
        for word, tags, ps in pcfg.entries.group_by("word").agg("lhs", "probability").sort("word").iter_rows()
    )
    return {".gram": rules, ".lex": lexicon, ".start": [f"{symbols[pcfg.start].name} 1\n"]}


def as_parquet(pcfg: Pcfg) -> Files:
    symbols = pl.DataFrame(pcfg.symbols, orient="row")
    names = dict(enumerate(symbols["name"]))
    rows = pl.concat([pcfg.rules, pcfg.entries], how="diagonal")
    table = (
        symbols[rows["lhs"]]
        .select(lhs="name", label="label", intermediate="hidden")
        .hstack(
            rows.select(
                (pl.col("lhs") == pcfg.start).alias("start"),
                pl.col("rhs").list.eval(pl.element().replace_strict(names)),
                "word",
                pl.col("probability").cast(float),
            )
        )
    )
    table.write_parquet(buffer := BytesIO())
    return {"": [buffer.getvalue()]}


FORMATS = {"nltk": as_nltk, "bitpar": as_bitpar, "parquet": as_parquet}


def write_files(files: Files, output: str) -> None:
    """Files take their names only once all are whole, so a failure spares those that were there."""
    with ExitStack() as drafts:
        for ending, contents in files.items():
            drafts.enter_context(written_whole(output + ending)).writelines(_encoded(contents))


def _encoded(contents: Iterable[str | bytes]) -> Iterator[bytes]:
    return (each.encode() if isinstance(each, str) else each for each in contents)


def _nltk_lines(pcfg: Pcfg) -> Iterator[str]:
    names = [symbol.name for symbol in pcfg.symbols]
    yield f"%start {names[pcfg.start]}\n"
    for lhs, rhs, probability in pcfg.rules.iter_rows():
        yield f"{names[lhs]} -> {' '.join(names[each] for each in rhs)} [{_decimal(min(probability, 1))}]\n"
    for lhs, word, probability in pcfg.entries.iter_rows():
        yield f"{names[lhs]} -> {_quoted(word)} [{_decimal(min(probability, 1))}]\n"
    yield "# For `phrasal-db import`: each symbol, its label, whether trees hide it, and its frequency.\n"
    for symbol in pcfg.symbols:
        yield f"{SYMBOL_MARK} {json.dumps(symbol)}\n"


def _quoted(word: str) -> str:
    """NLTK has no escapes, so a word with both kinds of quote gets the Penn Treebank's '' for each \"."""
    return f"'{word}'" if "'" not in word else '"' + word.replace('"', "''") + '"'


def _decimal(number: float) -> str:
    """Every digit of the parser's own number, with no exponent: NLTK reads none."""
    return np.format_float_positional(np.float32(number), trim="0")
