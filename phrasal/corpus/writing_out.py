"""A stored corpus as CoNLL-U."""

from collections.abc import Iterator, Sequence

from phrasal.formats.treebanks.conllu import Entry, read_entry
from phrasal.formats.treebanks.conllu_writing import Names, entry_in_text, entry_of_words
from phrasal.formats.treebanks.universal import Translator
from phrasal.store.catalog import CorpusRecord
from phrasal.store.connection import Store
from phrasal.text.aligning import offsets_in
from phrasal.trees.brackets import parse_tree
from phrasal.trees.dependencies import Word, words_of
from phrasal.trees.relations import as_form

_AT_ONCE = 5_000  # sentences


def as_conllu(store: Store, corpus: CorpusRecord) -> Iterator[str]:
    """A treebank of dependencies is as it was loaded, with its corrections."""
    names, translator, tag_set = Names(), Translator(), corpus.tag_set
    ((count,),) = store.rows("store/sentence_count", corpus=corpus.name)
    for start in range(0, count, _AT_ONCE):
        rows = store.rows("corpus/as_conllu", corpus=corpus.name, after=start, last=start + _AT_ONCE)
        if tag_set.has_dependencies and not corpus.is_parsed:
            yield from (f"{conllu}\n\n" for conllu, *_ in rows)
            continue
        if tag_set.has_dependencies:
            entries = [read_entry(conllu) for conllu, *_ in rows]
        else:
            words = [words_of(parse_tree(tree), tag_set) for _, tree, *_ in rows]
            translated = zip(translator.translated(words, tag_set), rows, strict=True)
            entries = [_entry_of(own, text, runs_on) for own, (*_, text, runs_on) in translated]
        yield from (names.named(entry, None, row[2]) for entry, row in zip(entries, rows, strict=True))


def _entry_of(words: Sequence[Word], text: str | None, runs_on: bool) -> Entry:
    if not text or not words:
        return entry_of_words(words)
    offsets = offsets_in(text, [as_form(word.form) for word in words])
    return entry_in_text(words, text[offsets[0][0] :], offsets, runs_on)
