"""Descriptions as SQL. Regular expressions are matched in Python, and what they find becomes data.

A node fits by its `label` or by its `plain` spelling, which `sql/search/written.sql` explains.
"""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass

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


@dataclass(frozen=True)
class Labels:
    vocabulary: Vocabulary
    widened: Collection[Description] = ()  # these are read as if they began with @

    def condition(self, described: Description) -> str:
        """On the columns of a written node. Names and variables play no part in it."""
        if described.lemmas:
            holds = statement("search/has_lemma").strip().format(test=_is_among("lemma", described.lemmas))
        elif not described.regex and not described.labels:
            holds = "parent is null" if described.is_root else "true"
        else:
            column = "category" if self._is_basic(described) else "label"
            found = described.labels or described.among(self.vocabulary.values(column))
            holds = _is_among(column, found)
            if column == "label" and (plain := described.among(self._plain())):
                holds = f"({holds} or {_is_among('plain', plain)})"
        return f"not ({holds})" if described.is_negated else holds

    def captures(self, described: Description, columns: Sequence[str]) -> str:
        """A join that gives each written node what the regex's groups found in it, in these columns."""
        assert described.regex
        is_basic = self._is_basic(described)
        keys = ["category"] if is_basic else ["label", "plain"]
        found = described.regex.matches(self.vocabulary.values(keys[0]))
        spellings = [(each, each) for each in found]
        if not is_basic:
            found |= described.regex.matches(self._plain())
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

    def _is_basic(self, described: Description) -> bool:
        return described.is_basic or described in self.widened

    def _plain(self) -> list[str]:
        return sorted({plain for _, plain in self.vocabulary.respelled()})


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
