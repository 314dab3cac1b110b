"""Choosing the sentences of a corpus that a person is to check, handing them out, and taking them back."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import cache

from phrasal.corpus import versions
from phrasal.corpus.changes import Change, Matcher
from phrasal.corpus.corrected_arcs import rows_of
from phrasal.corpus.correction_files import GivenTree, Labels, as_text, split_trees
from phrasal.corpus.reparsing import parsed_again
from phrasal.corpus.stored import Stored
from phrasal.errors import Note, PhrasalError, require_at_least, some, unknown, warn
from phrasal.interfaces import command, option
from phrasal.io.files import File, tidy_lines
from phrasal.parse.pipeline import Pipeline
from phrasal.progress import progress
from phrasal.records import PROSE, Sentence
from phrasal.store.catalog import chosen_corpora, corpora, one_corpus
from phrasal.store.connection import Store
from phrasal.trees.tree import ROOT, Tree


def read_given(trees: File | Sequence[Tree | str]) -> list[GivenTree]:
    if not isinstance(trees, File):
        lines = [" ".join(each.split()) if isinstance(each, str) else str(each) for each in trees]
        return [
            each._replace(block=each.block._replace(line=at))
            for at, line in enumerate(lines, 1)
            for each in split_trees(line, "<tree>")
        ]
    if given := split_trees(tidy_lines(trees.read_text()), name := trees.name):
        return given
    raise PhrasalError(
        f"{name}: found no trees, so nothing is corrected; expected (NP (NN mice)) and the like, "
        "or a sentence's words on each line"
    )


def choose_corpus(store: Store, name: str | None, given: Sequence[GivenTree], needs_parsed: bool) -> str:
    """The one that is named, by the user or in the file, or else the only one that can be meant."""
    known = corpora(store)
    if name is None:
        name = next((each.corpus for each in given if each.corpus in known), None)
    names = chosen_corpora(store, name, "correct")
    return one_corpus(store, [each for each in names if needs_parsed and known[each].is_parsed] or names)


def _is_edit(change: Change) -> bool:
    """Whether a person has made the new trees, now or before they went out."""
    pairs = zip(change.given, change.new, strict=True)
    return change.new != change.old and any(
        given.was_corrected or not given.is_unedited(new) for given, new in pairs
    )


def _is_corrected(change: Change) -> bool:
    return any(each.status == versions.CORRECTED for each in change.old)


def _analyses(sentences: list[Sentence]) -> list[tuple[int, str]]:
    return [(each.number, rows_of(each.conllu or str(each.tree))) for each in sentences]


def _tell_of_boundaries(changes: list[Change], numbers: list[range]) -> None:
    def named(run: Sequence[int]) -> str:
        return str(run[0]) + f"-{run[-1]}" * (len(run) > 1)

    if moved := [
        f"{named([each.number for each in change.old])} became {named(new)}"
        for change, new in zip(changes, numbers, strict=True)
        if len(change.old) + len(new) > 2
    ]:
        warn(f"split or joined: sentence {some(moved)}; later sentences are numbered anew", Note)


class Corrector:
    def __init__(
        self, store: Store, corpus: str, show_progress: bool, open_parser: Callable[[], Pipeline]
    ) -> None:
        self._store, self._corpus, self._show_progress = store, corpus, show_progress
        self._stored, self._parser = Stored(store, corpus), cache(open_parser)

    def choose(
        self, sentence: int | Iterable[int] | None, least_confident: int | None, corrected: bool
    ) -> list[int] | None:
        if sentence is not None:
            chosen = list(dict.fromkeys(self._stored.numbers(sentence)))
            lack = "the list of sentences is empty"
        elif least_confident is not None:
            require_at_least("least_confident", least_confident, 1)
            rows = self._store.rows(
                "correct/least_confident", corpus=self._corpus, most=min(least_confident, self._stored.size)
            )
            chosen = [number for (number,) in rows]
            lack = (
                f"no tree of {self._corpus!r} has a confidence, as only uncorrected parses do, and none that "
                f"an older release made; choose with {option('sentence')}, or parse the text again with "
                f"{command('load', replace=True)}"
                if corpora(self._store)[self._corpus].is_parsed
                else f"{self._corpus!r} is a treebank, and only parses have a confidence; "
                f"choose with {option('sentence')}, perhaps from what {command('suspects')} lists"
            )
        elif corrected:
            chosen, lack = self._corrected(), f"no tree of {self._corpus!r} is corrected"
        else:
            return None
        if not chosen:
            raise PhrasalError(lack)
        return chosen

    def text(self, chosen: Sequence[int]) -> str:
        trees, starts = self._stored.sentences(chosen), self._stored.starts
        return "".join(as_text(self._corpus, trees[number], starts[number - 1]) for number in chosen)

    def has_edits(self, path: str) -> bool:
        """Whether to write over a file would lose anything. What we wrote, or took back, is in the corpus."""
        try:
            given = split_trees(text := tidy_lines(File(path).read_text()), path)
            if not given:
                return bool(text.strip())
            had, changes = self._ever_had(), Matcher(self._stored, given, None).changes()
            return any(_is_edit(each) and not had.issuperset(_analyses(each.new)) for each in changes)
        except PhrasalError:
            return True

    def take(self, given: Sequence[GivenTree], chosen: Sequence[int] | None, checked: bool) -> list[int]:
        """All the trees are read before any is stored."""
        is_treebank = not corpora(self._store)[self._corpus].is_parsed
        if is_treebank and (plain := next((each for each in given if each.is_plain), None)):
            raise plain.fault(
                f"found no trees but plain words, and {self._corpus!r} is a treebank, which no grammar "
                "parsed; give each sentence's tree"
            )
        read = self._without_outdated(list(Matcher(self._stored, given, chosen).changes()))
        read = [each for each in read if _is_edit(each) or not each.given[0].is_plain]  # words check no tree
        labels = Labels(
            self._store.rows("correct/labels", corpus=self._corpus), has_all_functions=is_treebank
        )
        for change in read:
            for each, new in zip(change.given, change.new, strict=True):
                if not each.is_plain:
                    labels.warn_of_new(each, new.tree, Tree(ROOT, [old.tree for old in change.old]))
        same = [each for each in read if not _is_edit(each) and not _is_corrected(each)]
        changes = sorted([*filter(_is_edit, read), *same * checked], key=lambda each: each.old[0].number)
        numbers = []
        if changes:
            pairs = [(each.old, list(map(self._finished, each.given, each.new))) for each in changes]
            with progress(self._show_progress, "trees") as report, self._store.transaction():
                numbers = versions.correct(self._store, self._corpus, pairs, report)
            _tell_of_boundaries(changes, numbers)
        if same and not checked:
            count = f"{len(same):,} trees are" if len(same) > 1 else "1 tree is"
            warn(
                f"{count} unchanged, and so not marked as corrected; "
                f"to mark what you found right, add {option('checked', True)}",
            )
        return [number for run in numbers for number in run]

    def mark(self, chosen: list[int], part: str) -> list[int]:
        """The trees stay, and so does their status."""
        if part not in PROSE:
            raise unknown("part", part, PROSE)
        pairs = [([each], [each]) for _, each in sorted(self._stored.sentences(chosen).items())]
        with progress(self._show_progress, "trees") as report, self._store.transaction():
            return [number for (number,) in versions.correct(self._store, self._corpus, pairs, report, part)]

    def undo(self, chosen: list[int]) -> list[int]:
        if others := sorted(set(chosen) - {number for number, _ in self._ever_had()}):
            raise PhrasalError(
                f"{self._corpus!r} has no correction to undo in sentence {some(list(map(str, others)))}"
            )
        with progress(self._show_progress, "trees") as report, self._store.transaction():
            return versions.undo(self._store, self._corpus, chosen, report)

    def _finished(self, given: GivenTree, new: Sentence) -> Sentence:
        if given.is_plain:
            return parsed_again(self._parser(), new)
        return replace(new, status=versions.CORRECTED, confidence=None)

    def _without_outdated(self, read: list[Change]) -> list[Change]:
        """A file that went out before a correction would otherwise take it back."""

        def is_outdated(change: Change) -> bool:
            is_unedited = all(map(GivenTree.is_unedited, change.given, change.new))
            return (
                any(each.sentence for each in change.given)
                and (new := _analyses(change.new)) != _analyses(change.old)
                and (had.issuperset(new) or (_is_corrected(change) and is_unedited))
            )

        had = self._ever_had()
        if outdated := {old.number for each in filter(is_outdated, read) for old in each.old}:
            warn(
                f"left sentence {some(list(map(str, sorted(outdated))))} as corrected, since the given "
                f"tree is one that it had before; to go back to that, use {option('undo', True)}",
            )
        return [each for each in read if each.old[0].number not in outdated]

    def _ever_had(self) -> set[tuple[int, str]]:
        rows = self._store.rows("correct/ever_had", corpus=self._corpus)
        return {(number, rows_of(analysis)) for number, analysis in rows}

    def _corrected(self) -> list[int]:
        return [number for (number,) in self._store.rows("correct/corrected", corpus=self._corpus)]
