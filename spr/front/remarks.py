"""What a plan's cost and balance do not show, in a sentence each."""

from spr.front.amounts import counted
from spr.front.itinerary import tightest_stop
from spr.front.roster import roster, schedules
from spr.front.suggestion import FAIR_ENOUGH, mean_workload
from spr.front.wording import Wording
from spr.model.plan import Plan

CLOSE_CALL = 1.0  # minutes to spare


def workload_span(plan: Plan, words: Wording) -> str:
    """The least, the mean and the most of the workloads that count. Empty unless there are several.

    Parameters
    ----------
    plan
        Any plan.
    words
        The front's wording.
    """
    fair = [duty.fair for duty in roster(words.instance, plan)]
    if len(fair) < 2:
        return ""
    least, mean, most = map(words.workload, (min(fair), sum(fair) / len(fair), max(fair)))
    what = "Fair workloads" if words.has_shares else "Workloads"
    if least == most:
        return f"{what} are {most} each."
    return f"{what} run from {least} to {most}, with a mean of {mean}."


def unused_vehicles(plan: Plan, words: Wording) -> str:
    """How many vehicles have no route, and whether the balance sees that. Empty if all have one.

    Parameters
    ----------
    plan
        Any plan.
    words
        The front's wording.
    """
    instance = words.instance
    size = instance.n_vehicles or 0
    unused = size - len(set(plan.vehicles))
    if unused <= 0:
        return ""
    sentence = f"{unused:,} of {counted(size, 'vehicle')} {'stays' if unused == 1 else 'stay'} unused."
    # `max` takes another vehicle wherever that helps, and a total is no matter of sharing.
    if instance.idle_counts or instance.use_all_vehicles or words.objectives.balance in ("max", "sum"):
        return sentence
    advice = " To give each a route, solve with --use-all-vehicles." if size <= instance.n_customers else ""
    return f"{sentence} Only those in use count in the balance.{advice}"


def hidden_by_waiting(plan: Plan, words: Wording) -> str:
    """Where durations look even only because some drivers wait, the spread of their work. Otherwise empty.

    Parameters
    ----------
    plan
        Any plan.
    words
        The front's wording.
    """
    instance = words.instance
    if words.objectives.workload != "duration" or words.is_total or len(plan.routes) < 2:
        return ""
    routes = schedules(instance, plan)
    with_waiting = [instance.driver(driven.vehicle).fair(driven.duration) for driven in routes]
    without = [instance.driver(driven.vehicle).fair(driven.duration - driven.waiting) for driven in routes]
    hidden = (max(without) - min(without)) - (max(with_waiting) - min(with_waiting))
    if not hidden > FAIR_ENOUGH * mean_workload(instance, plan):
        return ""
    work = [driven.work for driven in routes]
    return (
        f"Waiting hides a difference: driving and service take from {words.duration(min(work))} "
        f"to {words.duration(max(work))}. To balance those alone, solve with --workload work."
    )


def close_calls(plan: Plan, words: Wording) -> str:
    """How many routes the least delay would make late, where no margin is set. Otherwise empty.

    Parameters
    ----------
    plan
        Any plan.
    words
        The front's wording.
    """
    instance = words.instance
    if instance.time_unit != "min" or instance.time_windows is None or instance.margin or plan.faults:
        return ""
    stops = [tightest_stop(instance, driven) for driven in schedules(instance, plan)]
    routes = sum(stop is not None and stop.slack < CLOSE_CALL for stop in stops)
    if not routes:
        return ""
    return (
        f"{counted(routes, 'route')} {'reaches' if routes == 1 else 'reach'} a stop within a minute of its closing. "
        "To leave room for traffic, solve with --margin 10min."
    )
