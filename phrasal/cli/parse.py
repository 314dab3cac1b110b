"""`phrasal-db parse`."""

from __future__ import annotations

import json
import sys
from collections import Counter
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option, Typer

from phrasal.cli.common import (
    DatabasePath,
    Decoder,
    Encoding,
    Exact,
    GrammarName,
    Prune,
    Threads,
    note,
    opened,
)
from phrasal.errors import require_at_least
from phrasal.parse.limits import MAX_LENGTH, MEMORY_LIMIT
from phrasal.progress import progress

if TYPE_CHECKING:
    from phrasal import Parse

app = Typer()


class ParseFormat(StrEnum):
    LINE = "line"
    JSONL = "jsonl"


@app.command()
def parse(
    database: DatabasePath,
    file: Annotated[
        str, Argument(metavar="[FILE]", help="One sentence a line. By default, standard input.")
    ] = "-",
    grammar: GrammarName = None,
    format: Annotated[ParseFormat, Option(help="How to print each tree.")] = ParseFormat.LINE,
    kbest: Annotated[int, Option(metavar="K", help="Give the K best distinct trees, with their scores.")] = 1,
    decoder: Decoder = None,
    exact: Exact = False,
    prune: Prune = None,
    threads: Threads = None,
    encoding: Encoding = None,
    max_length: Annotated[int, Option(metavar="N", help="A longer sentence gets a flat tree.")] = MAX_LENGTH,
    memory_limit: Annotated[
        int, Option(metavar="MB", help="The most that one thread's chart may take.")
    ] = MEMORY_LIMIT,
) -> None:
    """Parse sentences, and print a tree for each line."""
    from phrasal.treebank.sources import read_bursts

    require_at_least("kbest", kbest, 1)
    with opened(database) as db:
        parser = db.grammar(grammar).parser(
            decoder=decoder,
            exact=exact,
            prune=prune,
            threads=threads,
            max_length=max_length,
            memory_limit=memory_limit,
        )
    statuses: Counter[str] = Counter()
    # On a terminal the trees themselves show progress.
    with progress(not sys.stdout.isatty(), "sentences parsed") as report:
        for lines in read_bursts(file, encoding):
            for result in parser.parse_many(lines, kbest, detailed=format is ParseFormat.JSONL):
                print(_as_json(result, kbest) if format is ParseFormat.JSONL else _as_line(result, kbest))
                statuses[result.status] += 1
                report(statuses.total(), "")
            sys.stdout.flush()
    if fallbacks := {
        status: count for status, count in statuses.items() if status not in ("parsed", "empty")
    }:
        counts = ", ".join(f"{count} {status}" for status, count in fallbacks.items())
        note(f"{sum(fallbacks.values())} of {statuses.total()} sentences fell back: {counts}")


def _as_line(result: Parse, kbest: int) -> str:
    """With `kbest`, a line for each tree, its score before it, and then an empty line."""
    if result.status == "empty":
        return ""
    if kbest == 1:
        return str(result.tree)
    return "".join(
        f"{'' if each.score is None else f'{each.score:.4f}'}\t{each.tree}\n"
        for each in (result, *result.alternatives)
    )


def _as_json(result: Parse, kbest: int) -> str:
    is_empty = result.status == "empty"
    record: dict[str, Any] = {
        "tree": "" if is_empty else str(result.tree),
        "logprob": result.logprob,
        "status": result.status,
        "sentence_logprob": result.sentence_logprob,
        "tokens": result.tree.words(),
        "brackets": [
            {"label": node.label, "start": node.start, "end": node.end, "posterior": round(node.posterior, 6)}
            for node in result.brackets
        ],
    }
    if kbest > 1:
        trees = [] if is_empty else [result, *result.alternatives]
        record["kbest"] = [
            {"tree": str(each.tree), "score": each.score, "logprob": each.logprob} for each in trees
        ]
    return json.dumps(record, ensure_ascii=False)
