"""Neural grammars: learning them, their accuracy, and their speed beside PyTorch. english.py has MASC."""

import argparse
import statistics
import tempfile
import time
from pathlib import Path

from harness import PHRASAL_DB, header, measure, row, scores

import phrasal
from phrasal.api.grammar import model_of
from phrasal.neural.network import Network
from phrasal.neural.typed import as_typed

BATCH = 32


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--craft", type=Path, metavar="TREEBANKS", help="holds craft/train and craft/dev")
    parser.add_argument("--icepahc", type=Path, metavar="TREEBANKS", help="holds icepahc")
    parser.add_argument("--speed", type=Path, metavar="SENTENCES", help="one on each line, for :english:")
    given = parser.parse_args()
    if given.craft or given.icepahc:
        header("treebank", "`cluster`", "`neural`", "function tags", "tags", "minutes to learn", "MB")
    if given.craft:
        learn("CRAFT", [given.craft / "craft/train"], given.craft / "craft/dev", "FacebookAI/roberta-base")
    if given.icepahc:
        *texts, ofsi = sorted(given.icepahc.glob("icepahc/*.psd"))
        learn("IcePaHC", texts, ofsi, "FacebookAI/xlm-roberta-base")
    if given.speed:
        time_parsing(given.speed)


def learn(name: str, train: list[Path], test: Path, encoder: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        measure([PHRASAL_DB, "load", database := Path(folder, "g.duckdb"), *train])
        measure([PHRASAL_DB, "load", database, test, "--corpus", "dev"])
        measure([PHRASAL_DB, "learn", "cluster", database])
        before = scores("test", database, "--max-length", 40)
        run = measure([PHRASAL_DB, "learn", "neural", database, "--encoder", encoder])
        after = scores("test", database, "--max-length", 40)
    changes = (f"{before[key]:.2f} to {after[key]:.2f}" for key in ("function_f1", "tagging"))
    row(name, before["f1"], after["f1"], *changes, f"{run.seconds / 60:.1f}", round(run.megabytes))


def time_parsing(path: Path) -> None:
    command = [PHRASAL_DB, "parse", ":english:", "--grammar", "neural"]
    sentences = [line.split() for line in path.read_text("utf-8").splitlines()]
    with tempfile.NamedTemporaryFile("w") as first:
        print("Can you help me?", file=first, flush=True)
        _, *later = (measure([*command, "--input", "text"], first.name).seconds for _ in range(4))
    runs = {threads: measure([*command, "--threads", threads], path) for threads in (1, 2)}
    default = measure([*command[:3], "--threads", 1], path)
    peer, words = time_pytorch(sentences), sum(map(len, sentences))
    header("what", "tokens/s", "ratio", "MB")
    row("PyTorch, the encoder's layers alone", round(words / peer), 1.0, "")
    for name, run in {
        "one thread": runs[1],
        "two threads": runs[2],
        "`default`, one thread": default,
    }.items():
        row(name, round(words / run.seconds), peer / run.seconds, round(run.megabytes))
    print(f"\nThe first tree takes {statistics.median(later):.2f} s.")


def time_pytorch(sentences: list[list[str]]) -> float:
    """In float32 on one thread, in batches of like lengths. Starting and tokenizing do not count."""
    import torch
    from transformers import AutoModel, AutoTokenizer

    with phrasal.connect(":english:") as db:
        encoder = Network.from_bytes(model_of(db._store, "neural").network).encoder
    torch.set_num_threads(1)
    model = AutoModel.from_pretrained(
        encoder.name, num_hidden_layers=max(encoder.layers), add_pooling_layer=False
    )
    tokenizer = AutoTokenizer.from_pretrained(encoder.name)
    pieces = sorted(tokenizer([as_typed(words)[0] for words in sentences])["input_ids"], key=len)
    batches = [
        tokenizer.pad({"input_ids": pieces[first : first + BATCH]}, return_tensors="pt")
        for first in range(0, len(pieces), BATCH)
    ]
    started = time.perf_counter()
    with torch.inference_mode():
        for batch in batches:
            model(**batch)
    return time.perf_counter() - started


if __name__ == "__main__":
    main()
