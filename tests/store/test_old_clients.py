"""Old versions of DuckDB read every view and macro, and run the queries that `--sql` prints."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import studies

import phrasal

pytestmark = [pytest.mark.slow, pytest.mark.online, pytest.mark.filterwarnings("ignore:.* need the @")]

CLIENT = """
import datetime, duckdb, json, sys
connection = duckdb.connect(sys.argv[1], read_only=True)
connection.execute("set enable_progress_bar = false")
answers = {query: connection.execute(query).fetchall() for query in json.load(sys.stdin)}
def plain(value):
    return str(value) if isinstance(value, datetime.date) else float(value)
json.dump([duckdb.__version__, answers], sys.stdout, default=plain)
"""
MACROS = {
    "category_entropy": "select category_entropy('learned', 'ROOT')",
    "category_divergence": "select category_divergence('plain', 'NP', 'VP')",
    "features_by_label": "from features_by_label('learned')",
    "grammar_differences": "from grammar_differences('learned', 'plain')",
    "corpus_differences": "from corpus_differences('train', 'dev')",
    "rule_examples": "from rule_examples('plain', 'NP', ['DT', 'NN'])",
}
WITH_COLUMNS = [
    "select category_entropy(grammar, lhs) from whole_rules where grammar = 'plain'",
    "from corpora, corpus_differences(corpus, 'dev')",
]
PATTERNS = [
    "@NP <# NN",
    "@VP=v <<# (/^VB/ < /^(?!f)/) ?<-1 @NP=object",
    "@NP <+(!S) (/^(.)/#1%x < /(?i)^(.)/#1%y)",
    "@S < @NP !<< MD [<2 VP | <<<1 /^T/=word]",
    "/^(N.*)$/#1%x=a .. (/^(N.*)$/#1%x !== =a) : ~a",
    "DT .+(JJ) NN=noun | _ROOT_",
]


def ask(path, queries, library=""):
    done = subprocess.run(
        [sys.executable, "-c", CLIENT, path],
        input=json.dumps(queries),
        env=os.environ | {"PYTHONPATH": str(library)},
        capture_output=True,
        text=True,
        timeout=600,  # old versions can plan a query for ever
    )
    assert done.returncode == 0, done.stderr
    version, answers = json.loads(done.stdout, parse_float=lambda text: round(float(text), 5) + 0)
    return version, {query: sorted(rows, key=repr) for query, rows in answers.items()}


@pytest.fixture(scope="module")
def asked(learned_file, cases, tmp_path_factory):
    """A database, and today's answer to each query."""
    path = shutil.copy(learned_file, tmp_path_factory.mktemp("clients"))
    with phrasal.connect(path) as db:
        db.load(cases / "writing/function-tags.txt", parse_with=learned_file)
        db.learn.annotate("plain", vertical=1)
        db.learn.mixture("mixed", components=2)
        db.test(grammar="learned")
        ours = "where schema_name = 'main' and not internal"
        assert set(db.sql(f"select function_name from duckdb_functions() {ours}").to_series()) == set(MACROS)
        views = db.sql(f"select view_name from duckdb_views() {ours}").to_series()
        queries = [*(f"from {view}" for view in views), *MACROS.values(), *WITH_COLUMNS]
        for pattern in PATTERNS:
            queries.append(db.search(pattern, sql=True))
        queries += [db.search(PATTERNS[0], sql=True, count=True), db.search(PATTERNS[0], sql=True, by="file")]
        queries.append(db.search(PATTERNS[1], sql=True, by=["v.lemma", "file", "object.text"]))
        queries.append(db.complexity(sql=True))
        db.load(folder := Path(path).with_name("texts"), corpus="study", metadata=studies.write(folder))
        for by, of in {"level": "rules", "class": "lemmas", "age": "tags"}.items():
            queries.append(db.contrast(by, of=of, sql=True))
    _, answers = ask(path, queries)
    assert all(answers[query] for query in queries[len(views) :])
    return path, answers


@pytest.mark.parametrize("version", ["1.0.0", "1.2.2", "1.4.1"])
def test_an_old_client_gives_the_same_answers(version, asked, tmp_path):
    if version == "1.0.0" and sys.version_info >= (3, 13):
        pytest.skip("DuckDB 1.0 has no wheel for this Python")
    install = ["install", "--quiet", "--no-deps", "--only-binary", ":all:", "--target", tmp_path]
    subprocess.run([sys.executable, "-m", "pip", *install, f"duckdb=={version}"], check=True)
    path, wanted = asked
    found_version, found = ask(path, list(wanted), tmp_path)
    assert found_version == version
    assert [query[:60] for query in wanted if found[query] != wanted[query]] == []
