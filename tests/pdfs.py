"""Small PDFs, with each piece of text where a test wants it."""

from typing import NamedTuple


class Text(NamedTuple):
    text: str
    x: float
    y: float
    size: float = 10  # each character is 0.6 of this wide
    is_bold: bool = False


def column(*lines, x=72, y=700, step=14, size=10):
    return [Text(line, x, y - step * at, size) for at, line in enumerate(lines) if line]


def write_pdf(path, *pages, matrix="1 0 0 1 0 0", turn=0):
    """Each page is a list of `Text` or of lines, or None for a picture."""
    font = "<</Type/Font/Subtype/Type1/BaseFont/Courier{}/Encoding/WinAnsiEncoding>>"
    fonts = f"<</Font<</F0{font.format('')}/F1{font.format('-Bold')}>>>>"
    kids = " ".join(f"{3 + 2 * number} 0 R" for number in range(len(pages)))
    objects = ["<</Type/Catalog/Pages 2 0 R>>", f"<</Type/Pages/Count {len(pages)}/Kids[{kids}]>>"]
    box = "0 0 792 612" if turn % 180 else "0 0 612 792"
    for page in pages:
        drawn = "99 0 0 99 0 0 cm BI /W 1 /H 1 /BPC 8 /CS /G ID x EI"
        if page is not None:
            drawn = f"{matrix} cm " + " ".join(
                f"BT /F{is_bold:d} 1 Tf {size} 0 0 {size} {x} {y} Tm <{text.encode('cp1252').hex()}> Tj ET"
                for text, x, y, size, is_bold in (column(*page) if page and type(page[0]) is str else page)
            )
        contents = f"{len(objects) + 2} 0 R"
        objects += [
            f"<</Type/Page/Parent 2 0 R/MediaBox[{box}]/Rotate {turn}/Resources{fonts}/Contents {contents}>>",
            f"<</Length {len(drawn)}>>\nstream\n{drawn}\nendstream",
        ]
    body = "".join(f"{number} 0 obj\n{each}\nendobj\n" for number, each in enumerate(objects, 1))
    path.write_text(f"%PDF-1.4\n{body}trailer\n<</Root 1 0 R>>\n%%EOF\n", "ascii")
    return path
