"""One route as the page's script is told it. page/steps.js reads it back."""

import math
from collections.abc import Iterator

from spr.front.amounts import bare_amount
from spr.front.itinerary import closing_time, itinerary, tightest_stop, time_split
from spr.front.roads import letters_of
from spr.front.roster import stop_title
from spr.front.route_sheet import RouteSheet
from spr.front.wording import Wording
from spr.model.instance import Instance
from spr.model.schedule import Schedule
from spr.model.trips import loads_aboard
from spr.model.units import number

_UNKNOWN = "!"  # in place of a number: a window has no end, or a leg has no road


def route_data(
    driven: Schedule, own_figures: list[float], sheet: RouteSheet, words: Wording
) -> dict[str, object]:
    """A route's steps and its figures.

    Parameters
    ----------
    driven
        The route's schedule.
    own_figures
        Its values in the columns of `Wording.own_figures`.
    sheet, words
        The front's route sheet and wording.
    """
    instance = sheet.instance
    numbers = _step_numbers(driven, sheet)
    route: dict[str, object] = {
        "driver": driven.vehicle,
        # As letters, the steps of a large front take half the room.
        "packed": "".join([letters_of(int(each)) if math.isfinite(each) else _UNKNOWN for each in numbers]),
        "distance": words.distance(driven.distance),
        "duration": words.duration(driven.duration),
        "split": list(map(words.duration, time_split(instance, driven).values())),
        "load": _on_board(driven, instance) if sheet.shows_on_board else number(driven.load),
        "own": list(map(bare_amount, own_figures)),
    }
    if instance.time_windows is not None and (tightest := tightest_stop(instance, driven)):
        # The name is left to the page, which has it already: a long one would be repeated for each route.
        verdict = words.tightest(tightest).removeprefix(stop_title(instance, tightest.customer))
        route["tightest"] = [tightest.customer, verdict]
    return route


def _step_numbers(driven: Schedule, sheet: RouteSheet) -> Iterator[float]:
    """The time of setting out, then for each later step: its node, driving, waiting, setup, service and slack.

    Times are in the sheet's ticks. In place of a node, a break has -1 for the vehicle's first, -2 for its second.
    """

    def ticks(time: float) -> float:
        return round(time * sheet.ticks_per_unit) if math.isfinite(time) else math.nan

    since = ticks(driven.departure)
    yield since
    for step in itinerary(sheet.instance, driven):
        if step.activity == "start":
            continue
        arrival = ticks(step.arrival)
        start = ticks(step.start)
        at_work = ticks(step.start + step.setup) if step.setup else start
        departure = ticks(step.departure)
        yield -1 - (step.rest or 0) if step.node is None else step.node
        yield from (arrival - since, start - arrival, at_work - start, departure - at_work)
        yield ticks(closing_time(sheet.instance, step)) - arrival
        since = departure


def _on_board(driven: Schedule, instance: Instance) -> str:
    """Such as "up to 640 of 800 kg, 3 of 4 pallets; picks up 20 kg"."""
    units = instance.quantities or [""]
    capacities = instance.driver(driven.vehicle).capacities
    most = loads_aboard(instance, driven.route).max(axis=0)
    fullest = []
    for load, capacity, unit in zip(most, capacities, units, strict=True):
        limit = f" of {number(capacity)}" if math.isfinite(capacity) else ""
        fullest.append(f"{number(load)}{limit} {unit}".strip())
    if instance.pickups is None:
        varies = instance.shipments or driven.stops < len(driven.route)
        return f"up to {', '.join(fullest)}" if varies else ", ".join(fullest)
    picked_up = instance.picked_up[list(driven.route)].sum(axis=0)
    pickups = [f"{number(load)} {unit}".strip() for load, unit in zip(picked_up, units, strict=True) if load]
    return f"up to {', '.join(fullest)}; picks up {', '.join(pickups) or 'nothing'}"
