"""The breaks of a fleet table."""

from collections.abc import Sequence
from functools import partial

from spr.io.cells.breaks import WrittenBreak, parse_breaks
from spr.io.cells.moments import Moment, clock_without_colon, is_bare
from spr.io.cells.windows import Window, parse_end
from spr.io.columns.sheet import Sheet
from spr.io.day.breaks import break_of
from spr.io.day.clock import Clock
from spr.io.fleet.amounts import unit_words
from spr.io.fleet.break_columns import break_keys, holds_a_window, says_no_break
from spr.io.text import quoted
from spr.io.vocabulary import minutes_in
from spr.model.breaks import Break
from spr.model.errors import SprError

_NO_LENGTH = "its break has no length; give one in a column headed break length"


def read_breaks(sheet: Sheet, clock: Clock) -> list[list[Break] | None]:
    """Return each row's breaks at their times of day, or None where it says nothing. Faults go to the sheet.

    Parameters
    ----------
    sheet
        The fleet table, with its roles given.
    clock
        The instance's times.
    """
    breaks: list[list[Break] | None] = [None] * len(sheet.rows)
    for keys in break_keys(sheet):
        columns = {role: _cells(sheet, key) for role, key in keys.items()}
        for row in range(len(sheet.rows)):
            cells = {role: column[row] for role, column in columns.items() if column[row]}
            if not cells:
                continue
            try:
                found = [] if _is_none(cells) else _of_row(sheet, keys, cells, clock)
            except SprError as fault:
                titles = " and ".join(quoted(sheet.title(key)) for key in keys.values())
                sheet.fault(row, f"under {titles}, {str(fault).removesuffix('.')}")
                continue
            breaks[row] = [*(breaks[row] or ()), *found]
    return breaks


def _cells(sheet: Sheet, key: str) -> Sequence[str]:
    """Elsewhere "none" is a word for a blank cell. Here it says that there is no break."""
    written = sheet.column(sheet.roles[key])
    cells = sheet.parsed(key, lambda cell: cell)
    return [
        cell or ("none" if raw.lower() == "none" else "") for cell, raw in zip(cells, written, strict=True)
    ]


def _is_none(cells: dict[str, str]) -> bool:
    length = cells.get("break_length", "1")
    is_zero = not any(digit in length for digit in "123456789") and "0" in length
    return is_zero or says_no_break(length) or all(map(says_no_break, cells.values()))


def _of_row(sheet: Sheet, keys: dict[str, str], cells: dict[str, str], clock: Clock) -> list[Break]:
    length = cells.get("break_length", "")
    if length and is_bare(length):
        units = filter(None, map(minutes_in, unit_words(sheet, keys["break_length"])))
        scale = next(units, None)
        length = f"{clock.length(length) * scale:f}min" if scale else length
    is_window = holds_a_window(sheet, keys)
    if "break" in cells:
        if cells.keys() & {"break_start", "break_end"}:
            raise SprError("its break has times twice; keep one")
        written = parse_breaks(cells["break"])
        if length and not any(each.length for each in written):
            windows = [window for each in written for window in each.windows]
            return [_with_length(length, windows, clock, is_window=is_window)]
        if length:
            raise SprError("its break has a length twice; keep one")
        if is_window and not all(each.length for each in written):
            raise SprError(_NO_LENGTH)
        return [break_of(each, clock) for each in written]
    moment = partial(_moment, sheet, keys, cells)
    start = moment("break_start", "start")
    end = moment("break_end", "end")
    if start is None:
        raise SprError("its break has no time; say when it may start, or leave all its cells blank")
    windows = [Window(start, end or start)]
    if length:
        return [_with_length(length, windows, clock, is_window=is_window)]
    if is_window:
        raise SprError(_NO_LENGTH)
    return [break_of(WrittenBreak("", windows), clock, is_fixed=True)]


def _with_length(length: str, windows: list[Window], clock: Clock, *, is_window: bool) -> Break:
    """Beside 30 min, "start 12:00, end 12:30" is the break itself, and no window for its start."""
    opens, closes = clock.window(windows[0])
    if not is_window and len(windows) == 1 and clock.length(length) == closes - opens:
        windows = [Window(windows[0].start, windows[0].start)]
    return break_of(WrittenBreak(length, windows), clock)


def _moment(sheet: Sheet, keys: dict[str, str], cells: dict[str, str], role: str, side: str) -> Moment | None:
    moment = parse_end(cells[role], side) if role in cells else None
    if moment is None or not moment.bare:
        return moment and moment._replace(date=None)  # the shift tells the day
    if sheet.unit(keys[role]) == "hhmm" and (minutes := clock_without_colon(moment.bare)) is not None:
        return Moment(minutes)
    scale = sheet.minutes_per_unit(keys[role])
    return Moment(sheet.number_reader([moment.bare])(moment.bare) * scale) if scale else moment
