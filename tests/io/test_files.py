import gzip
import io
import sys
from types import SimpleNamespace

import pytest

from phrasal.errors import PhrasalError
from phrasal.io.files import File
from phrasal.io.finding import find_files, is_paperwork
from phrasal.trees.labels import split_tokens

TEXT = "Zoë á café\n\n箔 𝛼 €\n"
LINES = ["Zoë á café", "", "箔 𝛼 €"]


@pytest.fixture
def lines_of(tmp_path):
    def lines_of(data, encoding=None):
        (tmp_path / "in.txt").write_bytes(data)
        return File.at(tmp_path / "in.txt", encoding).read_lines()

    return lines_of


def feed_stdin(monkeypatch, chunks):
    buffer = SimpleNamespace(read=None, read1=lambda *_: chunks.pop(0) if chunks else b"")
    monkeypatch.setattr(sys, "stdin", SimpleNamespace(buffer=buffer))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_unicode_needs_no_option(lines_of, encoding, mark, end):
    data = (mark + TEXT.replace("\n", end)).encode(encoding)
    assert lines_of(data) == lines_of(gzip.compress(data)) == LINES


@pytest.mark.parametrize(
    "data",
    [TEXT.replace("\n", "\r\n").encode(), TEXT.encode("utf-16"), gzip.compress(TEXT.encode("utf-32"))],
    ids=["crlf", "utf-16", "gzip"],  # gzip holds the time, and every worker must find the same names
)
def test_chunks_may_end_anywhere(monkeypatch, data):
    feed_stdin(monkeypatch, [bytes([byte]) for byte in data])
    assert File.at("-").read_lines() == LINES


def test_a_typed_line_is_given_before_more_is_read(monkeypatch):
    chunks = [b"a\n", b"b\r", b"\nc\n"]
    feed_stdin(monkeypatch, chunks)
    assert [(piece, len(chunks)) for piece in File("-").pieces()] == [("a\n", 2), ("b\r\nc\n", 0)]


def test_standard_input_stays_open(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"a")))
    assert File.at("-").read_lines() == ["a"]
    assert not sys.stdin.closed


def test_only_ascii_separates_lines_and_tokens(lines_of):
    token = "a\u2028b\x85c\fd\u200ae\xa0f"
    assert [split_tokens(line) for line in lines_of(f" {token}\t x ".encode())] == [[token, "x"]]


def test_joined_files(lines_of):
    assert lines_of(gzip.compress("a\n".encode("utf-8-sig")) * 2 + b"\0\0") == ["a", "a"]


@pytest.mark.parametrize("bad", ["café".encode("cp1252"), b"a\0b", b"a \0b", "€".encode()[:2]])
def test_bad_bytes_are_refused_with_their_line(lines_of, bad):
    with pytest.raises(PhrasalError, match=r"in\.txt:20001: .*`encoding`"):
        lines_of(b"a good line\r\n" * 20000 + bad, "utf-8")


def test_a_named_encoding_yields_to_a_mark(lines_of):
    assert lines_of("café".encode("cp1252"), "cp1252") == ["café"]
    assert lines_of("café".encode("utf-8-sig"), "cp1252") == ["café"]
    assert lines_of(TEXT.encode("utf-16-be"), "utf-16") == LINES


@pytest.mark.parametrize("encoding", ["cp1252", "mac-roman", "utf-16-le"])
def test_what_word_saves_needs_no_option(lines_of, encoding):
    text = "“I don’t like the café,” she said."
    assert lines_of(f"{text}\r\n".encode(encoding)) == [text]


@pytest.mark.parametrize("encoding", ["klingon", "base64"])
def test_unknown_encoding(lines_of, encoding):
    with pytest.raises(PhrasalError, match=f"unknown encoding '{encoding}'"):
        lines_of(b"a", encoding)


@pytest.mark.parametrize(
    "data", [gzip.compress(TEXT.encode())[:-5], b"\x1f\x8bnot gzip at all"], ids=["cut short", "not gzip"]
)
def test_damaged_gzip(lines_of, data):
    with pytest.raises(PhrasalError, match=r"in\.txt: the gzip data is damaged"):
        lines_of(data)


def test_folders_and_globs(tmp_path):
    wanted = ["a/1.mrg", "a/2.mrg.gz", "b[1].mrg", "readme.mrg"]
    for name in [*wanted, ".git/x", "a/.DS_Store", "LICENSE.txt", "README", "a/1.mrg~"]:
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).touch()

    def found(*sources):
        files = find_files([tmp_path / source for source in sources])
        return [file.path.removeprefix(f"{tmp_path}/") for file in files if not is_paperwork(file, False)]

    assert found("") == found("**") == wanted
    assert found("b[1].mrg", "*/*.mrg", "README") == ["b[1].mrg", "a/1.mrg", "README"]
    (tmp_path / "a/loop").symlink_to(tmp_path)
    assert found("") == wanted


def test_missing_input(tmp_path):
    with pytest.raises(PhrasalError, match=r"\*\.mrg: no such file"):
        find_files(tmp_path / "*.mrg")
    with pytest.raises(PhrasalError, match="holds no files"):
        find_files(tmp_path)
    with pytest.raises(PhrasalError, match="gone: no such file"):
        File.at(tmp_path / "gone").read_lines()
    with pytest.raises(PhrasalError, match="is a directory"):
        File.at(tmp_path).read_lines()
