"""Learning where tokens and sentences end in raw text, and which words a token stands for."""

from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import ExitStack
from itertools import accumulate, chain, pairwise
from random import Random

import numpy as np
import polars as pl

from phrasal.formats.treebanks.conllu import Entry, read_entry
from phrasal.learn.cues.fitting import Regression, fit
from phrasal.learn.cues.lessons import Lessons
from phrasal.learn.cues.paragraphs import Gold, paragraphs_of
from phrasal.learn.cues.text_templates import HABITS, SENTENCES, TOKENS, WORDS
from phrasal.model.cues import NAMED_EXAMPLE, SCHEMA
from phrasal.model.orthography import PURPOSES, TextCodebook, scripts_in, seen_rows
from phrasal.native.structs import EXAMPLE
from phrasal.native.text import RowCues
from phrasal.store.catalog import GrammarRecord
from phrasal.store.connection import Store
from phrasal.text.learned.atoms import Atoms
from phrasal.text.learned.characters import folded
from phrasal.text.learned.facts import LAYOUTS, Describer, hash_of, trie_of
from phrasal.text.learned.lexicon import Lexicon, Seen

FOLDS = 4
SEED = 1
MOST_WORDS = 500_000


def learn_text_of(store: Store, corpora: Sequence[str]) -> pl.DataFrame:
    rows = store.rows("learn/texts", corpora=list(corpora), most_words=MOST_WORDS)
    return learn_text(read_entry(lines) for (lines,) in rows)


def text_cues_of(store: Store, grammar: GrammarRecord) -> pl.DataFrame:
    return store.frame("learn/text_cues", grammar=grammar.forest or grammar.name, purposes=list(PURPOSES))


def learn_text(
    entries: Iterable[Entry], regressions: Sequence[Regression] = (TOKENS, SENTENCES, WORDS)
) -> pl.DataFrame:
    """Rows of cues. Each part of the text is described by the tokens of the others, as new text would be."""
    paragraphs = list(paragraphs_of(entries, Random(SEED)))
    given = _seen(_counts(paragraphs))
    atoms, has_multiwords = Atoms(scripts_in(given)), any(len(each.words) > 1 for each in given)
    atom_ends = [atoms.ends("".join(each.text for each in paragraph)) for paragraph in paragraphs]
    paragraphs = list(map(_of_whole_atoms, paragraphs, atom_ends))
    counts, hashes = _counts(paragraphs), _Hashes()
    with ExitStack() as stack:
        courses = {each.purpose: _Course(each, stack.enter_context(Lessons())) for each in regressions}
        for first, end in pairwise(len(paragraphs) * fold // FOLDS for fold in range(FOLDS + 1)):
            lexicon = Lexicon(_seen(counts - _counts(paragraphs[first:end])))
            describer = Describer(lexicon, atoms, hashes.__getitem__)
            trie = trie_of(lexicon, atoms, hashes.__getitem__)
            for paragraph, places in zip(paragraphs[first:end], atom_ends[first:end], strict=True):
                text = "".join(each.text for each in paragraph)
                ends = list(accumulate(len(each.text) for each in paragraph))
                cuts = map(set(ends).__contains__, places[:-1])
                courses["token"].add(describer.of_atoms(text, places, trie), cuts)
                table = describer.of_tokens(tokens := describer.tokens(text, ends))
                courses["sentence"].add(table, (each.ends_sentence for each in paragraph[:-1]))
                pairs = (pair for pair in zip(tokens, paragraph, strict=True) if pair[0].choice_rows)
                truths = (words == gold.words for token, gold in pairs for words in token.choices)
                courses["words"].add(b"".join(describer.of_choices(tokens, table)), truths)
        texts = {number: text for text, number in hashes.items()}
        cues = [each.learn(texts) for each in courses.values()]
    return pl.concat([*cues, seen_rows(_seen(counts), has_multiwords)])


class _Hashes(dict[str, int]):
    def __missing__(self, text: str) -> int:
        return self.setdefault(text, hash_of(text))


class _Course:
    """The lessons of one purpose. Their log odds before any cue are those of `HABITS`."""

    _AT_ONCE = 20_000

    def __init__(self, regression: Regression, lessons: Lessons) -> None:
        self._regression, self._lessons, purpose = regression, lessons, str(regression.purpose)
        rows = [
            (purpose, None, sorted(facts), [facts[name] for name in sorted(facts)], weight)
            for facts, weight in HABITS[purpose]
        ]
        self._habits = pl.DataFrame(rows, SCHEMA, orient="row")
        self._facts = {*" ".join(regression.templates).split(), *self._habits["facts"].explode()}
        codebook, (self._row_size, places) = TextCodebook(self._facts), LAYOUTS[purpose]
        self._places = [places[fact] for fact in codebook.facts]
        self._prior = RowCues(
            codebook.in_numbers(self._habits, [None]), len(self._places), range(len(self._places))
        )
        self._cells, self._starts, self._truths = bytearray(), list[int](), list[bool]()

    def add(self, table: bytes | bytearray, truths: Iterable[bool]) -> None:
        self._truths += truths
        first, count = len(self._cells) // 4, len(self._truths) - len(self._starts)
        self._starts += range(first, first + count * self._row_size, self._row_size)
        self._cells += table
        if len(self._truths) > self._AT_ONCE:
            self._flush()

    def learn(self, texts: dict[int, str]) -> pl.DataFrame:
        self._flush()
        cues = [self._habits]
        if self._lessons.count:
            codebook = TextCodebook(self._facts, texts)
            cues.append(fit(codebook, self._regression, self._lessons, [None], SEED, lambda *_: None))
        keys = [name for name in SCHEMA if name != "weight"]
        return pl.concat(cues).group_by(keys, maintain_order=True).agg(pl.sum("weight"))

    def _flush(self) -> None:
        facts = np.frombuffer(self._cells, np.int32)[np.add.outer(np.array(self._starts, int), self._places)]
        examples = np.zeros(len(facts), EXAMPLE.dtype)
        examples["facts"][:, : len(self._places)] = facts
        examples["log_odds"] = self._prior.weigh(facts.tobytes(), len(facts))
        self._lessons.add(examples.view(NAMED_EXAMPLE), 1, self._truths)
        self._cells, self._starts, self._truths = bytearray(), [], []


def _of_whole_atoms(paragraph: list[Gold], atom_ends: Sequence[int]) -> list[Gold]:
    """Tokens that meet within an atom, as `do` and `n't` may, become one token of several words."""
    allowed, end, tokens = set(atom_ends), 0, list[Gold]()
    for token in paragraph:
        if tokens and end not in allowed:
            text, words, tag, _ = tokens.pop()
            tokens.append(Gold(text + token.text, words + token.words, tag, token.ends_sentence))
        else:
            tokens.append(token)
        end += len(token.text)
    return tokens


def _counts(paragraphs: Iterable[list[Gold]]) -> Counter[tuple[str, tuple[str, ...], str]]:
    counts = Counter[tuple[str, tuple[str, ...], str]]()
    for (text, words, tag, _), times in Counter(chain.from_iterable(paragraphs)).items():
        counts[folded(text.lstrip(" ")), words, tag] += times
    return counts


def _seen(counts: Counter[tuple[str, tuple[str, ...], str]]) -> list[Seen]:
    return sorted(Seen(*key, times) for key, times in counts.items())
