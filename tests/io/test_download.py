import functools
import socket
import subprocess
import threading
import time
from email.utils import formatdate
from hashlib import sha256
from http.server import HTTPServer, SimpleHTTPRequestHandler
from types import SimpleNamespace
from zipfile import ZipFile

import pytest

import phrasal
from phrasal.io import fetching
from phrasal.io.download import TREEBANKS, Part
from phrasal.io.universal_dependencies import RELEASE

CRAFT = TREEBANKS["craft"]  # as another process sees it


def digest(hashes):
    return sha256("".join(hashes).encode()).hexdigest()


@pytest.fixture
def server_log(monkeypatch):
    """`faults` has the answers that a path gives before its file."""
    log = SimpleNamespace(faults={}, asked=[], waits=[])
    monkeypatch.setattr(fetching, "sleep", log.waits.append)
    return log


@pytest.fixture
def served(tmp_path, monkeypatch, server_log):
    """A small treebank in CRAFT's place, on loopback."""

    class Handler(SimpleHTTPRequestHandler):
        def do_GET(self):
            server_log.asked.append(self.path)
            if not server_log.faults.get(self.path):
                return super().do_GET()
            status, headers = server_log.faults[self.path].pop(0)
            self.send_response(status)
            for header in headers.items():
                self.send_header(*header)
            return self.end_headers()

    (folder := tmp_path / "served").mkdir()
    parts = {}
    for name, article in {"train": "1", "dev": "2", "test": "3"}.items():
        (folder / f"{article}.tree").write_bytes(contents := f"(NP (CD {article}))".encode())
        parts[name] = Part(article, digest([sha256(contents).hexdigest()]))
    with HTTPServer(("127.0.0.1", 0), functools.partial(Handler, directory=folder)) as server:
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
@pytest.mark.parametrize("is_there", [False, True])
def test_the_next_run_gets_only_what_is_missing(served, server_log, tmp_path, message, is_there):
    target, right = tmp_path / "craft", (served / "3.tree").read_text()
    if is_there:
        target.mkdir()
    (served / "3.tree").write_text("changed") if "hash" in message else (served / "3.tree").unlink()
    with pytest.raises(phrasal.PhrasalError, match=f"{message}.*2 of 3 files"):
        phrasal.download("craft", target)
    assert target.exists() == is_there and not (target / "train").exists()
    (served / "3.tree").write_text(right)
    phrasal.download("craft", target)
    assert server_log.asked == ["/1.tree", "/2.tree", "/3.tree", "/3.tree"]
    assert sorted(each.name for each in target.iterdir()) == ["LICENSE.txt", "dev", "test", "train"]
    assert sorted(tmp_path.iterdir()) == [target, served]


def test_a_busy_server_is_waited_for(served, server_log, tmp_path):
    later = formatdate(time.time() + 200, usegmt=True)
    server_log.faults["/2.tree"] = [
        *(
            (429, {"Retry-After": "7"}),
            (503, {}),
            (200, {"Content-Length": "9"}),
            (429, {"Retry-After": later}),
        )
    ]
    phrasal.download("craft", tmp_path / "craft")
    assert server_log.waits[:3] == [7, 2, 4] and 100 < server_log.waits[3] <= 200
    assert (tmp_path / "craft/dev/2.tree").read_text() == "(NP (CD 2))"


@pytest.mark.parametrize(
    ("faults", "message"),
    [([(429, {"Retry-After": "3600"})], "again in 3,600 seconds"), ([(500, {})] * 5, "could not be fetched")],
)
def test_waiting_has_an_end(served, server_log, tmp_path, faults, message):
    server_log.faults["/1.tree"] = faults.copy()
    with pytest.raises(phrasal.PhrasalError, match=message):
        phrasal.download("craft", tmp_path / "craft")
    assert len(server_log.asked) == len(faults)


def test_what_a_kill_leaves_blocks_nothing(served, tmp_path):
    target = tmp_path / "craft"
    for name, text in {"train/1.tree": "(NP (CD 1))", ".craft.part/dev/next.part": "(NP"}.items():
        (target / name).parent.mkdir(parents=True)
        (target / name).write_text(text)
    phrasal.download("craft", target)
    assert sorted(each.name for each in target.glob("*/*")) == ["1.tree", "2.tree", "3.tree"]


@pytest.mark.parametrize("is_there", [False, True])
def test_a_killed_run_is_resumed(served, server_log, program, tmp_path, is_there):
    target, url = tmp_path / "craft", TREEBANKS["craft"].url
    if is_there:
        target.mkdir()
    first, second = CRAFT.parts["train"].articles.split()[:2]
    (served / f"{first}.tree").write_text("(NP (CD 1))")
    for _ in range(2):
        server_log.faults[f"/{second}.tree"] = [(429, {"Retry-After": "60"})]
        command = [program, "download", "craft", target, "--url", url]
        with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as job:
            is_waiting = any("trying again in 60 s" in line for line in job.stderr)
            job.kill()
        assert is_waiting
    assert server_log.asked == [f"/{first}.tree", f"/{second}.tree", f"/{second}.tree"]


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


SENTENCE = "1\t{}\t_\tINTJ\t_\t_\t0\troot\t_\t_\n\n"


@pytest.fixture
def publish(served):
    """Serves a repository's archive, and gives the address of the mirror."""

    def publish(name, files, word="Bonjour"):
        archive = served / f"UD_{name}/archive/refs/tags/r{RELEASE}.zip"
        archive.parent.mkdir(parents=True)
        with ZipFile(archive, "w") as packed:
            top = f"UD_{name}-r{RELEASE}"
            packed.writestr(f"{top}/README.md", "# Summary\r\nLicense: CC BY-NC-SA 4.0\r\nGenre: news\r\n")
            packed.writestr(f"{top}/LICENSE.txt", "The terms.")
            for file in files.split():
                packed.writestr(f"{top}/{file}", SENTENCE.format(word))
        return TREEBANKS["craft"].url

    return publish


def laid_out(folder):
    return " ".join(sorted(each.relative_to(folder).as_posix() for each in folder.rglob("*.*")))


def test_a_treebank_of_universal_dependencies(publish, run, tmp_path):
    parts = "x_y-ud-dev.conllu x_y-ud-test.conllu x_y-ud-train-a-1.conllu x_y-ud-train-b.conllu"
    url = publish("German-HDT", f"{parts} not-to-release/x_y-ud-train.conllu stats.xml")
    result = run("download", "ud:German-HDT", tmp_path / "de", "--url", url)
    assert "Its licence is CC BY-NC-SA 4.0, and" in result.stdout and "only" not in result.stdout
    assert laid_out(tmp_path / "de") == (
        "LICENSE.txt README.md dev/x_y-ud-dev.conllu test/x_y-ud-test.conllu "
        "train/x_y-ud-train-a-1.conllu train/x_y-ud-train-b.conllu"
    )
    assert (tmp_path / "de/dev/x_y-ud-dev.conllu").read_text() == SENTENCE.format("Bonjour")


@pytest.mark.parametrize("name", ["ud:Thai-PUD", "ud:thai-pud", "UD_Thai-PUD"])
def test_a_treebank_with_only_a_test_part(publish, tmp_path, name):
    url = publish("Thai-PUD", "th_pud-ud-test.conllu")
    (tmp_path / "th").mkdir()
    assert "only test, and no train or dev" in phrasal.download(name, tmp_path / "th", url=url)
    assert laid_out(tmp_path / "th") == "LICENSE.txt README.md test/th_pud-ud-test.conllu"


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("ud:French", "ud:French-GSD, .* or ud:French-Sequoia[?]"),
        ("ud:French-Seqoia", "ud:French-Sequoia"),
        ("ud:Frensh-Sequoia", "mean ud:French-Sequoia[?]"),
        ("ud:fr_sequoia", "mean ud:French-Sequoia[?]"),
        ("vietnamise", "mean ud:Vietnamese-TueCL or ud:Vietnamese-VTB[?]"),
        ("ud:Ancient Greek", "mean ud:Ancient_Greek-PROIEL"),
        ("ud:Sami", "ud:North_Sami-Giella"),
        ("ud:Klingon", "give a language's name"),
        ("crafts", "did you mean craft"),
        ("ud:Arabic-NYUAD", "NYUAD is published without its words.*take ud:Arabic-PADT or ud:Arabic-PUD"),
        ("ud:French-FTB", "FTB is published without its words"),
    ],
)
def test_a_name_is_refused_before_anything_is_fetched(served, server_log, tmp_path, name, message):
    with pytest.raises(phrasal.PhrasalError, match=message):
        phrasal.download(name, tmp_path / "new", url=TREEBANKS["craft"].url)
    assert not server_log.asked and list(tmp_path.iterdir()) == [served]


@pytest.mark.parametrize("message", ["without its words", "no part of a treebank", "no whole zip"])
def test_a_bad_archive_leaves_nothing(publish, served, tmp_path, message):
    url = publish("Thai-PUD", "" if "part" in message else "th_pud-ud-test.conllu", word="_")
    if "zip" in message:
        next(served.rglob("*.zip")).write_text("<html>Sign in</html>")
    with pytest.raises(phrasal.PhrasalError, match=message):
        phrasal.download("ud:Thai-PUD", tmp_path / "th", url=url)
    assert list(tmp_path.iterdir()) == [served]
