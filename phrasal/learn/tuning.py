"""The sentences on which a method compares its candidates."""

import warnings

from phrasal.errors import PhrasalError
from phrasal.interfaces import option
from phrasal.learn.corpora import Corpora
from phrasal.score.brackets import align
from phrasal.score.dependencies import count_attachments
from phrasal.store.catalog import find_corpus, gold_trees
from phrasal.trees.tag_set import TagSet
from phrasal.trees.tree import Tree

HELD_OUT = 400
LONGEST_TUNING_SENTENCE = 40


def tuning_set(
    corpora: Corpora, tune: str | None, size: int = HELD_OUT, most: int = 0
) -> tuple[list[Tree], range]:
    """The tuning trees, and the numbers of the sentences to leave out of training for their sake.

    Those are the first treebank's last: scattered sentences would share their articles' words with training,
    as new text will not. They are `size`, or a tenth of it up to `most`, but never more than a fifth.
    """
    corpus = corpora.own if tune is None else find_corpus(corpora.store, tune)
    count = corpora.own_sizes.sentences
    first = count - min(max(size, min(most, count // 10)), count // 5) + 1 if tune is None else 1
    trees = gold_trees(corpora.store, corpus.name, LONGEST_TUNING_SENTENCE, first)
    if tune is not None and not trees:
        raise PhrasalError(
            f"{tune!r} has no sentence of up to {LONGEST_TUNING_SENTENCE} tokens; "
            f"give another {option('tune')}"
        )
    if trees and corpus.is_parsed:
        warnings.warn(
            f"the trees of {corpus.name!r} are a parser's, so tuning measures only agreement with it; "
            f"give {option('tune')} a treebank if you have one",
            stacklevel=2,
        )
    return trees, range(first, count + 1) if trees and tune is None else range(0)


def measure_of(tag_set: TagSet) -> str:
    return "LAS" if tag_set.has_dependencies else "F1"


def agreement(gold: Tree, found: Tree, tag_set: TagSet) -> tuple[int, int]:
    """What a sentence adds to the numerator and to the denominator of that measure."""
    if tag_set.has_dependencies:
        counted = count_attachments(gold, found, tag_set)
        return counted.labelled, counted.words
    wanted, given, *_ = align(gold, found, tag_set.punctuation)
    return 2 * (wanted & given).total(), wanted.total() + given.total()
