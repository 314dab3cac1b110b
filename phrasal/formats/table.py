"""Which file is read or written by what. A new format is a module and a row here."""

from importlib import import_module
from typing import Any, NamedTuple

from phrasal.errors import PhrasalError
from phrasal.extras import require_extra
from phrasal.io.files import File

DOCUMENTS, TABLES = "documents", "tables"


class Format(NamedTuple):
    name: str
    endings: str
    kind: str  # the folder of its module
    module: str
    extra: str | None = None  # the optional libraries that it needs
    written_as: str = ""  # the endings that a table can be written with

    def load(self, purpose: str) -> Any:
        """Only now, so that a command imports no library that its files do not need."""
        if self.extra:
            require_extra(self.extra, f"{purpose} {self.name}")
        return import_module(f"phrasal.formats.{self.kind}.{self.module}")


FORMATS = [
    Format("HTML", "html htm xhtml", DOCUMENTS, "web_pages"),
    Format("Markdown", "md markdown", DOCUMENTS, "markdown"),
    Format("Word", "docx", DOCUMENTS, "word"),
    Format("PDF", "pdf", DOCUMENTS, "pdf", "documents"),
    Format("XML", "xml tei", DOCUMENTS, "xml_text"),
    Format("LaTeX", "tex ltx latex", DOCUMENTS, "latex", "documents"),
    Format("subtitles", "srt vtt ass ssa", DOCUMENTS, "subtitles", "documents"),
    Format("CHAT", "cha", DOCUMENTS, "chat", "documents"),
    Format("CSV", "csv tsv tab", TABLES, "separated", written_as="csv tsv"),
    Format("JSON", "json jsonl ndjson", TABLES, "json_lines", written_as="json jsonl"),
    Format("Parquet", "parquet", TABLES, "parquet", written_as="parquet"),
    Format("Excel", "xlsx xlsm xls ods", TABLES, "workbooks", "documents", written_as="xlsx"),
    Format("a table as text", "", TABLES, "aligned", written_as="table"),
]
BY_ENDING = {ending: each for each in FORMATS for ending in each.endings.split()}
WRITERS = {ending: each for each in FORMATS for ending in each.written_as.split()}
_UNREAD = {
    "the table as .xlsx or .csv": "xlsb numbers sav dta sas7bdat rds feather arrow",
    "the text as .docx, .pdf or .txt": "doc odt rtf pages wpd wps epub mht mhtml ppt pptx odp",
}


def kind_of(file: File) -> str | None:
    """None for plain text, which may have any other ending."""
    return BY_ENDING[file.ending].kind if file.ending in BY_ENDING else None


def require_readable(file: File) -> None:
    for remedy, endings in _UNREAD.items():
        if file.ending not in BY_ENDING and file.ending in endings.split():
            raise PhrasalError(f"{file.name}: .{file.ending} files cannot be read; save {remedy}")
