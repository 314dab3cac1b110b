"""Who is compared: the units, which are texts or writers, and the group or the number that each has."""

from collections.abc import Sequence
from datetime import date

import polars as pl

from phrasal.errors import PhrasalError, counted, some, unknown, warn
from phrasal.interfaces import option
from phrasal.measures.groups import grouping, left_out
from phrasal.store import metadata
from phrasal.store.answers import UsersEngine
from phrasal.store.catalog import chosen_corpora, find_corpus, share_texts
from phrasal.store.connection import Store
from phrasal.store.engine import literal, statement, text_list

LEAST_IN_GROUP = 3
LEAST_TO_CORRELATE = 10
_NUMBERS = ("bigint", "double")
# A CSV file's dates are kept as text.
_SECONDS = r"epoch(try_cast(regexp_extract(value::varchar, '^\d{4}-\d\d-\d\d.*') as timestamp))"


class Design:
    """`groups` is empty for a correlation. `steps` are queries, each of which reads those before it, and
    `frames` has their results. `omissions` says who was left out."""

    def __init__(
        self,
        store: Store,
        by: str,
        unit: str | None,
        groups: Sequence[object] | None,
        corpus: str | None,
        show_progress: bool = False,
    ) -> None:
        for name, given in {"by": by, "unit": unit or ""}.items():
            if not isinstance(given, str):
                raise PhrasalError(f"{option(name)} is {given!r}; give the name of one column")
        groups = [groups] if isinstance(groups, str | int | float | date) else groups
        self.store, self.show_progress = store, show_progress
        corpora = chosen_corpora(store, corpus, "compare")
        self.by, by_query = grouping(store, by, corpus)
        self.unit, unit_query = grouping(store, "document" if unit is None else unit, corpus)
        if self.unit in ("corpus", self.by):
            raise PhrasalError(
                f"each {self.unit} would be one observation, so no {self.by} would have several to compare; "
                f"give {option('by')} a column that many texts share, such as their level or genre"
            )
        self.noun = "text" if self.unit == "document" else self.unit
        self.omissions: list[str] = []
        kind = next((each.type for each in metadata.columns(store, corpus) if each.name == self.by), "")
        fields = {"corpora": text_list(_having(store, corpora, self.by))}
        self.steps: dict[str, str] = {}
        self.frames: dict[str, pl.DataFrame] = {}
        self._add("members", unit=unit_query, by=by_query, left_out=left_out(), **fields)
        candidates = self._add("candidates", number="value" if kind in _NUMBERS else _SECONDS, **fields)
        valued = candidates.drop_nulls("value")
        # Numbers that have only two values stand for two groups.
        is_correlation = not groups and not valued["number"].has_nulls() and valued["value"].n_unique() > 2
        self.is_dated = kind not in _NUMBERS
        if silent := self.run(statement("contrast/unmeasured").format(**fields))["document"].to_list():
            self.omissions.append(f"{counted(len(silent), 'text')} with no parsed prose: {some(silent, 3)}")
        usable = self._usable(candidates, is_correlation)
        self.groups = [] if is_correlation else self._groups(usable, groups)
        self.units = self._add("units", is_correlation=str(is_correlation), groups=text_list(self.groups))
        if is_correlation and len(self.units) < LEAST_TO_CORRELATE:
            raise PhrasalError(
                f"there are too few {self.noun}s for a test: {len(self.units)} have a value of {self.by}, "
                f"and a correlation needs {LEAST_TO_CORRELATE}; "
                f"if the values stand for groups, name each with {option('group')}"
            )
        self.corpora = [each for each in corpora if each in self.units["corpus"]]
        self._require_comparable()
        for omission in self.omissions:
            warn(f"left out {omission}")
        if mixed := len(self.units.filter(pl.col("speakers") > 1)):
            warn(
                f"all speakers, even an interviewer, are measured as one in {counted(mixed, self.noun)}; "
                f"if each person has a label of their own, {option('unit', 'speaker')} keeps them apart"
            )

    def run(self, query: str, **frames: pl.DataFrame) -> pl.DataFrame:
        engine = UsersEngine(self.store.connection)  # which stops at Ctrl-C
        return engine.query(self.store.layout.spelled_out(query), **self.frames | frames)

    def _add(self, step: str, **fields: str) -> pl.DataFrame:
        self.steps[step] = statement(f"contrast/{step}").format(**fields)
        self.frames[step] = self.run(self.steps[step])
        return self.frames[step]

    def _usable(self, candidates: pl.DataFrame, is_correlation: bool) -> pl.DataFrame:
        nameless = candidates.filter(pl.col("name").is_null())
        if texts := nameless["texts"].sum():
            self.omissions.append(f"what has no {self.unit} in {counted(int(texts), 'text')}")
        reasons = {
            f"with no {self.by}": pl.col("value").is_null(),
            f"with no {self.by} for some of the sentences": pl.col("has_gaps"),
            "with no words": pl.col("words") == 0,
            f"with more than one {self.by}, since a test needs independent groups": (pl.col("values") > 1)
            & (not is_correlation),
        }
        usable = candidates.drop_nulls("name").sort("corpus", "name")
        for reason, holds in reasons.items():
            if names := usable.filter(holds)["name"].to_list():
                self.omissions.append(f"{counted(len(names), self.noun)} {reason}: {some(names, 3)}")
            usable = usable.filter(~holds)
        return usable

    def _groups(self, usable: pl.DataFrame, wanted: Sequence[object] | None) -> list[str]:
        sizes = dict(self.run(statement("contrast/sizes"), usable=usable).rows())
        names = list(dict.fromkeys(self._spelled(each, list(sizes)) for each in wanted or sizes))
        large = [name for name in names if sizes[name] >= LEAST_IN_GROUP]
        small = [f"{name} has {sizes[name]}" for name in names if name not in large]
        omitted = "".join(f"; left out {each}" for each in self.omissions)
        if small and (len(large) < 2 or wanted):
            raise PhrasalError(
                f"there are too few {self.noun}s for a test: each {self.by} needs {LEAST_IN_GROUP}, "
                f"but {some(small)}{omitted}"
            )
        if len(large) < 2:
            found = (
                f"there is only the {self.by} {large[0]}" if large else f"no {self.noun} has one {self.by}"
            )
            raise PhrasalError(f"{found}, and a comparison needs two groups{omitted}")
        if small:
            self.omissions.append(
                f"each {self.by} with fewer than {LEAST_IN_GROUP} {self.noun}s: {some(small)}"
            )
        return large

    def _spelled(self, group: object, known: Sequence[str]) -> str:
        for spelling in (str(group), str(group).lower(), f"{group}.0"):  # as SQL writes True and 2
            if spelling in known:
                return spelling
        raise unknown(self.by, str(group), known, "no text has one")

    def _require_comparable(self) -> None:
        names, advice = some(self.corpora), f"choose one with {option('corpus')}"
        if len({find_corpus(self.store, each).tag_set.has_dependencies for each in self.corpora}) > 1:
            raise PhrasalError(f"of the corpora {names}, only some have dependencies; {advice}")
        if self.unit not in metadata.OWN_COLUMNS and self.units["name"].is_duplicated().any():
            twice = self.units.filter(pl.col("name").is_duplicated())["name"][0]
            raise PhrasalError(
                f"the {self.unit} {literal(twice)} is in several of the corpora {names}, "
                f"and would count twice; {advice}, or load them as one"
            )
        if self.by != "corpus" and share_texts(self.store, self.corpora):
            raise PhrasalError(f"the corpora {names} share texts, which would count twice; {advice}")


def _having(store: Store, corpora: list[str], column: str) -> list[str]:
    """The corpora whose metadata has the column, or all if it is one of ours."""
    return [
        name
        for name in corpora
        if column.lower() in (each.name.lower() for each in metadata.columns(store, name))
    ] or corpora
