"""`learn neural`: which sentences a network learns from, and when it stops."""

import json
import math
import warnings
from collections import Counter
from collections.abc import Sequence
from tempfile import TemporaryFile, gettempdir
from typing import NamedTuple

from phrasal.errors import PhrasalError
from phrasal.interfaces import option
from phrasal.learn.corpora import Corpora, sentences_with_functions
from phrasal.learn.neural.examples import Gold, examples_of, outcomes_of
from phrasal.learn.neural.held_out import HeldOut
from phrasal.learn.neural.module import JudgeModule, Sizes
from phrasal.learn.neural.training import Trainer, repeatable
from phrasal.learn.neural.vectors import Vectors
from phrasal.learn.tuning import tuning_set
from phrasal.model.stored import read_model
from phrasal.neural.cache import first_use, open_encoder
from phrasal.neural.network import Network
from phrasal.progress import progress
from phrasal.store.catalog import GrammarRecord, find_corpus
from phrasal.store.networks import add_neural_grammar, names_of_copy
from phrasal.trees.brackets import parse_tree
from phrasal.trees.normalize import prune

LONGEST_SENTENCE = 120  # all its spans are scored at once
FEW_SENTENCES, MOST_HELD_OUT = 300, 1000
# Training slows down once so many epochs and words have not gained this much F1 or LAS.
PATIENT_EPOCHS, PATIENT_WORDS, LEAST_GAIN = 3, 300_000, 0.1
FALLING_SHARE = 0.5  # of the steady epochs; that many more follow at a falling rate
LEAST_KNOWN_SHARE = 0.8  # of the corpus's nodes, whose labels the grammar must have


class Options(NamedTuple):
    encoder: str
    tune: str | None = None
    seed: int = 0


class Recipe(NamedTuple):
    sizes: Sizes = Sizes()
    # At the steady rate. A large treebank stops at so many words, but not before the least epochs.
    least_epochs: int = 3
    most_epochs: int = 100
    most_words: int = 3_000_000
    function_files: str | None = None  # a glob of the files whose function tags are learned, if not all


DEFAULT = Recipe()


def learn_neural(
    corpora: Corpora,
    name: str,
    source: GrammarRecord,
    options: Options,
    show_progress: bool,
    recipe: Recipe = DEFAULT,
) -> None:
    store, corpus, tune = corpora.store, " and ".join(corpora.names), options.tune
    names_of_copy(store, name, source)
    golds = _read_golds(corpora, recipe.function_files)
    _require_same_labels(list(golds.values()), read_model(store, source).labels, corpus, source.name)
    if len(golds) < FEW_SENTENCES:
        warnings.warn(
            f"{corpus!r} has only {len(golds):,} trees, so a network may not help; compare the grammars",
            stacklevel=2,
        )
    tuning, left_out = tuning_set(corpora, tune, most=MOST_HELD_OUT)
    steady = [place for place, number in enumerate(golds) if number not in left_out]
    encoder, outcomes = first_use(options.encoder), outcomes_of(golds.values())
    sentences = [tree.words() for tree in (*(gold.tree for gold in golds.values()), *tuning)]
    with TemporaryFile() as file, repeatable(options.seed):
        with progress(show_progress, "sentences read by the encoder", len(sentences)) as report:
            try:
                vectors = Vectors(open_encoder(encoder), sentences, file, report)
            except OSError as error:
                raise PhrasalError(
                    f"{gettempdir()}: cannot hold the encoder's vectors ({error.strerror}); "
                    "free some space, or set TMPDIR to another folder"
                ) from None
        tag_set = find_corpus(store, tune or corpora.own.name).tag_set
        held_out = HeldOut(dict(enumerate(tuning, len(golds))), vectors, outcomes.labels, tag_set)
        module = JudgeModule(len(vectors.mean), outcomes, recipe.sizes, tag_set.has_dependencies)
        trainer = Trainer(module, vectors, list(examples_of(golds.values(), outcomes, tag_set)), options.seed)
        words = max(1, sum(len(sentences[place]) for place in steady))
        epochs, f1 = _train(
            trainer, held_out, steady or range(len(golds)), len(golds), words, recipe, show_progress
        )
    weights = module.weights() | {"mean": vectors.mean, "deviation": vectors.deviation}
    record = {"from": source.name, **options._asdict(), "encoder": encoder.name, "revision": encoder.revision}
    record |= {"corpus": corpora.own.name, **corpora.as_options()}
    record |= {"epochs": epochs, f"held_out_{held_out.measure.lower()}": round(f1, 2) if tuning else None}
    with store.transaction():
        add_neural_grammar(
            store, name, source, json.dumps(record), Network(encoder, outcomes, weights).to_bytes()
        )


def _train(
    trainer: Trainer,
    held_out: HeldOut,
    steady: Sequence[int],
    count: int,
    words: int,
    recipe: Recipe,
    shown: bool,
) -> tuple[int, float]:
    """The number of epochs, and the held-out score before the last ones, which learn those sentences too."""
    most = min(recipe.most_epochs, max(recipe.least_epochs, round(recipe.most_words / words)))
    best, last_gain, note = 0.0, 0, ""
    with progress(shown, "epochs done") as report:
        for epoch in range(1, most + 1):
            for done in trainer.epoch(steady):
                report(epoch - 1, f"{done / len(steady):.0%} through epoch {epoch}{note}")
            f1 = held_out.score(trainer.average)
            note = f"; held-out {held_out.measure} {f1:.2f}"
            if f1 >= best + LEAST_GAIN:
                best, last_gain = f1, epoch
            if epoch >= recipe.least_epochs and epoch - last_gain >= max(
                PATIENT_EPOCHS, PATIENT_WORDS / words
            ):
                break
    falling = math.ceil(FALLING_SHARE * epoch)
    with progress(shown, "last epochs done", falling) as report:
        for number in range(falling):
            for done in trainer.epoch(range(count), (1 - number / falling, 1 - (number + 1) / falling)):
                report(number, f"{done / count:.0%} through epoch {number + 1}{note}")
    return epoch + falling, f1


def _read_golds(corpora: Corpora, function_files: str | None) -> dict[int, Gold]:
    """By their numbers in the corpora."""
    rows = corpora.frame("learn/trees", max_length=LONGEST_SENTENCE).iter_rows()
    teaching = set(sentences_with_functions(corpora, function_files))
    golds = {
        number: Gold(tree, number in teaching) for number, text in rows if (tree := prune(parse_tree(text)))
    }
    if not golds:
        raise PhrasalError(
            f"{corpora.own.name!r} has no sentence of up to {LONGEST_SENTENCE} tokens; "
            f"give another {option('corpus')}"
        )
    return golds


def _require_same_labels(golds: Sequence[Gold], known: Sequence[str], corpus: str, grammar: str) -> None:
    labels = Counter(
        label for gold in golds for label in (*gold.tree.tags(), *(each[0] for each in gold.phrases()))
    )
    unknown = Counter({label: count for label, count in labels.items() if label not in known})
    if unknown.total() > (1 - LEAST_KNOWN_SHARE) * labels.total():
        raise PhrasalError(
            f"the corpus {corpus!r} has labels that the grammar {grammar!r} lacks, such as "
            f"{', '.join(label for label, _ in unknown.most_common(3))}; "
            f"give {option('from_')} a grammar that was learned from this corpus"
        )
