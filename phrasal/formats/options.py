"""The options for reading, and those for writing a table."""

from typing import Annotated, NamedTuple

from phrasal.errors import PhrasalError, require_at_least, unknown
from phrasal.formats.table import WRITERS
from phrasal.interfaces import option
from phrasal.limits import MAX_TOKEN_SIZE
from phrasal.options import Help, Keep, Lines
from phrasal.records import kinds_kept
from phrasal.text.untokenized import EITHER

INPUTS = ("tokens", "tagged", "text", "trees")
LIMITS = ("max_length", "max_depth", "max_token_size", "max_line_size")
# The fields that each kind of call takes.
OF_SENTENCES = "input column lines keep encoding dialect"
OF_A_CORPUS = f"column lines keep encoding dialect skip_bad sections {' '.join(LIMITS)}"


class Reading(NamedTuple):
    input: Annotated[
        str | None,
        Help(
            "A sentence a line, the same as word/TAG, raw text, or the words of trees. "
            "By default tokens or text, as each file shows.",
            "|".join(INPUTS),
        ),
    ] = None
    column: Annotated[
        str | None, Help("Read tables, such as CSV or Excel, whose text is in this column.", "NAME")
    ] = None
    lines: Lines = False
    keep: Keep = None
    regions: Annotated[
        str | None, Help("What stands between the regions of a stimulus, such as '|'.", "MARK")
    ] = None
    encoding: Annotated[str | None, Help("The input's encoding. By default, it is detected.", "NAME")] = None
    dialect: Annotated[
        str | None,
        Help("The trees' conventions, such as penn, icepahc or conllx. By default, a guess.", "NAME"),
    ] = None
    skip_bad: Annotated[bool, Help("List broken trees and load the rest.")] = False
    sections: Annotated[str | None, Help("Sections of the Penn Treebank, such as 02-21.", "RANGES")] = None
    # These hold only for what is to be stored. A whole treebank may stand on one line.
    max_length: Annotated[int, Help("The most tokens in a tree.", "N")] = 10_000
    max_depth: Annotated[int, Help("The deepest nesting.", "N")] = 1_000
    max_token_size: Annotated[int, Help("In characters.", "N")] = MAX_TOKEN_SIZE
    max_line_size: Annotated[int, Help("In characters.", "N")] = 20_000_000

    @property
    def has_items(self) -> bool:
        return self.column is not None or self.regions is not None

    @property
    def form(self) -> str:
        """Cells and stimuli are mostly ordinary writing. Any other text shows what it is."""
        return self.input if self.input is not None else "text" if self.has_items or self.lines else EITHER

    def check(self) -> None:
        kinds_kept(self.keep)
        if self.input not in (None, *INPUTS):
            raise unknown("input", self.form, INPUTS)
        for name, form in {"dialect": "trees", "lines": "text", "keep": "text"}.items():
            if getattr(self, name) and self.form != form and (name, self.form) != ("keep", EITHER):
                raise PhrasalError(
                    f"{option(name)} is for {form}; add {option('input', form)}, or leave it out"
                )
        if self.has_items and self.form == "trees":
            raise PhrasalError(
                f"{option('column')} and {option('regions')} do not go with {option('input', 'trees')}; "
                "leave one out"
            )
        if self.regions is not None and not self.regions.strip():
            raise PhrasalError(f"{option('regions')} is blank; give the mark between regions, such as '|'")
        for name in LIMITS:
            require_at_least(name, getattr(self, name), 1)


class Writing(NamedTuple):
    format: Annotated[
        str | None, Help("By default, the ending of the output, or text.", "|".join(WRITERS))
    ] = None
    output: Annotated[str | None, Help("Write to a file.", "FILE")] = None
    guard: Annotated[
        bool,
        Help("In CSV and TSV, put an apostrophe before text that a spreadsheet would run, such as =1+1."),
    ] = True
