"""Small Word, PDF and Excel files, made for tests."""

import zipfile

_WORD = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"


def write_docx(path, body, **parts):
    """`parts` are such as styles and footnotes."""
    with zipfile.ZipFile(path, "w") as file:
        for name, xml in {"document": f"<w:body>{body}</w:body>", **parts}.items():
            file.writestr(f"word/{name}.xml", f'<w:{name} xmlns:w="{_WORD}">{xml}</w:{name}>')
    return path


def run(text, properties=""):
    properties = properties and f"<w:rPr>{properties}</w:rPr>"
    return f'<w:r>{properties}<w:t xml:space="preserve">{text}</w:t></w:r>'


def paragraph(*runs):
    return f"<w:p>{''.join(map(run, runs))}</w:p>"


def write_xlsx(path, change=lambda sheet: None, **sheets):
    """`change` gets the last sheet."""
    import openpyxl

    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    change(sheet)
    book.save(path)
    return path
