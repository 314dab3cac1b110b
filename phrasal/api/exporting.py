"""Giving grammars and corpora to other tools, and taking their grammars."""

import os
import sys
from pathlib import Path
from typing import NamedTuple

from phrasal.api.grammar import Grammar
from phrasal.api.part import Part
from phrasal.errors import PhrasalError, refuse, require_at_least, unknown
from phrasal.formats.grammars import MAX_ENTRIES
from phrasal.interfaces import option
from phrasal.io.files import STDIN, File, Source, display_name
from phrasal.io.writing import STDOUT, require_ending, written_whole
from phrasal.model.stored import read_model
from phrasal.progress import progress
from phrasal.store.catalog import (
    chosen_corpora,
    find_corpus,
    find_grammar,
    members,
    one_corpus,
    require_new_grammar,
)


class Exported(NamedTuple):
    files: list[str]
    rules: int
    entries: int  # pairs of a category and a word
    cut: int  # entries that `max_entries` left out


class Exporting(Part):
    def export(
        self,
        output: Source,
        *,
        grammar: str | None = None,
        corpus: str | None = None,
        format: str | None = None,
        max_entries: int = MAX_ENTRIES,
    ) -> Exported:
        """Write the smoothed PCFG as `nltk`, `parquet` or `bitpar`, which adds .gram, .lex and .start to
        `output`. `-` is standard output. The lexicon keeps about `max_entries` of its likeliest entries.

        A `corpus` is written as `conllu`. A treebank of dependencies is then as it was, but for corrections.
        """
        from phrasal.formats.grammars.pcfg import from_model
        from phrasal.formats.grammars.writing import FORMATS, write_files

        output = os.path.expanduser(output)
        if (
            corpus is not None
            or format == "conllu"
            or (format is None and output.lower().endswith(".conllu"))
        ):
            refuse(
                "does not go with a corpus, which is written as CoNLL-U",
                grammar=grammar,
                format=format not in (None, "conllu"),
                max_entries=max_entries != MAX_ENTRIES,
            )
            return self._export_corpus(output, corpus, format)
        if format is None:
            require_ending(
                output,
                ["pcfg", "cfg", "nltk", "parquet"],
                f"NLTK's format; {option('format')} chooses another",
            )
            format = "parquet" if output.lower().endswith(".parquet") else "nltk"
        if format not in FORMATS:
            raise unknown("format", format, FORMATS)
        require_at_least("max_entries", max_entries, 1)
        if output == STDOUT and (format == "bitpar" or (format == "parquet" and sys.stdout.isatty())):
            raise PhrasalError(f"the {format} format is written to files; add {option('output')}")
        if not os.path.basename(output):
            raise PhrasalError(f"{output}: names a folder; add the name of a file")
        record = find_grammar(self._store, grammar)
        if len(parts := members(self._store, record)) > 1:
            raise PhrasalError(
                f"{record.name!r} is made of {len(parts)} grammars, and an export holds one; "
                f"give a member, as in {option('grammar', parts[0].name)}"
            )
        words = [word for word, _ in self._store.rows("grammar/vocabulary", grammar=record.name)]
        with progress(self._show_progress, "steps of the export", 2) as report:
            pcfg = from_model(read_model(self._store, record), words, max_entries)
            report(1, "writing")
            files = FORMATS[format](pcfg)
            paths = [output + ending for ending in files]
            for path in paths:
                self.require_spare(path)
            write_files(files, output)
        return Exported(paths, len(pcfg.rules), len(pcfg.entries), pcfg.cut)

    def _export_corpus(self, output: str, name: str | None, format: str | None) -> Exported:
        from phrasal.corpus.writing_out import as_conllu

        if format is None:
            require_ending(output, ["conllu", "conll", "conllx"], "CoNLL-U")
        name = one_corpus(self._store, chosen_corpora(self._store, name, "export"))
        self.require_spare(output)
        with (
            progress(self._show_progress and output != STDOUT, "sentences written") as report,
            written_whole(output) as file,
        ):
            for count, text in enumerate(as_conllu(self._store, find_corpus(self._store, name)), 1):
                file.write(text.encode())
                report(count, "")
        return Exported([output], 0, 0, 0)

    def import_(self, source: Source, *, name: str | None = None, encoding: str | None = None) -> Grammar:
        """Store a grammar that is written in NLTK's PCFG text. It is named after its file by default."""
        from phrasal.formats.grammars.importing import to_counts
        from phrasal.formats.grammars.nltk_text import read_grammar
        from phrasal.learn.saving import Learned, save

        if name is None:
            name = (
                "imported" if os.fspath(source) == STDIN else Path(Path(source).name.removesuffix(".gz")).stem
            )
        require_new_grammar(self._store, name)
        with progress(self._show_progress, "rules") as report:
            written = read_grammar(File.at(source, encoding).read_lines(), display_name(source), report)
            report(len(written.rules), "compiling")
            save(
                self._store,
                name,
                [Learned(to_counts(self._store, written), {})],
                method="import",
                corpus=None,
                options={"file": display_name(source), "start": written.start},
                word_model="plain",
            )
        return Grammar(self._store, name)
