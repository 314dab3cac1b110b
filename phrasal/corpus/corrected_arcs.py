"""A correction of a sentence of dependencies: as rows of CoNLL-U, or as a tree in brackets."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from phrasal.errors import PhrasalError
from phrasal.formats.treebanks.columns import Columns
from phrasal.formats.treebanks.conll import CONLLU, CONLLX, Fault, Lines, read_sentence, split_sentences
from phrasal.formats.treebanks.conllu import read_entry
from phrasal.records import Document, Sentence
from phrasal.trees.dependencies import tree_of, words_of
from phrasal.trees.tag_set import OF_DEPENDENCIES
from phrasal.trees.tree import Tree


def rows_of(conllu: str) -> str:
    return "\n".join(line for line in conllu.split("\n") if not line.startswith("#"))


def split_rows(text: str, columns: Columns) -> Iterator[Lines]:
    return split_sentences(text, 1, columns, Counter())


def with_rows(current: Sentence, lines: Lines, columns: Columns, file: str) -> Sentence:
    """The stored comments stay, since those of the file are ours."""
    dialect = CONLLX if len(current.tree.children) > 1 and current.original_text is None else CONLLU
    try:
        read = read_sentence(lines._replace(comments=[]), Document(file), columns, dialect, needs_heads=True)
    except Fault as fault:
        raise PhrasalError(f"{file}:{str(fault).partition(', or use ')[0]}") from None
    comments = read_entry(current.conllu or "").comments
    return replace(current, tree=read.tree, conllu="\n".join([*comments, read.conllu or ""]))


def with_own_comments(piece: Sentence, position: int) -> Sentence:
    """After a split or a join. It has the comments of a sentence, and begins at `position` in that."""
    entry, comments = read_entry(piece.conllu or ""), []
    for line in entry.comments:
        if re.match(r"#\s*text\s*=", line):
            comments.append(f"# text = {entry.text}")
        elif not position:
            comments.append(line)
        elif re.match(r"#\s*sent_id\s*=", line):
            comments.append(f"{line.rstrip()}-{position + 1}")
    return replace(piece, conllu="\n".join([*comments, rows_of(piece.conllu or "")]))


def with_tree(current: Sentence, tree: Tree) -> Sentence:
    """Only tags, heads and relations change. The tree has the sentence's words."""
    arcs, lines = iter(words_of(tree, OF_DEPENDENCIES)), (current.conllu or "").split("\n")
    for at, cells in enumerate(line.split("\t") for line in lines):
        if cells[0].isdecimal():
            word = next(arcs)
            cells[3], cells[6], cells[7] = word.tag, str(word.head), word.relation
            lines[at] = "\t".join(cells)
    return replace(current, tree=tree_of(read_entry(conllu := "\n".join(lines)).words), conllu=conllu)
