"""The queries for the counts and indices of Lu (2010), which `sql/measures/structures.sql` defines."""

from phrasal.errors import unknown
from phrasal.measures.groups import Groups, left_out
from phrasal.store.engine import identifier, literal, statement

_STRUCTURES = ("S", "VP", "C", "T", "DC", "CT", "CP", "CN")
_RATIOS = {"MLS": "W/S", "MLT": "W/T", "MLC": "W/C"} | {
    each: each
    for each in ("C/S", "VP/T", "C/T", "DC/C", "DC/T", "T/S", "CT/T", "CP/T", "CP/C", "CN/T", "CN/C")
}
COUNTS = ("W", *_STRUCTURES)
COLUMNS = (*COUNTS, *_RATIOS, "depth", "yngve", "frazier", "fallbacks")


def table_query(corpus: str, groups: Groups) -> str:
    def ratio(name: str, counts: str) -> str:
        return "sum({}) / nullif(sum({}), 0) as {}".format(*counts.split("/"), identifier(name))

    return statement("measures/complexity").format(
        counts=",\n        ".join(f"count(*) filter (structure = '{x}') as {x}" for x in _STRUCTURES),
        sums=", ".join(f"coalesce(sum({each}), 0)::bigint as {each}" for each in _STRUCTURES),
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
