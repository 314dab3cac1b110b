"""Pictures of dependency trees. Arcs may cross."""

from collections.abc import Sequence
from html import escape
from typing import NamedTuple

from phrasal.errors import unknown
from phrasal.trees.dependencies import Word
from phrasal.trees.drawing import Svg, printable
from phrasal.trees.relations import as_form

_UP, _DOWN, _LEFT, _RIGHT = 1, 2, 4, 8
_LINES = " │││─┘┐┤─└┌├─┴┬┼"  # by the sides that they touch
_STEP = 3  # characters between the bars of heads
# In pixels.
_LETTER, _SMALL_LETTER, _GAP, _LEVEL, _MARGIN = 9, 7, 24, 26, 10


class Drawn(NamedTuple):
    form: str
    tag: str
    head: int  # from 1; 0 for the root
    relation: str


def draw_arcs(given: Sequence[Word], format: str) -> str:
    if format not in ("text", "svg"):
        raise unknown("format", format, ["text", "svg"])
    words = [
        Drawn(printable(as_form(each.form)), printable(each.any_tag), each.head, printable(each.relation))
        for each in given
    ]
    return _as_text(words) if format == "text" else _as_svg(words)


def _as_text(words: Sequence[Drawn]) -> str:
    """A word a line. Each head has a bar, from which an arrow goes to each of its dependents."""
    from rich.cells import cell_len

    below: list[list[int]] = [[] for _ in range(len(words) + 1)]
    for row, word in enumerate(words):
        below[word.head].append(row)
    order = below[0].copy()
    for row in order:
        order += below[row + 1]
    levels, taken, bars = [0] * len(words), [0] * len(words), {}
    for row in filter(lambda each: below[each + 1], reversed(order)):
        first, last = bars[row] = min(row, below[row + 1][0]), max(row, below[row + 1][-1])
        levels[row] = 1 + max(taken[first : last + 1])
        taken[first : last + 1] = [levels[row]] * (last + 1 - first)
    top = 1 + max(levels, default=0)
    columns = [_STEP * (top - level) for level in levels]
    grid = [[0] * (_STEP * top) for _ in words]
    for row, (first, last) in bars.items():
        for each in range(first, last + 1):
            grid[each][columns[row]] |= _UP * (each > first) | _DOWN * (each < last)
    form_width = max((cell_len(word.form) for word in words), default=0)
    tag_width = max((cell_len(word.tag) for word in words), default=0)
    lines = []
    for row, (cells, (form, tag, head, relation)) in enumerate(zip(grid, words, strict=True)):
        start = columns[head - 1] if head else 0
        line = [
            _LINES[sides | _RIGHT * (at >= start) | _LEFT * (at > start)] for at, sides in enumerate(cells)
        ]
        line[columns[row] - 1] = "►"
        form, tag = form + " " * (form_width - cell_len(form)), tag + " " * (tag_width - cell_len(tag))
        lines.append(f"{''.join(line)} {form}  {tag}  {relation}")
    return "\n".join(lines)


def _as_svg(words: Sequence[Drawn]) -> str:
    """The words in a row, and each arc above all the shorter ones that it meets."""
    from rich.cells import cell_len

    centres, width = [], _MARGIN
    for form, tag, _, relation in words:
        room = _GAP + max(_LETTER * cell_len(form), _SMALL_LETTER * max(cell_len(tag), cell_len(relation)))
        centres.append(width + room // 2)
        width += room
    spans = {at: sorted((at, word.head - 1)) for at, word in enumerate(words) if word.head}
    taken, levels = [0] * len(words), {}
    for at, (first, last) in sorted(spans.items(), key=lambda each: each[1][1] - each[1][0]):
        levels[at] = 1 + max(taken[first:last])
        taken[first:last] = [levels[at]] * (last - first)
    top = 1 + max(taken, default=0)
    base = _MARGIN + 10 + _LEVEL * top
    lines, texts = [], []
    for at, (form, tag, head, relation) in enumerate(words):
        end, level = centres[at], levels.get(at, top)
        height, start = base - _LEVEL * level, end
        if head:
            side = 1 if head - 1 < at else -1
            start = centres[head - 1] + side * max(5, 17 - 3 * level)  # so that arcs nest at their head
            turn = f"V{height + 8}q0 -8 {8 * side} -8H{end - 8 * side}q{8 * side} 0 {8 * side} 8"
            lines.append(f'<path fill="none" d="M{start} {base}{turn}V{base}"/>')
        else:
            lines.append(f'<path d="M{end} {height}V{base}"/>')
        lines.append(f'<path d="M{end} {base}l-3 -7h6z"/>')
        texts += [
            f'<text x="{(start + end) // 2}" y="{height - 4}" font-size="12">{escape(relation)}</text>',
            f'<text x="{end}" y="{base + 20}" font-size="16">{escape(form)}</text>',
            f'<text x="{end}" y="{base + 38}" font-size="12" fill="#555">{escape(tag)}</text>',
        ]
    width, height = width + _MARGIN, base + 38 + _MARGIN
    return Svg(
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}"><rect width="100%" height="100%" fill="white"/>'
        f'<g stroke="#555" fill="#555">{"".join(lines)}</g>'
        f'<g font-family="sans-serif" text-anchor="middle">{"".join(texts)}</g></svg>'
    )
