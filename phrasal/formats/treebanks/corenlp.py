"""CoreNLP's output, as text, XML or JSON. The rewrites leave only its trees."""

import html
import json
import re
from collections.abc import Callable

from phrasal.formats.treebanks.conventions import Rewrite

_IN_XML = r"<parse>(\(ROOT[^<]*+)</parse>"
_IN_JSON = r'"parse" ?: ?("\(ROOT(?:[^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*+")'


def has_fields(text: str) -> object:
    """Whether the trees are in XML or JSON. A long list of tokens may come before the first."""
    return re.search(_IN_XML, text) or re.search(_IN_JSON, text)


def _fields(field: str, unquote: Callable[[str], str]) -> Rewrite:
    """Of a line that has such fields, only what they hold."""
    return Rewrite(rf"^(?:.*?{field})++.*", lambda line: " ".join(map(unquote, re.findall(field, line[0]))))


REWRITES = (
    _fields(_IN_XML, html.unescape),
    _fields(_IN_JSON, lambda string: re.sub(r"[\r\n]", " ", json.loads(string))),
    Rewrite(r"^(?:Binary|Sentiment).*:\s*\n\(.*(?:\n[ \t]+\(.*)*", lambda tree: "\n" * tree[0].count("\n")),
    Rewrite(r"^([ \t]*\(ROOT[ \t]*(?:\(.*)?$(?:\n\s*[ \t]\(.*)*)|^.+", r"\1"),
)
