"""A stop list's time windows, each from two columns or from one."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from spr.io.cells.bare_times import Style, as_moment, on_quarter_hours, style_of, surely_minutes
from spr.io.cells.moments import DAY, Moment
from spr.io.cells.windows import Window, day_and_zone, parse_end, parse_windows
from spr.io.columns.choices import numbered
from spr.io.columns.roles import keys_of
from spr.io.columns.sheet import Sheet
from spr.io.draft import TimeDoubts
from spr.io.stops.dated import Calendar
from spr.io.stops.timeline import Slot, Timeline
from spr.io.text import quoted
from spr.io.vocabulary import minutes_in
from spr.model.errors import SprError
from spr.model.metrics import Floats
from spr.model.windows import Windows as FurtherWindows

_SIDES = {"earliest": "start", "latest": "end"}
Numbers = dict[str, dict[str, float]]  # by a column's key, the value of each of its bare cells


@dataclass
class Windows:
    """The rows' time windows.

    Parameters
    ----------
    minutes
        (earliest, latest) for each row, in minutes from the first midnight; None if no row has a window.
    more
        Each row's further windows; None if no row has any.
    has_clock_times
        Whether some time can't be a plain number.
    are_counted
        Whether the times are counts from 0, which do not start again at midnight.
    calendar
        The day to plan, if some time has a date.
    doubts
        What depends on whether travel is timed in minutes or in plain numbers.
    remark
        How the times were read, if that is worth a line of the summary.
    """

    minutes: Floats | None = None
    more: list[FurtherWindows] | None = None
    has_clock_times: bool = False
    are_counted: bool = False
    calendar: Calendar | None = None
    doubts: TimeDoubts = field(default_factory=TimeDoubts)
    remark: str = ""


def read_windows(
    sheet: Sheet, depot: int | None, *, may_be_one_night: bool = True, calendar: Calendar | None = None
) -> Windows:
    """Read the windows. Faults and warnings go to the sheet.

    Parameters
    ----------
    sheet
        The stop list, with its roles given.
    depot
        The depot's place among the rows, if it is one of them. Its hours tell which times are after midnight.
    may_be_one_night
        Whether early windows may lie on the morning after the late ones.
    calendar
        The day to plan, if other columns have settled it.
    """
    slots = _slots(sheet)
    if not any(any(slot.window) for slot in slots):
        return Windows()
    in_ranges = "window" in sheet.roles
    keys = [key for role in (["window"] if in_ranges else _SIDES) for key in keys_of(sheet, role)]
    numbers = {key: _numbers(sheet, key, slots) for key in keys}
    bare = {cell: value for values in numbers.values() for cell, value in values.items()}
    unit = next(filter(None, map(sheet.unit, keys)), "")
    # The "hours" of "Opening hours" is no unit.
    if in_ranges and minutes_in(unit) == 60 and max(bare.values(), default=0) > 48:
        unit = ""
    style = style_of(bare, unit, in_ranges)
    scales = {key: sheet.minutes_per_unit(key) if style == "count" and unit else None for key in keys}
    least = min((value for value in bare.values() if value > 0), default=0.0)

    def settled(moment: Moment | None, key: str) -> Moment | None:
        if moment is None or not moment.bare:
            return moment
        if moment.bare not in numbers[key]:  # its fault is noted
            return None
        if style == "count":
            return Moment(numbers[key][moment.bare] * (scales[key] or 1))
        return as_moment(moment.bare, numbers[key][moment.bare], style, least)

    starts, ends = ([settled(slot.window[side], slot.keys[side]) for slot in slots] for side in (0, 1))
    timeline = Timeline(sheet, slots, depot, may_be_one_night, calendar)
    counted = style == "count" and bool(bare)
    windows = Windows(*_by_row(timeline.lay_out(starts, ends, counted=counted), slots))
    windows.are_counted = counted
    windows.calendar = timeline.calendar if any(each and each.date for each in starts + ends) else None
    windows.doubts.warnings_in_minutes = timeline.warnings
    has_clocks = any(not moment.bare for _, _, moment in _moments(slots))
    windows.has_clock_times = has_clocks or style == "hhmm" or any(scales.values())
    if style.startswith("unix"):
        windows.remark = "Unix times, shown in UTC"
    if style == "count":
        unsure = {key: {} if scales[key] else values for key, values in numbers.items()}
        windows.doubts.error_in_minutes = _question(sheet, slots, unsure)
    if bare and not windows.has_clock_times:
        _allow_plain_numbers(windows, sheet, slots, numbers, style)
    return windows


def _slots(sheet: Sheet) -> list[Slot]:
    """Row by row. A row without a window has one slot, with no limits."""
    by_row: list[list[Slot]] = [[] for _ in sheet.rows]
    for key in keys_of(sheet, "window"):
        for row, windows in enumerate(_one_column(sheet, key)):
            by_row[row] += [Slot(row, (key, key), window) for window in windows or [Window()]]
    pairs = 0 if "window" in sheet.roles else max(len(keys_of(sheet, "earliest")), 1)
    for place in range(pairs):
        keys = (numbered("earliest", place), numbered("latest", place))
        for row, window in enumerate(_two_columns(sheet, keys)):
            by_row[row].append(Slot(row, keys, window))
    return [slot for slots in by_row for slot in [each for each in slots if any(each.window)] or slots[:1]]


def _two_columns(sheet: Sheet, keys: tuple[str, str]) -> list[Window]:
    sides = [
        sheet.parsed(key, partial(parse_end, side=side)) if key in sheet.roles else [None] * len(sheet.rows)
        for key, side in zip(keys, _SIDES.values(), strict=True)
    ]
    return list(map(Window, *sides))


def _one_column(sheet: Sheet, key: str) -> list[list[Window] | None]:
    lists = sheet.parsed(key, parse_windows)
    # A window with a date is placed by that.
    undated = {
        cell
        for cell, windows in zip(sheet.cells(key), lists, strict=True)
        if windows and not any(end and end.date for end in windows[0])
    }
    if len(asides := sorted(set(map(day_and_zone, undated)) - {""})) > 1:
        sheet.warnings.append(
            f"{sheet.source}: the column {sheet.title(key)!r} names several days or time zones, such as "
            f"{quoted(asides[0])} and {quoted(asides[1])}. All its times are read as of one day, in one zone."
        )
    return lists


def _by_row(times: Floats, slots: list[Slot]) -> tuple[Floats, list[FurtherWindows] | None]:
    """Each row's first window, and its further ones."""
    rows, firsts = np.unique([slot.row for slot in slots], return_index=True)
    if len(rows) == len(slots):
        return times, None
    groups = np.split(times, firsts[1:])
    return times[firsts], [tuple(map(tuple, group[1:].tolist())) for group in groups]


def _moments(slots: list[Slot]) -> Iterator[tuple[int, str, Moment]]:
    """Each end that is given, with its row and its column's key."""
    for row, keys, window in slots:
        for key, moment in zip(keys, window, strict=True):
            if moment:
                yield row, key, moment


def _numbers(sheet: Sheet, key: str, slots: list[Slot]) -> dict[str, float]:
    """The value of each bare cell of one column."""
    cells = [(row, moment.bare) for row, own, moment in _moments(slots) if own == key and moment.bare]
    number = sheet.number_reader(cell for _, cell in cells) if cells else float
    values = {}
    for row, cell in cells:
        try:
            if cell not in values:
                if (value := number(cell)) < 0:
                    raise SprError(f"{cell} is negative")
                values[cell] = value
        except SprError as fault:
            sheet.fault(row, f"{sheet.title(key)} {fault}")
    return values


def _question(sheet: Sheet, slots: list[Slot], unsure: Numbers) -> str:
    """The error for bare numbers that may be times of day, or nothing if they are surely minutes."""
    positive = [value for values in unsure.values() for value in values.values() if value > 0]
    if not positive or surely_minutes(positive):
        return ""
    row, title, cell = next(
        (row, sheet.title(key), moment.bare)
        for key in unsure
        for row, own, moment in _moments(slots)
        if own == key and unsure[key].get(moment.bare)
    )
    third = "s" if max(positive) > 2 * DAY else "h"
    return (
        f"{sheet.source}, {sheet.place(row)}: {title} {cell} could be a time of day, or minutes after midnight.\n"
        f"Write times like 8:30, or head the column '{title} (min)', '{title} ({third})' or '{title} (hhmm)'."
    )


def _allow_plain_numbers(
    windows: Windows, sheet: Sheet, slots: list[Slot], numbers: Numbers, style: Style
) -> None:
    """Where travel is in plain numbers, bare numbers are taken as they stand."""
    plain = np.tile([0.0, np.inf], (len(slots), 1))
    for times, (_, keys, window) in zip(plain, slots, strict=True):
        for side, moment in enumerate(window):
            if moment and moment.bare in numbers[keys[side]]:
                times[side] = numbers[keys[side]][moment.bare]
    if (plain[:, 1] < plain[:, 0]).any():  # 22-2 makes sense only on a clock
        windows.has_clock_times = True
        return
    windows.doubts.plain_windows, windows.doubts.plain_more_windows = _by_row(plain, slots)
    positive = [value for values in numbers.values() for value in values.values() if value > 0]
    if style != "count" or (positive and on_quarter_hours(positive) and max(positive) <= 2400):
        titles = " and ".join(quoted(sheet.title(key)) for key in numbers)
        windows.doubts.warning_in_plain_numbers = (
            f"{sheet.source}: the times under {titles} look like clock times, but are read as plain numbers, "
            "as travel is. If they are clock times, give --distance-unit, --duration-unit or --speed."
        )
