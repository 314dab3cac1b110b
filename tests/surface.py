"""The public surface as the code has it now. Run this to write docs/reference/commands.md and surface.txt."""

import dataclasses
import inspect
from pathlib import Path

from typer.main import get_command

import phrasal
from phrasal.api.learner import Learner
from phrasal.cli import program

PINNED = Path(__file__).with_suffix(".txt")
REFERENCE = Path(__file__).parents[1] / "docs/reference/commands.md"


def commands(command=None, parent=None, name="phrasal-db"):
    command = command or get_command(program())
    context = command.context_class(command, info_name=name, parent=parent, terminal_width=110)
    yield context
    for name, child in getattr(command, "commands", {}).items():
        yield from commands(child, context, name)


def reference():
    sections = (f"## {each.command_path}\n\n```text\n{each.get_help()}\n```\n" for each in commands())
    return "\n".join(["# Commands\n\nGenerated from `--help` by `make reference`.\n", *sections])


def arguments(name, function):
    """A positional argument is pinned with its place."""
    yield name
    for place, each in enumerate(inspect.signature(function).parameters.values()):
        if each.name != "self" and each.kind is not each.VAR_KEYWORD:
            yield f"{name}({each.name}{'=' if each.kind is each.KEYWORD_ONLY else f' at {place}'})"


def python_names():
    for name, value in {
        **{name: getattr(phrasal, name) for name in phrasal.__all__},
        "Database.learn": Learner,
    }.items():
        if not inspect.isclass(value):
            yield from arguments(name, value)
            continue
        yield name
        if dataclasses.is_dataclass(value):
            yield from (f"{name}.{field.name}" for field in dataclasses.fields(value) if field.name[0] != "_")
        for member, found in inspect.getmembers(value):
            if not member.startswith("_") and not hasattr(Exception, member):
                yield from arguments(f"{name}.{member}", found) if callable(found) else [f"{name}.{member}"]


def sql_names():
    where = "where schema_name = 'main' and not internal"
    with phrasal.connect() as db:
        yield from db.sql(
            f"select table_name || '.' || column_name from duckdb_columns() {where}"
        ).to_series()
        yield from db.sql(
            f"select function_name || parameters::text from duckdb_functions() {where}"
        ).to_series()


def names():
    flags = (
        f"{each.command_path} {flag}"
        for each in commands()
        for p in each.command.params
        for flag in p.opts + p.secondary_opts
        if flag.startswith("-")
    )
    return {
        *flags,
        *(each.command_path for each in commands()),
        *python_names(),
        *(f"sql {name}" for name in sql_names()),
    }


if __name__ == "__main__":
    REFERENCE.write_text(reference(), "utf-8")
    PINNED.write_text("".join(f"{line}\n" for line in sorted(names())))
