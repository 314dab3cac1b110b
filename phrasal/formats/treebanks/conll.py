"""Reading and checking the sentences of CoNLL-U and CoNLL-X."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from phrasal.errors import PhrasalError, counted
from phrasal.formats.treebanks.columns import COLUMNS, DECLARATION, ID, Columns, cells_of
from phrasal.formats.treebanks.conllu import read_entry
from phrasal.interfaces import option
from phrasal.records import Document, Sentence
from phrasal.trees.dependencies import BLANK, tree_of
from phrasal.trees.relations import as_token
from phrasal.trees.tag_set import UNIVERSAL_TAGS

CONLLU, CONLLX = DIALECTS = ("conllu", "conllx")

_HEAD = COLUMNS.index("HEAD")
_ONLY_IN_CONLLU = re.compile(r"^(?:#|[0-9]+[-.][0-9]+\s)", re.MULTILINE)
_SAMPLE = 5_000  # characters


class Fault(PhrasalError):
    def __init__(self, line: int, message: str) -> None:
        super().__init__(f"{line}: {message}")


class Lines(NamedTuple):
    """Those of one sentence."""

    comments: list[str]
    rows: list[tuple[int, str]]  # each with its number in the file


def guess_dialect(text: str, columns: Columns) -> str:
    rows = [columns.in_order(cells_of(line, columns.fewest), 1) for line in text[:_SAMPLE].split("\n")[:-1]]
    has_own_tags = any(row[3] not in {*UNIVERSAL_TAGS, BLANK} for row in rows)
    return CONLLX if has_own_tags and not _ONLY_IN_CONLLU.search(text) else CONLLU


def split_sentences(text: str, first_line: int, columns: Columns, dropped: Counter[str]) -> Iterator[Lines]:
    """A blank line ends one, and so does a count that starts again. Comments go with the next word."""
    lines, comments, has_ids = Lines([], []), list[str](), columns.names[0] == "ID"
    for number, line in enumerate(text.split("\n"), first_line):
        is_blank = not line.strip() or (has_ids and line[:3].upper() == "ID\t")  # a spreadsheet's header
        if line.lstrip(" ").startswith("#") and (has_ids or line.count("\t") < columns.fewest - 1):
            comments.append(line.lstrip(" "))
            continue
        if lines.rows and (is_blank or (has_ids and _starts_again(line, lines.rows))):
            yield lines
            lines = Lines([], [])
        if not is_blank:
            lines.comments.extend(comments)
            lines.rows.append((number, line))
            comments = []
    if lines.rows:
        yield lines
    dropped["comments after the last sentence"] += len(comments)


def _starts_again(line: str, rows: list[tuple[int, str]]) -> bool:
    """A second word 1 that follows the first is only a slip."""
    return line.startswith(("1\t", "1 ", "1-")) and not rows[-1][1].startswith(("0.", "1-"))


def read_sentence(
    lines: Lines, document: Document, columns: Columns, dialect: str, needs_heads: bool
) -> Sentence:
    """Raises `Fault`. Words that lack all heads hang from the root, if that is allowed."""
    rows, places, heads = list[str](), list[int](), list[str]()
    covered = covering = 0  # the last word of the latest multiword token, and the line of that
    for number, line in lines.rows:
        cells = cells_of(line, columns.fewest)
        if len(cells) < columns.fewest and not re.fullmatch("[0-9]+[-.][0-9]+", cells[0]):
            raise Fault(
                number,
                f"found {counted(len(cells), 'column')}; expected {' '.join(columns.names)} "
                "with tabs between them, and _ for what is not known",
            )
        cells, due = columns.in_order(cells, len(heads) + 1), len(heads) + 1
        if not (parts := ID.fullmatch(cells[0])) or int(parts[1]) != due - (parts[2] == "."):
            raise Fault(
                number,
                f"found the ID {cells[0]!r} where word {due} is due; number the words from 1, in order",
            )
        if parts[2] == "-":
            if covered >= due or int(parts[3]) <= due:
                raise Fault(
                    number, f"the token {cells[0]} must cover two words or more, and no other token's"
                )
            covered, covering = int(parts[3]), number
        elif not parts[2]:
            places.append(number)
            heads.append(cells[_HEAD])
        rows.append("\t".join(cells))
    if not heads or covered > len(heads):
        raise Fault(
            covering or number, "the sentence ends before its words do; add them, or remove this line"
        )
    if needs_heads or any(head != BLANK for head in heads):
        _check_heads(heads, places, dialect)
    declaration = f"# global.columns = {' '.join(columns.order)}"
    comments = [
        declaration if columns.names is not COLUMNS and DECLARATION.match(each) else each
        for each in lines.comments
    ]
    entry = read_entry(written := "\n".join([*comments, *rows]))
    tokens = [as_token(word.form) for word in entry.words]
    sentence = Sentence(document, lines.rows[0][0], tokens, tree_of(entry.words), dialect=dialect)
    sentence.id, sentence.conllu = entry.comment("sent_id"), written
    return sentence


def _check_heads(written: list[str], places: list[int], dialect: str) -> None:
    for position, (head, line) in enumerate(zip(written, places, strict=True), 1):
        if not (head.isascii() and head.isdecimal()) or len(head) > 9 or int(head) > len(written):
            raise Fault(
                line,
                f"the head of word {position} is {head!r}; "
                f"expected the ID of a word, up to {len(written)}, or 0 for the root",
            )
    heads, reached_from = [0, *map(int, written)], [0] * (len(written) + 1)
    for start in range(1, len(heads)):
        word = start
        while word and not reached_from[word]:
            reached_from[word], word = start, heads[word]
        if word and reached_from[word] == start:
            cycle = [word]
            while heads[cycle[-1]] != word:
                cycle.append(heads[cycle[-1]])
            shown = " → ".join(map(str, [*cycle[:10], *["…"] * (len(cycle) > 10), word]))
            raise Fault(places[word - 1], f"the heads form a cycle, {shown}; give one of them another head")
    roots = [word for word in range(1, len(heads)) if not heads[word]]
    if len(roots) > 1 and dialect == CONLLU:
        raise Fault(
            places[roots[1] - 1],
            f"words {roots[0]} and {roots[1]} both have the head 0, and a sentence has one root; "
            f"attach one to the other, or use {option('dialect', CONLLX)}, which allows several",
        )
