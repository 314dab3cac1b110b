"""Forms in which users have their trees and texts. The trees here are model-written."""

import polars as pl
import pytest
from inner import read_text

import phrasal
from phrasal import PhrasalError
from phrasal.trees.normalize import normalize

CATS = "(S (NP (NNS Cats)) (, ,) (VP (VBP sleep)))"


def read(text, **options):
    return [
        (str(normalize(entry.tree).children[0]), entry.id, entry.lemmas)
        for entry in read_text(text, "in", needs_trees=True, **options)
    ]


@pytest.mark.parametrize(
    ("text", "id", "lemmas"),
    [
        ("( (S (NP (NNS Cats-cat)) (, ,-,) (VP (VBP sleep-sleep))))", None, ("cat", ",", "sleep")),
        ("( (S (NP (NNS Cats)) (, ,-,) (VP (VBP sleep))))", None, (None, ",", None)),
        (
            "( (S (META (INDEX 1)) (NP (NNS (META (LEMMA cat) (CASE nom)) (ORTHO Cats))) (, (ORTHO ,))\n"
            "  (VP (VBP (ORTHO sleep) (LEMMA sleep)) (NP (META (ALT-ORTHO *T*) (INDEX 1)))))\n"
            "  (METADATA (ID a,1) (YEAR 1200)))",
            "a,1",
            ("cat", None, "sleep"),
        ),
        (
            "(ROOT[sleep/VBP] (S[sleep/VBP] (NP[Cats/NNS] (NNS[Cats/NNS] Cats))"
            " (,[,/,] ,) (VP[1/2/CD] (VBP sleep))))",
            None,
            None,
        ),
        ("(ROOT (S=H (NP (NNS=H Cats)) (, ,) (VP=H (VBP=H sleep))))", None, None),
        (
            "/*\nPREFACE: (IP* iDoms NP*)\n*/\n/~*\nCats, sleep\n(A,2.3)\n*~/\n/*\n1 S:  1 S, 2 NP\n*/\n\n"
            "(0  (1 S (2 NP (3 NNS Cats))\n  (5 , ,)\n  (7 VP (8 VBP sleep) (10 NP *T*-1)))"
            "\n  (12 ID A,2.3))",
            "A,2.3",
            None,
        ),
        (
            "( (1 S (2 NP (3 NNS Cats-cat)) (5 , ,-,) (7 VP (8 VBP sleep-sleep))) (ID A,1))",
            "A,1",
            ("cat", ",", "sleep"),
        ),
        (
            "(S (NP (NNS##lem=house cat|n=p## Cats)) (,##lem=, ,## ,) (VP (VBP##lem=go (to) bed## sleep)))",
            None,
            ("house_cat", ",_,", "go_-LRB-to-RRB-_bed"),
        ),
    ],
    ids=[
        "lemmas",
        "marks",
        "nested",
        "heads",
        "marked heads",
        "numbered",
        "numbered lemmas",
        "spaced lemmas",
    ],
)
def test_annotation_is_told_from_words(text, id, lemmas):
    assert read(text) == [(CATS, id, lemmas)]


@pytest.mark.parametrize("text", ["(NP (JJ well-known) (NN stand-in))", "(3 (2 It) (4 (3 1) (2 works)))"])
def test_what_only_looks_like_annotation_stays(text):
    assert [str(entry.tree) for entry in read_text(text, "in")] == [text]


@pytest.mark.parametrize(
    ("text", "dialect"),
    [
        ("(S (NP (N a-a) (N b-b)) (V c-c) (N d) (N e))", "icepahc"),
        ("(S (NP (N a) (N b) (N c)) (V d) (PU ?-?))", "farpahc"),
    ],
)
def test_a_doubt_names_the_dialect_that_settles_it(load_trees, recwarn, text, dialect):
    with pytest.warns(UserWarning, match=f"look like markup.*try dialect=.{dialect}"):
        load_trees(text)
    assert "-" not in "".join(load_trees(text, dialect=dialect).sql("select tokens from sentences").item())


@pytest.mark.parametrize(
    "table",
    [
        'id,genre,tree\na,news,"{0}"\nb,"x, (y","{0}"',
        'tree,genre,id\n"{0}",news,a\n"{0}",,b',
        'text;tree;sent_id;note\nCats (all) sleep;{0};a;ok\n"x";{0};b;',
        ' id , tree , n \n a , " {0} " , 1 \n b , "{0}" , 2 ',
        "{0},a\n{0},b",
        "{0}\ta\n{0}\tb",
    ],
)
def test_trees_may_be_in_any_column(table):
    assert read(table.format(CATS)) == [(CATS, "a", None), (CATS, "b", None)]


@pytest.mark.parametrize("row", ['b,"{0}","{0}"', "b,(S (NP (N a))), (V b))", 'b,"(S (NP (N a))",x'])
def test_a_row_is_never_read_in_part(row):
    with pytest.raises(PhrasalError, match="in:2: "):
        read(f"a,x,{CATS}\n" + row.format(CATS))


@pytest.mark.parametrize(
    ("text", "is_prose"),
    [
        (f"{CATS}\n(S (NP (NNP New York)) (VP (VBZ sleeps)))", False),
        (f"{CATS}\n{CATS} stray", False),
        ("(())", False),
        ("It rained (a lot).", True),
        ("(See the note below.) It rained all day, and so we stayed at home.", True),
    ],
)
def test_only_prose_is_sent_to_parse_with(load_trees, text, is_prose):
    with pytest.raises(PhrasalError) as caught:
        load_trees(text)
    assert ("parse_with" in str(caught.value)) == is_prose


@pytest.mark.parametrize("input", ["text", "tokens"])
def test_parsing_trees_as_words_is_warned_of(learned, tmp_path, input):
    (tmp_path / "a.txt").write_text(f"/*\n{'A long header. ' * 30}\n*/\n{CATS}\n")
    with pytest.warns(UserWarning) as caught:
        list(learned.parse(tmp_path, input=input))
    assert sum("a.txt: holds trees" in str(each.message) for each in caught) == 1


def test_parquet_needs_a_column(learned, tmp_path):
    pl.DataFrame({"text": ["Cats sleep."]}).write_parquet(tmp_path / "x.parquet")
    (tmp_path / "x.txt").write_text("PAR1 is a receptor.")
    with pytest.raises(PhrasalError, match=r"is a (Parquet )?table.*column=.NAME"):
        phrasal.connect().load(tmp_path / "x.parquet", parse_with=learned.grammar())
    assert phrasal.connect().load(tmp_path / "x.txt", parse_with=learned.grammar()).sentences == 1


def test_an_essay_may_have_the_name_of_paperwork(learned, tmp_path):
    essays = ["Notice.md", "authors.txt", "changes.txt", "license-to-kill.txt"]
    others = ["CHANGES.txt", "LICENSE-MIT", "license.txt", "manifest.tsv", "Readme_first.txt", "changes.txt~"]
    (tmp_path / "others").mkdir()
    for name in [*essays, *(f"others/{name}" for name in others)]:
        (tmp_path / name).write_text("The dog slept.")
    db = phrasal.connect()
    with pytest.warns(UserWarning, match="left out"):
        db.load(tmp_path, parse_with=learned.grammar())
    assert db.sql("select parse_filename(file) from sentences order by 1").to_series().to_list() == essays
