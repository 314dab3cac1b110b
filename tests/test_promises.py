"""What was released stays: the public names, and the files of each format version."""

import gzip
import pickle
from pathlib import Path

import pytest
import surface

import phrasal
from phrasal.store.schema import FORMAT_VERSION

FIXTURES = Path(__file__).parent / "fixtures"


def test_the_version_is_the_one_that_is_cited():
    assert f"\nversion: {phrasal.__version__}\n" in (FIXTURES.parents[1] / "CITATION.cff").read_text()


def test_the_public_surface_is_pinned():
    pinned, present = set(surface.PINNED.read_text().splitlines()), surface.names()
    assert not pinned - present, (
        "a name that the manual shows must keep working, or have a step in CHANGELOG.md"
    )
    assert not present - pinned, "run `make reference` if these are to be promised"


@pytest.mark.parametrize("version", range(1, FORMAT_VERSION + 1))
@pytest.mark.parametrize(
    ("cached", "read_only"), [(True, False), pytest.param(False, False, marks=pytest.mark.slow), (True, True)]
)
def test_a_database_of_each_format_opens_whole(tmp_path, version, cached, read_only):
    (tmp_path / "g.duckdb").write_bytes(
        gzip.decompress((FIXTURES / f"format-{version}.duckdb.gz").read_bytes())
    )
    with phrasal.connect(tmp_path / "g.duckdb", read_only=read_only) as db:
        if not cached:
            db.sql("delete from phrasal_store.compiled")
        corpora = dict(db.info().corpora.select("corpus", "sentences").rows())
        assert corpora == ({"train": 40} if version == 1 else {"train": 40, "parsed": 2})
        scores = db.sql("select grammar, f1 from scores").rows()
        assert [grammar for grammar, _ in scores] == ["cluster", "forest", "paper", "km", "mix", "small"]
        for grammar, f1 in scores:
            assert db.test(grammar=grammar, corpus="train").f1 == pytest.approx(f1, abs=0.5)
        for line in surface.PINNED.read_text().splitlines():
            if line.startswith("sql ") and "." in line:
                db.sql('select "{1}" from {0} limit 0'.format(*line[4:].split(".")))
        grammar = db.grammar() if read_only else db.learn.kgram()
        assert grammar.parser().analyze("The dog slept .").tree.words()[1] == "dog"


@pytest.mark.parametrize("version", [1, 2, 3])
def test_a_pickle_of_an_earlier_release_is_refused_with_advice(version):
    with pytest.raises(phrasal.PhrasalError, match="make it again from its database"):
        pickle.loads(gzip.decompress((FIXTURES / f"parser-{version}.pickle.gz").read_bytes()))


def test_a_pickle_is_refused_by_any_other_release(learned, monkeypatch):
    pickled = pickle.dumps(learned.grammar().parser())
    assert pickle.loads(pickled).parse("The dog slept .").words()[1] == "dog"
    monkeypatch.setattr("phrasal.pickles.__version__", "9.0")
    with pytest.raises(phrasal.PhrasalError, match="make it again from its database"):
        pickle.loads(pickled)
