import io
import json
import shlex
import subprocess
import sys

import duckdb
import polars as pl
import pytest

import phrasal
from phrasal import PhrasalError


@pytest.mark.slow
def test_demo(run):
    result = run("demo")
    assert result.returncode == 0
    assert "model-labelled" in result.stdout
    assert "(ROOT (SQ (MD Can) (NP (PRP you))" in result.stdout
    assert "f1" not in result.stdout and "--parse-with :english:" in result.stdout


def test_from_treebank_to_score(run, tmp_path, demo_folder):
    db = tmp_path / "g.duckdb"
    assert run("load", db, demo_folder / "train.mrg").stdout == "train: 315 trees\n"
    assert run("load", db, demo_folder / "test.mrg", "--corpus", "dev").returncode == 0
    assert run("learn", "cluster", db, "--name", "mine", "--splits", 30).stdout.startswith("mine: ")
    tested = json.loads(run("test", db, "--json").stdout)
    text = run(
        "sql", db, "select array_to_string(tokens, ' ') from sentences where corpus = 'dev' order by sentence"
    )
    parsed = run("parse", db, stdin="\n".join(text.stdout.splitlines()[2:]))
    evaluated = json.loads(run("eval", demo_folder / "test.mrg", "-", "--json", stdin=parsed.stdout).stdout)
    assert evaluated.items() <= tested.items()
    assert evaluated["f1"] > 85
    assert "mine" in run("info", db).stdout
    assert run("drop", db, "mine").returncode == 0
    assert "mine" not in run("info", db).stdout


def test_parse_gives_a_line_for_each_line(run, learned_file):
    text = "The dog\tslept .\n\n  \nThe 1\u200a000 ( x ) .\nof of the the\n"
    result = run("parse", learned_file, "--max-length", 5, stdin=text)
    lines = result.stdout.split("\n")
    assert lines[:3] == ["(ROOT (S (NP (DT The) (NN dog)) (VP (VBD slept)) (. .)))", "", ""]
    assert "1\u200a000)" in lines[3] and "-LRB-)" in lines[3]
    assert len(lines) == 6
    assert "of 5 sentences fell back: 1 flat" in result.stderr


def test_jsonl_and_kbest(run, learned_file):
    result = run("parse", learned_file, "--format", "jsonl", "--kbest", 3, "--exact", stdin="The dog slept .")
    record = json.loads(result.stdout)
    assert record["status"] == "parsed"
    assert record["logprob"] < record["sentence_logprob"] < 0
    assert [bracket["label"] for bracket in record["brackets"]] == ["S", "NP", "VP"]
    assert record["kbest"][0]["tree"] == record["tree"]
    assert len({each["tree"] for each in record["kbest"]}) == 3


def test_parse_answers_at_once_and_lets_go_of_the_file(own_file, run, program):
    command = [program, "parse", own_file]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as parser:
        print("The dog slept .", file=parser.stdin, flush=True)
        assert parser.stdout.readline().startswith("(ROOT")
        assert run("drop", own_file, "learned").returncode == 0
        assert parser.communicate("The cat slept .\n")[0].startswith("(ROOT")


def test_parse_imports_nothing_heavy(learned_file):
    script = (
        "import atexit, sys, phrasal.cli as cli; atexit.register(lambda: print(*sys.modules)); cli.main()"
    )
    result = subprocess.run(
        [sys.executable, "-c", script, "parse", learned_file], input="Hello .", capture_output=True, text=True
    )
    assert "(ROOT" in result.stdout
    assert not {"numpy", "polars", "nltk"} & set(result.stdout.split())


def test_sql_formats(run, learned_file, tmp_path):
    query = "select 'a,\"b' as word, ['x', 'y'] as list, sum(2) as n"
    wanted = {"word": 'a,"b', "list": ["x", "y"], "n": 2}
    assert json.loads(run("sql", learned_file, query, "--format", "json").stdout) == [wanted]
    csv = run("sql", learned_file, query, "--format", "csv").stdout
    assert pl.read_csv(io.StringIO(csv)).to_dicts() == [wanted | {"list": '["x", "y"]'}]
    run("sql", learned_file, query, "--format", "parquet", "--output", tmp_path / "out.parquet")
    assert pl.read_parquet(tmp_path / "out.parquet").to_dicts() == [wanted]


@pytest.mark.parametrize("command", [("sql", "select 1 as a, 'b\tc' as d"), ("search", "NP < DT=d")])
def test_a_files_ending_names_its_format(run, learned_file, tmp_path, command):
    for ending in ("parquet", "tsv", "jsonl"):
        run(command[0], learned_file, command[1], "--output", tmp_path / f"out.{ending}")
    wanted = pl.read_parquet(tmp_path / "out.parquet").rows()
    assert pl.read_csv(tmp_path / "out.tsv", separator="\t").rows() == wanted != []
    assert pl.read_ndjson(tmp_path / "out.jsonl").rows() == wanted


@pytest.mark.parametrize("command", [("sql", "select word from lexicon"), ("search", "NN < __=word")])
def test_a_json_line_holds_no_line_break(run, tmp_path, command):
    file, trees = tmp_path / "g.duckdb", tmp_path / "trees.mrg"
    trees.write_text("(NP (NN a\u2028b))", "utf-8")
    run("load", file, trees)
    run("learn", "kgram", file)
    lines = run(command[0], file, command[1], "--format", "jsonl").stdout.splitlines()
    assert any("a\u2028b" in json.loads(line).values() for line in lines)


def test_the_advice_to_learn_a_grammar_works(run, tmp_path):
    file, trees = tmp_path / "g.duckdb", tmp_path / "trees.mrg"
    trees.write_text("(NP (NN a))")
    run("load", file, trees, "--corpus", "my essays")
    with pytest.raises(PhrasalError, match=":english:") as refusal, phrasal.connect(file) as db:
        db.grammar()
    assert 'db.learn.cluster(corpus="my essays")' in str(refusal.value)
    run(*shlex.split(run("show", file, "NP", "--grammar", "g").stderr.split("`")[1])[1:], file)
    assert "NN" in run("show", file, "NP").stdout


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("load DB missing.mrg --corpus new", "missing.mrg: no such file"),
        (
            "load DB broken.mrg --corpus new",
            "broken.mrg:2: the tree that starts here lacks 1 closing bracket",
        ),
        ("load DB empty.mrg --corpus new", "empty.mrg: found no trees"),
        ("load DB good.mrg", "a corpus named 'train' already"),
        ("load new.duckdb broken.mrg", "broken.mrg:2"),
        ("load good.mrg good.mrg", "good.mrg: is not a phrasal-db database"),
        ("load other.duckdb good.mrg", "other.duckdb: is not a phrasal-db database"),
        ("learn cluster DB --name learned", "a grammar named 'learned' already"),
        ("learn cluster DB --corpus trian", "no corpus named 'trian'; did you mean train?"),
        ("learn cluster DB --tune nope", "no corpus named 'nope'"),
        ("learn forest DB --size 0", "--size is 0"),
        ("parse DB --grammar lerned", "did you mean learned?"),
        ("parse DB missing.txt", "missing.txt: no such file"),
        ("parse new.duckdb", "new.duckdb: no such database"),
        ("test DB --max-length 1", "raise --max-length"),
        ("sql DB nonsense", "Parser Error"),
        ("drop DB nothing", "no corpus or grammar named 'nothing'"),
    ],
)
def test_a_mistake_gets_one_message_and_changes_nothing(run, own_file, monkeypatch, command, message):
    folder = own_file.parent
    monkeypatch.chdir(folder)
    for name, text in {"good": "(NP (NN a))", "broken": "(NP (NN a))\n(NP (NN a)", "empty": ""}.items():
        (folder / f"{name}.mrg").write_text(text)
    with duckdb.connect("other.duckdb") as other:
        other.execute("create table theirs (n integer)")
    before = {path: path.read_bytes() for path in folder.iterdir()}
    result = run(*command.replace("DB", own_file.name).split())
    assert (result.returncode, result.stdout) == (1, "")
    assert message in result.stderr
    assert "Traceback" not in result.stderr
    assert {path: path.read_bytes() for path in folder.iterdir()} == before


@pytest.mark.parametrize("source", ["in", "in/*.mrg", "in/**/*.mrg", "i*"])
def test_no_input_in_a_folder_or_a_glob_is_written_over(run, learned_file, tmp_path, source):
    (tmp_path / "in").mkdir()
    (file := tmp_path / "in/a.mrg").write_text("(NP (NN dog))")
    for command in (["draw"], ["surprisal", learned_file]):
        assert "among the inputs" in run(*command, tmp_path / source, "--output", file).stderr
        assert file.read_text() == "(NP (NN dog))"
    assert run("draw", tmp_path / source, "--output", tmp_path / "in/new.svg").returncode == 0
