"""The running text of Markdown: that of the page that it makes."""

import re

from markdown_it import MarkdownIt

from phrasal.formats.documents.web_pages import text_of_html
from phrasal.io.files import File
from phrasal.records import Block

_FRONT_MATTER = re.compile(r"\A---[ \t]*\r?\n[\w-]+:.*?^(?:---|\.\.\.)[ \t\r]*$", re.DOTALL | re.MULTILINE)
_NOTE_MARK = re.compile(r"^\[\^[^\]\s]+\]:|\[\^[^\]\s]+\]", re.MULTILINE)


def read(file: File) -> list[Block]:
    text = _NOTE_MARK.sub("", _FRONT_MATTER.sub("", file.read_text()))
    # People indent paragraphs, which would then be left out as code.
    return [Block(text_of_html(MarkdownIt().enable(["table", "strikethrough"]).disable("code").render(text)))]
