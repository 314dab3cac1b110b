"""What `parse` adds to the parser's results, and how it writes them."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from phrasal.formats.json_text import json_line
from phrasal.formats.tables.writing import names_beside
from phrasal.records import BODY, Sentence
from phrasal.trees.parses import Parse
from phrasal.trees.tree import Tree, as_label, tag_set_of
from phrasal.trees.unbinarize import unbinarize

if TYPE_CHECKING:
    import polars as pl

_AS_THEY_ARE = ("id", "lemmas", "dialect", "part", "speaker")
_OF_A_WORD = ("form", "lemma", "tag", "features", "head", "relation")


def with_place(sentence: Sentence) -> Parse:
    """Its parse, with all that is known of where it came from."""
    document, shift = sentence.document, sentence.document.start
    known: dict[str, Any] = {
        "file": document.path and document.file,
        "offsets": [(shift + start, shift + end) for start, end in sentence.offsets]
        if shift
        else sentence.offsets,
        "row": document.row,
        "metadata": document.metadata.copy(),
        "text": sentence.original_text,
        "given_conllu": sentence.conllu,
    }
    if isinstance(document.text, str) and (end := sentence.char_end) is not None:
        known["runs_on"] = sentence.offsets[-1][1] == end and document.text[end : end + 1].isalnum()
    return Parse(**vars(sentence.parse) | known | {name: getattr(sentence, name) for name in _AS_THEY_ARE})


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
    if tag_set_of(parse.tree).has_dependencies:
        record["words"] = [{name: getattr(word, name) for name in _OF_A_WORD} for word in parse.words]
    if parse.offsets:
        record["offsets"] = parse.offsets
    if kbest > 1:
        trees = [] if is_empty else [parse, *parse.alternatives]
        record["kbest"] = [
            {"tree": str(each.tree), "score": each.score, "logprob": each.logprob} for each in trees
        ]
    return json_line(with_origin(record, parse, confidence=parse.confidence))


def as_frame(parses: Iterable[Parse]) -> "pl.DataFrame":
    """A row for each sentence that has tokens."""
    records = []
    for number, parse in enumerate(parses, 1):
        if parse.status != "empty":
            tokens, tree = " ".join(parse.tree.words()), str(parse.tree)
            record = {"sentence": number, "tokens": tokens, "tree": tree, "status": parse.status}
            record["confidence"] = parse.confidence
            if parse.offsets:
                record |= {"start": parse.offsets[0][0], "end": parse.offsets[-1][1]}
            records.append(with_origin(record, parse))
    return frame_of(
        records, {"sentence": int, "tokens": str, "tree": str, "status": str, "confidence": float}
    )


def frame_of(records: list[dict[str, Any]], columns_if_empty: dict[str, Any]) -> "pl.DataFrame":
    import polars as pl

    return (
        pl.DataFrame(records, infer_schema_length=None) if records else pl.DataFrame(schema=columns_if_empty)
    )


def with_origin(record: dict[str, Any], parse: Parse, **later: Any) -> dict[str, Any]:
    """Adds the file and the row that the sentence came from, `later`, and that row's other columns."""
    row, others = parse.row, parse.metadata
    origin = {name: value for name, value in (("file", parse.file), ("row", row)) if value is not None}
    said = {"part": None if parse.part == BODY else parse.part, "speaker": parse.speaker}
    record = record | origin | later | {name: value for name, value in said.items() if value}
    return record | {new: others[name] for name, new in names_beside(list(others), record).items()}
