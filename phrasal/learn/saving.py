"""Where every method ends: a grammar is compiled and written in one transaction."""

import json
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import polars as pl

from phrasal.learn.cues.text import learn_text_of, text_cues_of
from phrasal.model.compiler import compile_model
from phrasal.model.inflections import Inflections, compile_morphology, count_inflections, stored_inflections
from phrasal.model.model import LAYOUT
from phrasal.model.parts import to_parts
from phrasal.store.catalog import GrammarRecord, corpora, find_corpus, require_new_grammar, tag_set_columns
from phrasal.store.connection import Store
from phrasal.store.counts import Counts
from phrasal.trees.tag_set import USUAL


class Learned(NamedTuple):
    """One PCFG, and its rows for other tables of the store, such as `partitions` and `splits`."""

    counts: Counts
    tables: Mapping[str, pl.DataFrame]

    def within(self, symbol_count: int) -> "Learned":
        """With the partition of only the first symbols."""
        return self._replace(
            tables={**self.tables, "partitions": self.tables["partitions"].head(symbol_count)}
        )


def save(
    store: Store,
    name: str,
    members: Sequence[Learned],
    *,
    method: str,
    corpus: str | None,
    options: Mapping[str, Any],
    word_model: str = "spelling",
    smoothing: float = 0,
    cues: pl.DataFrame | None = None,
    source: GrammarRecord | None = None,
) -> None:
    """Save one grammar, or a forest whose members are `name/1`, `name/2` and so on.

    Its tag set, inflections and cues in raw text are those of its corpora, or of the `source` it is made of.
    """
    tag_set = source.tag_set if source else find_corpus(store, corpus).tag_set if corpus else USUAL
    inflections = None
    if tag_set.has_dependencies:
        names = options.get("corpora", [corpus])
        inflections = _inflections(store, source, names)
        of_text = text_cues_of(store, source) if source else learn_text_of(store, names)
        cues = of_text if cues is None else pl.concat([cues, of_text])
    model = compile_model(store, [each.counts for each in members], word_model, smoothing, cues, tag_set)
    if inflections is not None:
        model = model._replace(morphology=compile_morphology(store, inflections))
    record = {"method": method, "corpus": corpus, "options": json.dumps(options)}
    record_of_all = pl.DataFrame([record]).with_columns(word_model=pl.lit(word_model), smoothing=smoothing)
    record_of_all = record_of_all.hstack(tag_set_columns(tag_set))
    forest = name if method == "forest" else None

    def add_record(grammar: str, **columns: Any) -> None:
        require_new_grammar(store, grammar)
        ((position,),) = store.rows("store/next_position")
        store.insert("grammars", record_of_all, grammar=grammar, position=position, **columns)

    with store.transaction():
        if forest:
            add_record(forest)
        for number, (counts, tables) in enumerate(members, 1):
            member = f"{forest}/{number}" if forest else name
            ((log_likelihood, bic),) = store.rows("grammar/fit", productions=counts.productions)
            add_record(member, forest=forest, start=counts.start, log_likelihood=log_likelihood, bic=bic)
            productions = counts.productions.sort("lhs", "rhs1", "rhs2", "word")
            for table, rows in {"categories": counts.categories, "counts": productions, **tables}.items():
                store.insert(table, rows, grammar=member)
            if "splits" in tables:
                store.rows("learn/set_gains", grammar=member)
        if cues is not None:
            store.insert("cues", cues, grammar=name)
        for table, rows in inflections._asdict().items() if inflections else ():
            store.insert(table, rows, grammar=name)
        parts = pl.DataFrame({"bytes": to_parts(model)}).with_row_index("part")
        store.insert("compiled", parts, grammar=name, layout=LAYOUT)


def _inflections(store: Store, source: GrammarRecord | None, names: Sequence[str]) -> Inflections:
    """Beside a treebank's lemmas, a parser's guesses would only add mistakes."""
    if source:
        return stored_inflections(store, source.forest or source.name)
    treebanks = [name for name, each in corpora(store).items() if name in names and not each.is_parsed]
    return count_inflections(store, treebanks or names)
