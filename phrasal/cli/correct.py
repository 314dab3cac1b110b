"""`phrasal-db correct`."""

import re
from collections.abc import Iterator
from typing import Annotated

from typer import Argument, Option

from phrasal.cli.common import (
    DatabasePath,
    opened,
    options,
)
from phrasal.errors import PhrasalError, counted
from phrasal.formats.options import Reading
from phrasal.io.writing import STDOUT
from phrasal.options import changed

_RANGE = re.compile(r"([0-9]{1,18})(?:-([0-9]{1,18}))?")


@options("reading", Reading, "encoding")
def correct(
    database: DatabasePath,
    trees: Annotated[
        str | None, Argument(metavar="[FILE]", help="The corrected trees, or - for standard input.")
    ] = None,
    *,
    corpus: Annotated[
        str | None, Option(metavar="NAME", help="By default, the one that FILE names, or the only one.")
    ] = None,
    sentence: Annotated[
        list[str] | None, Option(metavar="NUMBERS", help="Choose sentences, as in 12 or 3,17,40-45.")
    ] = None,
    least_confident: Annotated[
        int | None, Option(metavar="N", help="Choose the N least confident parses.")
    ] = None,
    corrected: Annotated[bool, Option("--corrected", help="Choose all the corrected trees.")] = False,
    output: Annotated[
        str | None, Option(metavar="FILE", help="Write the chosen trees to a file, to edit and bring back.")
    ] = None,
    checked: Annotated[bool, Option("--checked", help="Mark unchanged trees as corrected too.")] = False,
    undo: Annotated[
        bool, Option("--undo", help="Take back the chosen sentences' latest correction.")
    ] = False,
    part: Annotated[
        str | None, Option(metavar="KIND", help="Mark the chosen sentences as body, heading or note.")
    ] = None,
    parse_with: Annotated[
        str | None, Option(metavar="DB", help="Parse plain lines with this database, and not the corpus's.")
    ] = None,
    grammar: Annotated[
        str | None, Option(metavar="NAME", help="The grammar that parses plain lines.")
    ] = None,
    reading: Reading,
) -> None:
    """Replace stored trees by those of a file, or edit them in $EDITOR.

    The words stay, and so do the text, offsets and metadata. The earlier trees are kept.
    To split a sentence, give two trees for it. To join two, give one tree with the words of both.
    In parsed text, a line of plain words may stand for each new tree, and is then parsed.
    """
    with opened(database, write=output is None) as db:
        numbers = db.correct(
            trees,
            corpus=corpus,
            sentence=_numbers(",".join(sentence)) if sentence else None,
            least_confident=least_confident,
            corrected=corrected,
            output=output,
            checked=checked,
            undo=undo,
            part=part,
            parse_with=parse_with,
            grammar=grammar,
            **changed(reading),
        )
    count = f"{len(numbers):,} tree{'s' * (len(numbers) != 1)}"
    if part is not None:
        print(f"marked {counted(len(numbers), 'sentence')} as {part}")
    elif output is None:
        print(f"{'restored' if undo else 'corrected'} {count}")
    elif output != STDOUT:
        print(f"{output}: {count}")


def _numbers(text: str) -> Iterator[int]:
    for part in text.replace(",", " ").split():
        found = _RANGE.fullmatch(part)
        if not found or not (numbers := range(int(found[1]), int(found[2] or found[1]) + 1)):
            raise PhrasalError(f"--sentence has {part!r}; give numbers, as in 12 or 3,17,40-45")
        yield from numbers
