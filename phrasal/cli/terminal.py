"""What goes to a terminal is made to fit it. What goes to a pipe or a file is left whole."""

import shutil
import sys
from collections.abc import Sequence

from phrasal.io.writing import STDOUT

NARROWEST = 20


def terminal_width(output: str | None = None) -> int | None:
    """None unless `output` is standard output, and that is a terminal."""
    is_terminal = output in (None, STDOUT) and sys.stdout.isatty()
    return max(shutil.get_terminal_size().columns, NARROWEST) if is_terminal else None


def fitted(text: str, output: str | None = None) -> str:
    if width := terminal_width(output):
        from phrasal.report.fitting import wrapped

        return "\n".join(wrapped(text, width, 2))
    return text


def print_pairs(pairs: Sequence[tuple[str, str]]) -> None:
    if width := terminal_width():
        from phrasal.report.fitting import fitted_pairs

        print(fitted_pairs(pairs, width))
    else:
        margin = max(len(name) for name, _ in pairs)
        print("\n".join(f"{name:{margin}}  {text}" for name, text in pairs))
