import os
import shutil
import signal
import sysconfig
from pathlib import Path

import forked
import french
import pytest

import phrasal

SHARED = Path(__file__).resolve().parents[2] / "shared"

# A shell starts a job in the background with Ctrl-C ignored, and our children would inherit that.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(scope="session", autouse=True)
def cache_folder(tmp_path_factory):
    """`:english:` is unpacked once for all the workers, and not into the user's own cache."""
    base = tmp_path_factory.getbasetemp()
    os.environ["XDG_CACHE_HOME"] = os.environ["WIN_PD_OVERRIDE_LOCAL_APPDATA"] = str(
        (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / "cache"
    )


@pytest.fixture(scope="session")
def shared():
    if not SHARED.is_dir():
        pytest.skip("needs the treebanks and peer outputs in ../shared, which are not part of the project")
    return SHARED


@pytest.fixture(scope="session")
def cases():
    return Path(__file__).with_name("cases")


@pytest.fixture(scope="session")
def demo_folder():
    return Path(phrasal.__file__).parent / "demo"


@pytest.fixture(scope="session")
def learned_file(tmp_path_factory, demo_folder):
    """A database with the corpora `train` and `dev` and the grammar `learned`. Tests must not change it."""
    path = tmp_path_factory.mktemp("learned") / "g.duckdb"
    with phrasal.connect(path) as db:
        db.load(demo_folder / "train.mrg")
        db.load(demo_folder / "test.mrg", corpus="dev")
        db.learn.cluster("learned", tune="dev")
    return path


@pytest.fixture
def own_file(learned_file, tmp_path):
    """A copy of `learned_file` to change."""
    return Path(shutil.copy(learned_file, tmp_path))


@pytest.fixture
def learned(learned_file):
    with phrasal.connect(learned_file, read_only=True) as db:
        yield db


@pytest.fixture(scope="session")
def program():
    return Path(sysconfig.get_path("scripts"), "phrasal-db")


@pytest.fixture(scope="session")
def run():
    """Runs `phrasal-db` as a user would."""
    return forked.run


@pytest.fixture
def load_trees(tmp_path):
    """Loads bracketed text into a database in memory."""

    def load_trees(text, db=None, **options):
        path = tmp_path / "trees.mrg"
        path.write_text(text, "utf-8")
        db = db or phrasal.connect()
        db.load(path, **options)
        return db

    return load_trees


@pytest.fixture
def imported(tmp_path):
    def imported(text):
        (tmp_path / "toy.pcfg").write_text(text, "utf-8")
        db = phrasal.connect()
        db.import_(tmp_path / "toy.pcfg")
        return db

    return imported


@pytest.fixture(scope="session")
def french_file(tmp_path_factory):
    """As `learned_file`, of dependencies. `train.conllu` and `dev.conllu` lie beside it."""
    folder = tmp_path_factory.mktemp("french")
    with phrasal.connect(folder / "fr.duckdb") as db:
        for seed, (part, count) in enumerate({"train": 80, "dev": 12}.items()):
            (folder / f"{part}.conllu").write_text(french.treebank(count, seed), "utf-8")
            db.load(folder / f"{part}.conllu", corpus=part)
        db.learn.cluster("learned", splits=4)
    return folder / "fr.duckdb"
