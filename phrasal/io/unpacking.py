"""Refusing a small archive that would unpack to more than memory holds."""

from io import BytesIO
from zipfile import ZipFile

from phrasal.errors import PhrasalError

# Prose packs to a third, and trees or a sheet's XML to a tenth or a thirtieth.
_ALWAYS_ALLOWED, _MOST_GROWTH = 100_000_000, 50


def require_room(name: str, packed: int, unpacked: int, remedy: str) -> None:
    if unpacked > max(_ALWAYS_ALLOWED, _MOST_GROWTH * packed):
        raise PhrasalError(
            f"{name}: unpacks to over {_ALWAYS_ALLOWED // 10**6} MB and over {_MOST_GROWTH} times its size; "
            f"if you trust it, {remedy}"
        )


def open_zip(name: str, contents: bytes, remedy: str = "save it as .txt or .csv") -> ZipFile:
    """Such as a Word document or a workbook. Raises `zipfile.BadZipFile` for what is none."""
    archive = ZipFile(BytesIO(contents))
    size = sum(each.file_size for each in archive.infolist())
    require_room(name, len(contents), size, remedy)
    return archive
