"""The running text of a PDF, and what stands around it."""

import re
from collections import Counter

from pypdfium2 import PdfiumError

from phrasal.errors import PhrasalError, warn
from phrasal.formats.documents.pdf_asides import mark_contents, mark_furniture
from phrasal.formats.documents.pdf_lines import join_drop_caps, take_line_numbers, whole_lines
from phrasal.formats.documents.pdf_pages import read_pages
from phrasal.formats.documents.pdf_paragraphs import blocks
from phrasal.io.files import File
from phrasal.records import BODY, Block

_BREAK = re.compile(r"-\n(?<=[^\W\d]-\n)(?=([^\W\d]+))")
_WORD = re.compile(r"\w+(?:-\w+)*")


def read(file: File) -> list[Block]:
    """Lines stay as they are wrapped, and a sentence may run on to the next column or page."""
    try:
        pages = read_pages(file.read_bytes())
    except PdfiumError:
        raise PhrasalError(
            f"{file.name}: is no PDF, or is damaged, or has a password; "
            "save a copy without one, or leave it out"
        ) from None
    take_line_numbers(pages)
    margins = [[each for each in page.lines if each.kind != BODY] for page in pages]
    sizes = Counter[float]()
    for page in pages:
        page.lines[:] = whole_lines([each for each in page.lines if each.kind == BODY])
        join_drop_caps(page.lines)
        for line in page.lines:
            sizes[round(line.size, 1)] += len(line.text)
    size = _size_of_text(sizes)
    mark_furniture(pages, size)
    has_text = [any(line.kind == BODY for line in page.lines) for page in pages]
    if not any(has_text):
        raise PhrasalError(
            f"{file.name}: has no text, so it may be a scan; run OCR on it, as with ocrmypdf, or leave it out"
        )
    if scans := [str(at + 1) for at, page in enumerate(pages) if page.has_picture and not has_text[at]]:
        warn(f"{file.name}: has only pictures on page {', '.join(scans)}; if these are scans, run OCR")
    mark_contents([line for page in pages for line in page.lines if line.kind == BODY])
    for page, found in zip(pages, margins, strict=True):
        for each in found:
            each.text = each.text.strip()
        page.lines.extend(found)
    return _with_soft_hyphens(list(blocks(pages, size)))


def _size_of_text(sizes: Counter[float]) -> float:
    """The largest that is common, since notes, tables or references may have more characters."""
    most = max(sizes.values(), default=0)
    return max((size for size, count in sizes.items() if count > most / 2), default=0)


def _with_soft_hyphens(found: list[Block]) -> list[Block]:
    """The tokenizer joins only words that the grammar knows. Of the others, the document itself can tell."""
    text = "\n\n".join(block.text for block in found)
    if not (breaks := list(_BREAK.finditer(text))):
        return found
    chunks = set(_BREAK.sub("_", text).lower().split())  # the halves of a broken word are no words
    words = set(_WORD.findall(" ".join(chunks)))

    def halves(at: re.Match[str]) -> tuple[str, str]:
        before = at.string[max(at.start() - 40, 0) : at.start()]
        return re.split(r"[\W\d]", before[::-1], maxsplit=1)[0][::-1].lower(), at[1].lower()

    if sum((start + end in words) - (f"{start}-{end}" in words) for start, end in map(halves, breaks)) <= 0:
        return found  # it was set without hyphenation

    def mended(at: re.Match[str]) -> str:
        start, end = halves(at)
        may_be_compound = f"{start}-{end}" in words or {start, end} <= words or not at[1].islower()
        return at[0] if may_be_compound else "\N{SOFT HYPHEN}\n"

    return [block._replace(text=_BREAK.sub(mended, block.text)) for block in found]
