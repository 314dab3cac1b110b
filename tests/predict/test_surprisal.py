import json
import math

import polars as pl
import pytest

from phrasal import PhrasalError
from phrasal.text.joining import as_guessed

TOY = """
S -> NP VP [1.0]
NP -> D N [0.75] | N [0.25]
VP -> V [0.5] | V NP [0.5]
D -> 'the' [1.0]
N -> 'dogs' [0.5] | 'bark' [0.5]
V -> 'bark' [0.25] | 'chase' [0.75]
"""


def test_the_two_parts(imported):
    rows = imported(TOY).surprisal("dogs chase")
    assert rows.select("sentence", "position", "word").rows() == [
        (1, 1, "dogs"),
        (1, 2, "chase"),
        (1, 3, "</s>"),
    ]
    assert rows["syntactic"].to_list() == pytest.approx([2, 0, 1], abs=1e-5)
    assert rows["lexical"].to_list() == pytest.approx([1, -math.log2(0.75), 0], abs=1e-5)


def test_a_word_that_leaves_its_tag_as_open_as_it_was_is_all_lexical(imported):
    db = imported("S -> A [0.5] | B [0.5]\nA -> 'x' [0.5] | 'a' [0.5]\nB -> 'x' [0.5] | 'b' [0.5]")
    first = db.surprisal(["x", "a"]).filter(position=1)
    assert [*first["syntactic"], *first["lexical"]] == pytest.approx([0, 1, 1, 1])


def test_an_impossible_word_spares_the_next_sentence(imported):
    db = imported(TOY)
    rows = db.surprisal(["the cats bark", "the the", "cats", "the", "", None, "dogs bark"])
    ok, no, after = "ok", "impossible", "unreached"
    statuses = rows.group_by("sentence", maintain_order=True).agg("status").rows()
    assert statuses == [
        *((1, [ok, no, after, after]), (2, [ok, no, after]), (3, [no, after]), (4, [ok, no])),
        (7, [ok, ok, ok]),
    ]
    assert rows.filter(status=no)["surprisal"].to_list() == [math.inf] * 4
    assert rows.filter(status=after)["surprisal"].null_count() == 4
    assert rows.filter("unknown")["word"].to_list() == ["cats", "cats"]
    assert rows.filter(sentence=7)["surprisal"].to_list() == db.surprisal("dogs bark")["surprisal"].to_list()


def test_later_words_change_nothing_and_all_sum_to_the_sentence(learned):
    sentences = learned.sql("select tokens from sentences where corpus = 'dev' order by sentence")[
        "tokens"
    ].to_list()
    rows = learned.surprisal(sentences, threads=2)
    assert rows.equals(learned.surprisal(sentences, threads=1))
    assert rows["surprisal"].sum() == pytest.approx(learned.perplexity().bits_per_sentence * len(sentences))
    assert (rows["syntactic"] + rows["lexical"]).to_list() == pytest.approx(rows["surprisal"].to_list())
    assert min(rows["syntactic"].min(), rows["lexical"].min()) >= 0
    short = learned.surprisal([[*words[:2], "zorbs"] for words in sentences])
    assert short.filter(pl.col("position") < 3).equals(rows.filter(pl.col("position") < 3))


def test_a_sentence_has_the_probability_that_the_parser_sums(imported):
    db = imported(TOY)
    exact = db.grammar().parser(exact=True).analyze("the dogs chase bark").sentence_logprob
    assert db.surprisal("the dogs chase bark")["surprisal"].sum() == pytest.approx(-exact / math.log(2))


def test_words_as_a_reader_sees_them(learned):
    texts = ["The dog slept.", None, "“She didn’t\ngo (home).” It ran . . . far."]
    tokens, words = (learned.surprisal(texts, input="text", by=by) for by in ("token", "word"))
    assert words.filter(row=2, sentence=2)["word"].to_list() == ["“She", "didn’t", "go", "(home).”", "</s>"]
    tokens, words = (rows.filter(pl.col("word") != "</s>") for rows in (tokens, words))
    for row, word, start, end, total in words.select("row", "word", "start", "end", "surprisal").rows():
        assert texts[row][start:end] == word
        inside = tokens.filter(pl.col("start") >= start, pl.col("end") <= end, row=row)
        assert inside["surprisal"].sum() == pytest.approx(total)


def test_tokens_alone_are_joined_by_habit():
    tokens = "`` I ca n't pay $ 5 -LRB- well - known -RRB- , '' Jo 's \" pal \" said ."
    assert (
        " ".join(each.text for each in as_guessed(tokens.split()))
        == '"I can\'t pay $5 (well-known)," Jo\'s "pal" said.'
    )


@pytest.mark.parametrize(
    ("limit", "flag"), [({"max_length": 50}, "max_length=50"), ({"memory_limit": 2}, "memory_limit=2")]
)
def test_past_a_limit_there_are_no_values(limit, flag, learned):
    with pytest.warns(match=f"sentence 1 has no values, as it is over {flag}"):
        rows = learned.surprisal([["the"] * 200, ["the"]], **limit)
    assert rows.group_by("sentence", "status").len().sort("sentence").rows() == [
        (1, "too long", 201),
        (2, "ok", 2),
    ]


def test_the_command(run, tmp_path):
    db, toy = tmp_path / "g.duckdb", tmp_path / "toy.pcfg"
    toy.write_text(TOY)
    run("import", db, toy)
    lines = run("surprisal", db, "--format", "jsonl", "--input", "tagged", stdin="dogs/N cats/V\n").stdout
    rows = [json.loads(line, parse_constant=pytest.fail) for line in lines.splitlines()]
    assert [row["surprisal"] for row in rows] == [pytest.approx(3), math.inf, None]
    for name in "ab":
        (tmp_path / f"{name}.mrg").write_text("(S (NP (N dogs)) (VP (V bark)))")
    run("surprisal", db, tmp_path / "*.mrg", "--input", "trees", "--output", tmp_path / "out.csv")
    assert pl.read_csv(tmp_path / "out.csv")["file"].n_unique() == 2
    assert run("surprisal", db, stdin="dogs\n").stdout.split("\n")[2].split()[:4] == [
        "1",
        "1",
        "dogs",
        "3.00",
    ]
    assert run("sample", db, "--start", "D", "--count", 2, "--format", "trees").stdout == "(D the)\n" * 2


def test_no_input_and_bad_input(learned):
    assert learned.surprisal([], input="text").columns[-4:] == ["start", "end", "row", "with_spelling"]
    with pytest.raises(PhrasalError, match="did you mean word"):
        learned.surprisal("a", by="words")
    with pytest.raises(PhrasalError, match="in place of a sentence"):
        learned.surprisal([3])


def test_trees_and_tagged_tokens_from_python(imported):
    db = imported(TOY)
    (tree,) = db.sample(1)
    tagged = [[f"{word}/X" for word in tree.words()]]
    assert db.surprisal([tree], input="trees").equals(db.surprisal(tagged, input="tagged"))


def test_a_curly_apostrophe_among_tokens_is_warned_of(learned):
    with pytest.warns(match="has n’t, which the grammar spells n't"):
        learned.surprisal("She did n’t go .")


def test_single_quotation_marks_lean_inwards():
    tokens = "He said ' gon na go ' to the boys ' dog"
    assert [each.text for each in as_guessed(tokens.split())][1:] == [
        "said",
        "'gonna",
        "go'",
        "to",
        "the",
        "boys'",
        "dog",
    ]


def test_the_output_is_no_input(run, learned_file, tmp_path):
    (tmp_path / "a.txt").write_text("dogs bark")
    for source in (tmp_path, tmp_path / "*"):
        assert (
            "among the inputs"
            in run("surprisal", learned_file, source, "--output", tmp_path / "o.csv").stderr
        )
    run("surprisal", learned_file, tmp_path / "*.txt", "--output", tmp_path / "o.parquet")
    assert len(pl.read_parquet(tmp_path / "o.parquet")) == 3
