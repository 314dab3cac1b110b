"""The text of Markdown: that of the page that it makes."""

import re
from collections import defaultdict

from markdown_it import MarkdownIt
from mdit_py_plugins.footnote import footnote_plugin

from phrasal.formats.documents.story import require_shallow
from phrasal.formats.documents.web_pages import blocks_of_html
from phrasal.io.files import File, tidy_lines
from phrasal.records import Block

_MOST_DEPTH = 100  # the library calls itself for each level
# Rules at the top may also stand around prose, so each line must look like YAML.
_SETTING = r"(?:[\w\"'][\w \"'./-]*+:(?:[ \t].*)?\n)"
_FRONT_MATTER = re.compile(
    rf"\s*---[ \t]*\n((?:#.*\n|\n(?![A-Z]))*+{_SETTING}(?:{_SETTING}|(?:[ \t#\]}}]|- ).*\n|\n(?![A-Z]))*+)"
    r"(?:---|\.\.\.)[ \t]*$|\+\+\+\n(\w+ *=(?s:.*?))^\+\+\+$",
    re.MULTILINE,
)
_TAG = re.compile(r"(?<!\]\()(?<!\\)<(/?)([a-z][a-z\d-]*+)(?:\s[^<>]*+)?(?<!/)>", re.IGNORECASE)
_NEEDS_NO_END = re.compile(r"<(?:(?:w?br|hr|img|li|p|t[dhr])\b|(?:a|div|font|input|source|span)\s)", re.I)
_LESS_THAN = "\ufdd2"  # which, unlike an entity or a backslash, also serves inside code
_MARKUP_OF_NOTES = {
    "footnote_ref": "",
    "footnote_reference_open": '<div role="doc-footnote">',
    "footnote_reference_close": "</div>",
}


def read(file: File) -> list[Block]:
    text, header = tidy_lines(file.read_text()), []
    if found := _FRONT_MATTER.match(text):
        text, header = text[found.end() :], [Block((found[1] or found[2]).strip(), "header")]
    # People indent paragraphs, which would then be taken for code.
    parser = MarkdownIt("js-default", {"html": True, "maxNesting": _MOST_DEPTH + 1}).disable("code")
    parser.use(footnote_plugin, inline=False, move_to_end=False, always_match_refs=True)
    tokens = parser.parse(_with_named_tags_as_text(text))
    require_shallow(file.name, max((each.level + each.nesting for each in tokens), default=0), _MOST_DEPTH)
    for rule, markup in _MARKUP_OF_NOTES.items():
        parser.add_render_rule(rule, lambda *_, markup=markup: markup)
    html = parser.renderer.render(tokens, parser.options, {})
    return header + blocks_of_html(html.replace(_LESS_THAN, "&lt;"), file.name)


def _with_named_tags_as_text(text: str) -> str:
    """A tag that nothing ends is being spoken of. As markup, <title> would hide all that follows."""
    unended = defaultdict[str, list[int]](list)
    for tag in _TAG.finditer(text):
        starts = unended[tag[2].lower()]
        if tag[1]:
            del starts[-1:]
        elif not _NEEDS_NO_END.match(tag[0]):
            starts.append(tag.start())
    named = {start for starts in unended.values() for start in starts}
    return re.sub("<", lambda found: _LESS_THAN if found.start() in named else "<", text)
