import ast
import re
from graphlib import TopologicalSorter
from pathlib import Path

import surface

import phrasal

LAYERS = [
    *(
        "__version__",
        "interfaces",
        "errors",
        "extras",
        "limits",
        "options",
        "pickles",
        "progress",
        "_sql",
        "io",
    ),
    *("native", "trees", "records", "text", "store", "measures", "model", "neural", "formats", "parse"),
    *(
        "predict",
        "score",
        "corpus",
        "learn",
        "shards",
        "adapters",
        "english",
        "search",
        "contrast",
        "report",
        "api",
        "cli",
    ),
]
PACKAGE = Path(phrasal.__file__).parent
ROOMS = [
    "base",
    "encoder",
    "reading",
    "grammar",
    "chart",
    "graph",
    "judge",
    "cues",
    "prefix",
    "parse",
    "learn",
]
C_SOURCES = Path(__file__).parents[1] / "csrc"


def imports():
    for path in PACKAGE.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom) and path != PACKAGE / "__init__.py":
                prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
                yield from (
                    (path.relative_to(PACKAGE), (prefix + name.name).split(".")) for name in node.names
                )


def test_imports_point_up_the_layers():
    def place(name):
        return LAYERS.index(name if name in LAYERS else "api")  # the package's own names

    found = [(path, name) for path, name in imports() if name[0] == "phrasal"]
    assert len(found) > 100
    assert not [
        (path, name)
        for path, name in found
        if place([*name, ""][1]) > place(path.parts[0].removesuffix(".py"))
    ]


def test_only_the_boundary_touches_cffi_and_trees_and_text_open_no_file():
    assert {path.parts[0] for path, name in imports() if {"cffi", "_ffi"} & set(name)} == {"native"}
    opening = [
        ["duckdb"],
        ["phrasal", "store"],
        ["phrasal", "io", "finding"],
        ["phrasal", "io", "files", "File"],
    ]
    assert not [
        path
        for path, name in imports()
        if path.parts[0] in ("trees", "text") and any(name[: len(each)] == each for each in opening)
    ]


def test_only_the_shell_spells_a_flag():
    """A message names an option through `interfaces.option`, so that a caller in Python can follow it."""
    flags = {line.split()[-1] for line in surface.PINNED.read_text().splitlines() if " --" in line}
    found = {
        (path.name, flag)
        for path in PACKAGE.rglob("*.py")
        if path.parent.name != "cli"
        for node in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(node, ast.Constant) and isinstance(node.value, str)
        for flag in flags.intersection(re.findall(r"--[a-z-]+", node.value))
    }
    # The one repeats what a shell was given, and the other finds advice in either spelling.
    assert found == {("unfinished.py", "--grammar"), ("correction_files.py", "--dialect")}


def test_no_python_files_import_each_other():
    """Late imports and those for type checkers count, and so do longer circles."""

    def home(name):
        for length in range(len(name), 1, -1):
            stem = Path(*name[1:length])
            for path in (stem.with_suffix(".py"), stem / "__init__.py"):
                if (PACKAGE / path).exists():
                    return path
        return Path("__init__.py")

    order = TopologicalSorter()
    for path, name in imports():
        if name[0] == "phrasal":
            order.add(path, home(name))
    assert {Path("trees/tree.py"), Path("trees/drawing.py")} < set(order.static_order())


def test_c_uses_only_earlier_rooms_and_no_files_use_each_other():
    def room(name):
        return ROOMS.index(name.split("/")[0])

    texts = {
        path.relative_to(C_SOURCES).as_posix(): re.sub(r"/\*.*?\*/", "", path.read_text("utf-8"), flags=re.S)
        for path in C_SOURCES.rglob("*.[ch]")
    }
    homes = {
        function: name
        for name, text in texts.items()
        if name.endswith(".c")
        for function in re.findall(r"^(?!static)\w[\w *]*[ *](\w+)\([^;{]*\{", text, re.M)
    }
    assert homes["index_lexicon"] == "grammar/lexicon_index.c"
    order = TopologicalSorter()
    for name, text in texts.items():
        # A line at the margin only declares, and a header may use what it declares.
        bodies = " ".join(re.findall(r"^ .*", text, re.M)) if name.endswith(".c") else ""
        called = {homes[word] for word in re.findall(r"\w+", bodies) if word in homes}
        used = {*re.findall(r'#include "(.*)"', text), *called} - {name, "phrasal.h", "cues/facts.def"}
        assert not [each for each in used if room(each) > room(name)], f"{name} uses a later room"
        order.add(name, *used)
    order.prepare()


def test_methods_share_only_what_lies_above_their_folders():
    assert {
        (path.parts[1], name[2])
        for path, name in imports()
        if path.parts[0] == "learn" and name[:2] == ["phrasal", "learn"]
        if name[2] != path.parts[1] and (PACKAGE / "learn" / name[2]).is_dir()
    } == {("cluster", "cues"), ("saving.py", "cues")}
