import os
import resource
import signal
import subprocess
import sys

import duckdb
import pytest

import phrasal
from phrasal import PhrasalError
from phrasal.store import copying

SENTENCE = "The dog slept ."
MINE = """
create schema notes; create type mood as enum ('good', 'bad'); create sequence ids;
create table notes.z (id integer primary key default nextval('ids'), mood mood,
    twice as (id * 2), check (id > 0));
create table notes.a (id integer references notes.z (id));
insert into notes.z (mood) values ('good'), ('bad'); insert into notes.a values (2);
create index by_id on notes.a (id);
create macro plus(x) as x + 1; create view mine as select plus(twice) as n from notes.z;
comment on table notes.z is 'Mine.'; comment on column notes.z.mood is 'How it went.'
"""
COMMENTS = "select table_name, column_name, comment from duckdb_columns() where not internal order by all"


def test_compact_frees_the_space_and_keeps_everything(own_file):
    own_file.chmod(0o640)
    (link := own_file.with_name("link.duckdb")).symlink_to(own_file)
    with phrasal.connect(link) as db:
        db.sql("create table big as select hash(range) from range(1000000); checkpoint")
        db.sql(f"{MINE}; checkpoint; drop table big")
        grammar, score, comments = db.grammar(), db.test(), db.sql(COMMENTS).rows()
        db.register()
        before, after = db.compact()
        assert before - 7e6 > after == own_file.stat().st_size
        assert (db.test(grammar=grammar), db.sql(COMMENTS).rows()) == (score, comments)
        db.register()
        db.sql("insert into notes.z (mood) values ('good')")
        assert db.sql("from mine order by n")["n"].to_list() == [3, 5, 7]
        assert (
            db.sql("select tags::varchar from duckdb_databases() where not internal")
            .item()
            .endswith("v1.0.0+}")
        )
    assert (link.is_symlink(), own_file.stat().st_mode & 0o777) == (True, 0o640)
    assert sorted(os.listdir(own_file.parent)) == ["g.duckdb", "link.duckdb"]


@pytest.mark.parametrize("fault", ["rows", "interrupt"])
def test_a_copy_that_is_not_whole_replaces_nothing(own_file, monkeypatch, fault):
    contents, before = copying._contents, own_file.read_bytes()

    def after_a_fault(engine, database):
        if fault == "interrupt":
            raise KeyboardInterrupt
        engine.execute("delete from draft.phrasal_store.sentences where sentence = 1")
        return contents(engine, database)

    monkeypatch.setattr(copying, "_contents", after_a_fault)
    with phrasal.connect(own_file) as db:
        with pytest.raises(KeyboardInterrupt if fault == "interrupt" else PhrasalError):
            db.compact()
        assert len(db.info().corpora) == 2
    assert (own_file.read_bytes(), os.listdir(own_file.parent)) == (before, ["g.duckdb"])


def test_what_cannot_be_compacted(own_file, learned):
    with duckdb.connect(own_file) as client, phrasal.connect(own_file) as shared:
        reasons = {
            learned: "read-only",
            phrasal.connect(): "no file",
            phrasal.connect(client): "no file",
            shared: "another connection",
        }
        for db, reason in reasons.items():
            with pytest.raises(PhrasalError, match=reason):
                db.compact()
            db.info()


def test_drop_names_the_command_that_frees_the_space(own_file, run):
    assert f"`phrasal-db compact {own_file}`" in run("drop", own_file, "train").stderr
    assert "MB now" in run("compact", own_file).stdout


@pytest.mark.slow
def test_one_grammar_goes_without_its_corpus(own_file, run):
    sent = own_file.with_name("sent.duckdb")
    with phrasal.connect(own_file) as db:
        db.test()
        db.sql("create table private as select 1")
        db.learn.forest("forest", size=2, splits=5)
        wanted = {
            name: db.explain(SENTENCE, grammar=name).drop("summary").rows() for name in ("learned", "forest")
        }
        db.extract(own_file.with_name("forest.duckdb"))
        with pytest.raises(PhrasalError, match="member of the forest"):
            db.extract(sent, grammar="forest/1")
        for output, reason in ((own_file, "exists already"), (sent / "x", "could not be written")):
            with pytest.raises(PhrasalError, match=reason):
                db.extract(output)
    assert (
        run("extract", own_file, sent, "--grammar", "learned").stdout == f"{sent}: has the grammar learned\n"
    )
    for name, path in (("learned", sent), ("forest", own_file.with_name("forest.duckdb"))):
        with phrasal.connect(path, read_only=True) as db:
            assert db.info().grammars.select("grammar", "corpus").rows() == [(name, None)]
            assert db.explain(SENTENCE).drop("summary").rows() == wanted[name]
            assert db.show("NP")["examples"].list.len().unique().to_list() == [0]
            filled = set(
                db.sql("select table_name from duckdb_tables() where estimated_size > 0").to_series()
            )
            assert {"counts", "compiled"} < filled
            assert not filled & {"sentences", "nodes", "coded_features", "productions", "scores", "private"}


def test_compact_keeps_definitions_that_duckdb_prints_in_another_order(own_file):
    changes = "replace (upper(file) as file, line+1 as line, -length as length)"
    with phrasal.connect(own_file) as db:
        db.sql("create view two as select * replace (upper(file) as file, line+1 as line) from sentences")
        db.sql(f"create macro three() as table select * exclude (tree, tokens) {changes} from sentences")
        wanted = [db.sql(f"from {each} order by all").rows() for each in ("two", "three()")]
        db.compact()
        assert [db.sql(f"from {each} order by all").rows() for each in ("two", "three()")] == wanted


@pytest.mark.parametrize("room", [1_000, 20_000, 200_000])
def test_extract_on_a_full_disk_names_its_output(room, learned_file, program, tmp_path):
    def fill_disk():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))

    command = [program, "extract", learned_file, output := tmp_path / "sent.duckdb"]
    said = subprocess.run(command, preexec_fn=fill_disk, capture_output=True, text=True).stderr
    assert said.startswith(f"phrasal-db: {output}: could not be written: ")
    assert "draft" not in said.replace(str(tmp_path), "")
    assert os.listdir(tmp_path) == []


@pytest.mark.skipif(sys.platform == "win32", reason="no name has a question mark")
def test_a_question_mark_in_a_path(own_file, tmp_path):
    with phrasal.connect(own_file.rename(tmp_path / "why?.duckdb")) as db:
        db.compact()
        (log := tmp_path / "q.wal?x.duckdb").write_bytes(b"left over")
        with pytest.raises(PhrasalError, match=r"q\.wal\?x\.duckdb: exists already"):
            db.extract(tmp_path / "q?x.duckdb")
        log.unlink()
        db.extract(tmp_path / "q?x.duckdb")
    (tmp_path / "why?").mkdir()
    with pytest.raises(PhrasalError, match="question mark; rename"):
        phrasal.connect(tmp_path / "why?" / "new.duckdb")
