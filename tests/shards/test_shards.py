import os
import signal
import subprocess
import time

import polars as pl
import pytest

from phrasal import PhrasalError
from phrasal.errors import UntokenizedWarning


@pytest.fixture
def shards(tmp_path, learned):
    (folder := tmp_path / "shards" / "year=1").mkdir(parents=True)
    texts = learned.sql("select sentence as id, array_to_string(tokens, ' ') as text from sentences")
    for number in range(12):
        texts.sample(600, with_replacement=True, seed=number).write_parquet(folder / f"{number}.parquet")
    (folder.parent / "plain.txt").write_text("The dog slept .\n\nShe left .\n")
    return folder.parent


def contents(folder):
    return {
        str(path.relative_to(folder)): pl.read_parquet(path).rows() for path in folder.rglob("*.parquet*")
    }


def test_shards_resume(learned, shards, tmp_path):
    sources, output = [shards / "plain.txt", shards / "*/[01].parquet"], tmp_path / "out"
    assert learned.parse_shards(sources, output)[:2] == (3, 0)
    whole = contents(output)
    assert [row[:4] for row in whole["plain.txt.parquet"][:2]] == [
        (1, "The dog slept .", str(learned.grammar().parser().parse("The dog slept .")), "parsed"),
        (2, "", None, "empty"),
    ]
    (output / "year=1/1.parquet").rename(output / "year=1/1.parquet.dead.part")
    assert learned.parse_shards(sources, output)[:2] == (1, 2)
    assert contents(output) == whole
    with pytest.raises(PhrasalError, match="another grammar or other options"):
        learned.parse_shards(sources, output, decoder="viterbi")


def test_bad_shards(learned, shards, tmp_path):
    for number, (column, message) in enumerate({"txet": "did you mean text", "id": "id holds Int"}.items()):
        with pytest.raises(PhrasalError, match=message):
            learned.parse_shards(shards / "year=1", tmp_path / str(number), column=column)
    with pytest.raises(PhrasalError, match="not an empty folder"):
        learned.parse_shards(shards / "plain.txt", shards / "year=1")


@pytest.mark.slow
def test_a_cluster_that_loses_a_worker_gives_the_local_result(
    learned, learned_file, shards, tmp_path, program
):
    from distributed import Client, LocalCluster

    learned.parse_shards(shards, tmp_path / "local")
    loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "local_directory": tmp_path / "dask"}
    with LocalCluster(n_workers=2, threads_per_worker=1, **loopback) as cluster, Client(cluster) as client:
        victim, _ = client.run(os.getpid).values()
        command = [program, "parse", learned_file, shards]
        with subprocess.Popen(
            [*command, "--output", tmp_path / "far", "--scheduler", cluster.scheduler_address]
        ) as job:
            while job.poll() is None and not any(tmp_path.glob("far/*/*.parquet")):
                time.sleep(0.01)
            os.kill(victim, signal.SIGKILL)
            assert len(list(tmp_path.glob("far/*/*.parquet"))) < 12
        assert job.returncode == 0
    assert contents(tmp_path / "far") == contents(tmp_path / "local")


def test_a_changed_shard_is_parsed_again_whatever_its_name(learned, tmp_path):
    (tmp_path / "in").mkdir()
    for text in ("She left .", "The dog slept ."):
        (tmp_path / "in/notice.txt").write_text(text)
        learned.parse_shards(tmp_path / "in", tmp_path / "out")
        assert pl.read_parquet(tmp_path / "out/notice.txt.parquet")["text"].item() == text


@pytest.fixture
def raw_shards(tmp_path):
    (folder := tmp_path / "raw").mkdir()
    texts = ["The dog slept. She didn't leave.", None, "", "It was cold."]
    pl.DataFrame({"start": list("abcd"), "text": texts}).write_parquet(folder / "reviews.parquet")
    pl.DataFrame({"text": [None]}).write_parquet(folder / "nulls.parquet")
    (folder / "essay.txt").write_text("The dog saw\nthe cat.\n\nShe didn't leave.\n")
    return folder


def test_raw_shards_give_a_row_a_sentence(learned, raw_shards, tmp_path):
    learned.parse_shards(raw_shards, tmp_path / "out", input="text")
    reviews = pl.read_parquet(tmp_path / "out/reviews.parquet")
    wanted = learned.grammar().parser().parse_texts(pl.read_parquet(raw_shards / "reviews.parquet")["text"])
    assert reviews.select(wanted.columns).equals(wanted)
    assert reviews["input_start"].to_list() == ["a", "a", "d"]
    assert pl.read_parquet(tmp_path / "out/nulls.parquet").is_empty()
    assert pl.read_parquet(tmp_path / "out/essay.txt.parquet").select(
        "line", "start", "end", "text"
    ).rows() == [
        (1, 0, 20, "The dog saw\nthe cat."),
        (4, 22, 39, "She didn't leave."),
    ]
    assert learned.parse_shards(raw_shards, tmp_path / "out").parsed == 0
    with pytest.raises(PhrasalError, match="another grammar or other options"):
        learned.parse_shards(raw_shards, tmp_path / "out", input="tokens")


def test_a_run_that_wrote_nothing_can_be_corrected(learned, raw_shards, tmp_path):
    with pytest.raises(PhrasalError, match="did you mean text"):
        learned.parse_shards(raw_shards / "reviews.parquet", tmp_path / "out", column="txet")
    assert learned.parse_shards(raw_shards / "reviews.parquet", tmp_path / "out", input="text").parsed == 1


def test_a_cluster_takes_raw_text_and_its_warning_reaches_us(learned, raw_shards, tmp_path):
    from distributed import LocalCluster

    learned.parse_shards(raw_shards, tmp_path / "local", input="text")
    loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "local_directory": tmp_path / "dask"}
    with LocalCluster(n_workers=1, threads_per_worker=1, **loopback) as cluster:
        learned.parse_shards(raw_shards, tmp_path / "far", input="text", scheduler=cluster.scheduler_address)
        with pytest.warns(UntokenizedWarning, match="input=.text") as caught:
            learned.parse_shards(
                raw_shards, tmp_path / "tokens", input="tokens", scheduler=cluster.scheduler_address
            )
    assert [each.category for each in caught].count(UntokenizedWarning) == 1
    assert contents(tmp_path / "far") == contents(tmp_path / "local")
