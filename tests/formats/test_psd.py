"""`parse --format psd`. The trees here are model-written."""

from itertools import islice

import pytest
from inner import read_text

import phrasal
from phrasal import Parse, Tree
from phrasal.formats.treebanks.reader import read_trees
from phrasal.trees.normalize import prune
from phrasal.trees.tree import escape


def contents(entries):
    return [(prune(entry.tree).words(), entry.lemmas, entry.id) for entry in entries]


def test_the_layout_is_that_of_the_historical_corpora():
    tree = "(ROOT (IP-MAT (NP-SBJ (D The) (N cat)) (VBD sat) (PP (P on) (NP (PRO it))) (. .)))"
    parses = [Parse(Tree.from_string(each), "parsed") for each in (tree, "(ROOT (INTJ Oh) (. !))")]
    assert list(phrasal.to_psd(parses)) == [
        "( (IP-MAT (NP-SBJ (D The) (N cat))\n"
        "          (VBD sat)\n"
        "          (PP (P on)\n"
        "              (NP (PRO it)))\n"
        "          (. .))\n"
        "  (ID input,1))\n\n",
        "( (FRAG (INTJ Oh) (. !))\n  (ID input,2))\n\n",
    ]


def test_ids_are_made_of_the_file_and_the_number(run, learned_file, tmp_path):
    for folder in "ab":
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "my essay (1).txt").write_text("The dog slept .\n\nThe cat slept .\n")
    result = run("parse", learned_file, tmp_path, "--format", "psd", "--max-length", "3")
    assert [entry.id for entry in read_text(result.stdout, "out")] == [
        f"my_essay_[1],{number}" for number in (1, 3, 4, 6)
    ]
    assert "4 flat" in result.stderr
    assert result.stdout.count("\n\n") == result.stdout.count("( (FRAG ") == 4
    assert "--kbest" in run("parse", learned_file, "--format", "psd", "--kbest", "2").stderr


@pytest.mark.parametrize("tag", ["NN", "CD", "LB", "ID", "CODE", "ORTHO", "$."])
@pytest.mark.parametrize(
    "sentence",
    ["well-known", "ill-fated mother-in-law", "( f(x) :-) ) [ a\xa0b", "0 * *T*-1 *pro* a", "^-^ bye-bye ."],
)
def test_any_word_reads_back(tag, sentence):
    words = sentence.split(" ")
    (text,) = phrasal.to_psd([Parse(Tree("ROOT", [Tree(tag, (), word) for word in words]), "flat")])
    assert contents(read_text(text, "out")) == [(list(map(escape, words)), None, "input,1")]


@pytest.mark.parametrize(
    ("source", "leaf"),
    [
        ("( (IP (N Vestur-Asíu-vestur-asía) (C 0) (NUM 0-0) (N já) (. .-.)) (ID A,.7))", " 0-0)"),
        ("( (IP (N Suður-Afrika) (VB er) (. .-.)) (ID B.2))", " .-.)"),
        (
            "( (IP (N (ORTHO cats) (META (LEMMA cat))) (P (ORTHO *))) (ID C))",
            "(ORTHO cats) (META (LEMMA cat)))",
        ),
        ("(S (da El el) (nc gatos gato))", " gatos gato)"),
        ("(S (D##lem=le## Les) (N##lem=pomme de terre|n=p## patates))", "##lem=pomme_de_terre## patates)"),
        ("(STA:fcl (H:n:gato:M_P::: gatos) (P:v-fin:dormir:PR::: dormem) (.))", "(LEMMA gato)"),
    ],
    ids=["icepahc", "farpahc", "deep", "word-lemma", "spmrl", "floresta"],
)
def test_ids_and_lemmas_are_kept_in_the_way_of_their_dialect(learned, source, leaf):
    (text,) = phrasal.to_psd(learned.parse(source, input="trees"))
    ((words, lemmas, id),) = contents(read_text(source, "in"))
    assert lemmas and leaf in text
    assert contents(read_text(text, "out")) == [(words, lemmas, id or "input,1")]


def test_mixed_ways_of_writing_lemmas_are_warned_of(learned, tmp_path):
    (tmp_path / "a.psd").write_text("( (IP (N fólki-fólk)) (ID A,1))", "utf-8")
    (tmp_path / "b.mrg").write_text("(NP (JJ well-known))")
    with pytest.warns(UserWarning, match="b: its lemmas are not written as those before it"):
        list(phrasal.to_psd(learned.parse(tmp_path, input="trees")))


def test_icepahc_reads_back(shared, learned):
    folder = shared / "treebanks/icepahc"
    text = "".join(phrasal.to_psd(islice(learned.parse(folder, input="trees", detailed=False), 300)))
    assert contents(read_text(text, "out")) == contents(islice(read_trees(folder), 300))
