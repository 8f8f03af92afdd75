"""One route as the page's script is told it. page/steps.js reads it back."""

import math
from itertools import chain

import numpy as np

from spr.front.amounts import bare_amount
from spr.front.itinerary import closing_time, itinerary, tightest_stop, time_split
from spr.front.roads import letters_of
from spr.front.roster import stop_title
from spr.front.route_sheet import RouteSheet
from spr.front.wording import Wording
from spr.model.instance import Instance
from spr.model.metrics import Floats
from spr.model.schedule import Schedule
from spr.model.trips import loads_aboard
from spr.model.units import number

_UNKNOWN = "!"  # in place of a number: a window has no end, or a leg has no road
_LARGEST = 2**52  # that JavaScript can unpack exactly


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
    route: dict[str, object] = {
        "driver": driven.vehicle,
        "packed": _packed(_step_numbers(driven, sheet)),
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


def _step_numbers(driven: Schedule, sheet: RouteSheet) -> Floats:
    """The time of setting out, then for each later step: its node, driving, waiting, setup, service and slack.

    Times are in the sheet's ticks. In place of a node, a break has -1 for the vehicle's first, -2 for its second.
    """

    instance = sheet.instance
    steps = [step for step in itinerary(instance, driven) if step.activity != "start"]
    nodes = [-1 - (step.rest or 0) if step.node is None else step.node for step in steps]
    times = [(step.arrival, step.start, step.start + step.setup, step.departure) for step in steps]
    closes = [math.inf] * len(steps)
    if instance.time_windows is not None:
        closes = [closing_time(instance, step) for step in steps]
    ticks = np.rint(np.array([driven.departure, *chain.from_iterable(times)]) * sheet.ticks_per_unit)
    with np.errstate(invalid="ignore"):  # after a leg without a road, times are infinite
        spans = np.diff(ticks).reshape(-1, 4)
        slacks = np.rint(np.array(closes) * sheet.ticks_per_unit) - ticks[1::4]
    return np.append(ticks[0], np.column_stack([nodes, spans, slacks]))


def _packed(numbers: Floats) -> str:
    """As letters, the steps of a large front take half the room."""
    is_known = np.abs(numbers) < _LARGEST
    letters = list(map(letters_of, np.where(is_known, numbers, 0).astype(np.int64).tolist()))
    for place in np.flatnonzero(~is_known).tolist():
        letters[place] = _UNKNOWN
    return "".join(letters)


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
