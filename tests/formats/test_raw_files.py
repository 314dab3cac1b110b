"""Raw text is read alike by everything that reads it."""

import json
import pickle

import duckdb
import polars as pl
import pytest

import phrasal
from phrasal import PhrasalError

STIMULI = "the dog slept\r\nthe cat left. It ran\r\n"
SPANS = [(0, 13), (15, 35)]


@pytest.fixture
def stimuli(tmp_path):
    (path := tmp_path / "stimuli.txt").write_bytes(STIMULI.encode("utf-8-sig"))
    return path


def test_commands_take_lines_and_count_both_halves_of_a_crlf(run, learned_file, stimuli, tmp_path):
    def records(command):
        output = run(command, learned_file, stimuli, "--input", "text", "--lines", "--format", "jsonl").stdout
        return list(map(json.loads, output.splitlines()))

    assert [(each["offsets"][0][0], each["offsets"][-1][1]) for each in records("parse")] == SPANS
    assert [len(each["tokens"]) for each in records("chunk")] == [3, 6]
    assert [each["start"] for each in records("surprisal") if each["position"] == 1] == [0, 15]
    run("load", tmp_path / "new.duckdb", stimuli, "--parse-with", learned_file, "--lines")
    with phrasal.connect(tmp_path / "new.duckdb") as db:
        assert db.sql("select char_start, char_end from sentences order by 1").rows() == SPANS
    arguments = (learned_file, "the dog\nthe cat", "--input", "text", "--lines")
    assert run("draw", *arguments).stdout.count("ROOT") == 2
    assert json.loads(run("explain", *arguments, "--json").stdout)[-1]["sentence"] == 2


def test_a_string_counts_as_a_file_does(learned):
    parses = learned.parse(STIMULI, input="text", lines=True)
    assert [(each.offsets[0][0], each.offsets[-1][1]) for each in parses] == SPANS


def test_a_parser_keeps_lines(learned):
    parser = pickle.loads(pickle.dumps(learned.grammar().parser(lines=True)))
    assert parser.parse_texts([STIMULI]).select("start", "end").rows() == SPANS
    parser.register(connection := duckdb.connect(), input="text")
    assert connection.execute("select len(parse('the dog\nthe cat'))").fetchone() == (2,)


def test_shards_notice_lines(learned, stimuli, tmp_path):
    learned.parse_shards(stimuli, tmp_path / "out", input="text", lines=True)
    result = pl.read_parquet(tmp_path / "out/stimuli.txt.parquet")
    assert result.select("line", "start", "end").rows() == [(1, *SPANS[0]), (2, *SPANS[1])]
    with pytest.raises(PhrasalError, match="other options"):
        learned.parse_shards(stimuli, tmp_path / "out", input="text")


@pytest.mark.parametrize("method", ["parse", "chunk", "surprisal", "explain", "draw"])
def test_lines_need_raw_text(learned, method):
    with pytest.raises(PhrasalError, match='add input="text"'):
        getattr(learned, method)("the dog", lines=True, input="tokens")


def test_latin_1_is_read_as_browsers_read_it(learned, cases, tmp_path):
    (parse,) = learned.parse(cases / "writing/latin1-advice.txt", input="text", encoding="latin-1")
    assert parse.tree.words() == ["He", "did", "n't", "answer", "."]
    (path := tmp_path / "tokens.txt").write_bytes(b"\x80 \x81 \xe9")
    assert next(learned.parse(path, encoding="iso-8859-1")).tree.words() == ["€", "\x81", "é"]


def test_an_accent_shows_the_encoding_however_late_it_comes(learned, tmp_path):
    (path := tmp_path / "late.txt").write_bytes(
        b" " * (3 << 20) + "She didn’t like the café.".encode("cp1252")
    )
    assert next(learned.parse(path, input="text")).tree.words()[-2] == "café"


def test_a_nul_is_named(learned, tmp_path):
    (path := tmp_path / "nul.txt").write_bytes(b"It is.\nIt \0 is not.\n")
    with pytest.raises(PhrasalError, match=r"nul\.txt:2: .*remove the byte if it is a NUL"):
        list(learned.parse(path, input="text"))


def test_subtitles_in_plain_text_lose_their_times(run, learned_file, cases):
    result = run("parse", learned_file, cases / "writing/transcript.txt", "--input", "text")
    assert "set aside as not prose: time-stamp (2)" in result.stderr and "-->" not in result.stdout
