"""Correcting stored trees by hand."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, cast

from phrasal.api.grammar import Grammar
from phrasal.api.loading import parser_of
from phrasal.api.part import Part
from phrasal.errors import PhrasalError, refuse, require_at_most_one
from phrasal.formats.options import Reading
from phrasal.interfaces import option, quoted, shell_arguments
from phrasal.io.files import File, Source
from phrasal.io.writing import require_other_file, write_whole
from phrasal.options import with_options
from phrasal.parse.options import ParserOptions
from phrasal.parse.pipeline import Pipeline
from phrasal.store.catalog import find_corpus
from phrasal.trees.tree import Tree

if TYPE_CHECKING:
    from phrasal.corpus.correcting import Corrector


def _file_or_trees(
    given: Source | Tree | Sequence[Tree | str], encoding: str | None
) -> File | Sequence[Tree | str]:
    if not isinstance(given, Tree | list | tuple):
        return File.at(cast(Source, given), encoding)
    trees = [given] if isinstance(given, Tree) else given
    if not trees or not all(
        isinstance(each, Tree) or (isinstance(each, str) and each.strip()) for each in trees
    ):
        raise PhrasalError("give one file of trees, or a Tree, or a list of Tree or of sentences")
    return trees


class Correcting(Part):
    @with_options("reading", Reading, "encoding")
    def correct(
        self,
        trees: Source | Tree | Sequence[Tree | str] | None = None,
        *,
        corpus: str | None = None,
        sentence: int | Iterable[int] | None = None,
        least_confident: int | None = None,
        corrected: bool = False,
        output: Source | None = None,
        checked: bool = False,
        undo: bool = False,
        part: str | None = None,
        parse_with: Source | Grammar | None = None,
        grammar: str | None = None,
        reading: Reading,
    ) -> list[int]:
        """Replace stored trees by those of a file, or by one `Tree` or several, and give their numbers.

        Several trees that share a sentence's words split it, and one with the words of several joins them.
        In parsed text a line of plain words, or a string in a list, may stand for a tree. It is parsed by the
        corpus's own grammar, unless `parse_with` and `grammar` name one as they do for `load`.
        Sentences are chosen by number, as the `least_confident` so many, or as all that are `corrected`.
        Without `trees`, theirs are opened in $EDITOR, or written to `output`, each with its number.
        A tree that comes back unchanged is marked as corrected only if it is `checked`.
        `part` marks the chosen sentences as body, heading or note, and leaves their trees as they are.
        `undo` makes each chosen sentence what it was before its latest correction.
        """
        from phrasal.corpus.correcting import Corrector, choose_corpus, read_given

        require_at_most_one(sentence=sentence, least_confident=least_confident, corrected=corrected)
        require_at_most_one(output=output, undo=undo)
        if trees is not None:
            refuse(
                "does not go with a file of trees",
                output=output,
                undo=undo,
                part=part,
                least_confident=least_confident,
                corrected=corrected,
            )
        require_at_most_one(checked=checked, output=output, undo=undo, part=part)
        for name, value in {"parse_with": parse_with, "grammar": grammar}.items():
            require_at_most_one(output=output, undo=undo, part=part, **{name: value})
        require_at_most_one(least_confident=least_confident, undo=undo)
        if trees is None:
            refuse("is that of a file of trees, and none is given", encoding=reading.encoding)
        if output is None:
            self._store.require_writable()
        given = None if trees is None else read_given(_file_or_trees(trees, reading.encoding))
        corpus = choose_corpus(self._store, corpus, given or [], least_confident is not None)
        corrector = Corrector(
            self._store, corpus, self._show_progress, lambda: self._parser(corpus, parse_with, grammar)
        )
        chosen = corrector.choose(sentence, least_confident, corrected)
        if given is not None:
            return corrector.take(given, chosen, checked)
        if chosen is None:
            raise PhrasalError(
                "give a file of corrected trees, or "
                * (part is None)
                + f"choose sentences with {option('sentence')}, "
                f"{option('least_confident')} or {option('corrected', True)}"
            )
        if part is not None:
            return corrector.mark(chosen, part)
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

    def _parser(self, corpus: str, source: Source | Grammar | None, name: str | None) -> Pipeline:
        if source is None:
            ((recorded,),) = self._store.rows("correct/parser", corpus=corpus)
            own, _, home = recorded.partition(" in ")
            if "; " in recorded:
                raise PhrasalError(
                    f"{corpus!r} was parsed with several grammars ({recorded}); choose one for the new "
                    f"sentences, as in {option('parse_with', home.split('; ')[0])} {option('grammar', own)}"
                )
            # The path is as it was typed for `load`, which may have run in another folder.
            beside = os.path.join(os.path.dirname(self._store.name), home)
            try:
                return self._parser(corpus, beside if os.path.isfile(beside) else home, name or own)
            except PhrasalError as error:
                raise PhrasalError(
                    f"the new sentences need the grammar that parsed {corpus!r}, {recorded}, which cannot be "
                    f"used ({str(error).partition('; ')[0]}); name its database with {option('parse_with')} "
                    f"and add {option('grammar', own)}, or name another database, such as :english:"
                ) from None
        parser, name, _ = parser_of(self._store, source, name, ParserOptions())
        has_dependencies = find_corpus(self._store, corpus).tag_set.has_dependencies
        if parser.model.tag_set.has_dependencies != has_dependencies:
            kind = "dependencies" if has_dependencies else "phrases"
            raise PhrasalError(
                f"{corpus!r} has {kind}, and the grammar {name!r} gives none; name one that does"
            )
        return parser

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
