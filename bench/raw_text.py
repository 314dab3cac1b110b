"""How well learned cues find the tokens, words and sentences of a treebank's raw dev text.

    python bench/raw_text.py TREEBANK... [--output FOLDER]

Each TREEBANK is a folder with a train and a dev part in CoNLL-U, as `download` makes one.
"""

import argparse
import tempfile
import time
from collections import Counter
from itertools import groupby
from pathlib import Path

from harness import header, row

import phrasal
from phrasal.formats.treebanks.conllu import NO_SPACE, Token, read_entry
from phrasal.formats.treebanks.conllu_writing import entry_of_words
from phrasal.formats.treebanks.reader import read_trees
from phrasal.learn.cues.text import learn_text
from phrasal.model.orthography import orthography_of
from phrasal.text.tokenizer import Tokenizer
from phrasal.trees.dependencies import Word
from phrasal.trees.relations import as_token


def part_of(treebank, name):
    return next(treebank.glob(f"{name}*"))


def entries_of(part):
    return [read_entry(each.conllu) for each in read_trees(part)]


def running_text(entries):
    """Sentences have a space between them, or a blank line where the treebank marks a paragraph."""
    return "".join(
        ("\n\n" if any(line.startswith(("# newpar", "# newdoc")) for line in entry.comments) else " ")
        + (entry.comment("text") or entry.text)
        for entry in entries
    ).lstrip()


def flat(sentence, text):
    """In CoNLL-U, with every word hung from the first."""
    words = [
        Word(word, head=min(at, 1), relation="dep" if at else "root")
        for at, word in enumerate(sentence.tokens)
    ]
    tokens, first = [], 0
    for (start, end), same in groupby(sentence.offsets):
        notes = NO_SPACE if text[end : end + 1].strip() else "_"
        tokens.append(Token(text[start:end], first, first := first + len(list(same)), notes))
    return f"{entry_of_words(words, tokens)}\n\n"


def measure(treebank, output):
    train, dev = entries_of(part_of(treebank, "train")), part_of(treebank, "dev")
    text = running_text(entries_of(dev))
    vocabulary = Counter(as_token(word.form) for entry in train for word in entry.words)
    started = time.process_time()
    orthography = orthography_of(learn_text(train))
    learning = time.process_time() - started
    del train  # or the garbage collector's time would count
    tokenizer = Tokenizer(vocabulary, keep="all", orthography=orthography)
    started = time.process_time()
    sentences = list(tokenizer.sentences(text))
    speed = sum(len(each.tokens) for each in sentences) / (time.process_time() - started)
    output.write_text("".join(flat(each, text) for each in sentences), "utf-8")
    scores = phrasal.evaluate(dev, output)
    row(treebank.name, scores.token_f1, scores.word_f1, scores.sentence_f1, learning, round(speed))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("treebanks", type=Path, nargs="+")
    parser.add_argument("--output", type=Path, help="keeps what was found, for udeval")
    arguments = parser.parse_args()
    header("treebank", "tokens", "words", "sentences", "seconds to learn", "words a second")
    with tempfile.TemporaryDirectory() as scratch:
        for treebank in arguments.treebanks:
            measure(treebank, Path(arguments.output or scratch, f"{treebank.name}.conllu"))
