"""A route as its driver lives it: step by step, and what its time goes on."""

import math
from typing import Literal, NamedTuple

from spr.model.instance import Instance
from spr.model.schedule import Schedule
from spr.model.trips import is_reload
from spr.model.windows import lateness

Activity = Literal["start", "stop", "pickup", "delivery", "reload", "break", "end"]

# Android and iOS both open this in a map application, or else in the browser.
_NAVIGATION = "https://www.google.com/maps/dir/?api=1&destination={:.6f}%2C{:.6f}"


class Step(NamedTuple):
    """A row of a route sheet. The vehicle drives until `arrival`, waits until `start`, and is busy until `departure`.

    Parameters
    ----------
    activity
        What is done. "pickup" and "delivery" are the ends of a shipment; any other customer is a "stop".
    node
        Where. None for a break, which may be taken on the way.
    order
        How many visits the route has made with this one: 0 at its start. A break has that of the visit before it.
    arrival, start, departure
        All three are equal at the route's start, and at its end.
    setup
        The part of the time from `start` that goes on setup.
    rest
        A break's place among its vehicle's breaks.
    """

    activity: Activity
    node: int | None
    order: int
    arrival: float
    start: float
    departure: float
    setup: float = 0.0
    rest: int | None = None

    @property
    def is_customer(self) -> bool:
        """Whether it serves a stop."""
        return self.activity in ("stop", "pickup", "delivery")


def itinerary(instance: Instance, driven: Schedule) -> list[Step]:
    """A route's steps in the order of time, from its vehicle's start to its end, where it has them.

    Parameters
    ----------
    instance
        The instance.
    driven
        The route's schedule.
    """
    driver = instance.driver(driven.vehicle)
    steps = []
    if driver.start is not None:
        steps.append(Step("start", driver.start, 0, driven.departure, driven.departure, driven.departure))
    visits = zip(driven.route, driven.arrivals, driven.starts, driven.ends, driven.setups, strict=False)
    for leg, (node, arrival, start, departure, setup) in enumerate(visits):
        steps += _breaks_on(driven, leg)
        steps.append(Step(_activity(instance, node), node, leg + 1, arrival, start, departure, setup))
    steps += _breaks_on(driven, len(driven.route))
    if driver.end is not None:
        end = driven.arrivals[-1]
        steps.append(Step("end", driver.end, len(driven.route) + 1, end, end, end))
    return steps


def _breaks_on(driven: Schedule, leg: int) -> list[Step]:
    return [
        Step("break", None, leg, taken.arrival, taken.start, taken.end, rest=taken.number)
        for taken in driven.breaks
        if taken.leg == leg
    ]


def _activity(instance: Instance, node: int) -> Activity:
    if is_reload(instance, node):
        return "reload"
    if node not in instance.shipment_of:
        return "stop"
    pickup, _ = instance.shipment_of[node]
    return "pickup" if node == pickup else "delivery"


def time_split(instance: Instance, driven: Schedule) -> dict[str, float]:
    """The parts of a route's duration, by the titles of `split_titles`. Service includes setup and loading.

    Parameters
    ----------
    instance
        The instance.
    driven
        The route's schedule.
    """
    parts = (driven.driving, driven.service, driven.waiting, driven.resting)
    return dict(zip(split_titles(instance), parts, strict=False))


def split_titles(instance: Instance) -> list[str]:
    """Driving, Service and Waiting; and Breaks, if any vehicle has one.

    Parameters
    ----------
    instance
        The instance.
    """
    titles = ["Driving", "Service", "Waiting"]
    return [*titles, "Breaks"] if any(driver.breaks for driver in instance.drivers) else titles


def closing_time(instance: Instance, step: Step) -> float:
    """The true end of the window in which a stop is served, or of its last if it is late. Else infinity.

    Parameters
    ----------
    instance
        The instance.
    step
        Any step.
    """
    if step.node is None or not step.is_customer or instance.time_windows is None:
        return math.inf
    windows = instance.windows_of(step.node)
    for kept, (_, closes) in zip(instance.windows_kept[step.node], windows, strict=True):
        if not lateness((kept,), step.start):
            return closes
    return windows[-1][1]


class Tightest(NamedTuple):
    """The stop of a route that a delay would miss first.

    Parameters
    ----------
    customer
        Its number.
    slack
        How long before its window closes the vehicle arrives. Below 0 if it is late.
    """

    customer: int
    slack: float


def tightest_stop(instance: Instance, driven: Schedule) -> Tightest | None:
    """The stop that is reached nearest to the end of its window. None if no window of the route ends.

    Parameters
    ----------
    instance
        The instance.
    driven
        The route's schedule.
    """
    stops = [
        Tightest(step.node, closing_time(instance, step) - step.arrival)
        for step in itinerary(instance, driven)
        if step.node is not None
    ]
    return min((stop for stop in stops if math.isfinite(stop.slack)), key=lambda s: s.slack, default=None)


def navigation_link(instance: Instance, node: int) -> str | None:
    """An address that opens a phone's navigation to a node. It holds the coordinates, and none of the user's text.

    Parameters
    ----------
    instance
        The instance. Unless its coordinates are geographic, there is no link.
    node
        Any node.
    """
    if instance.coordinates is None or not instance.geographic:
        return None
    return _NAVIGATION.format(*instance.coordinates[node].tolist())
