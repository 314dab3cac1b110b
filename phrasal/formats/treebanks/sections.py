"""Choosing sections of the Penn Treebank."""

import os
import re

from phrasal.errors import PhrasalError
from phrasal.interfaces import option
from phrasal.io.files import File

_RANGE = re.compile(r"\s*([0-9]{1,2})\s*(?:[-–]\s*([0-9]{1,2})\s*)?")
_IN_FILE_NAME = re.compile(r"wsj_?([0-9]{2})(?:[0-9]{2})?\b", re.IGNORECASE)
_FOLDER_NAME = re.compile(r"([0-9]{2})$")


def select_sections(files: list[File], sections: str) -> list[File]:
    """The files of sections such as `02-21` or `00,22-24`. Each part must match a file."""
    found = [_section(file.path) for file in files]
    present = {number for number in found if number is not None}
    wanted: set[int] = set()
    for part in sections.split(","):
        match = _RANGE.fullmatch(part)
        if not match or not (numbers := range(int(match[1]), int(match[2] or match[1]) + 1)):
            raise PhrasalError(
                f"{option('sections')} is {sections!r}; give numbers or rising ranges, such as 02-21,24"
            )
        if present.isdisjoint(numbers):
            remedy = (
                f"choose from {', '.join(f'{number:02}' for number in sorted(present))}"
                if present
                else "give a folder of files such as wsj_0201.mrg, or of folders such as 02"
            )
            raise PhrasalError(f"{option('sections')}: no file is in section {part.strip()}; {remedy}")
        wanted.update(numbers)
    return [file for file, number in zip(files, found, strict=True) if number in wanted]


def _section(path: str) -> int | None:
    folder, name = os.path.split(os.path.abspath(path))
    match = _IN_FILE_NAME.match(name) or _FOLDER_NAME.match(os.path.basename(folder))
    return int(match[1]) if match else None
