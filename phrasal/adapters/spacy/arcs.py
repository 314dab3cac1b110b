"""Giving spaCy's tokens the heads, relations and other columns that a grammar of dependencies finds."""

from collections.abc import Iterable, Sequence
from itertools import accumulate, groupby, pairwise
from typing import Any

import numpy as np
from spacy.tokens import Doc

from phrasal.records import Document
from phrasal.text.tokenizer import Tokenizer
from phrasal.trees.dependencies import ANY_RELATION, BLANK, Word
from phrasal.trees.parses import Span
from phrasal.trees.relations import INNER_SPACE
from phrasal.trees.tag_set import UNIVERSAL_TAGS

_ROOT, _SPACE, _TAG_OF_SPACE = "ROOT", "SPACE", "_SP"  # as spaCy's own components spell them


def multiword_tokens(tokenizer: Tokenizer, text: str) -> dict[Span, list[str]]:
    """The words of each. The grammar knows French `du` only as `de` and `le`, and spaCy does not cut it."""
    found = {}
    for sentence in tokenizer.sentences(Document(text=text, is_verbatim=True, has_markup=False)):
        for span, pairs in groupby(zip(sentence.offsets, sentence.tokens, strict=True), lambda pair: pair[0]):
            if len(words := [str(word) for _, word in pairs]) > 1:
                found[span] = words
    return found


def one_for_each_token(words: Sequence[Word], sizes: Sequence[int]) -> list[Word]:
    """A token of several words stands for the one that is nearest to the root, so that no cycle arises."""

    def depth(at: int) -> int:
        count = 0
        while (at := words[at].head - 1) >= 0:
            count += 1
        return count

    token_of = [0, *(token for token, size in enumerate(sizes, 1) for _ in range(size))]
    stretches = pairwise(accumulate(sizes, initial=0))
    chosen = (
        words[start if end - start == 1 else min(range(start, end), key=depth)] for start, end in stretches
    )
    return [word._replace(head=token_of[word.head]) for word in chosen]


def set_arcs(doc: Doc, sentences: Iterable[tuple[range, Sequence[int], Sequence[Word]]]) -> None:
    """Each sentence is its tokens, those of them that are not white space, and a word for each of those."""
    arcs, analysed = [], dict[int, Word]()
    for tokens, positions, words in sentences:
        analysed.update(zip(positions, words, strict=True))
        latest = positions[0] if positions else tokens[0]  # white space hangs from the word before it
        for at in tokens:
            if word := analysed.get(at):
                latest, head, relation = at, positions[word.head - 1] if word.head else at, word.relation
            else:
                head, relation = latest, ANY_RELATION
            arcs.append(((head - at) % 2**64, doc.vocab.strings.add(_ROOT if head == at else relation)))
    table: Any = np.array(arcs, np.uint64)
    doc.from_array(["HEAD", "DEP"], table)  # setting one head at a time would redraw the sentences after each
    has_features = any(word.features != BLANK for word in analysed.values())
    for token in doc:
        if word := analysed.get(token.i):
            _set_columns(token, word, has_features)
        else:
            token.pos_, token.tag_ = _SPACE, _TAG_OF_SPACE


def _set_columns(token: Any, word: Word, has_features: bool) -> None:
    """What the grammar does not know stays as it is."""
    token.tag_ = word.tag if word.own_tag == BLANK else word.own_tag
    if word.tag in UNIVERSAL_TAGS:
        token.pos_ = word.tag
    if word.lemma != BLANK:
        token.lemma_ = word.lemma.replace(INNER_SPACE, " ")
    if has_features:  # spaCy has no place for one without a name, as CoNLL-X may have
        token.set_morph("|".join(each for each in word.features.split("|") if each.count("=") == 1))
