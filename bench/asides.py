"""What is set aside in texts that are nearly all prose, and whether tokens are told from ordinary writing.

    python bench/asides.py SHARED [--show]

SHARED holds text/ and treebanks/. `--show` prints each aside, to be read by eye.
"""

import argparse
import gzip
import warnings
from collections import Counter
from pathlib import Path

from splitting import documents, running_text, written

from phrasal.formats.treebanks.reader import read_trees
from phrasal.text.parts.marking import Marked
from phrasal.text.untokenized import form_of
from phrasal.trees.normalize import prune

PARAGRAPHS = 20  # in each piece of a long file, since some rules judge a text as a whole


def prose(shared):
    for path in sorted((shared / "text").glob("*.gz")):
        text = gzip.decompress(path.read_bytes()).decode()
        blocks = text.split("\n\n")
        yield f"{path.name}, whole", [text]
        pieces = range(0, len(blocks), PARAGRAPHS)
        yield f"{path.name}, in pieces", ["\n\n".join(blocks[at : at + PARAGRAPHS]) for at in pieces]
    for name in ("masc", "craft"):
        folders = [shared / "treebanks" / name / part for part in ("train", "dev")]
        files = [list(map(written, each)) for folder in folders for each in documents(folder)]
        for layout in ("paragraphs", "wrapped"):
            yield f"{name}, {layout}", [running_text(each, layout) for each in files]


def tokenized(shared):
    """The tokens of each file, with a sentence on each line."""
    for path in sorted((shared / "treebanks").rglob("*")):
        if path.suffix in (".mrg", ".tree", ".ptb", ".psd"):
            trees = (prune(each.tree) for each in read_trees(path, skip_bad=True))
            yield path, "\n".join(" ".join(tree.words()) for tree in trees if tree)
        elif ".conllu" in path.suffixes:
            text = (gzip.open if path.suffix == ".gz" else open)(path, "rt", encoding="utf-8").read()
            rows = ([line.split("\t") for line in each.split("\n")] for each in text.split("\n\n"))
            yield path, "\n".join(" ".join(row[1] for row in each if row[0].isdigit()) for each in rows)
    yield "dev40.txt", (shared / "peers" / "dev40.txt").read_text("utf-8")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("shared", type=Path)
    parser.add_argument("--show", action="store_true")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore")
    for name, texts in prose(arguments.shared):
        marked = [Marked(text, (), (), True) for text in texts]
        asides = [aside for each in marked for aside in each.asides(0)]
        labels = [
            text[part.start : part.end]
            for text, each in zip(texts, marked, strict=True)
            for part in each.parts
            if part.kind == "label"
        ]
        words = sum(len(text.split()) for text in texts)
        kinds, raw = Counter(each.kind for each in asides), sum(form_of(text) == "text" for text in texts)
        print(
            f"{name}: {words:,} words, {raw} of {len(texts)} seen as writing, "
            f"{len(labels)} labels, {dict(kinds)}"
        )
        if arguments.show:
            shown = Counter(f"{each.kind}: {each.text[:80]!r} … {each.text[80:][-80:]!r}" for each in asides)
            print(
                *(f"    {count} {text}" for text, count in (shown + Counter(labels)).most_common()), sep="\n"
            )
    forms = {path: form_of(text) for path, text in tokenized(arguments.shared)}
    wrong = [str(path) for path, form in forms.items() if form == "text"]
    print(f"{len(wrong)} of {len(forms)} tokenized files are taken for writing", *wrong, sep="\n")


if __name__ == "__main__":
    main()
