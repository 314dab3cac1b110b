"""Running EVALB's procedure over two files."""

from itertools import zip_longest
from typing import NamedTuple

from phrasal.io.files import File, Source, display_name
from phrasal.io.finding import require_one_stdin
from phrasal.score.evalb import layout
from phrasal.score.evalb.matching import judge
from phrasal.score.evalb.parameters import read_parameters
from phrasal.score.evalb.reading import Unreadable, read_line


class Report(NamedTuple):
    text: str  # EVALB's standard output
    warnings: list[str]
    stopped: str | None  # why the report is cut short, where EVALB would exit with a failure


def evalb(gold: Source, test: Source, parameters: Source, *, encoding: str | None = None) -> Report:
    """Score two files of one tree a line as `evalb -p parameters gold test` does."""
    require_one_stdin(gold, test, parameters)
    warnings: list[str] = []
    settings = read_parameters(_lines(parameters, encoding), display_name(parameters), warnings)
    output, verdicts, error_count = list(layout.HEAD), [], 0

    def report(stopped: str | None = None) -> Report:
        return Report("\n".join(output) + "\n", warnings, stopped)

    for number, texts in enumerate(zip_longest(_lines(gold, encoding), _lines(test, encoding)), 1):
        if None in texts:
            longer = "test" if texts[0] is None else "gold"
            errors = [f"Number of lines unmatch (too many lines in {longer} file)"]
        else:
            sides = []
            for source, text in zip((gold, test), texts, strict=True):
                try:
                    sides.append(read_line(text, settings))
                except Unreadable as fault:
                    return report(f"{display_name(source)}:{number}: {fault}")
            verdicts.append(judge(sides[0], sides[1], settings))
            errors = verdicts[-1].errors
        warnings += (f"{number} : {error}" for error in errors)
        error_count += len(errors)
        # EVALB lets one more error pass than MAX_ERROR says.
        if errors and error_count > settings.max_error + 1:
            return report(
                f"{display_name(test)}:{number}: stopped after {error_count} errors; "
                f"raise MAX_ERROR in {display_name(parameters)}, or score without -p"
            )
        if None in texts:
            break
        output.append(layout.row(number, verdicts[-1]))
        if settings.debug > 0:
            output += layout.details(*sides)
    output += layout.totals(verdicts, settings.cutoff)
    return report()


def _lines(source: Source, encoding: str | None) -> list[str]:
    return File.at(source, encoding).read_lines()
