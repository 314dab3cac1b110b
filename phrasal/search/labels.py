"""Descriptions as SQL. Regular expressions are matched in Python, and what they find becomes data.

A node fits by its `label` or by its `plain` spelling, which `sql/search/labels.sql` explains.
"""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from phrasal.search.nodes import KeptNodes
from phrasal.search.pattern import Description
from phrasal.store.engine import literal, statement
from phrasal.trees.relations import as_token

_FEW = 12  # past this, DuckDB is faster with a table than with a list
_NOTHING = "\n"  # no label holds a space or a line end


@dataclass(frozen=True)
class Vocabulary:
    """The distinct spellings of a corpus's nodes. Each is looked up when it is first needed."""

    values: Callable[[str], Sequence[str]]  # of the column label or category
    respelled: Callable[[], Sequence[tuple[str, str]]]  # each label whose plain spelling differs, with that
    _fitting: dict[object, list[str]] = field(default_factory=dict)

    def plain(self) -> list[str]:
        return sorted({plain for _, plain in self.respelled()})

    def fitting(self, described: Description, column: str) -> list[str]:
        """The values of a column, or the plain spellings that are `respelled`. Patterns share many tests."""
        key = (column, described.labels, described.regex and described.regex.compiled)
        if key not in self._fitting:
            self._fitting[key] = described.among(
                self.plain() if column == "respelled" else self.values(column)
            )
        return self._fitting[key]


@dataclass(frozen=True)
class Labels:
    vocabulary: Vocabulary
    widened: Collection[Description] = ()  # these are read as if they began with @
    kept: KeptNodes | None = None  # whose codes then stand for spellings and lemmas

    def condition(self, described: Description) -> str:
        """On the columns of a written node. Names and variables play no part in it."""
        if described.lemmas:
            test = _is_among("lemma", described.lemmas)
            printed = statement("search/has_lemma").strip().format(test=test)
            holds = self.kept.with_lemma(test) if self.kept else printed
        elif not described.regex and not described.labels:
            holds = "parent is null" if described.is_root else "true"
        else:
            tests = [_is_among(*each) for each in self._spellings(described).items() if each[1]] or ["false"]
            holds = f"({' or '.join(tests)})" if len(tests) > 1 else tests[0]
            holds = self.kept.with_spelling(holds) if self.kept else holds
        return f"not ({holds})" if described.is_negated else holds

    def captures(self, described: Description, columns: Sequence[str]) -> str:
        """A join that gives each written node what the regex's groups found in it, in these columns."""
        assert described.regex
        is_basic = self._is_basic(described)
        keys = ["category"] if is_basic else ["label", "plain"]
        found = described.regex.matches(self.vocabulary.values(keys[0]))
        spellings = [(each, each) for each in found]
        if not is_basic:
            found |= described.regex.matches(self.vocabulary.plain())
            spellings += self.vocabulary.respelled()
        rows = []
        for label, plain in spellings:
            if matches := [found[each] for each in (plain, label) if each in found]:
                groups = (_fullest([match[number] for match in matches]) for number, _ in described.groups)
                rows.append([*(label, plain)[: len(keys)], *groups])
        names = [*keys, *columns]
        values = (
            f"nullif({as_rows([row[place] for row in rows] or [_NOTHING])}, chr(10)) as {name}"
            for place, name in enumerate(names)
        )
        return f"join (select {', '.join(values)}) as captured using ({', '.join(keys)})"

    def _spellings(self, described: Description) -> Mapping[str, Sequence[str]]:
        """By column. A node fits if it has any of them."""
        known = self.vocabulary
        if not self._is_basic(described):
            labels = described.labels or known.fitting(described, "label")
            return {"label": labels, "plain": known.fitting(described, "respelled")}
        found = {"category": described.labels or known.fitting(described, "category")}
        if described.tagged:
            found["label"] = described.with_further_tags(known.values("label"))
            found["plain"] = described.with_further_tags(known.plain())
        return found

    def _is_basic(self, described: Description) -> bool:
        return described.is_basic or described in self.widened


def as_rows(values: Iterable[str]) -> str:
    """One long string is read far faster than many short ones."""
    return f"unnest(string_split({literal(' '.join(values))}, ' '))"


def compared_column(described: Description) -> str:
    """What `~name` compares."""
    return "category" if described.is_basic else "plain"


def _fullest(texts: Sequence[str | None]) -> str:
    """A group takes in function tags only if it would hold nothing without them."""
    return next(map(as_token, filter(None, texts)), "" if "" in texts else _NOTHING)


def _is_among(column: str, values: Sequence[str]) -> str:
    if len(values) > _FEW:
        return f"{column} in (select {as_rows(values)})"
    return f"{column} in ({', '.join(map(literal, values))})" if values else "false"
