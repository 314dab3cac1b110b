"""Learning cues: a logistic regression that corrects a grammar's bracket posteriors from their context."""

from itertools import pairwise

import numpy as np
import polars as pl
from numpy.typing import NDArray

from phrasal.learn.saving import Learned
from phrasal.parse.compiler import Compiler
from phrasal.parse.cues import BRACKET, in_words
from phrasal.parse.encoder import Encoder
from phrasal.parse.model import Model
from phrasal.parse.native import FACTS, Workspace
from phrasal.parse.plans import Planner
from phrasal.parse.pool import map_in_order
from phrasal.progress import Report
from phrasal.store.connection import Store
from phrasal.store.counts import without_sentences

# The facts that each kind of cue tests besides the label.
KINDS = (
    "",
    "length",
    "first_word",
    "last_word",
    "word_before",
    "word_after",
    "tag_before first_tag",
    "last_tag tag_after",
    "tag_before tag_after",
    "first_tag last_tag length",
    "second_tag_before tag_before first_tag",
    "last_tag tag_after second_tag_after",
    "tag_before first_tag last_tag tag_after",
    "last_tag word_after length",
    "word_before first_tag length",
    "word_before first_word",
    "last_word word_after",
    "word_before word_after",
    "first_word word_after",
    "first_word last_word",
    "first_word last_word length",
    "left_child right_child word_before_split",
    "left_child right_child word_after_split",
    "left_child right_child tag_before_split tag_after_split",
    "left_child right_child tag_before tag_after",
    "left_child right_child left_length right_length",
    "word_before_split word_after_split",
    "first_word word_after_split",
    "word_before word_after_split",
    "word_after_split last_word",
)
FOLDS = 6
MOST_SENTENCES, LONGEST_SENTENCE = 60_000, 50
LEAST_COUNT, LEAST_WEIGHT = 3, 0.05
EPOCHS, BATCH, RATE = 2, 128, 0.1


def learn_cues(
    store: Store, corpus: str, grammar: Learned, compiler: Compiler, seed: int, report: Report
) -> pl.DataFrame:
    """Each fold of the corpus is parsed with the counts of the others, so its mistakes are like those that
    new text will get."""
    ((size,),) = store.rows("store/sentence_count", corpus=corpus)
    model, parts = compiler.model([grammar.counts]), []
    for first, end in pairwise(np.linspace(1, min(size, MOST_SENTENCES) + 1, FOLDS + 1, dtype=int).tolist()):
        others = without_sentences(store, corpus, grammar.counts, grammar.tables["partitions"], first, end)
        sentences = store.rows(
            "store/tokens", corpus=corpus, first_sentence=first, end_sentence=end, max_length=LONGEST_SENTENCE
        )
        parts.append(_propose(compiler.model([others]), sentences, report))
    brackets = pl.concat(parts)
    proposed = brackets.select("sentence", "start", "end", label=in_words(model, "label", brackets["label"]))
    gold = store.arrays("learn/gold_brackets", corpus=corpus, proposed=proposed.with_row_index("position"))
    return _regress(model, brackets, gold["is_gold"], seed)


def _propose(model: Model, sentences: list[tuple[int, list[str]]], report: Report) -> pl.DataFrame:
    """The brackets that the parser thinks possible in some numbered sentences, with their facts."""
    encoder, (_, plan) = Encoder(model), next(Planner(model, "cues", False, None).attempts(1, False))

    def work(workspace: Workspace, tokens: list[str]) -> bytes:
        return workspace.brackets() if workspace.parse(plan, encoder.sentence(tokens)) else b""

    found, numbers = bytearray(), list[int]()
    parsed = map_in_order(work, (tokens for _, tokens in sentences))
    for (number, _), brackets in zip(sentences, parsed, strict=True):
        found += brackets
        numbers += [number] * (len(brackets) // BRACKET.itemsize)
        report(number, "")
    return pl.from_numpy(np.frombuffer(found, BRACKET)).with_columns(sentence=np.array(numbers, np.int32))


def _regress(model: Model, brackets: pl.DataFrame, is_gold: NDArray[np.bool_], seed: int) -> pl.DataFrame:
    kinds = [sorted(["label", *kind.split()], key=FACTS.index) for kind in KINDS]
    # Each bracket has one cue of each kind. Those that are too rare to learn from share the number 0.
    numbers, tables, count = np.zeros((len(brackets), len(kinds)), np.int32), [], 1
    for column, facts in enumerate(kinds):
        frequent = brackets.group_by(facts).len().filter(pl.col("len") >= LEAST_COUNT).sort(facts)
        tables.append(table := frequent.with_row_index("cue", count))
        numbers[:, column] = (
            brackets.select(facts).join(table, facts, "left", maintain_order="left")["cue"].fill_null(0)
        )
        count += len(table)
    weights = _descend(numbers, count, brackets["log_odds"].to_numpy(), is_gold, seed)
    cues = []
    for facts, table in zip(kinds, tables, strict=True):
        table = table.with_columns(weight=weights[table["cue"]]).filter(
            pl.col("weight").abs() >= LEAST_WEIGHT
        )
        named = table.with_columns(in_words(model, fact, table[fact]).alias(fact) for fact in facts)
        cues.append(named.select(facts=pl.lit(facts), values=pl.concat_list(facts), weight="weight"))
    return pl.concat(cues)


def _descend(
    cues: NDArray[np.int32], count: int, log_odds: NDArray[np.float32], is_gold: NDArray[np.bool_], seed: int
) -> NDArray[np.float32]:
    """AdaGrad (Duchi et al., 2011). Stopping early is what keeps the weights small."""
    weights, squares = np.zeros(count, np.float32), np.ones(count, np.float32)
    squares[0] = np.inf
    generator = np.random.default_rng(seed % (1 << 64))
    for _ in range(EPOCHS):
        for batch in np.array_split(generator.permutation(len(cues)), len(cues) // BATCH + 1):
            present = cues[batch]
            beliefs = 1 / (1 + np.exp(-log_odds[batch] - weights[present].sum(axis=1)))
            errors, present = np.repeat(beliefs - is_gold[batch], cues.shape[1]), present.ravel()
            np.add.at(squares, present, errors**2)
            np.subtract.at(weights, present, RATE * errors / np.sqrt(squares[present]))
    return weights
