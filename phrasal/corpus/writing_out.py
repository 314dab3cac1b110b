"""A stored corpus as CoNLL-U."""

from collections.abc import Iterator

from phrasal.formats.treebanks.conllu import read_entry
from phrasal.formats.treebanks.conllu_writing import Names, entry_of_words
from phrasal.formats.treebanks.universal import Translator
from phrasal.store.catalog import CorpusRecord
from phrasal.store.connection import Store
from phrasal.trees.brackets import parse_tree
from phrasal.trees.dependencies import words_of

_AT_ONCE = 5_000  # sentences


def as_conllu(store: Store, corpus: CorpusRecord) -> Iterator[str]:
    """A treebank of dependencies is as it was loaded, with its corrections."""
    names, translator, tag_set = Names(), Translator(), corpus.tag_set
    ((count,),) = store.rows("store/sentence_count", corpus=corpus.name)
    for start in range(0, count, _AT_ONCE):
        rows = store.rows("corpus/as_conllu", corpus=corpus.name, after=start, last=start + _AT_ONCE)
        if tag_set.has_dependencies and not corpus.is_parsed:
            yield from (f"{conllu}\n\n" for conllu, _, _ in rows)
            continue
        if tag_set.has_dependencies:
            entries = [read_entry(conllu) for conllu, _, _ in rows]
        else:
            words = [words_of(parse_tree(tree), tag_set) for _, tree, _ in rows]
            entries = list(map(entry_of_words, translator.translated(words, tag_set)))
        yield from (names.named(entry, None, row[2]) for entry, row in zip(entries, rows, strict=True))
