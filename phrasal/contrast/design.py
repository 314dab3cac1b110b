"""Who is compared: the units, which are texts or writers, and the group or the number that each has."""

from collections.abc import Sequence
from datetime import date

import polars as pl

from phrasal.errors import PhrasalError, counted, some, unknown, warn
from phrasal.interfaces import option
from phrasal.measures.groups import grouping, left_out
from phrasal.store import metadata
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
    `frames` has their results. `omissions` says who was left out. Rates are for each `scale` words, or
    nodes that have the label `per`."""

    def __init__(
        self,
        store: Store,
        by: str,
        unit: str | None,
        groups: Sequence[object] | None,
        corpus: str | None,
        per: str | None = None,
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
        self.noun = "text" if self.unit == "document" else self.unit.lower()
        self.per, self.scale = "null" if per is None else literal(str(per)), 1000 if per is None else 100
        self.base = "1,000 words" if per is None else f"100 of {per}"
        self.omissions: list[str] = []
        kind = next((each.type for each in metadata.columns(store, corpus) if each.name == self.by), "")
        fields = {"corpora": text_list(_having(store, corpora, self.by))}
        self.steps: dict[str, str] = {}
        self.frames: dict[str, pl.DataFrame] = {}
        if self.by == "folder":  # which is empty for a file that is in none
            by_query = f"select * replace (nullif(value, '') as value) from ({by_query})"
        self._add("members", unit=unit_query, by=by_query, left_out=left_out(), **fields)
        number = "value" if kind in _NUMBERS else _SECONDS
        candidates = self._add("candidates", number=number, per=self.per, **fields)
        if per is not None and not candidates["base"].sum():
            raise PhrasalError(
                f"no node has the label {self.per}; give {option('per')} one that the trees have, "
                "such as NP, or leave it out for rates in 1,000 words"
            )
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
        self._warn()

    def _warn(self) -> None:
        for omission in self.omissions:
            warn(f"left out {omission}")
        names = self.units["name"].unique().sort()
        if self.unit not in metadata.OWN_COLUMNS and len(
            alike := names.filter(names.str.to_lowercase().is_duplicated())
        ):
            warn(
                f"each spelling counts as another {self.noun}: {some(alike.to_list())}; "
                "if they are one, spell them alike"
            )
        if mixed := len(self.units.filter(pl.col("speakers") > 1)):
            warn(
                f"all speakers, even an interviewer, are measured as one in {counted(mixed, self.noun)}; "
                f"if each person has a label of their own, {option('unit', 'speaker')} keeps them apart"
            )

    def run(self, query: str, **frames: pl.DataFrame) -> pl.DataFrame:
        return self.store.slow_query(query, **self.frames | frames)

    def _add(self, step: str, **fields: str) -> pl.DataFrame:
        self.steps[step] = statement(f"contrast/{step}").format(**fields)
        self.frames[step] = self.run(self.steps[step])
        return self.frames[step]

    def _usable(self, candidates: pl.DataFrame, is_correlation: bool) -> pl.DataFrame:
        nameless = candidates.filter(pl.col("name").is_null())
        if texts := nameless["texts"].sum():
            self.omissions.append(f"all or part of {counted(int(texts), 'text')} with no {self.unit}")
        reasons = {
            f"with no {self.by}": pl.col("value").is_null(),
            f"with no {self.by} for some of their texts": pl.col("has_gaps"),
            "with no words": pl.col("words") == 0,
            f"with no {self.per}": pl.col("base") == 0,
        }
        usable = candidates.drop_nulls("name").sort("corpus", "name")
        for reason, holds in reasons.items():
            if names := usable.filter(holds)["name"].to_list():
                self.omissions.append(f"{counted(len(names), self.noun)} {reason}: {some(names, 3)}")
            usable = usable.filter(~holds)
        if is_correlation or not len(divided := usable.filter(pl.col("values") > 1)):
            return usable
        names = ["{} ({} and {})".format(*each) for each in divided["name", "value", "last_value"].rows()]
        self.omissions.append(
            f"{counted(len(names), self.noun)} with more than one {self.by}, "
            f"since there is no paired test: {some(names, 3)}"
        )
        return usable.filter(values=1)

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
            others = [each.name for each in metadata.columns(self.store) if each.name != self.by]
            advice = f"; the metadata has {some(others, 10)}" * bool(others)
            raise PhrasalError(f"{found}, and a comparison needs two groups{omitted}{advice}")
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
