"""Prints text so that no name can steer the terminal, or move what stands beside it."""

import re
import sys
from collections.abc import Sequence
from typing import TextIO

from rich.cells import cell_len

# With the line and paragraph separators, and the marks that set the direction of all that follows them.
_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")
_RIGHT_TO_LEFT = r"\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\U00010800-\U00010fff\U0001e800-\U0001efff"
# Such words, with the numbers among and after them. A comma, a colon or a bracket ends the run.
_NAME = re.compile(rf"[{_RIGHT_TO_LEFT}](?:(?: ?[-'\"./\u200c\u200d])? ?[{_RIGHT_TO_LEFT}\d])*")
_ISOLATED = "\N{RIGHT-TO-LEFT ISOLATE}\\g<0>\N{POP DIRECTIONAL ISOLATE}"


def print_as_typed(line: str, stream: TextIO) -> None:
    """Print one line. Control characters, and letters that the stream's encoding lacks, become escapes.

    Parameters
    ----------
    line
        The text.
    stream
        Standard output or standard error.
    """
    encoding = stream.encoding or "utf-8"
    line = _CONTROLS.sub(lambda found: repr(found[0])[1:-1], line)
    if encoding.lower().startswith("utf"):
        line = _NAME.sub(_ISOLATED, line)  # or two names, and a figure after them, change places
    print(line.encode(encoding, "backslashreplace").decode(encoding), file=stream)


def print_table(rows: Sequence[Sequence[str]]) -> None:
    """Print plain columns, with each row's label last: a narrow terminal then wraps words, and never cuts a figure.

    Parameters
    ----------
    rows
        Each is its label, and then its figures.
    """
    _, *widths = (max(map(cell_len, column)) for column in zip(*rows, strict=True))
    for label, *cells in rows:
        padded = [" " * (width - cell_len(cell)) + cell for cell, width in zip(cells, widths, strict=True)]
        print_as_typed("  ".join([*padded, label]).rstrip(), sys.stdout)
