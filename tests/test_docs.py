"""Runs the docs, with the demo's trees in CRAFT's place, and those of `french.py` in Sequoia's.

Blocks of `sh`, `python` and `sql` are run. Those of `console` need a network, a cluster, a licence or an
hour, so only their options are checked.
"""

import os
import re
import shlex
import shutil
import subprocess
import sys
from itertools import pairwise
from pathlib import Path

import french
import pytest
import surface

import phrasal

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", ROOT / "CHANGELOG.md", *sorted(ROOT.glob("docs/*.md"))]
QUICK = ("README.md", "parse-text.md", "python.md", "sql.md", "frames.md")
ESSAYS = {
    "ann.txt": "The trees that line our street were planted in 1950. We like them, because they give shade.",
    "bo.txt": "I have a neighbour who keeps bees. She was stung twice. The honey is sold at the market.",
}


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.MULTILINE | re.DOTALL)


@pytest.fixture
def workplace(tmp_path, demo_folder, monkeypatch, program):
    for part, name in {"train": "train", "dev": "test"}.items():
        (tmp_path / "craft" / part).mkdir(parents=True)
        shutil.copy(demo_folder / f"{name}.mrg", tmp_path / "craft" / part)
        (tmp_path / "fr" / part).mkdir(parents=True)
        (tmp_path / "fr" / part / "trees.conllu").write_text(french.treebank(60, len(part)), "utf-8")
    (tmp_path / "essays").mkdir()
    for name, text in ESSAYS.items():
        (tmp_path / "essays" / name).write_text(text)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", f"{program.parent}{os.pathsep}{os.environ['PATH']}")


@pytest.mark.parametrize(
    "page",
    [
        pytest.param(page, id=page.name, marks=[pytest.mark.slow] * (page.name not in QUICK))
        for page in PAGES
        if blocks(page, "(?:sh|python|sql)")
    ],
)
def test_examples_run(page, workplace, learned_file, capsys):
    shell = "".join(blocks(page, "sh"))
    if "phrasal-db load g.duckdb craft/train" not in shell:  # other pages go on from learning.md
        shutil.copy(learned_file, "g.duckdb")
    result = subprocess.run(["bash", "-euo", "pipefail", "-c", shell], capture_output=True, text=True)
    assert result.returncode == 0, result.stderr
    names = {}
    for block in blocks(page, "python"):
        exec(block, names)
    printed = capsys.readouterr().out
    for shown in re.findall(
        r"^```python\n[^`]*```\n\n```text\n(.*?)^```", page.read_text("utf-8"), re.M | re.S
    ):
        assert shown in printed
    for query in blocks(page, "sql"):
        with phrasal.connect("g.duckdb", read_only=True) as db:
            assert len(db.sql(query)) > 0, query


def shown_outputs(page):
    """Each block of commands with the block of text that follows it, or None."""
    found = re.findall(r"^```(\w*)\n(.*?)^```", page.read_text("utf-8"), re.MULTILINE | re.DOTALL)
    for (language, commands), (next_language, output) in pairwise([*found, ("", "")]):
        if language in ("sh", "sql"):
            query = f"phrasal-db sql g.duckdb {shlex.quote(commands)}"
            yield commands if language == "sh" else query, output if next_language == "text" else None


def check_outputs(page, is_run=lambda commands: True):
    """A … stands for anything, and so does what follows the last line shown."""
    checked, folder = 0, "."
    for commands, shown in shown_outputs(page):
        if is_run(commands):
            result = subprocess.run(
                ["bash", "-euo", "pipefail", "-c", commands], capture_output=True, text=True, cwd=folder
            )
            folder = next(iter(re.findall(r"(?m)^cd (\S+)", commands)), folder)
            assert result.returncode == 0, result.stderr
            if shown:
                pattern = ".*".join(map(re.escape, " ".join(shown.split()).split("…")))
                printed = " ".join(f"{result.stdout}\n{result.stderr}".split())
                assert re.search(pattern, printed), (
                    f"{page.name}: {commands}printed\n{result.stdout}{result.stderr}"
                )
                checked += 1
    return checked


@pytest.mark.parametrize(
    "name",
    [
        "README.md",
        "docs/parse-text.md",
        "docs/search.md",
        "docs/surprisal.md",
        "docs/levels.md",
        "docs/complexity.md",
    ],
)
def test_the_outputs_of_english_are_those_shown(name, workplace):
    assert check_outputs(ROOT / name, lambda commands: "g.duckdb" not in commands)


@pytest.mark.slow
def test_the_outputs_on_craft_are_those_shown(shared, workplace):
    shutil.rmtree("craft")
    Path("craft").symlink_to(shared / "treebanks/craft")
    # What `learn cluster` finds can differ between processors, as the page says.
    assert (
        check_outputs(ROOT / "docs/learning.md", lambda commands: commands.startswith("phrasal-db load")) == 1
    )
    assert check_outputs(ROOT / "docs/hypothesis.md") == 3


def test_the_study_counts_what_the_essays_have(workplace):
    page = ROOT / "docs/search.md"
    study = [block for block in blocks(page, "sh") if "--parse-with" in block or "constructions.tsv" in block]
    subprocess.run(["bash", "-euo", "pipefail", "-c", "".join(study)], check=True, capture_output=True)
    assert Path("counts.csv").read_text() == blocks(page, "csv")[0]


@pytest.mark.slow
def test_the_other_commands_have_real_options(run):
    text = "".join(block for page in PAGES for block in blocks(page, "console")).replace("\\\n", " ")
    lines = [shlex.split(line, comments=True) for line in text.splitlines()]
    helps = {}
    for words in filter(None, lines):
        if words[0] == "phrasal-db":
            assert run(*words[1:], "--help").returncode == 0, words
        elif words[0] == "python" and words[1].startswith("bench/"):
            if words[1] not in helps:
                helps[words[1]] = subprocess.check_output(
                    [sys.executable, ROOT / words[1], "--help"], text=True
                )
            assert all(word in helps[words[1]] for word in words if re.fullmatch("--[a-z-]+", word)), words
    scripts = {f"bench/{file.name}" for file in ROOT.glob("bench/*.py") if "__main__" in file.read_text()}
    assert set(helps) == scripts


def test_the_reference_is_current():
    """Texts are compared without their layout, which changes between versions of Typer."""

    def squeezed(text):
        return "".join((text or "").split())

    sections = dict(each.split("\n", 1) for each in surface.REFERENCE.read_text("utf-8").split("\n## ")[1:])
    contexts = list(surface.commands())
    assert list(sections) == [each.command_path for each in contexts], "run `make reference`"
    for each in contexts:
        flags = [flag for parameter in each.command.params for flag in parameter.opts if flag.startswith("-")]
        for text in [each.command.help, *flags, *(getattr(p, "help", "") for p in each.command.params)]:
            assert squeezed(text) in squeezed(sections[each.command_path]), "run `make reference`"


def test_links_lead_somewhere():
    for page in PAGES:
        for target in re.findall(r"\]\(([^)#:]+)(?:#[^)]*)?\)", page.read_text("utf-8")):
            assert (page.parent / target).exists(), f"{page.name}: {target}"


OWNERS = {"db": "Database", "db.learn": "Database.learn", "grammar": "Grammar", "parser": "Parser"}
OWNERS |= {"parse": "Parse", "tree": "Tree", "Tree": "Tree", "phrasal": ""}


def shown_in_the_manual():
    """The names of python.md as surface.txt spells them, and the calls that take further options."""
    text, shown, open_ended = (ROOT / "docs/python.md").read_text("utf-8"), set(), set()
    for owner, name, listed in re.findall(
        r"`([\w.]+)\.(\w+)\(([^`]*)\)`", text.replace("(lines=True)", "()")
    ):
        if owner in OWNERS:
            shown.add(call := f"{OWNERS[owner]}.{name}".lstrip("."))
            by_place, _, by_name = (re.findall(r"(?:^|, )(\w+)", each) for each in listed.partition("*"))
            shown.update(
                f"{call}({each} at {at})"
                for at, each in enumerate(by_place, owner not in ("phrasal", "Tree"))
            )
            shown.update(f"{call}({each}=)" for each in by_name)
            open_ended.update([call] * ("…" in listed or "**options" in listed))
    for kind, rows in re.findall(r"\| attribute of a `(\w+)` .*\n((?:\|.*\n)+)", text):
        cells = (row.split("|")[1] for row in rows.splitlines())
        shown.update(f"{kind}.{name}" for cell in cells for name in re.findall(r"`(\w+)`", cell))
    return shown | set(re.findall(r"`([A-Z]\w+)`", text)) | {"Database.learn"}, open_ended


def test_the_surface_is_what_the_manual_shows():
    """An option that a signature leaves out must be one of the commands'."""
    shown, open_ended = shown_in_the_manual()
    public, flags = set(surface.python_names()), surface.REFERENCE.read_text("utf-8")
    assert shown - public <= {"Series"}, "the manual shows what the code does not have"
    for name in public - shown:
        call, _, option = name.removesuffix("=)").partition("(")
        assert call in open_ended and f"--{option.replace('_', '-')} " in flags, (
            f"{name} is not in the manual"
        )
    manual = "".join(page.read_text("utf-8") for page in PAGES)
    for name in {re.split(r"[.[]", each)[0] for each in surface.sql_names()}:
        assert re.search(rf"`{name}[`(]", manual), f"the view or macro {name} is not in the manual"
