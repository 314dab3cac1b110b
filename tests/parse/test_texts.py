import inspect
import json
import pickle
import threading
import warnings

import duckdb
import polars as pl
import pytest

from phrasal import PhrasalError, Tree
from phrasal.errors import UntokenizedWarning
from phrasal.parse.attempts import Attempts
from phrasal.parse.options import ParserOptions

TEXTS = ["The dog slept.  She didn't see the roof of the house.", None, "", " \n", "🙂 the cat", "left"]
RAW = "She didn't see the cat, or the dog."


@pytest.fixture
def parser(learned):
    return learned.grammar().parser()


def test_a_row_for_each_sentence(parser):
    frame = parser.parse_texts(pl.Series(TEXTS))
    assert frame.columns == ["row", "start", "end", "tree", "status", "text", "confidence"]
    assert frame["row"].to_list() == [0, 0, 4, 5]
    assert all(TEXTS[row][start:end] == text for row, start, end, _, _, text, _ in frame.rows())
    assert Tree.from_string(frame["tree"][0]) == parser.parse("The dog slept .")
    assert pickle.loads(pickle.dumps(parser)).parse_texts(iter(TEXTS)).equals(frame)
    assert parser.parse_texts([None, float("nan")]).equals(frame.clear())
    assert parser.parse_texts([]).schema == frame.schema
    assert parser.parse_texts(TEXTS[0]).equals(frame[:2])


@pytest.mark.parametrize(
    ("texts", "message"),
    [(["a", 3], "row 1 holds int"), (pl.DataFrame({"text": ["a"]}), "one column"), ({"a": "b"}, "a dict")],
)
def test_what_is_not_a_column_of_texts_is_refused(parser, texts, message):
    with pytest.raises(PhrasalError, match=message):
        parser.parse_texts(texts)


def test_short_texts_are_parsed_on_several_threads_at_once(learned, monkeypatch):
    meeting, parse = threading.Barrier(2, timeout=60), Attempts.parse

    def parse_after_meeting(*arguments, **options):
        meeting.wait()
        return parse(*arguments, **options)

    monkeypatch.setattr(Attempts, "parse", parse_after_meeting)
    frame = learned.grammar().parser(threads=2).parse_texts(["She left."] * 128)
    assert frame["row"].to_list() == list(range(128))


def test_a_column_of_texts_gets_lists_of_trees(parser):
    trees = parser.parse_texts(TEXTS)["tree"].to_list()
    column = parser.parse_column(pl.Series(TEXTS), input="text")
    assert column.to_list() == [trees[:2], None, [], [], trees[2:3], trees[3:]]
    with pytest.raises(PhrasalError, match="did you mean text"):
        parser.parse_column(column, input="txt")


def test_noun_phrases_keep_their_characters(parser):
    texts = ["She slept.  The roof of the house fell."]
    flat, nested = (parser.chunk_texts(texts, nested=nested) for nested in (False, True))
    assert flat["text"].to_list() == ["She", "The roof", "the house"]
    assert nested.filter(depth=0)["text"][-1] == "The roof of the house"
    assert all(texts[row][start:end] == text for row, start, end, _, text in nested.rows())


def test_sql_functions_give_the_rows_of_the_frames(learned, parser):
    learned.register(input="text")
    learned.register_chunker(nested=True)
    texts = pl.DataFrame({"text": TEXTS}).with_row_index("id")
    for name, wanted in {
        "parse": parser.parse_texts(TEXTS),
        "chunk": parser.chunk_texts(TEXTS, nested=True),
    }.items():
        found = learned.sql(f"select id, unnest({name}(text), recursive := true) from texts", texts=texts)
        assert (found.columns[1:], found.rows()) == (wanted.columns[1:], wanted.rows())
        assert learned.sql(f"select {name}(null), {name}('')").row(0) == (None, [])


def in_sql(parser, texts):
    with duckdb.connect() as connection:
        parser.register(connection)
        connection.execute("select parse(text) from unnest($1) as texts(text)", [texts]).fetchall()


@pytest.mark.parametrize(
    "door",
    [
        lambda db, parser, texts: list(map(parser.parse, texts)),
        lambda db, parser, texts: list(map(parser.analyze, texts)),
        lambda db, parser, texts: list(parser.parse_many(texts)),
        lambda db, parser, texts: parser.parse_column(pl.Series(texts)),
        lambda db, parser, texts: in_sql(parser, texts),
        lambda db, parser, texts: list(db.parse(texts)),
        lambda db, parser, texts: db.chunk("\n".join(texts), input="tokens"),
        lambda db, parser, texts: db.explain(texts[1], input="tokens"),
        lambda db, parser, texts: db.draw(texts[1], input="tokens"),
    ],
)
def test_raw_text_in_place_of_tokens_is_warned_of_once(learned, parser, door):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        door(learned, parser, ["She did n't leave .", "Dr. Lee left the U.S. ."])
        assert not caught
        door(learned, parser, ["She left .", RAW, RAW + " It was cold."])
    (warning,) = caught
    assert warning.category is UntokenizedWarning
    assert RAW in str(warning.message) and 'input="text"' in str(warning.message)
    assert "/phrasal/" not in warning.filename


def test_the_command_warns_in_one_plain_line(run, learned_file):
    result = run("parse", learned_file, "--input", "tokens", stdin=f"{RAW}\n{RAW}\n")
    assert result.stdout.count("(ROOT") == 2
    (line,) = (line for line in result.stderr.splitlines() if "fell back" not in line)
    assert line.startswith("phrasal-db: warning: ") and "--input text" in line


@pytest.mark.parametrize("command", ["parse", "chunk", "surprisal"])
@pytest.mark.parametrize(
    ("text", "form"),
    [
        ("It left. She didn't.\n", "text"),
        ("It left . Mr. Lee\n\nno\n", "tokens"),
        ("(S (NN It) (VBD left))\n", "trees"),
    ],
)
def test_a_stream_shows_what_it_holds(run, learned_file, command, text, form):
    found, told = (run(command, learned_file, *options, stdin=text) for options in ([], ["--input", form]))
    assert (found.returncode, found.stdout, found.stderr) == (0, told.stdout, told.stderr)


def test_explain_and_draw_take_raw_text(run, learned_file, learned):
    text, tokens = "The dog slept. She left.", ["The dog slept .", "She left ."]
    assert run("draw", learned_file, text).stdout == "\n\n".join(map(learned.draw, tokens)) + "\n"
    assert run("explain", learned_file, text, "--input", "text").stdout.count("status: ") == 2
    rows = json.loads(run("explain", learned_file, text, "--input", "text", "--json").stdout)
    assert [row["rhs"] for row in rows if row["sentence"] == 2] == learned.explain(tokens[1])["rhs"].to_list()
    with pytest.raises(PhrasalError, match="2 sentences"):
        learned.draw(text, input="text", format="svg")


def test_options_are_declared_once(learned):
    assert tuple(inspect.signature(learned.grammar().parser).parameters) == ParserOptions._fields
    with pytest.raises(PhrasalError, match="no option named 'thread'; did you mean threads"):
        learned.parse([], thread=1)


def test_draw_knows_english_for_a_database(run):
    assert ":english:: is a database; give a sentence" in run("draw", ":english:").stderr


def test_half_a_character_is_refused_with_its_row(parser):
    with pytest.raises(PhrasalError, match="row 1 holds half a character"):
        parser.parse_texts(["Cats sleep.", "Dogs \ud83d bark."])
