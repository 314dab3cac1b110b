"""How matches are listed: their columns, their order, and a sample of them."""

from collections.abc import Iterable
from dataclasses import dataclass

from phrasal.errors import PhrasalError, require_at_least, unknown
from phrasal.interfaces import option
from phrasal.measures.groups import unused
from phrasal.store.engine import identifier, statement

_PLACE = ("corpus", "file", "line", "sentence", "node")
_COLUMNS = {
    "show": (*_PLACE, "span_start", "span_end", "label", "text", "marked", "tree"),
    "kwic": (*_PLACE, "left", "match", "right"),
}
# To the left, the nearest word comes first.
_ORDERS = {
    "left": """list_reverse(string_split(lower("left"), ' ')), lower("match"), lower("right")""",
    "match": 'lower("match"), lower("right")',
    "right": 'lower("right"), lower("match")',
}


@dataclass(frozen=True)
class Listing:
    kwic: bool = False
    sort: str | None = None
    sample: int | None = None
    seed: int | None = None

    def __post_init__(self) -> None:
        for name, value in {"sample": self.sample, "seed": self.seed}.items():
            if value is not None and not isinstance(value, int):
                raise PhrasalError(f"{option(name)} is {value!r}; give a whole number")
        require_at_least("sample", self.sample, 1)
        if self.seed is not None and self.sample is None:
            raise PhrasalError(f"{option('seed')} needs {option('sample')}; add that, or leave it out")
        if self.sort is not None and self.sort not in _ORDERS:
            raise unknown("order", str(self.sort), _ORDERS)
        if self.sort is not None and not self.kwic:
            raise PhrasalError(f"{option('sort')} needs the format kwic; add that, or leave it out")

    @property
    def result(self) -> str:
        """The name of its statement in `sql/search`."""
        return "kwic" if self.kwic else "show"

    def sampled(self, rows: str, corpus: str = "corpus", node: str = "node") -> str:
        if self.sample is None:
            return rows
        fields = {"seed": self.seed or 0, "corpus": corpus, "node": node, "size": min(self.sample, 1 << 31)}
        return statement("search/sample").format(rows=rows, **fields)

    def arranged(self, rows: str, corpora: str) -> str:
        """The rows of all the corpora, which are an SQL list, sampled and sorted as one."""
        if self.sample is None and self.sort is None:
            return rows
        first = f"{_ORDERS[self.sort]}, " if self.sort else ""
        return statement("search/sort").format(rows=self.sampled(rows), first=first, corpora=corpora)


class Numbers(Listing):
    """Only where the nodes are in their trees."""

    @property
    def result(self) -> str:
        return "numbers"


class Spans:
    """Only the tokens that each match covers."""


def fields(result: str, names: Iterable[str]) -> dict[str, str]:
    """The columns of named nodes, and the name of the last one, which came later and so gives way."""
    if result == "numbers":
        return {"named": "".join(f", m.shown_{at} // 2 as place_{at}" for at, _ in enumerate(names))}
    taken, named, joins = list(_COLUMNS[result]), "", ""
    for number, name in enumerate(names):
        taken.append(name := unused(name, taken))
        node = f"named_{number}"
        named += f",\n    {words_or_tree(node)} as {identifier(name)}"
        joins += f"\nleft join written as {node} on {node}.sentence = m.sentence"
        joins += f" and {node}.node = m.shown_{number}"
    return {"named": named, "joins": joins, "confidence": identifier(unused("confidence", taken))}


def words_or_tree(node: str) -> str:
    """An empty element has no tokens to show."""
    words = f"list_aggregate(t.tokens[{node}.span_start + 1:{node}.span_end], 'string_agg', ' ')"
    return f"coalesce({words}, t.tree[{node}.tree_start + 1:{node}.tree_end])"
