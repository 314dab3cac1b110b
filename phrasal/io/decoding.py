"""From bytes to text. Every text that the package reads comes through here."""

import codecs
import re
from collections.abc import Iterator
from itertools import chain

from phrasal.errors import PhrasalError
from phrasal.interfaces import option

# No text holds a NUL, so one can stand for bytes that do not decode until their line is known.
UNDECODABLE = "\0"
codecs.register_error("phrasal.mark", lambda error: (UNDECODABLE, getattr(error, "end", 0)))

# Unicode, and what Word and Excel save. With more to choose from, short texts are misread more often.
_CANDIDATES = """ascii utf-8 utf-8-sig utf-16 utf-16-le utf-16-be utf-32 cp1252 mac-roman cp1250 cp1251 cp1253
    cp1254 cp1255 cp1256 cp932 cp949 gb18030 big5hkscs euc-jp"""
_MARKS = (codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE, codecs.BOM_UTF32_BE)
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x1f\x7f]")
# ASCII in a pipe may go on as UTF-8. Browsers too read Latin-1 with curly quotes in place of its controls.
_READ_AS = {"ascii": "utf-8", "iso8859-1": "sloppy-windows-1252"}


def decode(chunks: Iterator[bytes], name: str, encoding: str | None) -> Iterator[str]:
    """The text of each chunk, with `UNDECODABLE` in place of bad bytes. The first shows the encoding."""
    first = next(chunks, b"")
    if encoding is None and _is_plain_utf8(first):  # the detector takes a tenth of a second to start
        encoding = "utf-8"
    elif encoding in (None, "utf-16") or first.startswith(_MARKS):
        import chardet

        found = chardet.detect(first, max_bytes=len(first) + 1, include_encodings=_CANDIDATES.split())
        if not found["encoding"] and found["mime_type"] != "application/octet-stream":
            raise PhrasalError(
                f"{name}: is {found['mime_type']}, not plain text; save it as plain text, or leave it out"
            )
        encoding = found["encoding"] or "utf-8"
    return codecs.iterdecode(chain([first], chunks), _codec(str(encoding)), "phrasal.mark")


def _is_plain_utf8(chunk: bytes) -> bool:
    """Other encodings and other kinds of file all but never pass for it, if they have no control codes."""
    try:
        codecs.utf_8_decode(chunk, None, True)
    except UnicodeDecodeError:
        return False
    return not chunk.startswith((*_MARKS, b"%PDF-")) and not _CONTROL.search(chunk)


def _codec(encoding: str) -> str:
    try:
        "".encode(encoding)  # which refuses a codec such as base64
        name = codecs.lookup(encoding).name
    except (LookupError, ValueError):
        raise PhrasalError(
            f"unknown encoding {encoding!r}; "
            f"give {option('encoding')} a name such as utf-8, cp1252 or gb18030"
        ) from None
    if name == "iso8859-1":
        import ftfy.bad_codecs  # noqa: F401
    return _READ_AS.get(name, name)
