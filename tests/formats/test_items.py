"""Tables, documents and stimuli as the input of parse and surprisal."""

import json
import math

import polars as pl
import pytest
from office import paragraph, write_docx
from pdfs import write_pdf

from phrasal import PhrasalError
from phrasal.measures.depth import DEPTHS, depths

REVIEWS = pl.DataFrame(
    {"id": ["007", "008"], "Status": [1, 2], "review": ["The dog slept.", "She ran. It didn't, though."]}
)
STIMULI = pl.DataFrame(
    {
        "item": [1, 1],
        "condition": ["short", "long"],
        "sentence": ["The dog | | slept.", "She ran. The dog|that ran, sadly,| slept."],
    }
)


@pytest.fixture
def reviews(tmp_path):
    REVIEWS.write_csv(tmp_path / "reviews.csv")
    return tmp_path / "reviews.csv"


def test_a_parse_knows_its_row(learned, reviews):
    for given in (REVIEWS, reviews):
        parses = list(learned.parse(given, column="review"))
        assert [(each.row, each.offsets[0], each.metadata["id"]) for each in parses] == [
            *((0, (0, 3), "007"), (1, (0, 3), "008"), (1, (9, 11), "008"))
        ]
        assert [each.tree for each in parses] == [
            each.tree for each in learned.parse(REVIEWS["review"], input="text")
        ]
        assert learned.chunk(given, column="review").row(0, named=True)["id"] == "007"


@pytest.mark.parametrize(
    ("input", "cell"), [("tokens", "the dog"), ("tokens", ["the", "dog"]), ("tagged", "the/DT dog/NN")]
)
def test_cells_of_tokens(learned, input, cell):
    frame = pl.DataFrame({"x": [None, cell], "n": [1, 2]})
    with pytest.warns(match="<frame>:1: has no text in x"):
        empty, parse = learned.parse(frame, column="x", input=input)
    assert (empty.status, parse.tree.words(), parse.metadata) == ("empty", ["the", "dog"], {"n": 2})


def test_the_commands_keep_the_other_columns(run, learned_file, reviews, tmp_path):
    for command in ("parse", "chunk", "surprisal"):
        assert "Its columns are id, Status, review" in run(command, learned_file, reviews).stderr
        lines = run(command, learned_file, reviews, "--column", "review", "--format", "jsonl").stdout
        last = json.loads(lines.splitlines()[-1])
        assert (last["row"], last["id"], last["input_Status"]) == (1, "008", 2)
    for name, read in (("p.csv", pl.read_csv), ("p.jsonl", pl.read_ndjson)):
        run("parse", learned_file, reviews, "--column", "review", "--output", tmp_path / name)
        assert read(tmp_path / name)["input_Status"].to_list() == [1, 2, 2]
    assert "is the input itself" in run("parse", learned_file, reviews, "--output", reviews).stderr
    assert run("parse", learned_file, "--column", "review", stdin=reviews.read_text()).stdout.count("\n") == 3


def test_several_tables_share_their_columns(learned, tmp_path):
    for name, text in {
        "a.csv": "text\nDogs ran.",
        "b.tsv": "n\ttext\n5\tCats ran.",
        "notes.txt": "x",
    }.items():
        (tmp_path / name).write_text(text)
    with pytest.warns(match="left out as no tables: .*notes.txt"):
        rows = learned.surprisal(tmp_path, column="text").filter(position=1)
    assert rows.select("word", "row", "n").rows() == [("Dogs", 0, None), ("Cats", 0, 5)]


def test_a_folder_of_documents_with_a_table_among_them(learned, tmp_path):
    (folder := tmp_path / "texts").mkdir()
    (folder / "a.html").write_text("<title>No</title><p>Dogs <b>ran</b>.")
    write_docx(folder / "b.docx", paragraph("Cats ran."))
    write_pdf(folder / "c.pdf", ["Mice ran."])
    (folder / "~$b.docx").write_bytes(b"\x01")
    REVIEWS.write_csv(folder / "metadata.csv")
    with pytest.warns(match="left out as tables among texts: .*metadata.csv"):
        parses = list(learned.parse(folder, input="text"))
        learned.parse_shards(folder, tmp_path / "out", input="text")
    assert [(each.tree.words()[0], each.offsets[1]) for each in parses] == [
        (word, (5, 8)) for word in ("Dogs", "Cats", "Mice")
    ]
    assert pl.read_parquet(tmp_path / "out/*.parquet")["text"].to_list() == [
        "Dogs ran.",
        "Cats ran.",
        "Mice ran.",
    ]
    with pytest.raises(PhrasalError, match=r"a\.html: is a document, so it holds raw text"):
        learned.parse(folder / "a.html", input="tokens")


def test_a_table_is_a_shard(learned, reviews, tmp_path):
    with pytest.raises(PhrasalError, match="no column named 'text'"):
        learned.parse_shards(reviews, tmp_path / "out", input="text")
    learned.parse_shards(reviews, tmp_path / "out", input="text", column="review")
    rows = pl.read_parquet(tmp_path / "out/reviews.csv.parquet")
    assert rows.select("id", "input_Status", "review").row(1) == ("008", 2, "She ran.")


@pytest.mark.parametrize("ending", ["csv", "parquet"])
def test_a_name_is_no_pattern(learned, tmp_path, ending):
    frame = pl.DataFrame({"^x$": ["The dog slept."], "^g.*$": ["a"], "*": [1]})
    getattr(frame, f"write_{ending}")(path := tmp_path / f"t.{ending}")
    learned.parse_shards(path, tmp_path / "out", input="text", column="^x$")
    (shard,) = (tmp_path / "out").glob("*.parquet")
    for result in (learned.surprisal(path, column="^x$"), pl.read_parquet(shard)):
        assert result.row(0, named=True).items() >= {"^g.*$": "a", "*": 1}.items()


def test_a_query_reads_the_text_of_pandas(learned):
    frame = pytest.importorskip("pandas").DataFrame({"text": ["We left.", None]})
    assert learned.sql("from given", given=frame).rows() == [("We left.",), (None,)]


def test_regions_sum_their_words_and_keep_their_item(learned):
    words, regions = (
        learned.surprisal(STIMULI, column="sentence", regions="|", by=by) for by in ("word", "region")
    )
    assert regions.select("condition", "region", "text", "status").rows() == [
        *(("short", 1, "The dog", "ok"), ("short", 2, "", "empty"), ("short", 3, "slept.", "ok")),
        *(
            ("long", 1, "She ran. The dog", "ok"),
            ("long", 2, "that ran, sadly,", "ok"),
            ("long", 3, "slept.", "ok"),
        ),
    ]
    unmarked = ["The dog slept.", "She ran. The dog that ran, sadly, slept."]
    assert words["surprisal"].equals(learned.surprisal(unmarked, input="text", by="word")["surprisal"])
    for region in regions.filter(status="ok").iter_rows(named=True):
        inside = words.filter(row=region["row"], region=region["region"])
        assert STIMULI["sentence"][region["row"]][region["start"] : region["end"]] == region["text"]
        for name in ("surprisal", "with_spelling", "punctuation"):
            assert region[name] == pytest.approx(inside[name].sum())


def test_each_line_is_a_stimulus(run, learned, learned_file):
    lines = "the dog//slept\n\nshe ran//.\n"
    said = run("surprisal", learned_file, "--regions", "//", "--by", "region", "--format", "csv", stdin=lines)
    assert pl.read_csv(said.stdout.encode()).select("row", "region", "text").rows() == [
        *((0, 1, "the dog"), (0, 2, "slept"), (2, 1, "she ran"), (2, 2, "."))
    ]
    words = learned.surprisal(lines, regions="//", input="tokens", by="word").filter(row=2)
    assert words.select("word", "region").rows() == [("she", 1), ("ran", 1), (".", 2), ("</s>", None)]
    with pytest.warns(match="no text has the mark '#'"):
        learned.surprisal("the dog", regions="#")


def test_a_region_with_an_impossible_word(imported):
    rows = imported("S -> 'a' 'b' [1.0]").surprisal("a | c b | b", regions="|", input="tokens", by="region")
    assert rows.select("surprisal", "status").rows() == [
        (0, "ok"),
        (math.inf, "impossible"),
        (None, "unreached"),
    ]


def test_punctuation_is_the_marks_around_a_word(learned):
    tokens = "`` The well - known dog , '' -LRB- 5 % -RRB- ran ."
    bits = learned.surprisal(tokens)["surprisal"].to_list()
    shares = dict(learned.surprisal(tokens, by="word").select("word", "punctuation").rows())
    assert shares == pytest.approx(
        {'"The': bits[0], "well-known": 0, 'dog,"': bits[6] + bits[7], "(5%)": bits[8] + bits[11]}
        | {"ran.": bits[13], "</s>": 0}
    )


def test_depth_is_that_of_the_parse_or_of_the_given_tree(learned):
    sentences = ["The dog did n't sleep .", "", "She ran ."]
    tokens = learned.surprisal(sentences, depth=True)
    trees = [each.tree for each in learned.parse(filter(None, sentences))]
    assert tokens.select(DEPTHS).drop_nulls().rows() == depths(trees).select(DEPTHS).rows()
    tree = "(S (NP (-NONE- *)) (VP (VBD did) (X (X (RB n't))) (VP (VB go))))"
    words = learned.surprisal(tree, input="trees", by="word", depth=True)
    assert words.select("word", "opens", "closes").rows()[1:] == [("go", 1, 3), ("</s>", None, None)]
    assert learned.surprisal([], depth=True).columns[-5:] == list(DEPTHS)


@pytest.mark.parametrize(
    ("given", "options", "message"),
    [
        (REVIEWS, {}, "Its columns are id, Status, review"),
        (REVIEWS, {"column": "Status"}, "Status holds Int64"),
        (REVIEWS, {"column": "review", "input": "trees"}, "do not go with input=.trees"),
        (REVIEWS, {"column": "review", "input": "tagged"}, "<frame>:1: 'The' is not a word with its tag"),
        ("reviews.csv", {"column": "review"}, "give a frame, or a file as a Path"),
        ("a", {"by": "region"}, "by=.region. needs the mark"),
        ("a", {"regions": " "}, "`regions` is blank"),
    ],
)
def test_mistakes(learned, given, options, message):
    with pytest.raises(PhrasalError, match=message):
        learned.surprisal(given, **options)
