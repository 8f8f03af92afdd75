"""What a front's figures rest on, in a line for each topic."""

import math

from spr.front.amounts import counted
from spr.front.objectives import shown_name
from spr.front.wording import Wording
from spr.model.instance import Instance
from spr.model.metrics import Euclidean, GreatCircle
from spr.model.units import clock
from spr.model.windows import ANY_TIME, Window

_ROUNDINGS = {
    "none": "exact (not rounded)",
    "nearest": "rounded to the nearest whole number",
    "truncate1": "cut off at one decimal",
    "up": "rounded up",
    "down": "rounded down",
}


def setup_topics(words: Wording) -> dict[str, str]:
    """The text of each topic that applies.

    Parameters
    ----------
    words
        The front's wording.
    """
    instance, objectives = words.instance, words.objectives
    rules = [shown_name(name, "rule") for name in (objectives.rule, objectives.excess) if name]
    topics = {
        "Fleet": _fleet(instance),
        "Stops": _stops(instance),
        "Day": _day(words),
        "Times": _times(words),
        "Distances": _distances(instance),
        "Detours": "allowed" if instance.detours else "forbidden",
        "Cost": _cost(words),
        "Balance": _balance(words),
        "Own rules": ", ".join(rules),
    }
    return {topic: text for topic, text in topics.items() if text}


def _fleet(instance: Instance) -> str:
    if instance.is_plain or not (instance.fleet or instance.idle_counts):
        return ""
    idle = (
        "idle ones count in the balance" if instance.idle_counts else "only those in use count in the balance"
    )
    return f"{counted(instance.n_vehicles or 0, 'vehicle')}; {idle}"


def _stops(instance: Instance) -> str:
    facts = []
    if instance.serve_most:
        facts.append("as many as fit" + ("" if instance.priorities is None else ", by priority"))
    if instance.prizes is not None:
        facts.append(f"{sum(map(math.isfinite, instance.prizes)):,} may be left out at their prize")
    if instance.backhauls and instance.pickups is not None:
        facts.append("all deliveries before any pickup")
    return "; ".join(facts)


def _day(words: Wording) -> str:
    instance = words.instance
    facts = []
    breaks = {driver.breaks for driver in instance.drivers}
    if len(breaks) > 1:
        facts.append("breaks of each vehicle's own")
    else:
        for rest in breaks.pop():
            windows = [window for window in rest.windows if window not in ANY_TIME]
            starting = " or ".join(_when(window, instance.time_unit) for window in windows)
            facts.append(
                f"a break of {words.duration(rest.length)}" + (starting and f", starting {starting}")
            )
    if any(driver.max_reloads for driver in instance.drivers):
        facts.append("reloads allowed")
    if instance.shipments:
        facts.append(counted(len(instance.shipments), "shipment"))
    return "; ".join(facts)


def _when(window: Window, unit: str) -> str:
    opens, closes = (clock(time, unit) for time in window)
    return f"{opens}-{closes}" if math.isfinite(window[1]) else f"{opens} or later"


def _times(words: Wording) -> str:
    instance = words.instance
    facts = []
    if instance.start_time is not None:
        is_later = any(driver.opens > instance.start_time for driver in instance.drivers)
        exception = ", or when their shift or their depot's hours start" if is_later else ""
        facts.append(f"routes set out at {clock(instance.start_time, instance.time_unit)}{exception}")
    if instance.margin and instance.time_windows is not None:
        facts.append(f"a margin of {words.duration(instance.margin)} before each window closes")
    return "; ".join(facts)


def _distances(instance: Instance) -> str:
    metric = instance.distances
    if isinstance(metric, Euclidean):
        text = f"straight lines, {_ROUNDINGS[metric.rounding]}"
    else:
        text = "great circles, in km" if isinstance(metric, GreatCircle) else "from a matrix"
    if own := sum(driver.distances is not metric for driver in instance.drivers):
        text += f"; {counted(own, 'vehicle')} on a matrix of their own"
    if all(driver.end is None for driver in instance.drivers):
        text += "; no return to the depot"
    return text


def _cost(words: Wording) -> str:
    instance, objectives = words.instance, words.objectives
    base = shown_name(objectives.cost, "cost") if objectives.own_cost else words.distance_name
    if instance.cost_is_distance:
        return f"the total {base} of the routes" if objectives.own_cost else ""
    parts = []
    if any(driver.fixed_cost for driver in instance.drivers):
        parts.append("the fixed costs of the vehicles in use")
    rates = {driver.cost_per_distance for driver in instance.drivers}
    if rates != {0}:
        parts.append(base if rates == {1} else f"{base} at each vehicle's rate")
    if any(driver.cost_per_time for driver in instance.drivers):
        parts.append("duration at each vehicle's rate")
    if any(driver.cost_per_driving_time for driver in instance.drivers):
        parts.append("driving time at each vehicle's rate")
    if any(driver.cost_per_service_time for driver in instance.drivers):
        parts.append("service time at each vehicle's rate")
    if any(driver.costs is not None for driver in instance.drivers):
        parts.append("the legs' costs from a matrix")
    if instance.prizes is not None:
        parts.append("the prizes of the stops left out")
    return ", plus ".join(parts) or "none, since every rate is 0"


def _balance(words: Wording) -> str:
    if words.has_shares:
        return f"{words.measure}, which is (carried + {words.workload_phrase}) / share"
    if words.objectives.balance == "range" and not words.objectives.own_workload:
        return f"{words.measure}, by {words.workload_phrase}"
    return words.measure
