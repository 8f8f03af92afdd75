"""Run as a script by workbooks.py: a workbook on standard input, its sheets pickled on standard output."""

import datetime
import io
import pickle
import sys
from contextlib import suppress

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

MOST_MEMORY = 3 << 30
_AS_THEY_ARE = (str, float)  # most cells, which are spared a call
_DAY_ZERO_OF_1904 = datetime.datetime(1904, 1, 1)

Values = list[list[object]]


def sheets(content: bytes, most_cells: int) -> list[tuple[str, bool, int, int, Values | None]]:
    """The fields of `workbooks.Sheet` for each sheet.

    Parameters
    ----------
    content
        The file's bytes.
    most_cells
        The most cells to return in all. A sheet that would pass it has no values.
    """
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    found = []
    for about in workbook.sheets_metadata:
        if about.typ == SheetTypeEnum.WorkSheet:
            sheet = workbook.get_sheet_by_name(about.name)
            rows = None
            if sheet.height * sheet.width <= most_cells:
                rows = [
                    [cell if type(cell) in _AS_THEY_ARE else _plain(cell) for cell in row]
                    for row in sheet.to_python()
                ]
            most_cells -= sheet.height * sheet.width if rows else 0
            top, left = sheet.start or (0, 0)
            found.append((about.name, about.visible == SheetVisibleEnum.Visible, top + 1, left, rows))
    return found


def _plain(value: object) -> object:
    if type(value) is int:  # XLS alone tells whole numbers from others
        return float(value)
    # A workbook that counts its days from 1904 gives 24:00 as the second of January.
    if isinstance(value, datetime.date) and 0 <= value.toordinal() - _DAY_ZERO_OF_1904.toordinal() < 7:
        return datetime.datetime.fromisoformat(value.isoformat()) - _DAY_ZERO_OF_1904
    return value


if __name__ == "__main__":
    with suppress(ImportError, ValueError, OSError):  # not every system has these limits
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (MOST_MEMORY, MOST_MEMORY))
    pickle.dump(sheets(sys.stdin.buffer.read(), int(sys.argv[1])), sys.stdout.buffer)
