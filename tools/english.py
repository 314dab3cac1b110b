"""Learn the grammars of `:english:` from the treebanks, and write them into the package."""

import argparse
import tempfile
from dataclasses import replace
from pathlib import Path

import phrasal
from phrasal.english.packing import FOLDER, NEURAL_NAME, SOURCE, pack, pack_network
from phrasal.english.treebanks import MASC_FILES, choose_files, write_reconciled
from phrasal.learn.cluster.learning import Options, learn_clustered
from phrasal.learn.cluster.recipes import DEFAULT
from phrasal.learn.cues.brackets import BRACKETS
from phrasal.learn.cues.learning import CueRecipe
from phrasal.learn.neural import learning as neural
from phrasal.learn.neural.module import Sizes
from phrasal.store.catalog import find_grammar

SPLITS, MEMBERS = 1800, 12
# Chosen on MASC train's held-out files. These grammars are learned once, so their cues can take longer. GUM
# and CRAFT give function tags by other rules than MASC.
CUES = CueRecipe(BRACKETS._replace(rate=0.1, epochs=8, l1_penalty=5), function_files=MASC_FILES)
FOREST = replace(DEFAULT, cues=CUES)
SINGLE = replace(FOREST, smoothing=0.2)
ENCODER = "FacebookAI/roberta-base"
NETWORK = neural.Recipe(
    Sizes(state=512, span=256, input_dropout=0.2, dropout=0.35), least_epochs=8, function_files=MASC_FILES
)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("treebanks", type=Path, help="holds masc/train, gum and craft/train")
    parser.add_argument("--only-network", action="store_true", help="leave the other grammars as they are")
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        files = write_reconciled(choose_files(given.treebanks), Path(folder))
        if not given.only_network:
            learn_grammars(files)
        learn_network(files, Path(folder, "network.duckdb"))


def learn_grammars(files: list[Path]) -> None:
    with phrasal.connect(progress=True) as db:
        db.load(files)
        learn_clustered(
            db._store, "best", "train", "forest", Options(splits=SPLITS, size=MEMBERS), True, FOREST
        )
        learn_clustered(db._store, SOURCE, "train", "cluster", Options(splits=SPLITS), True, SINGLE)
        pack(db._store, (FOLDER.parent / "credits.txt").read_text("utf-8").strip(), FOLDER)


def learn_network(files: list[Path], path: Path) -> None:
    with phrasal.connect(":english:") as english:
        english.extract(path, grammar=SOURCE)
    with phrasal.connect(path, progress=True) as db:
        db.load(files)
        source, options = find_grammar(db._store, SOURCE), neural.Options(ENCODER, "train")
        neural.learn_neural(db._store, NEURAL_NAME, source, options, True, NETWORK)
        pack_network(db._store, FOLDER)


if __name__ == "__main__":
    main()
