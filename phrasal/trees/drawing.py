"""Pictures of trees."""

import io
import re
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any, Protocol

from phrasal.errors import PhrasalError

if TYPE_CHECKING:
    from rich.tree import Tree as Outline

_NOT_IN_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


class Drawable(Protocol):
    label: str
    word: str | None

    @property
    def children(self) -> Sequence["Drawable"]: ...

    def subtrees(self) -> Iterator["Drawable"]: ...


class Svg(str):
    """A notebook shows it as a picture."""

    def _repr_svg_(self) -> str:
        return str(self)


def as_svg(tree: Drawable) -> str:
    import svgling

    made: dict[int, tuple[Any, ...]] = {}
    for node in reversed(list(tree.subtrees())):
        below = (made[id(child)] for child in node.children) if node.word is None else [printable(node.word)]
        made[id(node)] = (printable(node.label), *below)
    try:
        return Svg(svgling.draw_tree(made[id(tree)], average_glyph_width=1.6)._repr_svg_())
    except RecursionError:
        raise PhrasalError("the tree is too deep to draw as SVG; draw it as text") from None


def as_text(tree: Drawable) -> str:
    top = outline("")
    pending = [(tree, top)]
    while pending:
        node, above = pending.pop()
        branch = above.add(node.label if node.word is None else f"{node.label} {node.word}")
        pending += ((child, branch) for child in reversed(node.children))
    return render(top.children[0])


def outline(label: str) -> "Outline":
    from rich.tree import Tree as Outline

    return Outline(label)


def render(top: "Outline") -> str:
    """Plain text with no line wrapped, and with nothing in the labels read as markup."""
    from rich.console import Console

    text = io.StringIO()
    Console(file=text, width=1 << 16, markup=False, emoji=False, highlight=False, color_system=None).print(
        top
    )
    return "\n".join(line.rstrip() for line in text.getvalue().split("\n")[:-1])


def printable(text: str) -> str:
    return _NOT_IN_XML.sub("\ufffd", text)
