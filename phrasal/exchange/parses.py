"""What `parse` adds to the parser's results, and how it writes them."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import tee
from typing import Any

from phrasal.exchange.json_lines import json_line
from phrasal.exchange.sentences import Batch
from phrasal.parse.pipeline import Pipeline
from phrasal.parse.results import Parse, Span
from phrasal.treebank.tree import Tree, as_label
from phrasal.treebank.unbinarize import unbinarize


@dataclass(frozen=True)
class TextParse(Parse):
    """The parse of a sentence of raw text. `offsets` has the start and the end of each token."""

    offsets: list[Span] = field(default_factory=list)
    row: int | None = None  # of its text in a list of texts, from 0


def parse_batches(parser: Pipeline, batches: Iterable[Batch], kbest: int, detailed: bool) -> Iterator[Parse]:
    """Each parse with the place that its sentence came from."""
    for batch in batches:
        ahead, behind = tee(batch)
        parses = parser.stream((sentence.tokens for sentence in ahead), kbest, detailed)
        for parse, (_, file, offsets, row, entry, _, shift) in zip(parses, behind, strict=True):
            fields: dict[str, Any] = vars(parse) | {"file": file}
            if entry:
                fields |= {"id": entry.id, "lemmas": entry.lemmas, "dialect": entry.dialect}
            if offsets and shift:
                offsets = [(shift + start, shift + end) for start, end in offsets]
            yield Parse(**fields) if offsets is None else TextParse(**fields, offsets=offsets, row=row)


def with_categories(parse: Parse) -> Parse:
    """Put the learned categories in place of the labels. A fallback that has none keeps its labels."""
    if not parse.nodes:
        return parse
    nodes = (
        (None if node.intermediate else as_label(node.category or node.label), node.child_count)
        for node in parse.nodes
    )
    tree = unbinarize(nodes, parse.tree.words())
    return replace(parse, tree=tree, alternatives=list(map(with_categories, parse.alternatives)))


def as_brackets(parse: Parse, kbest: int, write: Callable[[Tree], str]) -> str:
    """With `kbest`, each tree has its score before it, and an empty line follows the last."""
    if parse.status == "empty":
        return ""
    if kbest == 1:
        return write(parse.tree)
    return "".join(
        f"{'' if each.score is None else f'{each.score:.4f}'}\t{write(each.tree)}\n"
        for each in (parse, *parse.alternatives)
    )


def as_json(parse: Parse, kbest: int) -> str:
    is_empty = parse.status == "empty"
    record: dict[str, Any] = {
        "tree": "" if is_empty else str(parse.tree),
        "logprob": parse.logprob,
        "status": parse.status,
        "sentence_logprob": parse.sentence_logprob,
        "tokens": parse.tree.words(),
        "brackets": [
            {"label": node.label, "start": node.start, "end": node.end, "posterior": round(node.posterior, 6)}
            for node in parse.brackets
        ],
    }
    if isinstance(parse, TextParse):
        record["offsets"] = parse.offsets
    if kbest > 1:
        trees = [] if is_empty else [parse, *parse.alternatives]
        record["kbest"] = [
            {"tree": str(each.tree), "score": each.score, "logprob": each.logprob} for each in trees
        ]
    return json_line(record | origin(parse))


def origin(parse: Parse) -> dict[str, Any]:
    """The file or the row that the sentence came from, if it has one."""
    known = {"file": parse.file, "row": parse.row if isinstance(parse, TextParse) else None}
    return {name: value for name, value in known.items() if value is not None}
