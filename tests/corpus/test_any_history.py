"""Any sequence of loads, appends, replacements, corrections and stops equals a simple model."""

import os
import tempfile
import warnings
from contextlib import suppress
from itertools import count
from pathlib import Path

import polars as pl
import pytest
from hypothesis import HealthCheck, Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

import phrasal
from phrasal import Tree
from phrasal.corpus import resuming

YEARS, NAMES = st.sampled_from(["2024", "2025"]), st.sampled_from(["a.txt", "b.txt", "c.txt"])
# Every text ends with a sentence of its own, or is one of the answers that several writers give.
ANSWERS = st.sampled_from([None, "Yes."])
STORED = """
select writer, list(original_text order by sentence), list(versions order by sentence)
from sentences join documents using (corpus, document)
left join (select sentence, list(tree order by version)[2:] as versions from corrections group by all)
using (sentence)
group by writer, document
"""


class Study(RuleBasedStateMachine):
    """The model has the sentences of each writer, and the corrections of each sentence that is unique."""

    def __init__(self, grammar, patch, folder):
        super().__init__()
        self.grammar, self.patch, self.folder = grammar, patch, Path(folder)
        self.db, self.numbers = phrasal.connect(), count()
        self.stored, self.corrections = {}, {}

    def teardown(self):
        self.db.close()

    def text(self, answer):
        return [answer] if answer else ["It slept.", f"The dog saw {next(self.numbers)}."]

    def load(self, source, given, mode, stop_after, **options):
        """`given` has the sentences of each writer. A load that is stopped changes nothing."""
        add, left = resuming.Journal.add, count(stop_after or 0, -1)

        def add_or_stop(journal, sentence):
            if stop_after and not next(left):
                raise KeyboardInterrupt
            add(journal, sentence)

        with (
            self.patch.context() as patch,
            suppress(KeyboardInterrupt),
            warnings.catch_warnings(action="ignore"),
        ):
            patch.setattr(resuming.Journal, "add", add_or_stop)
            self.db.load(source, parse_with=self.grammar, threads=1, **{mode: True}, **options)
            self.stored = given if mode == "replace" else given | self.stored

    @precondition(lambda self: self.stored)
    @rule(place=st.integers(0, 9))
    def correct(self, place):
        found = self.db.sql(
            "select sentence, tokens, original_text from sentences where length > 3 order by all"
        )
        if len(found):
            number, tokens, text = found.row(place % len(found))
            tree = Tree("ROOT", [Tree(f"S-{next(self.numbers)}", [Tree("NN", word=each) for each in tokens])])
            self.db.correct(tree, sentence=number)
            self.corrections.setdefault(text, []).append(str(tree))

    @invariant()
    def is_the_model(self):
        wanted = [(who, texts, list(map(self.corrections.get, texts))) for who, texts in self.stored.items()]
        found = self.db.sql(STORED).rows() if len(self.db.sql("from corpora")) else []
        assert sorted(found, key=str) == sorted(wanted, key=str)


LOADS = {
    "mode": st.sampled_from(["append", "append", "replace"]),
    "stop_after": st.sampled_from([None, None, 1, 3]),
}


class Folders(Study):
    def __init__(self, *arguments):
        super().__init__(*arguments)
        self.files = {}
        for year in ("2024", "2025"):
            (self.folder / year).mkdir()
            self.write(year, "a.txt", None)

    @rule(year=YEARS, name=NAMES, answer=ANSWERS)
    def write(self, year, name, answer):
        self.files[f"{year}/{name}"] = self.text(answer)
        (self.folder / year / name).write_text(" ".join(self.files[f"{year}/{name}"]))

    @rule(year=YEARS, way=st.sampled_from(["inside", "relative", "absolute", "all"]), **LOADS)
    def load_folder(self, year, way, mode, stop_after):
        given = {path: text for path, text in self.files.items() if way == "all" or path.startswith(year)}
        names = [path if way == "all" else os.path.basename(path) for path in given]
        table = pl.DataFrame({"file": names, "writer": list(given)})
        keeps_metadata = mode == "replace" and given.keys() <= self.stored.keys()
        self.patch.chdir(self.folder / year if way == "inside" else self.folder)
        source = {"relative": year, "absolute": self.folder / year}.get(way, ".")
        self.load(source, given, mode, stop_after, metadata=None if keeps_metadata else table)


class Exports(Study):
    def __init__(self, *arguments):
        super().__init__(*arguments)
        self.rows = {}
        self.answer(None)

    @rule(answer=ANSWERS)
    def answer(self, answer):
        self.rows[f"w{len(self.rows)}"] = self.text(answer)

    @rule(
        name=st.sampled_from(["export.csv", "export (2).csv"]),
        order=st.randoms(use_true_random=False),
        **LOADS,
    )
    def export(self, name, order, mode, stop_after):
        given = dict(order.sample(sorted(self.rows.items()), len(self.rows)))
        pl.DataFrame({"writer": list(given), "text": list(map(" ".join, given.values()))}).write_csv(
            self.folder / name
        )
        self.load(self.folder / name, given, mode, stop_after, column="text")


@pytest.mark.parametrize("study", [Folders, Exports])
@pytest.mark.parametrize("examples", [5, pytest.param(25, marks=pytest.mark.slow)])
def test_any_history_equals_the_model(study, examples, learned, monkeypatch, tmp_path):
    monkeypatch.setattr(resuming, "_SECONDS_BETWEEN_SAVES", 0)
    run_state_machine_as_test(
        lambda: study(learned.grammar(), monkeypatch, tempfile.mkdtemp(dir=tmp_path)),
        settings=settings(
            max_examples=examples,
            stateful_step_count=14,
            derandomize=True,
            phases=[Phase.generate],  # shrinking a failure would take minutes
            database=None,
            deadline=None,
            suppress_health_check=list(HealthCheck),
        ),
    )
