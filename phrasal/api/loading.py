"""Reading a treebank, or parsing raw text, into a corpus."""

from __future__ import annotations

import os
import re
import sys
import warnings
from collections.abc import Collection, Iterable
from contextlib import AbstractContextManager, nullcontext
from functools import partial
from typing import NamedTuple, Unpack

import phrasal
from phrasal.api.grammar import Grammar, home_of, model_of
from phrasal.api.topic import Topic, store_of
from phrasal.errors import PhrasalError, require_at_least
from phrasal.limits import TREE_LIMITS, TreeLimits
from phrasal.parse.options import ParserKeywords
from phrasal.parse.pipeline import Pipeline
from phrasal.progress import progress
from phrasal.treebank.heads import HeadRules, head_rules_of
from phrasal.treebank.reading.reader import Tally, read_trees
from phrasal.treebank.sources import Source, display_name, listed
from phrasal.treebank.tag_set import PUNCTUATION, VERBS, TagSet

_RAW_TEXT = "If this is raw text, load it with --parse-with :english:"


class Loaded(NamedTuple):
    sentences: int
    skipped: list[str]  # the place and the fault of each broken tree


def default_corpus(parse_with: object) -> str:
    """Parsed text is not `train`, lest `learn` take a parser's guesses for a treebank."""
    return "train" if parse_with is None else "parsed"


class Loading(Topic):
    def load(
        self,
        sources: Source | Iterable[Source],
        *,
        corpus: str | None = None,
        encoding: str | None = None,
        skip_bad: bool = False,
        replace: bool = False,
        sections: str | None = None,
        head_rules: Source | None = None,
        punctuation: Collection[str] = PUNCTUATION,
        max_length: int = TREE_LIMITS.max_length,
        max_depth: int = TREE_LIMITS.max_depth,
        max_token_size: int = TREE_LIMITS.max_token_size,
        max_line_size: int = TREE_LIMITS.max_line_size,
        parse_with: Source | Grammar | None = None,
        grammar: str | None = None,
        threads: int | None = None,
        dialect: str | None = None,
        fast: bool = False,
        verbs: Collection[str] = VERBS,
        lines: bool = False,
    ) -> Loaded:
        """Read trees from files, folders or globs into a corpus. `sections` is as in `02-21`.

        Each file's `dialect` is guessed unless it is named. A result that looks misread gives a warning.
        `head_rules`, `punctuation` and `verbs` describe its labels to the grammars that learn from it.

        With `parse_with`, the files are raw text, which is parsed on `threads`, and `fast` if asked. It is a
        `Grammar`, or a database such as `:english:`, of which `grammar` may name one. The corpus is by
        default `train`, or `parsed` for raw text. `lines` makes each line of that one sentence.
        """
        from phrasal.store.loading import Sentence, load, require_new_corpus
        from phrasal.treebank.census import Census

        sources, limits = listed(sources), TreeLimits(max_length, max_depth, max_token_size, max_line_size)
        for option, value in limits._asdict().items():
            require_at_least(option.replace("_", "-"), value, 1)
        corpus = default_corpus(parse_with) if corpus is None else corpus
        require_new_corpus(self._store, corpus, replace)
        tag_set = TagSet(punctuation=_tags(punctuation), verbs=_tags(verbs))
        rules = head_rules_of(tag_set) if head_rules is None else HeadRules.read(head_rules, tag_set)
        skipped: list[str] = []
        tally, census = Tally(), Census()
        if parse_with is None:
            _refuse(
                "needs --parse-with",
                grammar=grammar is not None,
                threads=threads is not None,
                fast=fast,
                lines=lines,
            )
            on_bad = (
                (lambda error: skipped.append(str(error))) if skip_bad else partial(_raise_with_advice, tally)
            )
            entries = read_trees(
                sources,
                encoding=encoding,
                dialect=dialect,
                sections=sections,
                limits=limits,
                on_bad=on_bad,
                tally=tally,
            )
            sentences: Iterable[Sentence] = (
                Sentence(entry.tree, entry.file, entry.line, None, None, None, None, *entry.written or ())
                for entry in entries
            )
            parsed_with = documents = None
        else:
            from phrasal.exchange.documents import Documents

            _refuse(
                "is for treebanks, and does not go with --parse-with",
                skip_bad=skip_bad,
                sections=sections is not None,
                dialect=dialect is not None,
                max_length=max_length != TREE_LIMITS.max_length,
                max_depth=max_depth != TREE_LIMITS.max_depth,
                max_token_size=max_token_size != TREE_LIMITS.max_token_size,
            )
            documents = Documents(sources, encoding, max_line_size, self._store.name)
            parser, parsed_with = self._parser_of(
                parse_with, grammar, threads=threads, fast=fast, lines=lines
            )
            sentences = documents.parsed(parser)
        with progress(self._show_progress, "sentences" if documents else "trees") as report:
            count = load(
                self._store,
                sentences,
                corpus,
                tag_set=rules.tag_set,
                parsed_with=parsed_with,
                census=census,
                report=(lambda done, note: report(done, note or documents.position()))
                if documents
                else report,
            )
        if not count:
            fault = "found no words to parse; check the path" if documents else _no_trees(skipped, tally)
            raise PhrasalError(f"{', '.join(map(display_name, sources))}: {fault}")
        if not documents:
            if self._show_progress:
                print(census.summary(tally, tag_set), file=sys.stderr)
            for doubt in census.doubts(rules):
                warnings.warn(doubt, stacklevel=2)
        return Loaded(count, skipped)

    def _parser_of(
        self, source: Source | Grammar, name: str | None, **options: Unpack[ParserKeywords]
    ) -> tuple[Pipeline, str]:
        """The parser that `parse_with` stands for, and what the view `corpora` calls it."""
        if isinstance(source, Grammar):
            _refuse("does not go with a Grammar, which is one already", grammar=name is not None)
            home = home_of(source)
            parser = Pipeline.with_any_functions(model_of(home, source.name), **options)
            return parser, f"{source.name} in {home.name}"
        if not isinstance(source, str | os.PathLike):
            raise PhrasalError(f"parse_with is {source!r}; give the path of a database, or a Grammar")
        if os.path.realpath(os.path.expanduser(source)) == os.path.realpath(self._store.name):
            opened: AbstractContextManager[Topic] = nullcontext(self)
        else:
            opened = phrasal.connect(source, read_only=True, progress=self._show_progress)
        with opened as database:
            name = database.grammar(name).name
            parser = Pipeline.with_any_functions(model_of(store_of(database), name), **options)
            return parser, f"{name} in {os.fspath(source)}"


def _tags(given: Collection[str]) -> tuple[str, ...]:
    return tuple(sorted(given.split() if isinstance(given, str) else given))


def _refuse(reason: str, **is_given: bool) -> None:
    for option in filter(is_given.get, is_given):
        raise PhrasalError(f"--{option.replace('_', '-')} {reason}; leave it out")


def _raise_with_advice(tally: Tally, error: PhrasalError) -> None:
    """These are the faults that prose gives, with or without a remark in brackets."""
    is_prose = tally.may_be_prose and re.search("but no trees|outside the tree|has several words", str(error))
    raise PhrasalError(f"{error}. {_RAW_TEXT}") if is_prose else error from None


def _no_trees(skipped: list[str], tally: Tally) -> str:
    if skipped:
        return f"found no trees with words; every tree is broken, the first at {skipped[0]}"
    advice = f". {_RAW_TEXT}" if tally.without_trees else ""
    return f"found no trees with words; expected (NP (NN mice)) and the like{advice}"
