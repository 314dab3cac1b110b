"""Shards on a Dask cluster, which does the scheduling and the retrying.

All that we send is tasks, which Dask forgets when its client goes, however that happens.
"""

import pickle
import warnings
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError
from io import BytesIO
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import Any

import distributed
from distributed.comm.core import CommClosedError

from phrasal.errors import PhrasalError
from phrasal.interfaces import option, shell_arguments
from phrasal.shards.job import Finished, Job

SECONDS_TO_CONNECT = 10
SECONDS_WITHOUT_WORKERS = 20  # long enough for one to start, or to start again


def run_on_cluster(job: Job, shards: Sequence[tuple[Path, Path]], address: str) -> Iterator[Finished]:
    try:
        client: Any = distributed.Client(address, timeout=SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError) as error:
        raise PhrasalError(
            f"{address}: no Dask scheduler answers ({error}); check {option('scheduler')}"
        ) from None
    with client:
        try:
            yield from _run(client, job, shards, address)
        except ImportError as error:
            raise PhrasalError(f"{error}; install this version of phrasal-db on every worker") from None
        except distributed.KilledWorker as error:
            raise PhrasalError(
                f"workers keep dying ({error}); run again to resume, with smaller shards"
            ) from None
        except (CancelledError, CommClosedError):
            raise PhrasalError(f"{address}: the scheduler dropped the work; run again to resume") from None


def _run(client: Any, job: Job, shards: Sequence[tuple[Path, Path]], address: str) -> Iterator[Finished]:
    task = _portable_task()
    client.run(task)  # so that a worker without the package is found before any work is done
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Sending large graph")  # scattered data would die with its worker
        parcel = client.submit(BytesIO, pickle.dumps((job, shell_arguments())), pure=False)
    futures = [client.submit(task, parcel, *shard, pure=False) for shard in shards]
    finished = SimpleQueue[Any]()
    for future in futures:
        future.add_done_callback(finished.put)
    for _ in futures:
        yield _next(finished, client, address).result()


def _next(finished: SimpleQueue[Any], client: Any, address: str) -> Any:
    deserted = 0
    while deserted < SECONDS_WITHOUT_WORKERS:
        try:
            return finished.get(timeout=1)
        except Empty:
            deserted = 0 if client.nthreads() else deserted + 1
    raise PhrasalError(
        f"{address}: the cluster has had no workers for {deserted} seconds; "
        f"start some with `dask worker {address}`, and run again to resume"
    )


def _portable_task() -> Callable[..., Any]:
    """A nested function is pickled whole and not by its name, so the scheduler needs no phrasal-db."""

    def parse_shard(*parcel_and_paths: Any) -> Any:
        import sys

        try:
            from phrasal.shards.parcels import run
        except ImportError as error:
            raise ImportError(f"a Dask worker in {sys.executable} cannot load phrasal-db ({error})") from None
        return run(*parcel_and_paths) if parcel_and_paths else None

    return parse_shard
