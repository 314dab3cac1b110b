import os
import signal
import subprocess
import time

import polars as pl
import pytest

from phrasal import PhrasalError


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
