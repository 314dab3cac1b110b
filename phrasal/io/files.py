"""An input file, and reading its bytes and its lines."""

import os
import re
import sys
import zlib
from collections.abc import Iterator
from contextlib import ExitStack
from io import BufferedIOBase, BytesIO
from pathlib import PurePath
from typing import NamedTuple, cast

from phrasal.errors import PhrasalError
from phrasal.interfaces import option
from phrasal.io.decoding import UNDECODABLE, decode
from phrasal.io.unpacking import require_room

Source = str | os.PathLike[str]

STDIN = "-"
LINE_END = re.compile(r"\r\n?|\n")
_CHUNK = 1 << 20


class File(NamedTuple):
    path: str
    encoding: str | None = None
    is_named: bool = True  # by the user, and not reached through a folder or a glob
    max_line_size: int | None = None
    contents: bytes | None = None  # if they are read already

    @classmethod
    def at(cls, source: Source, encoding: str | None = None) -> "File":
        return cls(os.path.expanduser(source), encoding)

    @property
    def name(self) -> str:
        return display_name(self.path)

    @property
    def ending(self) -> str:
        """In lower case, without its dot, and that of what is inside if the file is compressed."""
        return PurePath(self.path.lower().removesuffix(".gz")).suffix.removeprefix(".")

    @property
    def is_piped(self) -> bool:
        return self.contents is None and (self.path == STDIN or not os.path.isfile(self.path))

    def held(self) -> "File":
        """The same file, which can be read again even if it is a pipe."""
        return self._replace(contents=self.read_bytes())

    def read_bytes(self) -> bytes:
        return b"".join(self._chunks())

    def read_text(self) -> str:
        """With its own line ends, so that each character keeps its place."""
        return "".join(self.held().pieces())

    def read_lines(self) -> list[str]:
        return split_lines(self.read_text())

    def pieces(self) -> Iterator[str]:
        """The text in whole lines, as it arrives. Asking for the next piece may wait for a person."""
        chunks = self._chunks() if self.is_piped else iter([self.read_bytes()])
        unfinished, line = list[str](), 1
        for text in decode(chunks, self.name, self.encoding):
            end = max(text.rfind("\n"), text.rfind("\r", 0, -1)) + 1  # a last CR may be half of a CRLF
            if end:
                piece, unfinished = "".join([*unfinished, text[:end]]), []
                yield from self._checked(piece, line)
                line += _count_lines(piece)
            unfinished.append(text[end:])
        yield from self._checked("".join(unfinished).rstrip("\x1a"), line)  # DOS ends a file with Ctrl-Z

    def _checked(self, piece: str, line: int) -> Iterator[str]:
        """A fault is raised only after the lines before it."""
        at, most = piece.find(UNDECODABLE), self.max_line_size
        fault = (
            "found a byte that belongs in no text; if this is a text, name its encoding with "
            f"{option('encoding')} (such as cp1252 or gb18030), or remove the byte if it is a NUL"
        )
        if (
            at < 0
            and most
            and len(piece) > most
            and (long := re.search(rf"(?<![^\r\n])[^\r\n]{{{most + 1}}}", piece))
        ):
            at, fault = (
                long.start(),
                f"the line has more than {most:,} characters; raise {option('max_line_size')}",
            )
        if good := piece if at < 0 else piece[: max(piece.rfind(end, 0, at) for end in "\r\n") + 1]:
            yield good
        if at >= 0:
            raise PhrasalError(f"{self.name}:{line + _count_lines(good)}: {fault}")

    def _chunks(self) -> Iterator[bytes]:
        if self.contents is not None:
            yield self.contents
            return
        try:
            with ExitStack() as stack:
                raw = sys.stdin.buffer if self.path == STDIN else stack.enter_context(open(self.path, "rb"))
                stream = cast(BufferedIOBase, raw)
                chunk = stream.read1(_CHUNK)
                while 0 < len(chunk) < 4 and b"\n" not in chunk and (more := stream.read1(_CHUNK)):
                    chunk += more  # enough to hold any mark
                if chunk.startswith(b"\x1f\x8b"):
                    yield _unzipped(self.name, chunk + b"".join(iter(stream.read1, b"")))
                    return
                while chunk:
                    yield chunk
                    if sys.stdout:
                        sys.stdout.flush()  # whoever sent that may wait for the answer before sending more
                    chunk = stream.read1(_CHUNK)
        except (OSError, EOFError, zlib.error) as error:
            raise unreadable(self.name, error) from None


def _unzipped(name: str, packed: bytes) -> bytes:
    from gzip import GzipFile

    stream, unpacked = GzipFile(fileobj=BytesIO(packed)), BytesIO()
    while unpacked.write(stream.read(_CHUNK)):
        require_room(name, len(packed), unpacked.tell(), "unpack it first")
    return unpacked.getvalue()


def display_name(source: Source) -> str:
    """What messages and tables call a source. Bytes of a name that are not text are spelled out.

    Folders are apart by / on Windows too, so that a query or a table serves on any system.
    """
    path = os.fspath(source).replace(os.sep, "/")
    return "<stdin>" if path == STDIN else os.fsencode(path).decode("utf-8", "backslashreplace")


def split_lines(text: str) -> list[str]:
    """Only LF, CRLF and CR end a line."""
    lines = tidy_lines(text).split("\n")
    return lines if lines[-1] else lines[:-1]


def tidy_lines(text: str) -> str:
    """With LF for each line end, and without the byte-order marks that joining files leaves behind."""
    text = LINE_END.sub("\n", text) if "\r" in text else text
    return re.sub("(?m)^\ufeff+", "", text) if "\ufeff" in text else text


def unreadable(name: str, error: Exception) -> PhrasalError:
    if reason := getattr(error, "strerror", None):
        return PhrasalError(f"{name}: {reason.lower()}; give the path of a readable file")
    return PhrasalError(f"{name}: the gzip data is damaged or cut short; copy or download the file again")


def _count_lines(text: str) -> int:
    return text.count("\n") + ("\r" in text and text.count("\r") - text.count("\r\n"))
