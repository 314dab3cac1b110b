"""Runs the manual, with the demo's trees in CRAFT's place, and those of `french.py` in Sequoia's.

Blocks of `sh`, `python` and `sql` are run, and a block of `text` after one is what it prints. Those of
`console` need a network, a cluster, a licence or an hour, so only their options are checked.
"""

import contextlib
import io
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
MANUAL = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
PAGES = [*MANUAL, ROOT / "CONTRIBUTING.md", ROOT / "CHANGELOG.md", ROOT / "bench/README.md"]
QUICK = ("README.md", "first-steps.md", "python.md", "sql.md", "compare-groups.md")


def blocks(page, language=r"\w*"):
    return re.findall(rf"^```({language})\n(.*?)^```", page.read_text("utf-8"), re.MULTILINE | re.DOTALL)


@pytest.fixture(scope="module")
def tutorial(tmp_path_factory, run):
    """The folder as the tutorial leaves it, where the guides go on."""
    run("demo", "--copy", folder := tmp_path_factory.mktemp("tutorial"))
    with phrasal.connect(folder / "study.duckdb") as db, contextlib.chdir(folder):
        db.load("essays", parse_with=":english:", metadata="writers.csv")
    return folder


@pytest.fixture
def workplace(tmp_path, tutorial, monkeypatch, program):
    shutil.copytree(tutorial, tmp_path, dirs_exist_ok=True)
    for part, name in {"train": "train", "dev": "test"}.items():
        (tmp_path / "craft" / part).mkdir(parents=True)
        shutil.copy(tutorial / f"{name}.mrg", tmp_path / "craft" / part)
        (tmp_path / "fr" / part).mkdir(parents=True)
        (tmp_path / "fr" / part / "trees.conllu").write_text(french.treebank(60, len(part)), "utf-8")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", f"{program.parent}{os.pathsep}{os.environ['PATH']}")


def printed_by(language, code, names):
    if language == "python":
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            exec(code, names)
        return printed.getvalue()
    if language == "sql":
        with phrasal.connect("g.duckdb", read_only=True) as db:
            found = db.sql(code)
        assert len(found) > 0, code
        return str(found)
    result = subprocess.run(["bash", "-euo", "pipefail", "-c", code], capture_output=True, text=True)
    assert result.returncode == 0, result.stderr
    for folder in re.findall(r"(?m)^cd (\S+)", code):
        os.chdir(folder)
    return f"{result.stdout}\n{result.stderr}"


def follow(page, is_checked, is_run=lambda code: True):
    """Gives how many outputs were checked. A … stands for anything, and so does what is not shown."""
    checked, names = 0, {}
    for (language, code), (next_language, shown) in pairwise([*blocks(page), ("", "")]):
        if language in ("sh", "python", "sql") and is_run(code):
            printed = printed_by(language, code, names)
            if next_language == "text" and is_checked(code):
                pattern = ".*".join(map(re.escape, " ".join(shown.split()).split("…")))
                assert re.search(pattern, " ".join(printed.split())), f"{code}printed\n{printed}"
                checked += 1
    return checked


@pytest.mark.parametrize(
    "page",
    [
        pytest.param(page, id=page.name, marks=[pytest.mark.slow] * (page.name not in QUICK))
        for page in PAGES
        if blocks(page, "sh|python|sql")
    ],
)
def test_examples_run_and_print_what_is_shown(page, workplace, learned_file):
    if page.name != "learn-a-grammar.md":  # from which other pages go on
        shutil.copy(learned_file, "g.duckdb")
    follow(page, lambda code: " g.duckdb" not in code)


@pytest.mark.slow
def test_the_outputs_on_craft_are_those_shown(shared, workplace):
    shutil.rmtree("craft")
    Path("craft").symlink_to(shared / "treebanks/craft")
    guides = ROOT / "docs/guides"
    # What `learn cluster` finds can differ between processors, as the page says.
    assert follow(guides / "learn-a-grammar.md", bool, lambda code: code.startswith("phrasal-db load")) == 1
    assert follow(guides / "test-a-hypothesis.md", bool) == 2


@pytest.mark.slow
def test_the_other_commands_have_real_options(run):
    text = "".join(block for page in PAGES for _, block in blocks(page, "console")).replace("\\\n", " ")
    lines = [shlex.split(line, comments=True) for line in re.findall(r"(?m)^(?:phrasal-db|python) .*", text)]
    helps = {}
    for words in lines:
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
    """`make docs` checks those of the site too, but not those of the README and the changelog."""
    for page in PAGES:
        for target, anchor in re.findall(r"\]\(([^)#:]+)#?([^):]*)\)", page.read_text("utf-8")):
            assert (page.parent / target).exists(), f"{page.name}: {target}"
            if anchor:
                headings = re.findall(r"(?m)^#+ (.*)", (page.parent / target).read_text("utf-8"))
                anchors = [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings]
                assert anchor in anchors, f"{page.name}: {target}#{anchor}"


def test_the_manual_stays_short():
    assert sum(len(page.read_text("utf-8").split()) for page in MANUAL if page != surface.REFERENCE) <= 28_000


OWNERS = {"db": "Database", "db.learn": "Database.learn", "grammar": "Grammar", "parser": "Parser"}
OWNERS |= {"parse": "Parse", "tree": "Tree", "Tree": "Tree", "phrasal": ""}


def shown_in_the_manual():
    """The names of python.md as surface.txt spells them, and the calls that take further options."""
    text, shown, open_ended = (ROOT / "docs/reference/python.md").read_text("utf-8"), set(), set()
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
