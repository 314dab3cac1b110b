"""The queries for the counts and indices of Lu (2010), which `sql/measures/structures.sql` defines,
and for depth and dependency distance."""

from phrasal.errors import unknown
from phrasal.measures.groups import Groups, left_out
from phrasal.store.catalog import find_corpus
from phrasal.store.connection import Store
from phrasal.store.engine import identifier, literal, statement

OF_ANY_LABELS = ("W", "S")
_STRUCTURES = ("VP", "C", "T", "DC", "CT", "CP", "CN")
_RATIOS = {"MLS": "W/S", "MLT": "W/T", "MLC": "W/C"} | {
    each: each
    for each in ("C/S", "VP/T", "C/T", "DC/C", "DC/T", "T/S", "CT/T", "CP/T", "CP/C", "CN/T", "CN/C")
}
COUNTS = (*OF_ANY_LABELS, *_STRUCTURES)
COLUMNS = (*COUNTS, *_RATIOS, "depth", "yngve", "frazier", "MDD", "fallbacks")


def table_query(store: Store, corpus: str, groups: Groups, is_penn: bool) -> str:
    """Without Penn's labels, the counts that need them are null."""

    def ratio(name: str, counts: str) -> str:
        return "sum({}) / nullif(sum({}), 0) as {}".format(*counts.split("/"), identifier(name))

    tag_set = find_corpus(store, corpus).tag_set
    marks = [tag for (tag,) in store.rows("measures/tags", corpus=corpus) if not tag_set.can_head(tag)]
    return statement("measures/complexity").format(
        is_penn=str(is_penn).lower(),
        marks=f"[{', '.join(map(literal, marks))}]",
        arcs="conllu_words" if tag_set.has_dependencies else "bracketed_arcs",
        counts=",\n        ".join(f"count(*) filter (structure = '{x}') as {x}" for x in _STRUCTURES),
        sums=", ".join(
            f"coalesce(sum({each}), {0 if is_penn else 'null'})::bigint as {each}" for each in _STRUCTURES
        ),
        ratios=",\n    ".join(ratio(*each) for each in _RATIOS.items()),
        **groups.fields(corpus),
        **_shared(corpus),
    )


def hits_query(corpus: str, count: str) -> str:
    if (name := str(count).upper()) not in COUNTS:
        raise unknown("count", str(count), COUNTS)
    return statement("measures/hits").format(structure=literal(name), left_out=left_out(), **_shared(corpus))


def _shared(corpus: str) -> dict[str, str]:
    name = literal(corpus)
    return {"corpus": name, "structures": statement("measures/structures").format(corpus=name).rstrip()}
