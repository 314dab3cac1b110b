"""UDPipe 1 and `learn cluster`, both trained on one treebank, and compared from its raw dev text.

    pip install ufal.udpipe
    python bench/udpipe.py TREEBANK MODELS

TREEBANK is as in raw_text.py. The folder MODELS keeps UDPipe's tokenizer, tagger and parser, and a piece
that is there is not trained again. Times are processor time, with one thread.
"""

import argparse
import tempfile
import time
from pathlib import Path
from statistics import median

from harness import header, row
from raw_text import entries_of, part_of, running_text

import phrasal

PIECES = ("tokenizer", "tagger", "parser")
RUNS = 3


def trained(entries, options):
    from ufal import udpipe

    reader, sentences, error = (
        udpipe.InputFormat.newConlluInputFormat(),
        udpipe.Sentences(),
        udpipe.ProcessingError(),
    )
    reader.setText("".join(f"{each}\n\n" for each in entries))
    while reader.nextSentence(sentence := udpipe.Sentence()):
        sentences.append(sentence)
    pieces = (options.get(piece, "none") for piece in PIECES)
    model = udpipe.Trainer.train("morphodita_parsito", sentences, udpipe.Sentences(), *pieces, error)
    if error.occurred():
        raise SystemExit(error.message)
    return model


def udpipe_model(entries, folder):
    """Each piece is trained by itself, so the parser learns from the treebank's tags."""
    paths = {piece: folder / f"{piece}.udpipe" for piece in PIECES}
    for piece, path in paths.items():
        if not path.exists():
            path.write_bytes(trained(entries, {piece: ""}))
    return trained(entries, {piece: f"from_model=file:{path}" for piece, path in paths.items()})


def with_udpipe(path, text):
    from ufal import udpipe

    model = udpipe.Model.load(str(path))
    return udpipe.Pipeline(model, "tokenize", "", "", "conllu").process(text)


def with_phrasal(path, text):
    with phrasal.connect(path, read_only=True) as db:
        parses = db.parse(text, input="text", keep="all", detailed=False, threads=1)
        return "".join(phrasal.to_conllu(parses))


def seconds_of(parse, *arguments):
    started = time.process_time()
    parse(*arguments)
    return time.process_time() - started


def compare(systems, dev, scratch):
    """Each run opens its model anew. What it takes for one sentence counts as the time to open it."""
    entries = entries_of(dev)
    text, words = running_text(entries), sum(len(each.words) for each in entries)
    scores = {}
    for name, (parse, path) in systems.items():
        (scratch / "parsed.conllu").write_text(parse(path, text), "utf-8")
        scores[name] = phrasal.evaluate(dev, scratch / "parsed.conllu")
    times = {name: [] for name in systems}
    for _ in range(RUNS):
        for name, system in systems.items():
            times[name].append([seconds_of(*system, each) for each in (entries[0].text, text)])
    header("", "words", "sentences", "lemmas", "features", "UAS", "LAS", "seconds to open", "words a second")
    for name, each in scores.items():
        opening, whole = map(median, zip(*times[name], strict=True))
        accuracy = each.word_f1, each.sentence_f1, each.lemmas, each.features, each.uas, each.las
        row(name, *accuracy, opening, round(words / (whole - opening)))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("treebank", type=Path)
    parser.add_argument("models", type=Path)
    arguments = parser.parse_args()
    arguments.models.mkdir(parents=True, exist_ok=True)
    train = part_of(arguments.treebank, "train")
    with tempfile.TemporaryDirectory() as name:
        theirs, ours = Path(name, "model.udpipe"), Path(name, "grammar.duckdb")
        theirs.write_bytes(udpipe_model(entries_of(train), arguments.models))
        with phrasal.connect(ours) as db:
            db.load(train)
            db.learn.cluster()
        systems = {"UDPipe 1": (with_udpipe, theirs), "`learn cluster`": (with_phrasal, ours)}
        compare(systems, part_of(arguments.treebank, "dev"), Path(name))
