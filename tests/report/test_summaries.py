import gzip
import re
import subprocess
import sys
from pathlib import Path

import duckdb
import pytest

import phrasal
from phrasal.learn.cluster import definitions
from phrasal.report.legend import legend

TESTS = Path(__file__).parents[1]
# Subjects are pronouns, and objects have determiners.
PLANTED = "(S (NP (PRP she)) (VP (VBD saw) (NP (DT the) (NN dog)) (PP (IN in) (NP (DT the) (NN dog)))))\n"


def summaries(db, label, grammar):
    query = "select summary from categories where label = $label and grammar = $grammar"
    return sorted(db.sql(query, label=label, grammar=grammar)["summary"])


def test_a_summary_says_what_was_planted(load_trees):
    db = load_trees(PLANTED * 60)
    db.learn.sql("label || '^' || parent", "g")
    assert summaries(db, "NP", "g") == [
        "determiner + noun, after past verb, in verb phrase: the dog",
        "determiner + noun, after preposition, in prep. phrase: the dog",
        "pronoun, first, in clause, within root: she",
    ]


def test_labels_that_are_not_penns_stay_as_they_are(load_trees):
    db = load_trees("(S (NP (NN Hund) (CD und) (NN Katze)) (V schlafen))\n" * 3)
    db.learn.kgram("g")
    assert summaries(db, "NP", "g") == ["NN + CD + NN: Hund und Katze"]


@pytest.mark.slow
def test_every_method_has_summaries_of_80_characters(own_file, tmp_path):
    with phrasal.connect(own_file) as db:
        db.learn.annotate("km", preset="klein-manning")
        db.learn.kgram("k", k=3)
        db.learn.mixture("mixed", components=2)
        db.learn.merge(
            [db.show("NP", grammar="learned")["category"][:2].to_list()], "merged", from_="learned"
        )
        rows = db.sql("from categories")
        assert rows.sort("grammar", "category").equals(db.sql("from categories").sort("grammar", "category"))
    assert rows["grammar"].n_unique() == 5
    assert not rows.select("grammar", "category").is_duplicated().any()
    assert all(0 < len(each) <= 80 for each in rows["summary"])
    assert not any(re.search(r"\bnot\b", each.partition(": ")[0]) for each in rows["summary"])
    with duckdb.connect(own_file, read_only=True) as client:
        assert sorted(client.sql("from categories").fetchall()) == sorted(rows.rows())


def test_long_labels_and_words_stay_within_the_limit(load_trees):
    db = load_trees(f"({'S' * 90} ({'N' * 90} {'w' * 90}) (V {'v' * 30}) (V {'v' * 30}))")
    db.learn.kgram()
    assert all(0 < len(each) <= 80 for each in db.sql("from categories")["summary"])


def test_examples_are_phrases_of_the_category(learned):
    rows = learned.sql(
        """select summary, list(text) from node_categories join phrases using (corpus, node)
        join categories using (grammar, category) where phrases.label = 'NP' group by category, summary"""
    ).rows()
    assert len(rows) > 2
    assert all(summary.partition(": ")[2].split(", ")[0] in texts for summary, texts in rows)


def test_without_a_corpus_the_splits_and_counts_speak(load_trees):
    db = load_trees(PLANTED * 60)
    db.learn.cluster("g", splits=1, cues=False)
    db.drop("train")
    other, subject = summaries(db, "NP", "g")
    assert re.fullmatch("determiner \\+ noun.*: like the dog", other)
    assert re.fullmatch("pronoun.*: like she", subject)


@pytest.mark.slow
def test_the_full_definition_is_the_definition_uncut(load_trees, demo_folder, monkeypatch):
    db = load_trees((demo_folder / "train.mrg").read_text("utf-8"))
    for name, most in (("cut", 2), ("whole", 10**6)):
        monkeypatch.setattr(definitions, "MOST_VALUES_SHOWN", most)
        db.learn.cluster(name, splits=60, cues=False)
    rows = db.sql("from categories order by category")
    cut, whole = rows.filter(grammar="cut"), rows.filter(grammar="whole")
    assert cut["definition"].str.contains(r"… \d+ more").sum() > 5
    assert cut["full_definition"].to_list() == whole["definition"].to_list()


@pytest.mark.parametrize("read_only", [True, False])
def test_a_released_file_has_summaries(tmp_path, read_only):
    (path := tmp_path / "old.duckdb").write_bytes(
        gzip.decompress((TESTS / "fixtures/format-1.duckdb.gz").read_bytes())
    )
    with phrasal.connect(path, read_only=read_only) as db:
        rows = db.sql("select summary, full_definition from categories")
    assert rows["summary"].str.starts_with("determiner + noun").any()
    assert rows.null_count().row(0) == (0, 0)


def test_show_and_explain_have_the_views_summaries(learned):
    wanted = set(learned.sql("select category, summary from categories").rows())
    for rows in (learned.show("NP"), learned.explain("The dog slept .")):
        assert set(rows.select("category", "summary").rows()) < wanted


def test_examples_have_round_brackets_as_they_are_written(load_trees):
    db = load_trees("(S (NNP Rex) (PRN (-LRB- -LRB-) (NN pug) (-RRB- -RRB-)))\n" * 3)
    db.learn.kgram("g")
    assert db.show("PRN")["examples"][0][0] == "Rex [( pug )]"
    tag = db.show("-LRB-").row(0, named=True)
    assert tag["summary"].endswith(": (") and tag["likeliest"][0]["rhs"] == "-LRB-"
    db.drop("train")
    phrase = db.show("PRN").row(0, named=True)
    assert phrase["sampled"] == ["( pug )"] and phrase["summary"].endswith("like ( pug )")
    assert phrase["summary"] in db.explain("Rex ( pug )")["summary"]


def test_show_suggests_the_label_without_its_function_tags(load_trees):
    db = load_trees("(IP-MAT (NP-SBJ (PRO-A a)) (FP-A b) (NPR-A c))")
    db.learn.kgram()
    with pytest.raises(phrasal.PhrasalError, match=r"did you mean IP\?"):
        db.show("IP-MAT")


def test_the_legend_has_the_signs_that_are_shown_and_that_the_grammar_adds(load_trees):
    db = load_trees("(S (NP (N-V a) (PP (IN of) (NP (N-B b)))) (VP (VBN c) (PP (IN d) (NP (N e))) (N f)))")
    db.learn.annotate("marked", vertical=2, annotations=["DOMINATES-V", "RIGHT-REC-NP", "BASE-NP"])
    db.learn.annotate("plain", vertical=1)
    signs = dict(legend(db._store, "marked", ["NP^S-R", "@VP^S-V{<VBN> PP^VP}"]))
    assert list(signs) == ["@X", "{A <B> C}", "X^A", "-V", "-R"]
    assert "covers a verb" in signs["-V"]
    assert legend(db._store, "plain", ["N-V", "N-B"]) == []


@pytest.mark.slow
def test_the_quiz_repeats_and_hides_its_answers(learned_file, tmp_path):
    def quiz(*arguments):
        command = [sys.executable, TESTS.parent / "bench/summaries.py", *arguments, "--count", "5"]
        return subprocess.run(command, capture_output=True, encoding="utf-8", check=True).stdout

    asked = quiz("ask", learned_file)
    assert asked.count("⟦") == 5 and not re.search(r"_\d", asked)
    (answers := tmp_path / "answers").write_text("x x x x x")
    answers.write_text(" ".join(re.findall(r"was (\w)", quiz("mark", learned_file, answers))))
    assert "all: 5 of 5" in quiz("mark", learned_file, answers)


def test_the_commonest_rule_is_not_said_if_it_is_rare(load_trees):
    """The pronoun is the commonest rule of the objects, but most of them are nouns in other rules."""
    objects = ["(PRO-A hann)"] * 3 + [f"(A{n} gamlan) (N-A hest)" for n in range(9) for _ in range(2)]
    db = load_trees("".join(f"(IP (NP (PRO-N ég)) (VP (VB sá) (NP {each})))\n" for each in objects * 5))
    db.learn.sql("label || '^' || parent", "g")
    query = "select summary from categories where category = 'NP^VP'"
    description, _, examples = db.sql(query).item().partition(": ")
    assert ("PRO-A" in description, "headed by N-A" in description, examples) == (False, True, "gamlan hest")
    db.drop("train")
    assert "PRO-A" not in db.sql(query).item()


def test_traits_that_are_each_usual_are_not_said_together_unless_they_go_together(load_trees):
    """Two thirds are subjects, and two thirds are pronouns, but only a third are both."""
    trees = "(S (NP-SBJ (P it)) (V a)) (S (NP-SBJ (N dog)) (V a)) (S (NP-OBJ (P him)) (V a))\n"
    db = load_trees(trees * 12 + "(T (NP (D a) (X b)) (V a))\n" * 36)
    db.learn.sql("label || '^' || parent", "g")
    description, _, examples = (
        db.sql("select summary from categories where category = 'NP^S'").item().partition(": ")
    )
    parts = set(description.split(", "))
    assert ("P" in parts) != ("marked SBJ" in parts)
    assert set(examples.split(", ")) == ({"it", "him"} if "P" in parts else {"it", "dog"})
