"""Putting a query together from named steps."""

from collections.abc import Mapping

# DuckDB would copy a step that is read twice, even one that only renames a table. Old versions would
# instead find the nodes again for each step.
_HINTS = dict.fromkeys(("trees", "coded", "written", "nodes", "sizes"), "not materialized ") | dict.fromkeys(
    ("pieces", "kinds", "found"), "materialized "
)


def with_steps(steps: Mapping[str, str], query: str) -> str:
    named = (f"{name} as {_HINTS.get(name, '')}(\n{text.strip()}\n)" for name, text in steps.items())
    return "with recursive\n" + ",\n".join(named) + f"\n{query.strip()}"
