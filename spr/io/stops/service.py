"""A stop list's service times and setup times."""

import numpy as np

from spr.io.cells.moments import is_bare, parse_length
from spr.io.columns.sheet import Sheet
from spr.io.text import quoted
from spr.model.metrics import Floats
from spr.model.units import span

_DOUBTFUL_MINUTES = 180  # 5:00 is five hours, but may have been meant as five minutes


def read_lengths(sheet: Sheet, role: str) -> tuple[Floats | None, bool]:
    """Return each row's time, with NaN for a blank, and whether any has a unit, which makes it minutes.

    Parameters
    ----------
    sheet
        The stop list, with its roles given.
    role
        "service" or "setup".
    """
    if role not in sheet.roles:
        return None, False
    cells = sheet.cells(role)
    scale, number = sheet.minutes_per_unit(role), sheet.number_reader(cells)
    times = sheet.values(
        role, lambda cell: number(cell) * (scale or 1) if is_bare(cell) else parse_length(cell)
    )
    for stop in np.flatnonzero(times < 0).tolist():
        sheet.fault(stop, f"{sheet.title(role)} {cells[stop]} is negative")
    if sheet.unit(role) == "mmss":
        times[[cell.count(":") == 1 for cell in cells]] /= 60
    return times, scale is not None or not all(is_bare(cell) for cell in set(cells) if cell)


def doubts_in_minutes(sheet: Sheet, role: str, times: Floats | None, depot: int | None) -> list[str]:
    """Return a warning if the times, taken as minutes, seem to be in another unit.

    Parameters
    ----------
    sheet
        The stop list, with its roles given.
    role
        "service" or "setup".
    times
        Each row's time.
    depot
        The depot's place among the rows, if it is one of them.
    """
    if times is None:
        return []
    title, cells = sheet.title(role), sheet.cells(role)
    stops = [stop for stop in np.flatnonzero(times > 0).tolist() if stop != depot]
    has_unit = sheet.minutes_per_unit(role) is not None
    doubtful = [stop for stop in stops if times[stop] >= _DOUBTFUL_MINUTES]
    if not has_unit and all(times[stop] < 1 and is_bare(cells[stop]) for stop in stops):
        doubtful = stops
    if not doubtful:
        return []
    first = doubtful[0]
    more = f" and {len(doubtful) - 1:,} more" if doubtful[1:] else ""
    units = ("mm:ss",) if ":" in cells[first] else ("s", "h")
    titles = " or ".join(quoted(f"{title} ({unit})") for unit in units)
    way_out = "" if has_unit else f" For another unit, head the column {titles}."
    return [
        f"{sheet.source}, {sheet.place(first)}{more}: its {role} time is read as "
        f"{span(times[first], 'min')}.{way_out}"
    ]
