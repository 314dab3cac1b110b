"""The words of bracketed trees, in terms that CoNLL-U allows."""

import re
from collections.abc import Sequence
from functools import cached_property

from phrasal.store.english_lemmas import EnglishLemmas
from phrasal.trees.dependencies import ANY_RELATION, ANY_TAG, BLANK, ROOT_RELATION, Word
from phrasal.trees.tag_set import UNIVERSAL_TAGS, TagSet

# What a tag of the Penn Treebank says by itself.
_PENN = {
    tag: (universal, features)
    for tags, universal, features in [
        ("CC", "CCONJ", BLANK),
        ("CD", "NUM", "NumType=Card"),
        ("DT PDT", "DET", BLANK),
        ("EX WDT WP", "PRON", BLANK),
        ("FW", "X", "Foreign=Yes"),
        ("IN RP", "ADP", BLANK),
        ("JJ AFX", "ADJ", "Degree=Pos"),
        ("JJR", "ADJ", "Degree=Cmp"),
        ("JJS", "ADJ", "Degree=Sup"),
        ("LS ADD GW XX", "X", BLANK),
        ("MD", "AUX", "VerbForm=Fin"),
        ("NN", "NOUN", "Number=Sing"),
        ("NNS", "NOUN", "Number=Plur"),
        ("NNP", "PROPN", "Number=Sing"),
        ("NNPS", "PROPN", "Number=Plur"),
        ("POS TO", "PART", BLANK),
        ("PRP", "PRON", "PronType=Prs"),
        ("PRP$", "PRON", "Poss=Yes|PronType=Prs"),
        ("WP$", "PRON", "Poss=Yes"),
        ("RB WRB", "ADV", BLANK),
        ("RBR", "ADV", "Degree=Cmp"),
        ("RBS", "ADV", "Degree=Sup"),
        ("SYM $ #", "SYM", BLANK),
        ("HYPH NFP", "PUNCT", BLANK),
        ("UH", "INTJ", BLANK),
        ("VB", "VERB", "VerbForm=Inf"),
        ("VBD", "VERB", "Tense=Past|VerbForm=Fin"),
        ("VBG", "VERB", "VerbForm=Ger"),
        ("VBN", "VERB", "Tense=Past|VerbForm=Part"),
        ("VBP", "VERB", "Tense=Pres|VerbForm=Fin"),
        ("VBZ", "VERB", "Number=Sing|Person=3|Tense=Pres|VerbForm=Fin"),
    ]
    for tag in tags.split()
}
_NO_LETTERS = re.compile("[^a-z]+")


class Translator:
    """Lemmas and features are English ones, so they are given only while the tags are Penn's."""

    def __init__(self) -> None:
        self._words = self._in_penn = 0

    @cached_property
    def _lemmas(self) -> EnglishLemmas:
        return EnglishLemmas()

    def translated(self, sentences: Sequence[Sequence[Word]], tag_set: TagSet) -> list[list[Word]]:
        pairs = [(word.form, word.tag) for words in sentences for word in words]
        self._words += len(pairs)
        self._in_penn += sum(tag in _PENN or tag_set.is_mark(tag) for _, tag in pairs)
        is_penn = self._in_penn >= 0.9 * self._words  # as the view `penn_likeness` has it
        lemmas = self._lemmas.of(pairs) if is_penn else {}
        return [
            [_translated(word, lemmas.get((word.form, word.tag), BLANK), is_penn, tag_set) for word in words]
            for words in sentences
        ]


def _translated(word: Word, lemma: str, is_penn: bool, tag_set: TagSet) -> Word:
    if is_penn and word.tag in _PENN:
        tag, features = _PENN[word.tag]
    else:
        guess = "PUNCT" if tag_set.is_mark(word.tag) else "VERB" if tag_set.is_verb(word.tag) else ANY_TAG
        tag, features = word.tag if word.tag in UNIVERSAL_TAGS else guess, BLANK
    if not word.head or tag == "PUNCT":
        relation = "punct" if word.head else ROOT_RELATION
    else:
        relation = f"{ANY_RELATION}:{_NO_LETTERS.sub('', word.relation.lower())}".removesuffix(":")
    return Word(word.form, lemma, tag, word.tag, features, word.head, relation)
