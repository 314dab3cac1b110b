"""What is observed in each unit: indices, or the rates of items and of patterns' matches."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial

import polars as pl

from phrasal.contrast.design import Design
from phrasal.errors import Note, PhrasalError, refuse, some, unknown, warn
from phrasal.interfaces import option
from phrasal.measures import complexity, constructions
from phrasal.measures.groups import Groups
from phrasal.measures.penn import require_penn, with_other_labels
from phrasal.progress import progress
from phrasal.search import running
from phrasal.search.corpus import Corpus
from phrasal.search.pattern import Pattern
from phrasal.search.syntax import read_pattern
from phrasal.store.catalog import find_corpus, first_member, grammars, view_of_arcs
from phrasal.store.engine import identifier, literal, statement, text_list

ITEMS = ("rules", "categories", "labels", "tags", "lemmas", "words", "dependencies")
KINDS = ("indices", "constructions", *ITEMS)


@dataclass(frozen=True)
class Observer:
    """`template` makes observations of the table `{found}`, which `query` gives. Where there is a `frame`,
    it gives the same rows faster, or within limits."""

    template: Callable[..., str]
    query: Callable[[], str]
    frame: Callable[[], pl.DataFrame] | None = None

    def printed(self) -> str:
        return self.template(found=f"(\n{self.query()}\n)")

    def observe(self, design: Design) -> pl.DataFrame:
        if self.frame:
            return design.run(self.template(found="given"), given=self.frame())
        return design.run(self.printed())


@dataclass(frozen=True)
class Subject:
    observers: list[Observer]
    indices: Sequence[str] = ()
    rates: Sequence[str] = ()
    grammar: str | None = None  # whose categories are the items

    @property
    def names(self) -> list[str]:
        return [*self.indices, *self.rates]

    @property
    def is_ranked(self) -> bool:
        """Where no measures are named, they are whatever items the observers find."""
        return not self.names


def subject(
    design: Design, of: str | None, patterns: Mapping[str, Pattern] | None = None, grammar: str | None = None
) -> Subject:
    if of is not None and of not in KINDS:
        raise unknown("kind of measure", str(of), KINDS)
    if of != "categories":
        refuse(f"needs {option('of', 'categories')}", grammar=grammar)
    if patterns is not None:
        return _patterns(design, patterns)
    if of in ITEMS:
        return _items(design, str(of), grammar)
    if of == "constructions":
        require_penn(design.store, design.corpora, "a construction")
    if others := with_other_labels(design.store, design.corpora):
        warn(
            f"{some(others)}: left out the constructions and the indices of clauses and phrases, which need "
            f"the Penn Treebank's labels; {option('of')} and {option('patterns')} compare other things",
            Note,
        )
    ready = {} if others or of == "indices" else dict(constructions.table()["name", "pattern"].rows())
    rates = _patterns(design, {name: read_pattern(text) for name, text in ready.items()})
    indices = Subject([]) if of == "constructions" else _indices(design, is_penn=not others)
    return Subject(indices.observers + rates.observers, indices.indices, rates.rates)


def _patterns(design: Design, patterns: Mapping[str, Pattern]) -> Subject:
    @contextmanager
    def searched(name: str) -> Iterator[Corpus]:
        corpus = Corpus(design.store, find_corpus(design.store, name), design.show_progress)
        try:
            yield corpus
        finally:
            corpus.forget()

    def query(name: str) -> str:
        with searched(name) as corpus:
            spans = corpus.spans_query(patterns)
        return f"select name as measure, {literal(name)} as corpus, * exclude (name) from (\n{spans}\n)"

    def frame(name: str) -> pl.DataFrame:
        found: list[pl.DataFrame] = []
        with searched(name) as corpus, progress(design.show_progress, "patterns", len(patterns)) as report:
            for measure, pattern in patterns.items():
                report(len(found), "")
                found.append(running.spans(corpus, pattern).with_columns(measure=pl.lit(measure)))
        return pl.concat(found).with_columns(corpus=pl.lit(name))

    observers = [
        Observer(_rates(design), partial(query, each), partial(frame, each)) for each in design.corpora
    ]
    return Subject(observers if patterns else [], rates=list(patterns))


def _indices(design: Design, is_penn: bool) -> Subject:
    store, names = design.store, complexity.INDICES if is_penn else complexity.INDICES_OF_ANY_LABELS
    if find_corpus(store, design.corpora[0]).tag_set.has_dependencies:
        names = tuple(name for name in names if name not in ("yngve", "frazier"))  # which are of brackets
    groups = Groups(store, design.unit, None, complexity.COLUMNS, measures=True)
    columns = ", ".join(f"t.{identifier(name)}" for name in names)
    template = partial(statement("contrast/indices").format, names=text_list(names), columns=columns)

    def query(corpus: str) -> str:
        return complexity.table_query(store, corpus, groups, is_penn)

    def frame(corpus: str) -> pl.DataFrame:
        return complexity.table(store, corpus, groups, is_penn, design.show_progress)

    observers = [Observer(template, partial(query, each), partial(frame, each)) for each in design.corpora]
    return Subject(observers, indices=names)


def _items(design: Design, kind: str, grammar: str | None) -> Subject:
    if kind == "categories" and not (grammar := _categorizing(design, grammar)):
        warn("no grammar has learned from these texts, so the categories are the labels of phrases", Note)
        kind = "labels"

    def query(corpus: str) -> str:
        return statement(f"contrast/items/{kind}").format(
            corpus=literal(corpus),
            grammar=literal(grammar or ""),
            per=design.per,
            arcs=view_of_arcs(find_corpus(design.store, corpus).tag_set),
        )

    return Subject(
        [Observer(_rates(design), partial(query, each)) for each in design.corpora], grammar=grammar
    )


def _rates(design: Design) -> Callable[..., str]:
    return partial(statement("contrast/rates").format, scale=design.scale)


def _categorizing(design: Design, name: str | None) -> str | None:
    """That grammar, or else the newest that learned from the texts. Of a forest, its first member."""
    store = design.store
    if name is None:
        learned = [each for each in grammars(store).values() if each.forest is None]
        if not (name := next((each.name for each in learned[::-1] if [each.corpus] == design.corpora), None)):
            return None
        warn(f"the categories are those of the grammar {name}", Note)
    member = first_member(store, name)
    if [member.corpus] != design.corpora or store.rows(
        "contrast/uncategorized", corpus=member.corpus, grammar=member.name
    ) != [(0,)]:
        raise PhrasalError(
            f"the grammar {name} did not learn from all of these trees, so some have no categories; "
            f"learn one that does, or compare {option('of', 'labels')}"
        )
    return member.name
