"""The further header rows that survey tools write under the names. In doubt a row is an answer."""

import re
from collections.abc import Sequence

from phrasal.formats.tables.cells import MISSING

Cells = Sequence[str]

_IMPORT_CODE = re.compile(r"""\{\s*["']ImportId["']\s*:""")  # of Qualtrics
_VALUE = re.compile(r"[^\s\d]*\d\S*( [\d:./+-]+| [AP]M| UTC| GMT\S*)*")  # a number, a time or an id
_CODE = re.compile(r"(?i)[a-z]{1,3}[\d_.]+(text)?")  # such as Q4
_QUESTION = re.compile(
    r"(?is)(?=.*\byour?\b).*\?|(please,? |briefly )*"
    r"(describe|explain|tell us|write (about|down)|rate|enter|indicate|select|specify) .*"
)
_ENOUGH, _LONGEST = 3, 2000


def count_further_headers(names: Cells, rows: Sequence[Cells]) -> int:
    """How many of the first rows say what the columns are."""
    for count, row in enumerate(rows[:3], 1):
        if any(map(_IMPORT_CODE.match, row)):
            return count
    if rows and is_second_tier(names, rows[0]):
        return 1
    for count in (2, 1):
        answers = [row for row in rows[count:] if row not in rows[:count]]
        if answers and all(_are_labels(names, row, answers) for row in rows[:count]):
            return count
    return 0


def is_second_tier(names: Cells, row: Cells) -> bool:
    """SurveyMonkey has the parts of each question there, and nothing under its own columns."""
    is_unnumbered = "collectorid" in map(_letters, names[:3]) and not any(row[:2])
    return is_unnumbered or ("Open-Ended Response" in row and row[0] in ("", "Open-Ended Response"))


def _are_labels(names: Cells, row: Cells, answers: Sequence[Cells]) -> bool:
    """No one sign is enough, since people write `twenty` for their age, and answer with questions."""
    signs, like_answers = dict[str, int](), 0
    for at, (name, cell) in enumerate(zip(names, (each.strip()[:_LONGEST] for each in row), strict=False)):
        if not cell or cell in MISSING:
            continue
        below = [each[at].strip()[:_LONGEST] for each in answers if at < len(each)]
        below = [each for each in below if each and each not in MISSING]
        has_values = bool(below) and all(map(_VALUE.fullmatch, below))
        if cell not in below and _letters(cell) == _letters(name):
            signs[cell] = _ENOUGH if has_values else 1
        elif cell in below or _VALUE.fullmatch(cell):
            like_answers += 1
        else:
            asks = bool(_QUESTION.fullmatch(cell)) and 5 * sum(map(_asks, below)) <= len(below)
            spells_out = has_values and _letters(name) in map(_letters, cell.split())
            signs[cell] = has_values + spells_out + asks * (2 if _CODE.fullmatch(name) else 1)
    return sum(signs.values()) >= max(_ENOUGH, 10 * like_answers)


def _asks(cell: str) -> bool:
    return cell.endswith("?") or bool(_QUESTION.fullmatch(cell))


def _letters(text: str) -> str:
    return re.sub(r"[\W_]", "", text).casefold()
