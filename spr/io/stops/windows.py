"""A stop list's time windows, from two columns or from one."""

from dataclasses import dataclass, field
from functools import partial

import numpy as np

from spr.io.cells.bare_times import Style, as_moment, on_quarter_hours, style_of, surely_minutes
from spr.io.cells.moments import DAY, Moment
from spr.io.cells.windows import Window, day_and_zone, parse_end, parse_windows
from spr.io.columns.sheet import Sheet
from spr.io.draft import TimeDoubts
from spr.io.stops.timeline import Timeline
from spr.io.text import quoted
from spr.io.vocabulary import minutes_in
from spr.model.errors import SprError
from spr.model.metrics import Floats

_SIDES = {"earliest": "start", "latest": "end"}


@dataclass
class Windows:
    """The rows' time windows.

    Parameters
    ----------
    minutes
        (earliest, latest) for each row, in minutes from the first midnight; None if no row has a window.
    has_clock_times
        Whether some time can't be a plain number.
    doubts
        What depends on whether travel is timed in minutes or in plain numbers.
    remark
        How the times were read, if that is worth a line of the summary.
    """

    minutes: Floats | None = None
    has_clock_times: bool = False
    doubts: TimeDoubts = field(default_factory=TimeDoubts)
    remark: str = ""


def read_windows(sheet: Sheet, depot: int | None, *, may_be_one_night: bool = True) -> Windows:
    """Read the windows. Faults and warnings go to the sheet.

    Parameters
    ----------
    sheet
        The stop list, with its roles given.
    depot
        The depot's place among the rows, if it is one of them. Its hours tell which times are after midnight.
    may_be_one_night
        Whether early windows may lie on the morning after the late ones.
    """
    roles = ("window", "window") if "window" in sheet.roles else tuple(_SIDES)
    written = _one_column(sheet) if "window" in sheet.roles else _two_columns(sheet)
    if not any(start or end for start, end in written):
        return Windows()
    numbers = [_numbers(sheet, role, [window[side] for window in written]) for side, role in enumerate(roles)]
    present = [role for role in roles if role in sheet.roles]
    bare = numbers[0] | numbers[1]
    unit = next(filter(None, map(sheet.unit, present)), "")
    # The "hours" of "Opening hours" is no unit.
    if "window" in sheet.roles and minutes_in(unit) == 60 and max(bare.values(), default=0) > 48:
        unit = ""
    style = style_of(bare, unit, "window" in sheet.roles)
    is_scaled = style == "count" and unit
    scales = [sheet.minutes_per_unit(role) if is_scaled and role in sheet.roles else None for role in roles]

    least = min((value for value in bare.values() if value > 0), default=0.0)
    settled = [
        [_settled(window[side], numbers[side], style, scales[side], least) for window in written]
        for side in (0, 1)
    ]
    timeline = Timeline(sheet, roles, written, depot, may_be_one_night)
    windows = Windows(timeline.lay_out(*settled, counted=style == "count" and bool(bare)))
    windows.doubts.warnings_in_minutes = timeline.warnings
    has_clocks = any(moment and not moment.bare for window in written for moment in window)
    windows.has_clock_times = has_clocks or style == "hhmm" or any(scales)
    if style.startswith("unix"):
        windows.remark = "Unix times, shown in UTC"
    if style == "count":
        windows.doubts.error_in_minutes = _question(sheet, roles, written, numbers, scales)
    if bare and not windows.has_clock_times:
        _allow_plain_numbers(windows, sheet, present, written, numbers, style)
    return windows


def _two_columns(sheet: Sheet) -> list[Window]:
    sides = [
        sheet.parsed(role, partial(parse_end, side=side)) if role in sheet.roles else [None] * len(sheet.rows)
        for role, side in _SIDES.items()
    ]
    return list(map(Window, *sides))


def _one_column(sheet: Sheet) -> list[Window]:
    lists = sheet.parsed("window", parse_windows)
    if several := [stop for stop, windows in enumerate(lists) if windows and len(windows) > 1]:
        sheet.warnings.append(
            f"{sheet.source}: the column {sheet.title('window')!r} gives several windows in {len(several):,} of "
            f"its rows, such as {sheet.place(several[0])}. Only the first is used: spr knows one for each row."
        )
    # A window with a date is placed by that.
    undated = {
        cell
        for cell, windows in zip(sheet.cells("window"), lists, strict=True)
        if windows and not any(end and end.date for end in windows[0])
    }
    if len(asides := sorted(set(map(day_and_zone, undated)) - {""})) > 1:
        sheet.warnings.append(
            f"{sheet.source}: the column {sheet.title('window')!r} names several days or time zones, such as "
            f"{quoted(asides[0])} and {quoted(asides[1])}. All its times are read as of one day, in one zone."
        )
    return [windows[0] if windows else Window() for windows in lists]


def _numbers(sheet: Sheet, role: str, moments: list[Moment | None]) -> dict[str, float]:
    """The value of each bare cell of one side."""
    cells = {stop: moment.bare for stop, moment in enumerate(moments) if moment and moment.bare}
    number, values = sheet.number_reader(cells.values()) if cells else float, {}
    for stop, cell in cells.items():
        try:
            if cell not in values:
                if (value := number(cell)) < 0:
                    raise SprError(f"{cell} is negative")
                values[cell] = value
        except SprError as fault:
            sheet.fault(stop, f"{sheet.title(role)} {fault}")
    return values


def _settled(
    moment: Moment | None, numbers: dict[str, float], style: Style, scale: float | None, least: float
) -> Moment | None:
    if moment is None or not moment.bare:
        return moment
    if moment.bare not in numbers:  # its fault is noted
        return None
    if style == "count":
        return Moment(numbers[moment.bare] * (scale or 1))
    return as_moment(moment.bare, numbers[moment.bare], style, least)


def _question(
    sheet: Sheet,
    roles: tuple[str, ...],
    written: list[Window],
    numbers: list[dict[str, float]],
    scales: list[float | None],
) -> str:
    """The error for bare numbers that may be times of day, or nothing if they are surely minutes."""
    unsure = [{} if scale else values for values, scale in zip(numbers, scales, strict=True)]
    positive = [value for values in unsure for value in values.values() if value > 0]
    if not positive or surely_minutes(positive):
        return ""
    stop, title, cell = next(
        (stop, sheet.title(role), moment.bare)
        for side, role in enumerate(roles)
        for stop, window in enumerate(written)
        if (moment := window[side]) and unsure[side].get(moment.bare)
    )
    third = "s" if max(positive) > 2 * DAY else "h"
    return (
        f"{sheet.source}, {sheet.place(stop)}: {title} {cell} could be a time of day, or minutes after midnight.\n"
        f"Write times like 8:30, or head the column '{title} (min)', '{title} ({third})' or '{title} (hhmm)'."
    )


def _allow_plain_numbers(
    windows: Windows,
    sheet: Sheet,
    roles: list[str],
    written: list[Window],
    numbers: list[dict[str, float]],
    style: Style,
) -> None:
    """Where travel is in plain numbers, bare numbers are taken as they stand."""
    plain = np.tile([0.0, np.inf], (len(written), 1))
    for stop, window in enumerate(written):
        for side, moment in enumerate(window):
            if moment and moment.bare in numbers[side]:
                plain[stop, side] = numbers[side][moment.bare]
    if (plain[:, 1] < plain[:, 0]).any():  # 22-2 makes sense only on a clock
        windows.has_clock_times = True
        return
    windows.doubts.plain_windows = plain
    positive = [value for values in numbers for value in values.values() if value > 0]
    if style != "count" or (positive and on_quarter_hours(positive) and max(positive) <= 2400):
        titles = " and ".join(quoted(sheet.title(role)) for role in dict.fromkeys(roles))
        windows.doubts.warning_in_plain_numbers = (
            f"{sheet.source}: the times under {titles} look like clock times, but are read as plain numbers, "
            "as travel is. If they are clock times, give --distance-unit, --duration-unit or --speed."
        )
