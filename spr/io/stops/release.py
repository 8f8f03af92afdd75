"""When each stop's goods are ready. The column is read as the start of a window is."""

from typing import NamedTuple

import numpy as np

from spr.io.cells.moments import DAY
from spr.io.columns.roles import viewed_as
from spr.io.columns.sheet import Sheet
from spr.io.stops.windows import Windows, read_windows
from spr.io.text import quoted
from spr.model.metrics import Floats


class Releases(NamedTuple):
    """The rows' release times.

    Parameters
    ----------
    minutes
        From the first midnight, and 0 for a blank. None if no row has one.
    are_undated
        Whether they are times of day, which start again at midnight.
    """

    minutes: Floats | None = None
    are_undated: bool = False


def read_release_times(sheet: Sheet, windows: Windows) -> Releases:
    """Read the release times. Faults and warnings go to the sheet.

    Parameters
    ----------
    sheet
        The stop list, with its roles given.
    windows
        Its windows. Their dates tell the day to plan, and their doubts take those about the release times.
    """
    if "release" not in sheet.roles:
        return Releases()
    view = viewed_as(sheet, {"earliest": "release"})
    own = read_windows(view, None, may_be_one_night=False, calendar=windows.calendar)
    if own.minutes is None:
        return Releases()
    minutes = own.minutes[:, 0]
    doubts = windows.doubts
    if own.calendar and own.calendar.has_several_days and not windows.calendar:
        minutes = np.maximum(minutes - minutes.max() // DAY * DAY, 0.0)
        sheet.warnings.append(
            f"{sheet.source}: the times under {quoted(sheet.title('release'))} lie on several days, and the last "
            "is taken as the day to plan. If it is not, give the depot's hours with their date."
        )
    windows.has_clock_times |= own.has_clock_times
    doubts.error_in_minutes = doubts.error_in_minutes or own.doubts.error_in_minutes
    doubts.warning_in_plain_numbers = doubts.warning_in_plain_numbers or own.doubts.warning_in_plain_numbers
    if own.doubts.plain_windows is not None:
        doubts.plain_release_times = own.doubts.plain_windows[:, 0]
    return Releases(minutes, are_undated=not own.calendar and not own.are_counted)
