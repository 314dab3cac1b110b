"""The view `documents`, and grouping sentences by its columns."""

from datetime import date

import duckdb
import polars as pl
import pytest

import phrasal
from phrasal import PhrasalError
from phrasal.api.database import store_of
from phrasal.measures.groups import grouping
from phrasal.store import schema

ODD = 'it\'s "main.rules" -- /* metadata */ {x};'


def load(db, folder, corpus="train", **columns):
    files = [folder / "low" / "a.mrg", folder / "high" / "b.mrg"]
    for count, file in enumerate(files, 1):
        file.parent.mkdir(exist_ok=True)
        file.write_text("(S (N it) (V is))\n" * count)
    db.load(files, corpus=corpus, metadata=pl.DataFrame({"file": ["a", "b"], **columns}))


def values(db, by, corpus=None):
    store = store_of(db)
    return store.query(grouping(store, by, corpus)[1]).sort("corpus", "sentence")["value"].to_list()


def test_metadata_keeps_its_types(tmp_path):
    given = {"Level": [10, 9], "score": [0.1, None], "day": [date(2020, 1, 2)] * 2, ODD: ["007", "'"]}
    with phrasal.connect() as db:
        load(db, tmp_path, **given)
        assert db.sql("from documents")[:, 4:].to_dict(as_series=False) == {
            "folder": ["low", "high"],
            **given,
        }
        joined = "select level from sentences join documents using (corpus, document) order by sentence"
        assert db.sql(joined)["Level"].to_list() == values(db, "level") == [10, 9, 9]
        assert (values(db, "folder"), values(db, ODD)) == (["low", "high", "high"], ["007", "'", "'"])
        with pytest.raises(
            PhrasalError, match="choose from corpus, document, file, row, folder, Level, score"
        ):
            values(db, "age")


def test_columns_come_and_go_with_their_corpora(tmp_path):
    with phrasal.connect() as db:
        load(db, tmp_path, "a", level=[1, 2])
        load(db, tmp_path, "b", LEVEL=["A1", "B2"], age=[7, 8])
        assert db.sql("select level from documents")["level"].to_list() == ["1", "2", "A1", "B2"]
        assert values(db, "level", "a")[:3] == [1, 2, 2]
        db.drop("b")
        assert db.sql("from documents")[:, 5:].to_dict(as_series=False) == {"level": [1, 2]}


@pytest.mark.parametrize("read_only", [True, False])
def test_the_columns_outlive_compacting_and_a_later_schema(tmp_path, monkeypatch, read_only):
    with phrasal.connect(tmp_path / "g.duckdb") as db:
        load(db, tmp_path, **{ODD: [1, 2]})
        db.compact()
    monkeypatch.setattr(schema, "checksum", lambda: 1)
    with phrasal.connect(tmp_path / "g.duckdb", read_only=read_only) as db:
        assert db.sql("from documents")[ODD].to_list() == [1, 2]


def test_a_users_table_named_documents_stays_theirs(tmp_path):
    with duckdb.connect(tmp_path / "g.duckdb") as client:
        client.execute("create table documents as select 7 as n")
        with phrasal.connect(client) as db:
            load(db, tmp_path, level=[1, 2])
            assert values(db, "level") == [1, 2, 2]
            db.drop("train")
            assert db.sql("from documents").rows() == [(7,)]
