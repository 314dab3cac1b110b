"""Reading a treebank, or parsing raw text, into a corpus."""

from __future__ import annotations

import os
from collections.abc import Collection, Iterable
from contextlib import closing, nullcontext
from typing import TYPE_CHECKING, Any

from phrasal.api.grammar import Grammar, home_of, model_of
from phrasal.api.part import Part, open_store
from phrasal.errors import PhrasalError, refuse, require_at_most_one, warn
from phrasal.formats.options import OF_A_CORPUS, Reading
from phrasal.interfaces import command, option
from phrasal.io.files import File, Source
from phrasal.options import changed, with_options
from phrasal.parse.options import ParserOptions
from phrasal.parse.pipeline import Pipeline
from phrasal.store.catalog import CorpusRecord, corpora, find_grammar, require_name
from phrasal.store.connection import Store
from phrasal.trees.heads import HeadRules
from phrasal.trees.tag_set import USUAL
from phrasal.trees.tree import Tree

if TYPE_CHECKING:
    import polars as pl

    from phrasal.corpus.loading import Loaded

COLLINS = ":collins:"  # names the usual head rules, where a corpus would inherit others
_FOR_TREEBANKS = ("skip_bad", "sections", "dialect", "max_length", "max_depth", "max_token_size")


def default_corpus(parse_with: object) -> str:
    """Parsed text is not `train`, lest `learn` take a parser's guesses for a treebank."""
    return "train" if parse_with is None else "parsed"


class Loading(Part):
    @with_options("reading", Reading, OF_A_CORPUS)
    @with_options("parsing", ParserOptions, "fast threads")
    def load(
        self,
        sources: Source | Iterable[Source] | Tree | Iterable[Tree] | pl.DataFrame,
        *,
        corpus: str | None = None,
        replace: bool = False,
        append: bool = False,
        metadata: Source | pl.DataFrame | None = None,
        parse_with: Source | Grammar | None = None,
        grammar: str | None = None,
        parsing: ParserOptions,
        reading: Reading,
        head_rules: Source | None = None,
        punctuation: Collection[str] | None = None,
        verbs: Collection[str] | None = None,
    ) -> Loaded:
        """Read trees into a corpus, from files, folders or globs, or from a list of `Tree`.

        Each file's `dialect` is guessed unless it is named. A result that looks misread gives a warning.
        `head_rules`, `punctuation` and `verbs` describe its labels to the grammars that learn from it.
        By default they are those of a corpus with the same labels, or of the grammar that parses the text.

        With `parse_with`, the files are raw text. It is a `Grammar`, or a database such as `:english:`, of
        which `grammar` may name one. The corpus is by default `train`, or `parsed` for raw text.
        With `column`, the files are tables, or `sources` is a frame, and the other columns become metadata.
        If parsing is stopped, the same call goes on from there.

        `metadata` is a table or a frame with a row for each file. The view `documents` gets its columns.
        `append` adds to the corpus the documents that it lacks, and `metadata` to those that it has.
        `replace` keeps the corrections, and the files' metadata unless more is given.
        """
        from phrasal.corpus.loading import Load

        corpus = default_corpus(parse_with) if corpus is None else corpus
        reading = _for_corpus(reading, parse_with is not None, grammar=grammar, **changed(parsing))
        added_to = self._added_to(corpus, replace, append)
        load = Load(self._store, corpus, added_to, self._show_progress)
        named = _named_tags(punctuation=punctuation, verbs=verbs)
        if head_rules is not None:
            named["head_rules"] = (
                None if head_rules == COLLINS else _checked_rules(load.hold(File.at(head_rules)))
            )
        if added_to:
            _require_alike(added_to, named, is_parsed=parse_with is not None)
        growth = load.plan(sources, reading, metadata)
        if parse_with is None:
            return load.add_trees(growth, named)
        options = parsing.reading_as(reading)
        return load.add_parses(growth, named, lambda: parser_of(self._store, parse_with, grammar, options))

    def _added_to(self, corpus: str, replace: bool, append: bool) -> CorpusRecord | None:
        self._store.require_writable()
        require_name("corpus", corpus)
        require_at_most_one(append=append, replace=replace)
        if corpus in (known := corpora(self._store)) and not (replace or append):
            raise PhrasalError(
                f"there is a corpus named {corpus!r} already; choose another {option('corpus')}, "
                f"or add {option('replace', True)} or {option('append', True)}"
            )
        if append and known and corpus not in known:
            warn(f"there is no corpus named {corpus!r} to add to, so it is a new one")
        return known.get(corpus) if append else None


def parser_of(
    own: Store, source: Source | Grammar, name: str | None, options: ParserOptions
) -> tuple[Pipeline, str, str]:
    """The parser that `parse_with` stands for, its grammar's name, and that of its database."""
    home: Store | None
    if isinstance(source, Grammar):
        refuse("does not go with a Grammar, which is one already", grammar=name)
        home, name, shown = home_of(source), source.name, home_of(source).name
    elif isinstance(source, str | os.PathLike):
        is_ours = os.path.realpath(os.path.expanduser(source)) == os.path.realpath(own.name)
        home, shown = own if is_ours else None, os.fspath(source)
    else:
        raise PhrasalError(f"parse_with is {source!r}; give the path of a database, or a Grammar")
    with nullcontext(home) if home else closing(open_store(shown, read_only=True)) as store:
        name = find_grammar(store, name).name
        return Pipeline(model_of(store, name), options).with_any_functions(), name, shown


def _for_corpus(reading: Reading, is_parsed: bool, **of_parser: object) -> Reading:
    if is_parsed:
        given = {name: True for name in changed(reading) if name in _FOR_TREEBANKS}
        refuse(f"is for treebanks, and does not go with {option('parse_with')}", **given)
    else:
        refuse(
            f"needs {option('parse_with')}",
            **of_parser,
            lines=reading.lines,
            keep=reading.keep,
            column=reading.column,
        )
    return reading._replace(input="text" if is_parsed else "trees")


def _named_tags(**options: Collection[str] | None) -> dict[str, Any]:
    return {
        name: tuple(sorted(tags.split() if isinstance(tags, str) else tags))
        for name, tags in options.items()
        if tags is not None
    }


def _checked_rules(head_rules: File) -> str:
    HeadRules.from_lines(lines := head_rules.read_lines(), head_rules.name, USUAL)
    return "\n".join(lines)


def _require_alike(corpus: CorpusRecord, named: dict[str, Any], is_parsed: bool) -> None:
    """What is added to a corpus is described as the rest is, so an option need not be given again."""
    if is_parsed != corpus.is_parsed:
        kind, other = ("parsed text", "a treebank") if corpus.is_parsed else ("a treebank", "parsed text")
        raise PhrasalError(
            f"{corpus.name!r} is {kind}, and {other} cannot be added to it; "
            f"choose another {option('corpus')}. "
            f"{command('learn cluster')} can learn from several corpora"
        )
    differs = {name: value != getattr(corpus.tag_set, name) for name, value in named.items()}
    refuse(f"is not what {corpus.name!r} was loaded with, which holds for what is added too", **differs)
