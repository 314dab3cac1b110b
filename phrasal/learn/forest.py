"""`learn forest`: randomized clusterings, as the conclusion of Headden et al. proposes."""

import random
import threading
from concurrent.futures import CancelledError, ThreadPoolExecutor

from phrasal.learn.cluster import first_grammar
from phrasal.learn.recipes import DEFAULT, MEMBER_CRITERION
from phrasal.learn.saving import Learned, save
from phrasal.parse.pool import core_count
from phrasal.progress import progress
from phrasal.store.connection import Store


def learn_forest(
    store: Store,
    name: str,
    corpus: str,
    tune: str | None,
    seed: int,
    size: int,
    splits: int | None,
    show_progress: bool,
) -> None:
    """The first member is what `learn cluster` gives. It prunes for the others, and sets their size."""
    clusterer, first = first_grammar(store, corpus, DEFAULT, tune, seed, splits, show_progress)
    split_count = len(first.tables["splits"])
    seeds = random.Random(seed).sample(range(1 << 32), size - 1)
    done = [0] * len(seeds)
    stopped = threading.Event()

    with progress(show_progress, f"splits of {len(seeds)} more members", split_count * len(seeds)) as report:

        def grow(member: int) -> Learned:
            def note(count: int, _: str) -> None:
                if stopped.is_set():
                    raise CancelledError
                done[member] = count
                report(sum(done), "")

            return clusterer.grow(MEMBER_CRITERION, seeds[member], split_count, note)

        with ThreadPoolExecutor(core_count()) as pool:
            try:
                others = list(pool.map(grow, range(len(seeds))))
            finally:
                stopped.set()
    options = {"tune": tune, "seed": seed, "size": size, "splits": splits}
    save(
        store,
        name,
        [first, *others],
        method="forest",
        corpus=corpus,
        options=options,
        word_model=DEFAULT.word_model,
        smoothing=DEFAULT.smoothing,
    )
