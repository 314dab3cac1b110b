"""A job as a Dask worker gets it: pickled, so that Dask can pass it on without loading it."""

import pickle
from collections.abc import Sequence
from io import BytesIO
from pathlib import Path
from threading import Lock
from weakref import WeakKeyDictionary

from phrasal.interfaces import called_with
from phrasal.shards.job import Finished, Job

_jobs = WeakKeyDictionary[
    BytesIO, tuple[Job, Sequence[str] | None]
]()  # each goes when Dask lets go of its parcel
_unpacking = Lock()


def run(parcel: BytesIO, source: Path, target: Path) -> Finished:
    with _unpacking:
        if parcel not in _jobs:
            _jobs[parcel] = pickle.loads(parcel.getvalue())
    job, arguments = _jobs[parcel]
    with called_with(arguments):  # so that a message is spelled for whoever sent the job
        return job.run(source, target)
