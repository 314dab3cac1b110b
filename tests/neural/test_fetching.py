"""An encoder's way from the hub or a folder into the cache. The hub is a stand-in on this machine."""

import hashlib
import os
import shutil
import subprocess
import sys
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
import tiny_encoder

import phrasal
from phrasal.api.grammar import model_of
from phrasal.neural import conversion
from phrasal.neural.cache import first_use

SENTENCE, COMMIT = "The dog slept .", "a" * 40


class Hub(BaseHTTPRequestHandler):
    def do_HEAD(self):
        self.server.requests.append(self.path)
        path = self.server.folder / self.path.rsplit("/", 1)[-1]
        fault = (
            "RepoNotFound" if "/ours/tiny/" not in self.path else None if path.exists() else "EntryNotFound"
        )
        status = 404 if fault else 200
        if "/ours/gated/" in self.path:
            fault, status = "GatedRepo", 401
        elif path.suffix == ".safetensors" and self.server.busy:
            fault, status, self.server.busy = "Busy", 503, self.server.busy - 1
        self.server.agents.add(self.headers["User-Agent"])
        body = b"" if fault else path.read_bytes()
        self.send_response(status)
        headers = {
            "X-Repo-Commit": COMMIT,
            "ETag": hashlib.sha1(body).hexdigest(),
            "Content-Length": len(body),
        }
        for name, value in (headers | ({"X-Error-Code": fault} if fault else {})).items():
            self.send_header(name, value)
        self.end_headers()
        return self.server.spoil(body) if path.suffix == ".safetensors" else body

    def do_GET(self):
        self.wfile.write(self.do_HEAD())

    def log_message(self, *_):
        pass


@pytest.fixture
def hub(encoder_folder, empty_cache, tmp_path, monkeypatch):
    with ThreadingHTTPServer(("127.0.0.1", 0), Hub) as server:
        server.folder, server.requests, server.spoil = encoder_folder, [], bytes
        server.busy, server.agents = 0, set()
        threading.Thread(target=server.serve_forever, daemon=True).start()
        monkeypatch.setenv("HF_ENDPOINT", f"http://127.0.0.1:{server.server_port}")
        monkeypatch.setenv("HF_HOME", str(tmp_path / "hub"))
        monkeypatch.setenv("NO_PROXY", "127.0.0.1")
        monkeypatch.delenv("HF_HUB_OFFLINE", raising=False)
        yield server
        server.shutdown()


@pytest.fixture
def from_hub(neural_file, tmp_path):
    """`neural_file`, as if it had been learned on the hub's ours/tiny."""
    from phrasal.neural.network import Network

    with phrasal.connect(path := shutil.copy(neural_file, tmp_path)) as db:
        network = Network.from_bytes(model_of(db._store, None).network)
        moved = network._replace(encoder=network.encoder._replace(name="ours/tiny", revision=COMMIT))
        db.sql("update phrasal_store.networks set weights = $weights", weights=moved.to_bytes())
    return path


def test_it_is_announced_and_downloaded_once(from_hub, hub, run, tmp_path):
    first = run("parse", from_hub, stdin=SENTENCE)
    assert first.stderr.startswith("downloading the encoder ours/tiny from Hugging Face, 1 MB"), first.stderr
    assert "(VBD slept)" in first.stdout
    shutil.rmtree(tmp_path / "hub")
    hub.requests.clear()
    second = run("parse", from_hub, stdin=SENTENCE)
    assert (second.stdout, second.stderr, hub.requests) == (first.stdout, "", [])


def test_the_advice_on_a_damaged_download_works(from_hub, hub, run):
    hub.spoil = lambda body: body[:-4] + b"oops"
    refusal = run("parse", from_hub, stdin=SENTENCE).stderr
    assert "is damaged" in refusal and "try again" in refusal
    hub.spoil = bytes
    assert "(VBD slept)" in run("parse", from_hub, stdin=SENTENCE).stdout


@pytest.mark.parametrize("name", ["config.json", "tokenizer.json", "model.safetensors"])
def test_a_file_that_was_damaged_in_the_hubs_cache_is_replaced(
    from_hub, hub, run, tmp_path, empty_cache, name
):
    trees = run("parse", from_hub, stdin=SENTENCE).stdout
    shutil.rmtree(empty_cache)
    (file,) = (tmp_path / "hub").rglob(f"snapshots/*/{name}")
    file.write_bytes(file.read_bytes()[:-4] + b"oops")
    again = run("parse", from_hub, stdin=SENTENCE)
    assert again.stdout == trees != "" and "may be damaged" in again.stderr


def test_a_busy_hub_is_asked_again_for_the_size(from_hub, hub, run):
    hub.busy = 1
    done = run("parse", from_hub, stdin=SENTENCE)
    assert "(VBD slept)" in done.stdout and "1 MB" in done.stderr and not hub.busy


def test_a_gated_model_is_named_as_such(own_file, hub, run):
    refusal = run("learn", "neural", own_file, "--encoder", "ours/gated").stderr
    assert "ours/gated: is a gated model" in refusal and "HF_TOKEN" in refusal


def test_nothing_reports_to_its_maker(from_hub, hub, monkeypatch):
    """Even if the user's program has imported the hub's client first."""
    script = """
import os, sys
import huggingface_hub.constants
def watch(event, arguments):
    if event == "import" and arguments[0] == "onnxruntime":
        print(os.environ.get("ORT_DISABLE_TELEMETRY"))
        os.environ["ORT_DISABLE_TELEMETRY"] = "1"
sys.addaudithook(watch)
from phrasal.cli import main
main()
"""
    for name in ("ORT_DISABLE_TELEMETRY", "HF_HUB_DISABLE_TELEMETRY"):
        monkeypatch.delenv(name, raising=False)
    command = [sys.executable, "-c", script, "parse", from_hub]
    done = subprocess.run(command, input=SENTENCE, capture_output=True, text=True)
    assert done.stdout.startswith("1\n") and "(VBD slept)" in done.stdout
    assert all("/resolve/" in path for path in hub.requests)
    assert not any("torch" in agent for agent in hub.agents)


def test_the_advice_without_a_network_works(from_hub, hub, run, encoder_folder, monkeypatch):
    monkeypatch.setenv("HF_HUB_OFFLINE", "1")
    refusal = run("parse", from_hub, stdin=SENTENCE).stderr
    assert "could not be downloaded" in refusal and "set PHRASAL_DB_ENCODER" in refusal
    assert "(NN dog)" in run("parse", from_hub, "--decoder", "brackets", stdin=SENTENCE).stdout
    monkeypatch.setenv("PHRASAL_DB_ENCODER", str(encoder_folder))
    assert "(VBD slept)" in run("parse", from_hub, stdin=SENTENCE).stdout


@pytest.mark.slow
def test_a_download_that_breaks_off_is_taken_up_again(from_hub, hub, run, empty_cache):
    hub.spoil = lambda body: b""
    assert "could not be downloaded" in run("parse", from_hub, stdin=SENTENCE).stderr
    assert not list(empty_cache.glob("*/"))
    hub.spoil = bytes
    assert "(VBD slept)" in run("parse", from_hub, stdin=SENTENCE).stdout


@pytest.mark.slow
def test_learning_records_the_hubs_commit(own_file, hub, run):
    assert "no open model of that name" in run("learn", "neural", own_file, "--encoder", "ours/typo").stderr
    run("load", own_file, "-", "--corpus", "few", stdin="(S (NP (NN dog)) (VP (VBD slept)))" * 5)
    learned = run("learn", "neural", own_file, "--encoder", "ours/tiny", "--corpus", "few")
    assert "held-out F1" in learned.stdout, learned.stderr
    assert COMMIT in run("sql", own_file, "select options ->> 'revision' from grammars").stdout


def test_other_weights_are_refused(own_file, learn_small, tmp_path, empty_cache, run, monkeypatch):
    with phrasal.connect(own_file) as db:
        learn_small(db, encoder=tiny_encoder.write(folder := tmp_path / "tiny"))
    trees = run("parse", own_file, stdin=SENTENCE).stdout
    folder.rename(tmp_path / "moved")
    (weights,) = empty_cache.glob("*/words.npy")
    weights.write_bytes(weights.read_bytes()[::-1])
    assert (
        "no such folder, and the grammar's encoder was there" in run("parse", own_file, stdin=SENTENCE).stderr
    )
    tiny_encoder.write(folder, seed=1)
    assert "has other weights" in run("parse", own_file, stdin=SENTENCE).stderr
    monkeypatch.setenv("PHRASAL_DB_ENCODER", str(tmp_path / "moved"))
    assert run("parse", own_file, stdin=SENTENCE).stdout == trees != ""


def test_an_interrupted_conversion_leaves_nothing(encoder_folder, empty_cache, monkeypatch):
    def interrupted(*arguments):
        (arguments[-1] / "weights").write_bytes(b"half")
        raise KeyboardInterrupt

    monkeypatch.setattr(conversion, "convert", interrupted)
    with pytest.raises(KeyboardInterrupt):
        first_use(str(encoder_folder))
    assert not list(empty_cache.glob("*/"))


def without(modules, *arguments):
    script = f"import sys; sys.modules.update(dict.fromkeys({modules})); from phrasal.cli import main; main()"
    command = [sys.executable, "-c", script, *map(os.fspath, arguments)]
    return subprocess.run(command, input=SENTENCE, capture_output=True, text=True)


def test_each_extra_is_needed_only_for_its_own_work(neural_file, own_file, empty_cache):
    assert "(VBD slept)" in without(["torch", "transformers"], "parse", neural_file).stdout
    assert "'phrasal-db[neural]'" in without(["onnxruntime"], "parse", neural_file).stderr
    assert "slept" in without(["onnxruntime", "safetensors"], "surprisal", neural_file).stdout
    assert (
        "'phrasal-db[learn-neural]'"
        in without(["torch"], "learn", "neural", own_file, "--encoder", "x").stderr
    )
