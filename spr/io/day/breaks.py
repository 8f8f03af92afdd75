"""Makes breaks of what is typed, and lays them on the day of each vehicle."""

import dataclasses
from collections.abc import Sequence

from spr.io.cells.breaks import EXAMPLE, WrittenBreak, parse_breaks
from spr.io.cells.moments import DAY
from spr.io.day.clock import Clock
from spr.io.draft import Draft
from spr.io.request import Notes
from spr.model.breaks import Break, checked_breaks
from spr.model.errors import SprError
from spr.model.instance import Instance
from spr.model.units import clock as clock_text
from spr.model.units import span
from spr.model.vehicle import Vehicle

_LONGEST_FIXED = 90  # minutes; longer times without a length are more likely a window for the break
_LONGEST = 6 * 60
_GIVE_A_START = "Give --start-time, or the depot its hours, or each vehicle a shift."


def break_of(written: WrittenBreak, clock: Clock, *, is_fixed: bool = False) -> Break:
    """Return a break at the times of day that are written.

    Parameters
    ----------
    written
        As typed.
    clock
        The instance's times.
    is_fixed
        Whether times without a length are surely the break's own start and end, however far apart.
    """
    windows = list(map(clock.window, written.windows))
    if written.length:
        length = clock.length(written.length)
        if clock.unit and not 1 <= length <= _LONGEST:
            raise SprError(f"it would last {span(length, clock.unit)}; write its length like 30min")
        return Break(length, windows)
    opens, closes = windows[0]
    length = closes - opens
    if windows[1:] or not length or not (is_fixed or (clock.unit and length <= _LONGEST_FIXED)):
        raise SprError(f"it has no length; write that and when it may start, as in {EXAMPLE}")
    return Break(length, (opens, opens))


def on_the_day(breaks: Sequence[Break], clock: Clock, vehicle: Vehicle | None) -> list[Break]:
    """Return the breaks with their times after midnight moved there, where a vehicle works through the night.

    Parameters
    ----------
    breaks
        At times of day.
    clock
        The instance's times.
    vehicle
        The vehicle, with its shift, or None where they are all alike.
    """
    moved = []
    for each in breaks:
        windows = []
        for opens, closes in each.windows:  # type: ignore[misc]
            later = clock.days_later((opens, closes), vehicle)
            windows.append((opens + later, closes + later))
        moved.append(dataclasses.replace(each, windows=windows))
    return moved


def usual_breaks(given: object, draft: Draft, clock: Clock) -> Sequence[Break]:
    """Return the breaks that the caller gives for all. A vehicle whose night moves them gets its own.

    Parameters
    ----------
    given
        A text or a `Break`, or a list of those.
    draft
        The stops; its fleet may change.
    clock
        The instance's times.
    """
    typed: list[Break] = []
    exact: list[Break] = []
    for each in given if isinstance(given, list | tuple) else [given]:
        if isinstance(each, Break):
            exact.append(each)
        elif isinstance(each, str):
            typed += _typed(each, clock)
        else:
            raise SprError(f'breaks must be a list such as ["{EXAMPLE}"], or one of Break, not {given!r}.')

    def breaks_of(vehicle: Vehicle | None) -> tuple[Break, ...]:
        try:
            return checked_breaks([*on_the_day(typed, clock, vehicle), *exact])
        except SprError as fault:
            raise SprError(f"--break: {fault}") from None

    usual = breaks_of(None)
    if draft.fleet:
        draft.fleet = [
            dataclasses.replace(vehicle, breaks=own)
            if vehicle.breaks is None and (own := breaks_of(vehicle)) != usual
            else vehicle
            for vehicle in draft.fleet
        ]
    return usual


def _typed(text: str, clock: Clock) -> list[Break]:
    try:
        written = parse_breaks(text)
    except SprError as fault:
        raise SprError(f"--break {fault}.") from None
    try:
        return [break_of(each, clock) for each in written]
    except SprError as fault:
        raise SprError(f"--break {text}: {str(fault).removesuffix('.')}.") from None


def check_breaks_apply(instance: Instance, draft: Draft, notes: Notes) -> None:
    """Refuse breaks where no route has a time of day. Warn of those that routes may well miss.

    Parameters
    ----------
    instance
        The instance as read.
    draft
        What its file says.
    notes
        Takes the warnings.
    """
    drivers = [driver for driver in instance.drivers if any(not rest.always for rest in driver.breaks)]
    adrift = [driver for driver in drivers if not driver.opens]
    if adrift and instance.time_unit and instance.start_time is None:
        opens = instance.window_bounds[1 : instance.n_customers + 1, 0]
        who = f"the route of {adrift[0].name}" if adrift[0].name else "a route"
        fault = (
            f"{draft.source}: nothing says when {who} sets out, so it may leave at 0:00 and miss its break."
        )
        if not opens.any() and len(adrift) == len(drivers):
            raise SprError(f"{fault}\n{_GIVE_A_START}")
        if not opens.all():
            notes.warnings.append(f"{fault} {_GIVE_A_START}")
    # One vehicle with a short shift may well need none, so a break is named only if no vehicle could take it.
    in_hours = {
        rest.windows
        for driver in drivers
        for rest in driver.breaks
        if rest.always or (driver.opens < rest.windows[-1][1] and rest.windows[0][0] < driver.closes)
    }
    times = dict.fromkeys(
        rest.windows[0][0] for each in drivers for rest in each.breaks if rest.windows not in in_hours
    )
    taken = {windows[0][0] % DAY for windows in in_hours}
    notes.warn_of(
        [
            f"The break from {clock_text(time, instance.time_unit)} lies outside the working hours, so no route "
            "takes it. Check its times."
            for time in times
            if time % DAY not in taken
        ]
    )
