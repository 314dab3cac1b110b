"""Learn the grammars of `:english:` from treebanks and raw text, and write them into the package."""

import argparse
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

import phrasal
from phrasal.english.careless.damage import Damage, write_damaged
from phrasal.english.careless.misspelling import misspell_some
from phrasal.english.packing import FOLDER, FOREST_NAME, NEURAL_NAME, SOURCE, pack, pack_network
from phrasal.english.texts import TAUGHT_PIECES, divide
from phrasal.english.treebanks import WITH_FUNCTIONS, choose_files, write_reconciled
from phrasal.io.writing import written_whole
from phrasal.learn.cluster.learning import Options, learn_clustered
from phrasal.learn.cluster.recipes import DEFAULT, MEMBER_CRITERION
from phrasal.learn.corpora import Corpora
from phrasal.learn.cues.boundaries import BOUNDARY
from phrasal.learn.cues.brackets import FOR_MUCH_TEXT
from phrasal.learn.cues.functions import FUNCTIONS
from phrasal.learn.cues.learning import CueRecipe
from phrasal.learn.neural import learning as neural
from phrasal.learn.neural.module import Sizes
from phrasal.store.catalog import find_grammar

# Settings were chosen on MASC train's held-out files.
SPLITS, MEMBERS = 2600, 8
GRAMMARS = replace(
    DEFAULT,
    criterion=replace(DEFAULT.criterion, most_productions=5_000_000),
    member_criterion=replace(MEMBER_CRITERION, most_productions=2_000_000),
    word_model="slips",
    cues=CueRecipe(
        FOR_MUCH_TEXT,
        FUNCTIONS._replace(epochs=1, l1_penalty=6, least_count=5),
        BOUNDARY._replace(l1_penalty=24),
        function_files=WITH_FUNCTIONS,
        voters=1,  # so that `default` and `best` can share them
        revises=True,
        retype=partial(misspell_some, share=0.12),
    ),
)
ENCODER = "FacebookAI/roberta-base"
NETWORK = neural.Recipe(
    Sizes(state=512, span=256, input_dropout=0.2, dropout=0.35), least_epochs=4, function_files=WITH_FUNCTIONS
)

# The network reads each gold tree once as it is, and once so.
FOR_THE_NETWORK = Damage(run_ons=0.9, slips=0.6, misspelt=0.5)
# The others read each tree once. A copy would count rare words twice, and so change what surprisal expects.
FOR_THE_GOLD, FOR_THE_TAUGHT = Damage(run_ons=0.24, slips=0.08), Damage(run_ons=0.17, slips=0.06)


class Sources(NamedTuple):
    gold: list[Path]
    text: Path
    work: Path


def main() -> None:
    steps = {"network": learn_network, "teach": teach, "grammars": learn_grammars}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("treebanks", type=Path, help="holds masc/train, gum and craft/train")
    parser.add_argument("text", type=Path, help="holds raw text, as *.txt.gz")
    parser.add_argument("work", type=Path, help="keeps what is done so far; empty it to start afresh")
    parser.add_argument("--only", choices=steps, help="take one step, even if it is done")
    given = parser.parse_args()
    given.work.mkdir(parents=True, exist_ok=True)
    gold = write_reconciled(choose_files(given.treebanks), given.work / "gold")
    for name, step in steps.items():
        done = given.work / f"{name}.done"
        if name == given.only or not (given.only or done.exists()):
            step(Sources(gold, given.text, given.work))
            done.touch()


def teach(sources: Sources) -> None:
    """The teacher is the `neural` that ships by now. A piece that is there is kept."""
    for file, paragraphs in zip(taught_files(sources), divide(sources.text)[0], strict=False):
        if file.exists():
            continue
        print(f"parsing {file.name} of {TAUGHT_PIECES}", flush=True)
        with phrasal.connect(":english:") as english, written_whole(file) as trees:
            options = {"input": "text", "detailed": False, "functions": True}
            for parse in english.parse("\n\n".join(paragraphs), grammar=NEURAL_NAME, **options):
                trees.write(f"{parse.tree}\n".encode())


def taught_files(sources: Sources) -> list[Path]:
    return [sources.work / f"{at:02}.taught" for at in range(TAUGHT_PIECES)]


def learn_grammars(sources: Sources) -> None:
    path = sources.work / "english.duckdb"
    path.unlink(missing_ok=True)
    taught = write_reconciled(taught_files(sources), sources.work / "taught")
    with phrasal.connect(path, progress=True) as db:
        db.load(write_damaged(sources.gold, sources.work / "careless-gold", FOR_THE_GOLD))
        db.load(write_damaged(taught, sources.work / "careless-taught", FOR_THE_TAUGHT), corpus="taught")
        corpora, options = Corpora(db._store, ["train", "taught"]), Options(splits=SPLITS, size=MEMBERS)
        learn_clustered(corpora, FOREST_NAME, "forest", options, True, GRAMMARS)
        pack(db._store, (FOLDER.parent / "credits.txt").read_text("utf-8").strip(), FOLDER)


def learn_network(sources: Sources) -> None:
    path = sources.work / "network.duckdb"
    path.unlink(missing_ok=True)
    with phrasal.connect(":english:") as english:
        english.extract(path, grammar=SOURCE)
    damaged = write_damaged(sources.gold, sources.work / "careless", FOR_THE_NETWORK)
    with phrasal.connect(path, progress=True) as db:
        # A file and its copy are neighbours, so that both are held out or neither.
        db.load([file for pair in zip(sources.gold, damaged, strict=True) for file in pair])
        source = find_grammar(db._store, SOURCE)
        neural.learn_neural(
            Corpora(db._store, "train"), NEURAL_NAME, source, neural.Options(ENCODER), True, NETWORK
        )
        pack_network(db._store, FOLDER)


if __name__ == "__main__":
    main()
