"""Choosing the sentences of a corpus that a person is to check, handing them out, and taking them back."""

import operator
from collections.abc import Iterable, Sequence
from numbers import Integral

from phrasal.corpus import versions
from phrasal.corpus.correction_files import (
    IF_RENUMBERED,
    GivenTree,
    Labels,
    as_text,
    as_version,
    key_of,
    split_trees,
)
from phrasal.corpus.rows import as_sentence, numbered
from phrasal.errors import PhrasalError, require_at_least, some, warn
from phrasal.interfaces import command, option
from phrasal.io.files import File, tidy_lines
from phrasal.progress import progress
from phrasal.records import Sentence
from phrasal.store.catalog import chosen_corpora, corpora, one_corpus
from phrasal.store.connection import Store
from phrasal.trees.tree import Tree


def read_given(trees: File | Tree) -> list[GivenTree]:
    if isinstance(trees, Tree):
        return list(split_trees(str(trees), "<tree>"))
    if given := list(split_trees(tidy_lines(trees.read_text()), name := trees.name)):
        return given
    raise PhrasalError(
        f"{name}: found no trees, so nothing is corrected; expected (NP (NN mice)) and the like"
    )


def choose_corpus(store: Store, name: str | None, given: Sequence[GivenTree], needs_parsed: bool) -> str:
    """The one that is named, by the user or in the file, or else the only one that can be meant."""
    known = corpora(store)
    if name is None:
        name = next((each.corpus for each in given if each.corpus in known), None)
    names = chosen_corpora(store, name, "correct")
    return one_corpus(store, [each for each in names if needs_parsed and known[each].is_parsed] or names)


def _is_edit(given: GivenTree, old: Sentence, new: Sentence) -> bool:
    """Whether a person has made the new tree, now or before it went out."""
    return new != old and (given.was_corrected or not given.is_unedited(new))


def _analysis(sentence: Sentence) -> str:
    return sentence.conllu or str(sentence.tree)


class Corrector:
    def __init__(self, store: Store, corpus: str, show_progress: bool) -> None:
        self._store, self._corpus, self._show_progress = store, corpus, show_progress
        ((self._size,),) = store.rows("store/sentence_count", corpus=corpus)

    def choose(
        self, sentence: int | Iterable[int] | None, least_confident: int | None, corrected: bool
    ) -> list[int] | None:
        if sentence is not None:
            numbers = [sentence] if isinstance(sentence, int | Integral | float | str) else sentence
            chosen, lack = list(dict.fromkeys(map(self._number, numbers))), "the list of sentences is empty"
        elif least_confident is not None:
            require_at_least("least_confident", least_confident, 1)
            rows = self._store.rows(
                "correct/least_confident", corpus=self._corpus, most=min(least_confident, self._size)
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
        trees = self._stored(chosen)
        return "".join(as_text(self._corpus, trees[number]) for number in chosen)

    def has_edits(self, path: str) -> bool:
        """Whether to write over a file would lose anything. What we wrote, or took back, is in the corpus."""
        try:
            given = list(split_trees(text := tidy_lines(File(path).read_text()), path))
            had = set(self._store.rows("correct/ever_had", corpus=self._corpus))
            return bool(text.strip() and not given) or any(
                _is_edit(each, old, new) and (new.number, _analysis(new)) not in had
                for each, old, new in self._read(given, None)
            )
        except PhrasalError:
            return True

    def take(self, given: Sequence[GivenTree], chosen: Sequence[int] | None, checked: bool) -> list[int]:
        """All the trees are read before any is stored."""
        read = self._without_outdated(self._read(given, chosen))
        is_treebank = not corpora(self._store)[self._corpus].is_parsed
        labels = Labels(
            self._store.rows("correct/labels", corpus=self._corpus), has_all_functions=is_treebank
        )
        for each, old, new in read:
            labels.warn_of_new(each, new.tree, old.tree)
        same = [
            new
            for each, old, new in read
            if not _is_edit(each, old, new) and old.status != versions.CORRECTED
        ]
        if changes := [new for each, old, new in read if _is_edit(each, old, new)] + same * checked:
            with progress(self._show_progress, "trees") as report, self._store.transaction():
                versions.correct(self._store, self._corpus, changes, report)
        if same and not checked:
            count = f"{len(same):,} trees are" if len(same) > 1 else "1 tree is"
            warn(
                f"{count} unchanged, and so not marked as corrected; "
                f"to mark what you found right, add {option('checked', True)}",
            )
        return sorted(each.number for each in changes)

    def undo(self, chosen: list[int]) -> list[int]:
        if others := sorted(set(chosen) - set(self._corrected())):
            raise PhrasalError(
                f"{self._corpus!r} has no correction to undo in sentence {some(list(map(str, others)))}"
            )
        with progress(self._show_progress, "trees") as report, self._store.transaction():
            versions.undo(self._store, self._corpus, chosen, report)
        return chosen

    def _read(
        self, given: Sequence[GivenTree], chosen: Sequence[int] | None
    ) -> list[tuple[GivenTree, Sentence, Sentence]]:
        """Each with the stored version and the new. Trees are counted last, as a broken one may seem two."""
        numbers = [each.sentence or 0 for each in given] if chosen is None else chosen
        current = self._stored(numbers)
        read: dict[int, tuple[GivenTree, Sentence, Sentence]] = {}
        for each, number in zip(given, numbers, strict=False):
            if chosen is None and each.corpus != self._corpus:
                raise each.fault(
                    f"the tree names no sentence of {self._corpus!r}; "
                    f"give {option('sentence')}, or put a line such as "
                    f"`# sent_id = {key_of(self._corpus, 12)}` above it"
                )
            if each.corpus == self._corpus and each.sentence != number:
                raise each.fault(
                    f"the tree is for sentence {each.sentence}, and not {number}; "
                    f"leave out {option('sentence')}"
                )
            if number not in current:
                raise each.fault(self._lacks(number))
            if each.corpus == self._corpus and each.origin not in (
                None,
                " ".join(current[number].document.file.split()),
            ):
                raise each.fault(
                    f"the tree is from {each.origin}, "
                    f"but sentence {number} is from {current[number].document.file}. "
                    f"{IF_RENUMBERED}; if only the file's name has changed, remove the line `# from`"
                )
            if number in read:
                raise each.fault(
                    f"sentence {number} has a tree at line {read[number][0].block.line} too; remove one"
                )
            read[number] = each, current[number], as_version(each, current[number])
        if len(given) != len(numbers):
            raise PhrasalError(
                f"{given[0].file}: its trees are {len(given):,} and the chosen sentences {len(numbers):,}; "
                "give one tree for each, in the same order"
            )
        return list(read.values())

    def _stored(self, chosen: Sequence[int]) -> dict[int, Sentence]:
        rows = self._store.rows("correct/trees", corpus=self._corpus, chosen=numbered(chosen))
        return {row[0]: as_sentence(row) for row in rows}

    def _without_outdated(
        self, read: list[tuple[GivenTree, Sentence, Sentence]]
    ) -> list[tuple[GivenTree, Sentence, Sentence]]:
        """A file that went out before a correction would otherwise take it back."""
        had = set(self._store.rows("correct/ever_had", corpus=self._corpus))
        outdated = {
            new.number
            for each, old, new in read
            if each.sentence
            and _analysis(new) != _analysis(old)
            and (
                (new.number, _analysis(new)) in had
                or (old.status == versions.CORRECTED and each.is_unedited(new))
            )
        }
        if outdated:
            warn(
                f"left sentence {some(list(map(str, sorted(outdated))))} as corrected, since the given "
                f"tree is one that it had before; to go back to that, use {option('undo', True)}",
            )
        return [each for each in read if each[2].number not in outdated]

    def _corrected(self) -> list[int]:
        return [number for (number,) in self._store.rows("correct/corrected", corpus=self._corpus)]

    def _number(self, number: object) -> int:
        if not isinstance(number, Integral) or not 1 <= operator.index(number) <= self._size:
            raise PhrasalError(self._lacks(number))
        return int(number)

    def _lacks(self, number: object) -> str:
        return f"{self._corpus!r} has no sentence {number!r}; they are numbered from 1 to {self._size:,}"
