"""Sentence splitters and tokenizers, compared on running text rebuilt from treebanks.

    python bench/splitting.py TREEBANKS [--part train] [--errors]

TREEBANKS holds masc/ and craft/, each with train/ and dev/. A library that is not installed is left out:
pip install blingfire nltk pysbd sentence-splitter sentencex spacy syntok
"""

import argparse
import random
import re
import textwrap
import time
from collections import Counter
from functools import partial
from itertools import accumulate, pairwise
from pathlib import Path

from phrasal.formats.treebanks.reader import read_trees
from phrasal.text.tokenizer import Tokenizer
from phrasal.text.untokenized import looks_untokenized
from phrasal.trees.normalize import prune

BRACKETS = {"-LRB-": "(", "-RRB-": ")", "-LSB-": "[", "-RSB-": "]", "-LCB-": "{", "-RCB-": "}"}
FINISHED = re.compile(r"""[.?!…]["'”’)\]]*$""")
NO_SPACE_BEFORE = re.compile(r"(?i)[.,;:?!…]+|[)\]}%”’]|n['’]t|['’](s|m|d|re|ve|ll)")
FUSED = {("can", "not"), ("gon", "na"), ("wan", "na"), ("got", "ta")}
# MASC has lost some characters: ? stands for curly quotes and dashes, RSQUO for ’ and $$ for /.
DAMAGED = re.compile(r"\w\?|\?\w|[LR][SD]QUO|\$\$|\ufffd")


def documents(folder):
    """Each file as sentences of (word, tag), without markup and without sentences that lost characters."""
    for path in sorted(folder.iterdir()):
        sentences = []
        for entry in read_trees(path, skip_bad=True):
            tree = prune(entry.tree)
            pairs = zip(tree.words(), tree.tags(), strict=True) if tree else ()
            pairs = [(word, tag) for word, tag in pairs if tag not in ("CODE", "SU") or word in BRACKETS]
            if pairs and not any(DAMAGED.search(word) or (word == "?" and tag != ".") for word, tag in pairs):
                sentences.append(
                    [(re.sub(r"-[LR][RSC]B-", lambda m: BRACKETS[m[0]], w), t) for w, t in pairs]
                )
        yield sentences


def written(sentence):
    """The tokens of a sentence as they would be typed, and its text."""
    tokens, text, glue = [], "", True
    quotes = sum(word == '"' for word, _ in sentence)
    is_open = quotes % 2 == 1 and sentence[-1][0] == '"'
    for word, tag in sentence:
        opens, closes = tag == "``" or word in "([{$#“‘", tag in ("''", "POS")
        if word in "\"'" and tag == '"':
            opens, closes, is_open = not is_open, is_open, not is_open
        word = '"' if word in ("``", "''") else word
        joins = tag == "HYPH" or (tag == "SYM" and word in "-–/")
        fused = tokens and (tokens[-1].lower(), word) in FUSED
        text += word if glue or closes or joins or fused or NO_SPACE_BEFORE.fullmatch(word) else f" {word}"
        glue = opens or joins
        tokens.append(word)
    return tokens, text


def running_text(sentences, layout):
    """Paragraphs of about five sentences. One with no final stop stands alone, as a heading does."""
    chance, blocks = random.Random(0), []
    for _, text in sentences:
        if blocks and FINISHED.search(blocks[-1]) and FINISHED.search(text) and chance.random() > 0.2:
            blocks[-1] += f" {text}"
        else:
            blocks.append(text)
    if layout == "paragraphs":
        return "\n\n".join(blocks)
    wrap = textwrap.TextWrapper(72, break_long_words=False, break_on_hyphens=False).fill
    return "".join(wrap(block) + ("\n\n" if FINISHED.search(block) else "\n") for block in blocks)


def ends(parts):
    """Where each part ends, counting no white space, so that a splitter may change that."""
    return list(accumulate(len("".join(part.split())) for part in parts))


def spans(parts):
    places = ends(parts)
    return set(zip([0, *places], places, strict=False))


def f1(counts):
    return f"{200 * counts['both'] / (counts['gold'] + counts['found']):.1f}"


def tally(counts, gold, found):
    counts.update(gold=len(gold), found=len(found), both=len(gold & found))


def ours(vocabulary):
    tokenizer = Tokenizer(vocabulary)

    def parts(text, places):
        """Markup is in no token, but must be in some part, or all later places would shift."""
        return [text[start:end] for start, end in pairwise([0, *places])]

    return (
        lambda text: parts(text, [each.offsets[-1][1] for each in tokenizer.sentences(text)]),
        lambda text: parts(
            text, sorted({end for each in tokenizer.sentences(text) for _, end in each.offsets})
        ),
    )


def blingfire(_):
    from blingfire import text_to_sentences, text_to_words

    return lambda text: text_to_sentences(text).split("\n"), lambda text: text_to_words(text).split()


def nltk(_):
    from nltk.tokenize import NLTKWordTokenizer, PunktSentenceTokenizer

    words = NLTKWordTokenizer().tokenize
    return PunktSentenceTokenizer().tokenize, lambda text: [re.sub("``|''", '"', w) for w in words(text)]


def pysbd(_):
    from pysbd import Segmenter

    return Segmenter().segment, None


def sentence_splitter(_):
    from sentence_splitter import SentenceSplitter

    return SentenceSplitter("en").split, None


def sentencex(_):
    from sentencex import segment

    return lambda text: list(segment("en", text)), None


def spacy(_):
    from spacy import blank

    nlp = blank("en")
    nlp.add_pipe("sentencizer")
    return lambda text: [each.text for each in nlp(text).sents], lambda text: [t.text for t in nlp(text)]


def syntok(_):
    from syntok.segmenter import analyze

    def split(text):
        starts = [sentence[0].offset for paragraph in analyze(text) for sentence in paragraph]
        return [text[start:end] for start, end in zip([0, *starts[1:]], [*starts[1:], None], strict=True)]

    return split, None


def by_paragraph(split, text, line_end):
    return [part for paragraph in text.split("\n\n") for part in split(paragraph.replace("\n", line_end))]


def show_errors(text, gold, found):
    places = [index for index, character in enumerate(text) if not character.isspace()]
    for end in sorted(gold ^ found):
        at = places[end - 1] + 1
        print(
            "missed" if end in gold else "extra ", repr(f"{text[max(0, at - 40) : at]}|{text[at : at + 30]}")
        )


def boundary_f1(split, texts, layout, errors=False):
    counts = Counter()
    for sentences in texts:
        text = running_text(sentences, layout)
        gold, found = set(ends(text for _, text in sentences)), set(ends(split(text))) - {0}
        tally(counts, gold, found)
        if errors:
            show_errors(text, gold, found)
    return f1(counts)


def scores(system, vocabulary, texts, errors):
    split, tokenize = system(vocabulary)
    for layout, line_ends in (("paragraphs", " "), ("wrapped", " \n")):
        if system is ours:
            yield boundary_f1(split, texts, layout, errors)
        else:
            # A library gets each paragraph apart, and the better of its scores with and without line ends.
            ways = [partial(by_paragraph, split, line_end=line_end) for line_end in line_ends]
            yield max((boundary_f1(way, texts, layout) for way in ways), key=float)
    counts = Counter()
    for tokens, text in (sentence for sentences in texts for sentence in sentences) if tokenize else ():
        tally(counts, spans(tokens), spans(tokenize(text)))
    yield f1(counts) if counts else ""


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("treebanks", type=Path)
    parser.add_argument("--part", choices=["dev", "train"], default="dev")
    parser.add_argument("--errors", action="store_true", help="list our wrong boundaries, and run no library")
    arguments = parser.parse_args()
    libraries = (
        [] if arguments.errors else [blingfire, nltk, pysbd, sentence_splitter, sentencex, spacy, syntok]
    )
    for corpus in ("masc", "craft"):
        train = list(documents(arguments.treebanks / corpus / "train"))
        if arguments.part == "train":
            tested, train = train[::3], train[1::3] + train[2::3]
        else:
            tested = list(documents(arguments.treebanks / corpus / "dev"))
        vocabulary = Counter(word for document in train for sentence in document for word, _ in sentence)
        texts = [list(map(written, document)) for document in tested if document]
        sentences = [sentence for text in texts for sentence in text]
        print(f"\n{corpus}, {len(sentences):,} sentences\n")
        print(
            "| splitter | boundaries, paragraphs | boundaries, wrapped | tokens |\n| --- | --- | --- | --- |"
        )
        for system in [ours, *libraries]:
            try:
                print(
                    f"| {system.__name__} |",
                    " | ".join(scores(system, vocabulary, texts, arguments.errors)),
                    "|",
                )
            except ImportError:
                print(f"| {system.__name__} | not installed | | |")
        alarms = sum(looks_untokenized(" ".join(tokens)) for tokens, _ in sentences)
        caught = sum(looks_untokenized(text) for _, text in sentences)
        print(f"\nTaken for raw text: {alarms} as tokens, {caught:,} as text.")
        text = "\n\n".join(running_text(map(written, each), "wrapped") for each in train)
        started = time.process_time()
        list(Tokenizer(vocabulary).sentences(text))
        print(f"A million words take {(time.process_time() - started) * 1e6 / len(text.split()):.1f} s.")


if __name__ == "__main__":
    main()
