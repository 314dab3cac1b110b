"""The treebanks of Universal Dependencies: their names, and unpacking one from its repository's archive."""

import re
import shutil
import zlib
from difflib import get_close_matches
from importlib.resources import files
from itertools import islice
from pathlib import Path
from zipfile import BadZipFile, ZipFile

from phrasal.errors import PhrasalError
from phrasal.interfaces import option
from phrasal.io.fetching import fetch
from phrasal.io.unpacking import open_zip
from phrasal.progress import progress

PREFIX, URL = "ud:", "https://github.com/UniversalDependencies"
RELEASE = "2.18"  # universal_dependencies.txt has its names
PARTS, PAPERS = ("train", "dev", "test"), ("LICENSE.txt", "README.md", "README.txt")

_WITHOUT_WORDS = (
    *("Arabic-NYUAD", "English-GUMReddit", "Japanese-BCCWJ", "Japanese-BCCWJLUW"),
    *("English-ESL", "French-FTB", "Hindi_English-HIENCS", "Mbya_Guarani-Dooley"),  # of earlier releases
)
_PART = re.compile(rf"\w+-ud-({'|'.join(PARTS)})[\w-]*\.conllu")  # a large one is in several files
_LICENCE = re.compile(r"^License:[ \t]*(\S.*?)\s*$", re.MULTILINE)
_LINES_SAMPLED = 5000


def find_treebank(asked: str) -> str:
    """The name as the release spells it."""
    name = {_plain(each): each for each in (*_names(), *_WITHOUT_WORDS)}.get(_plain(asked))
    if name in _WITHOUT_WORDS:
        raise _without_words(name)
    if name is None:
        nearest = similar_names(asked)
        remedy = (
            f"did you mean {_either(nearest)}?"
            if nearest
            else f"give a language's name in English, as in {PREFIX}French, to see its treebanks"
        )
        raise PhrasalError(f"Universal Dependencies {RELEASE} has no treebank named {asked!r}; {remedy}")
    return name


def similar_names(asked: str) -> list[str]:
    """Those of the language that is meant, or else those of which some half is much like a word asked for."""
    names = [each for each in _names() if each not in _WITHOUT_WORDS]
    words = re.split("[-_ ]", plain := _plain(asked, keep_breaks=True))
    languages = {each: _plain(each.partition("-")[0], keep_breaks=True) for each in names}
    titles = {each: _plain(each.partition("-")[2]) for each in names}
    for cutoff in (1, 0.8):
        for halves, wanted in ((languages, [plain.partition("-")[0], words[0]]), (titles, words[-1:])):
            for word in wanted:
                close = get_close_matches(word, set(halves.values()), cutoff=cutoff)
                if found := [each for each in names if halves[each] in close]:
                    return found
    return [each for each in names if {*words} & {*languages[each].split("_")}]  # Sami, for North_Sami


def unpack_treebank(name: str, folder: Path, url: str | None, show_progress: bool) -> str:
    """Put each part in a folder of its own, beside the licence and the README. Returns the credit."""
    address = f"{(url or URL).rstrip('/')}/UD_{name}/archive/refs/tags/r{RELEASE}.zip"
    with progress(show_progress, "kB fetched") as report:
        contents = fetch(address, show_progress, lambda size: report(size // 1000, ""))
    shutil.rmtree(folder, ignore_errors=True)  # what a killed run left
    try:
        with open_zip(address, contents, "unpack it yourself") as archive:
            _extract(archive, folder)
        parts = [part for part in PARTS if (folder / part).exists()]
        if not parts:
            raise PhrasalError(f"{address}: holds no part of a treebank; give another {option('url')}")
        if not all(map(_has_words, folder.glob("*/*"))):
            raise _without_words(name)
    except BaseException as error:
        shutil.rmtree(folder, ignore_errors=True)
        if isinstance(error, BadZipFile | zlib.error | EOFError):
            raise PhrasalError(
                f"{address}: is no whole zip archive; try again or another {option('url')}"
            ) from None
        raise
    return _credit(name, folder, parts)


def _names() -> list[str]:
    return files("phrasal.io").joinpath("universal_dependencies.txt").read_text("utf-8").split()


def _plain(name: str, keep_breaks: bool = False) -> str:
    name = name.lower().removeprefix(PREFIX).removeprefix("ud_").replace(" ", "_")
    return name if keep_breaks else name.replace("_", "-")


def _either(names: list[str]) -> str:
    *others, last = (PREFIX + each for each in names)
    return f"{', '.join(others)} or {last}" if others else last


def _without_words(name: str) -> PhrasalError:
    language = name.partition("-")[0]
    others = [each for each in similar_names(language) if each != name and each.startswith(f"{language}-")]
    return PhrasalError(
        f"{PREFIX}{name} is published without its words, so nothing can be learned from it; "
        + (f"take {_either(others)}, or " if others else "")
        + f"see how to get them at {URL}/UD_{name}"
    )


def _extract(archive: ZipFile, folder: Path) -> None:
    """Only what lies at the top of the repository: its folders hold sources and drafts."""
    for member in archive.namelist():
        name = member.partition("/")[2]
        if (part := _PART.fullmatch(name)) or name in PAPERS:
            target = folder / part[1] / name if part else folder / name
            target.parent.mkdir(parents=True, exist_ok=True)
            with archive.open(member) as source, target.open("wb") as copy:
                shutil.copyfileobj(source, copy)


def _has_words(file: Path) -> bool:
    with file.open("rb") as lines:
        rows = [line.split(b"\t") for line in islice(lines, _LINES_SAMPLED) if line[:1].isdigit()]
    return 2 * sum(row[1:2] == [b"_"] for row in rows) <= len(rows)


def _credit(name: str, folder: Path, parts: list[str]) -> str:
    papers = {each: folder / each for each in PAPERS if (folder / each).exists()}
    readme = next((each for each in papers if each.startswith("README")), None)
    licences = _LICENCE.findall(papers[readme].read_text("utf-8", "replace")) if readme else []
    terms = "LICENSE.txt" if "LICENSE.txt" in papers else "its repository"
    lines = [
        f"{name}, from Universal Dependencies {RELEASE}: {URL}/UD_{name}",
        f"Its licence is {licences[-1]}, and {terms} has the terms."
        if licences
        else f"Its licence is in {terms}.",
    ]
    if readme:
        lines[-1] += f" {readme} says who made it, and what to cite."
    if missing := [part for part in PARTS if part not in parts]:
        lines.append(f"It has only {' and '.join(parts)}, and no {' or '.join(missing)}.")
    return "\n".join(lines)
