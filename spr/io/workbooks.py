"""The sheets of an XLSX, XLS or ODS workbook."""

import io
import pickle
import subprocess
import sys
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from spr.io import limits
from spr.io.rows import Row, rows_of_values
from spr.model.errors import SprError

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_SECONDS_ALLOWED, _SECONDS_MORE_PER_BYTE = 20, 1e-6


class Sheet(NamedTuple):
    """A sheet's values, from its first filled row and column. They are None if there are too many.

    Parameters
    ----------
    name
        The name on its tab.
    visible
        Whether the tab is shown.
    first_row
        The number of its first filled row, from 1.
    first_column
        The place of its first filled column, from 0.
    values
        Its rows, all of one length.
    """

    name: str
    visible: bool
    first_row: int
    first_column: int
    values: list[list[object]] | None

    def rows(self, source: str) -> Iterator[Row]:
        """The rows that are not blank.

        Parameters
        ----------
        source
            Names the sheet in messages.
        """
        if self.values is None:
            raise _too_large(source)
        yield from rows_of_values(self.values, self.first_row)


def is_workbook(content: bytes) -> bool:
    """Whether a file's bytes start as those of a workbook do.

    Parameters
    ----------
    content
        The file's bytes.
    """
    return content.startswith((_ZIP, _OLE))


def is_xls(content: bytes) -> bool:
    """Whether a workbook is in Excel's old binary format, and so no zip archive.

    Parameters
    ----------
    content
        The file's bytes.
    """
    return content.startswith(_OLE)


def read_sheets(content: bytes, source: str) -> list[Sheet]:
    """The worksheets in a workbook.

    Parameters
    ----------
    content
        The file's bytes.
    source
        Names the file in messages.
    """
    size = _unpacked_size(content, source)
    limits.require_size(size, limits.MOST_WORKBOOK_BYTES, source, unpacked=True)
    # In a process of its own: a damaged file can make calamine ask for gigabytes, and abort.
    worker = Path(__file__).with_name("workbook_worker.py")
    try:
        done = subprocess.run(
            [sys.executable, "-P", worker, str(limits.MOST_CELLS)],
            input=content,
            capture_output=True,
            timeout=_SECONDS_ALLOWED + _SECONDS_MORE_PER_BYTE * size,
        )
    except subprocess.TimeoutExpired:
        raise _damaged(source) from None
    if b"ModuleNotFoundError" in done.stderr:
        raise SprError("Reading a workbook needs python-calamine.\nRun: pip install python-calamine")
    if done.returncode:
        vast = b"memory allocation" in done.stderr or b"limit exceeded" in done.stderr
        raise _too_large(source) if vast else _damaged(source)
    return [Sheet(*sheet) for sheet in pickle.loads(done.stdout)]


def _unpacked_size(content: bytes, source: str) -> int:
    if is_xls(content):
        return len(content)
    try:
        return sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(content)).infolist())
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        raise _damaged(source) from None


def _damaged(source: str) -> SprError:
    return SprError(
        f"{source}: it is damaged, locked with a password, or no workbook.\n"
        "Save it again as XLSX or CSV, without a password."
    )


def _too_large(source: str) -> SprError:
    return SprError(
        f"{source}: its cells span more than the limit of {limits.MOST_CELLS:,}, or it is damaged.\n"
        "Delete any stray cell far from the table, or save the sheet as CSV."
    )
