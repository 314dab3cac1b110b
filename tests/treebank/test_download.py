import functools
import socket
import threading
from hashlib import sha256
from http.server import HTTPServer, SimpleHTTPRequestHandler

import pytest

import phrasal
from phrasal.treebank.download import TREEBANKS, Part


def digest(hashes):
    return sha256("".join(hashes).encode()).hexdigest()


@pytest.fixture
def served(tmp_path, monkeypatch):
    """A small treebank in CRAFT's place, on loopback."""
    (folder := tmp_path / "served").mkdir()
    parts = {}
    for name, article in {"train": "1", "dev": "2", "test": "3"}.items():
        (folder / f"{article}.tree").write_bytes(contents := f"(NP (CD {article}))".encode())
        parts[name] = Part(article, digest([sha256(contents).hexdigest()]))
    with HTTPServer(
        ("127.0.0.1", 0), functools.partial(SimpleHTTPRequestHandler, directory=folder)
    ) as server:
        url = f"http://127.0.0.1:{server.server_port}"
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.setitem(TREEBANKS, "craft", TREEBANKS["craft"]._replace(url=url, parts=parts))
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        yield folder
        server.shutdown()


def test_the_parts_are_laid_out(served, tmp_path):
    assert "CC BY 3.0" in phrasal.download("craft", tmp_path / "new/craft")
    found = sorted(str(path.relative_to(tmp_path / "new/craft")) for path in tmp_path.glob("new/craft/*/*"))
    assert found == ["dev/2.tree", "test/3.tree", "train/1.tree"]
    with pytest.raises(phrasal.PhrasalError, match="not an empty folder"):
        phrasal.download("craft", tmp_path / "new/craft")


@pytest.mark.parametrize("message", ["test do not have the right hash", "3.tree: could not be fetched"])
def test_a_bad_file_leaves_nothing(served, tmp_path, message):
    (served / "3.tree").write_text("changed") if "hash" in message else (served / "3.tree").unlink()
    with pytest.raises(phrasal.PhrasalError, match=message):
        phrasal.download("craft", tmp_path / "craft")
    assert list(tmp_path.iterdir()) == [served]


def test_offline(run, tmp_path, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        result = run(
            "download", "craft", tmp_path / "craft", "--url", f"http://127.0.0.1:{deaf.getsockname()[1]}"
        )
    assert (result.returncode, list(tmp_path.iterdir())) == (1, [])
    assert "check the connection" in result.stderr


def test_the_hashes_are_those_of_the_pinned_commit(shared):
    rows = sorted(map(str.split, (shared / "treebanks/craft/manifest.tsv").read_text().splitlines()[1:]))
    for name, part in TREEBANKS["craft"].parts.items():
        assert [f"{article}.tree" for article in part.articles.split()] == [
            row[1] for row in rows if row[0] == name
        ]
        assert part.digest == digest(row[2] for row in rows if row[0] == name)
