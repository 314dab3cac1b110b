"""Correcting stored trees by hand."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, cast

from phrasal.api.part import Part
from phrasal.errors import PhrasalError, refuse, require_at_most_one
from phrasal.formats.options import Reading
from phrasal.interfaces import option, quoted, shell_arguments
from phrasal.io.files import File, Source
from phrasal.io.writing import require_other_file, write_whole
from phrasal.options import with_options
from phrasal.trees.tree import Tree

if TYPE_CHECKING:
    from phrasal.corpus.correcting import Corrector


def _file_or_trees(given: Source | Tree | Sequence[Tree], encoding: str | None) -> File | Sequence[Tree]:
    if not isinstance(given, Tree | list | tuple):
        return File.at(cast(Source, given), encoding)
    trees = [given] if isinstance(given, Tree) else given
    if not trees or not all(isinstance(each, Tree) for each in trees):
        raise PhrasalError("give one file of trees, or a Tree, or a list of Tree")
    return trees


class Correcting(Part):
    @with_options("reading", Reading, "encoding")
    def correct(
        self,
        trees: Source | Tree | Sequence[Tree] | None = None,
        *,
        corpus: str | None = None,
        sentence: int | Iterable[int] | None = None,
        least_confident: int | None = None,
        corrected: bool = False,
        output: Source | None = None,
        checked: bool = False,
        undo: bool = False,
        reading: Reading,
    ) -> list[int]:
        """Replace stored trees by those of a file, or by one `Tree` or several, and give their numbers.

        Several trees that share a sentence's words split it, and one with the words of several joins them.
        Sentences are chosen by number, as the `least_confident` so many, or as all that are `corrected`.
        Without `trees`, theirs are opened in $EDITOR, or written to `output`, each with its number.
        A tree that comes back unchanged is marked as corrected only if it is `checked`.
        `undo` gives each chosen sentence the tree that it had before its latest correction.
        """
        from phrasal.corpus.correcting import Corrector, choose_corpus, read_given

        require_at_most_one(sentence=sentence, least_confident=least_confident, corrected=corrected)
        require_at_most_one(output=output, undo=undo)
        if trees is not None:
            refuse(
                "does not go with a file of trees",
                output=output,
                undo=undo,
                least_confident=least_confident,
                corrected=corrected,
            )
        require_at_most_one(checked=checked, output=output, undo=undo)
        require_at_most_one(least_confident=least_confident, undo=undo)
        if trees is None:
            refuse("is that of a file of trees, and none is given", encoding=reading.encoding)
        if output is None:
            self._store.require_writable()
        given = None if trees is None else read_given(_file_or_trees(trees, reading.encoding))
        corpus = choose_corpus(self._store, corpus, given or [], least_confident is not None)
        corrector = Corrector(self._store, corpus, self._show_progress)
        chosen = corrector.choose(sentence, least_confident, corrected)
        if given is not None:
            return corrector.take(given, chosen, checked)
        if chosen is None:
            raise PhrasalError(
                f"give a file of corrected trees, or choose sentences with {option('sentence')}, "
                f"{option('least_confident')} or {option('corrected', True)}"
            )
        if undo:
            return corrector.undo(chosen)
        if output is None:
            return self._edit(corrector, chosen, checked)
        if corrected:  # these are written again after each round, and the corpus has all that the file had
            require_other_file(output, self._store.name)
        else:
            self.require_spare(output)
        text = corrector.text(chosen)
        if os.path.isfile(path := os.path.expanduser(output)) and corrector.has_edits(path):
            raise PhrasalError(
                f"{path}: holds something that the corpus does not, perhaps your edits; "
                f"give it to `correct` first, or remove it, or give another {option('output')}"
            )
        write_whole(output, text)
        return chosen

    def _edit(self, corrector: Corrector, chosen: list[int], checked: bool) -> list[int]:
        from phrasal.corpus.correcting import read_given
        from phrasal.io.editor import edited

        def advice(path: str) -> str:
            line = " ".join(
                map(
                    quoted,
                    ["phrasal-db", "correct", self._store.name, path, *[option("checked", True)] * checked],
                )
            )
            again = f"run `{line}`" if shell_arguments() else "give that to `correct`"
            return f"mend it there, and {again}"

        with edited(corrector.text(chosen), advice) as path:
            given = read_given(File(path))
            is_named = any(each.sentence is not None for each in given)
            return corrector.take(given, None if is_named else chosen, checked)
