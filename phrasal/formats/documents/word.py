"""The running text of a Word document."""

import io
import re
from zipfile import ZipFile

import mammoth

from phrasal.errors import PhrasalError
from phrasal.formats.documents.web_pages import text_of_html
from phrasal.io.files import File
from phrasal.records import Block

_HIDDEN_RUN = re.compile(
    rb"<w:r(?: [^>]*)?>\s*<w:rPr>(?:(?!</w:rPr>).)*<w:vanish ?/>(?:(?!<w:r[ >]).)*?</w:r>", re.DOTALL
)
_SIMPLE_FIELD = re.compile(rb"</?w:fldSimple\b[^>]*>")
_EQUATION = re.compile(rb"<m:oMathPara\b.*?</m:oMathPara>|<m:oMath\b.*?</m:oMath>", re.DOTALL)
_TEXT_OF_EQUATION = re.compile(rb"<m:t(?: [^>]*)?>([^<]*)")


def read(file: File) -> list[Block]:
    name, packed = file.name, file.read_bytes()
    try:
        contents = _as_word_shows_it(packed)
        html = mammoth.convert_to_html(contents, convert_image=lambda _: [], include_embedded_style_map=False)
    except Exception:  # a damaged file raises whatever its zip, its XML or a missing part happens to
        raise PhrasalError(
            f"{name}: is no Word document, or is damaged, or has a password; "
            "save it as .docx without a password, or as .txt"
        ) from None
    if not (text := text_of_html(html.value)):
        raise PhrasalError(f"{name}: has no text; if it holds scans, run OCR on them, or else leave it out")
    return [Block(text)]


def _as_word_shows_it(packed: bytes) -> io.BytesIO:
    """Mammoth would give hidden runs as text, and pass over equations and fields such as a table's number."""

    def as_run(equation: re.Match[bytes]) -> bytes:
        return b"<w:r><w:t>%s</w:t></w:r>" % b"".join(_TEXT_OF_EQUATION.findall(equation[0]))

    with ZipFile(io.BytesIO(packed)) as given, ZipFile(contents := io.BytesIO(), "w") as shown:
        for name in given.namelist():
            part = given.read(name)
            if name.endswith(".xml"):
                part = _EQUATION.sub(as_run, _SIMPLE_FIELD.sub(b"", _HIDDEN_RUN.sub(b"", part)))
            shown.writestr(name, part)
    return contents
