"""Going through a corpus by runs of sentences, so that only one run's nodes are in memory."""

from collections.abc import Iterator
from contextlib import contextmanager

from phrasal.progress import progress
from phrasal.store.connection import Store
from phrasal.store.engine import literal, statement

_RUN = 10_000  # sentences


@contextmanager
def runs(store: Store, corpus: str, what: str, show_progress: bool) -> Iterator[Iterator[range]]:
    """The numbers of the sentences, in at least one run."""
    ((total,),) = store.rows("store/last_sentence", corpus=corpus)
    with progress(show_progress and total > _RUN, what, total) as report:

        def reported() -> Iterator[range]:
            for done in range(0, max(total, 1), _RUN):
                report(done, "")
                yield range(done + 1, done + _RUN + 1)

        yield reported()


def is_in(run: range | None) -> str:
    """A condition on the column `sentence`. None is the whole corpus."""
    return "sentence is not null" if run is None else f"sentence between {run.start} and {run.stop - 1}"


def plain_nodes(store: Store, corpus: str, run: range | None) -> str:
    """A query for a run's rows of that view."""
    if run is None:
        return f"from phrasal_store.plain_nodes where corpus = {literal(corpus)}"
    fields = {"corpus": literal(corpus), "in_run": is_in(run)}
    nodes = store.layout.reading_steps("phrasal_store.plain_nodes", own_features="features")
    return statement("store/plain_run").format(nodes=nodes, **fields).rstrip()
