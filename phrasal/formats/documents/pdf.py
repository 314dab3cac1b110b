"""The running text of a PDF."""

import re
import warnings
from collections import Counter
from contextlib import closing

import pypdfium2

from phrasal.errors import PhrasalError
from phrasal.io.files import File
from phrasal.records import Block

_BREAK = re.compile("[\x02\ufffe]")  # what PDFium puts for a hyphen and the line end after it
_BROKEN_WORD = re.compile(r"\b([^\W\d]+)-\n([^\W\d]+)")
_PAGE_NUMBER = re.compile(r"[-–—\[ ]*(?:page )?0(?:\s?(?:of|/)\s?0)?[-–—\] ]*", re.IGNORECASE)
_MARGIN = 2  # lines at the top and at the foot of a page, which may be its furniture


def read(file: File) -> list[Block]:
    """Lines stay as they are wrapped, and a sentence may run on to the next page."""
    name, contents = file.name, file.read_bytes()
    try:
        with closing(pypdfium2.PdfDocument(contents)) as document:
            texts = [page.get_textpage().get_text_range() for page in document]
            pages = _without_furniture([_lines(text) for text in texts])
            scans = [at + 1 for at, lines in enumerate(pages) if not lines and _has_image(document[at])]
    except pypdfium2.PdfiumError:
        raise PhrasalError(
            f"{name}: is no PDF, or is damaged, or has a password; save a copy without one, or leave it out"
        ) from None
    if not any(pages):
        raise PhrasalError(
            f"{name}: has no text, so it may be a scan; run OCR on it, as with ocrmypdf, or leave it out"
        )
    if scans:
        warnings.warn(
            f"{name}: has only pictures on page {', '.join(map(str, scans))}; if these are scans, run OCR",
            stacklevel=2,
        )
    return [Block(_with_soft_hyphens("".join(f"{line}\n" for lines in pages for line in lines)))]


def _has_image(page: pypdfium2.PdfPage) -> bool:
    return any(True for _ in page.get_objects(filter=[pypdfium2.raw.FPDF_PAGEOBJ_IMAGE]))


def _lines(text: str) -> list[str]:
    return [line.strip() for line in _BREAK.sub("-\n", text).splitlines() if line.strip()]


def _with_soft_hyphens(text: str) -> str:
    """The tokenizer joins only words that the grammar knows. Of the others, the document itself can tell."""
    words = set(re.findall(r"\w+(?:-\w+)*", _BROKEN_WORD.sub(" ", text).lower()))
    breaks = _BROKEN_WORD.findall(text.lower())
    if sum((start + end in words) - (f"{start}-{end}" in words) for start, end in breaks) <= 0:
        return text  # it was set without hyphenation

    def mended(found: re.Match[str]) -> str:
        start, end = found[1].lower(), found[2].lower()
        may_be_compound = f"{start}-{end}" in words or {start, end} <= words or not found[2].islower()
        return found[0] if may_be_compound else found[0].replace("-", "\N{SOFT HYPHEN}")

    return _BROKEN_WORD.sub(mended, text)


def _without_furniture(pages: list[list[str]]) -> list[list[str]]:
    """Page numbers and running heads would stand in the middle of sentences."""

    def form(line: str) -> str:
        return re.sub(r"\d+", "0", line)

    def is_number(line: str) -> bool:
        return bool(_PAGE_NUMBER.fullmatch(form(line)))

    seen = Counter(each for lines in pages for each in set(map(form, lines[:_MARGIN] + lines[-_MARGIN:])))

    def is_furniture(line: str) -> bool:
        # Left and right pages may have different heads. A line with a stop is more likely a refrain.
        repeats = seen[form(line)] >= max(2, len(pages) / 3) and not line.endswith((".", "?", "!"))
        return repeats or is_number(line)

    for lines in pages:
        for edge in (0, -1):
            for _ in range(_MARGIN):
                if not lines or not is_furniture(lines[edge]):
                    break
                if is_number(lines.pop(edge)) and lines and is_number(lines[edge]):
                    break  # a page has only one number, so this belongs to the text
    return pages
