"""What the terminal shows of a front."""

import sys
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager

from spr.cli.terminal import print_as_typed, print_table
from spr.front import choice
from spr.front.amounts import bare_amount, counted
from spr.front.front import Front
from spr.front.itinerary import tightest_stop, time_split
from spr.front.remarks import close_calls, hidden_by_waiting, unused_vehicles, workload_span
from spr.front.roster import Duty, roster, schedules, stop_title
from spr.front.setup_topics import setup_topics
from spr.front.suggestion import suggested, within_cost
from spr.front.wording import Wording, in_percent
from spr.model.errors import FAULTS_SHOWN
from spr.model.instance import Instance
from spr.model.plan import Plan
from spr.model.schedule import Schedule

EXTRA_COSTS = (0.01, 0.02, 0.05, 0.10)
VEHICLES_SHOWN = 20
DAY_TOPICS = ("Day", "Times")


def say(line: str = "") -> None:
    """Print one line as typed. A name can neither steer the terminal nor fail its encoding.

    Parameters
    ----------
    line
        The text.
    """
    print_as_typed(line, sys.stdout)


def warn(message: str) -> None:
    """Print a warning on standard error.

    Parameters
    ----------
    message
        The warning, of one line or more.
    """
    for line in f"Warning: {message}".split("\n"):
        print_as_typed(line, sys.stderr)


@contextmanager
def showing_warnings() -> Iterator[list[str]]:
    """Print the `UserWarning`s of a block in the command line's manner. The list has them once it has ended."""
    messages: list[str] = []
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        yield messages
    messages += [str(one.message) for one in caught if one.category is UserWarning]
    for message in messages:
        warn(message)


def say_faults(faults: Sequence[str]) -> None:
    """Print the first faults as a list, and count the others.

    Parameters
    ----------
    faults
        A sentence for each.
    """
    for fault in faults[:FAULTS_SHOWN]:
        say(f"  - {fault}")
    if len(faults) > FAULTS_SHOWN:
        say(f"  ... and {len(faults) - FAULTS_SHOWN} more")


def say_setup(words: Wording, *, with_day: bool = True) -> None:
    """Print the instance's size, and what the figures rest on.

    Parameters
    ----------
    words
        The front's wording.
    with_day
        False if the rules of the day were printed when the input was read.
    """
    say(f"{words.instance.name or 'Instance'}: {counted(words.instance.n_customers, 'customer')}")
    for topic, text in setup_topics(words).items():
        if with_day or topic not in DAY_TOPICS:
            say(f"{topic + ':':<11}{text}")
    say()


def print_summary(front: Front, *, with_day: bool = True) -> None:
    """Print the plans worth naming, the suggestion, and how today's plan compares.

    Parameters
    ----------
    front
        The front.
    with_day
        False if the rules of the day were printed when the input was read.
    """
    words = Wording(front.instance, front.settings)
    place = suggested(front)
    say_setup(words, with_day=with_day)
    print_table(_trade_off(front, place, words))
    say()
    say(f"Suggested: plan {place + 1} of {len(front)}. {choice.answer(front, words)}")
    if front.start:
        standing = choice.standing(front, front.start, serve_most=front.instance.serve_most)
        say(f"Today's plan: {words.figures(front.start)}. {standing}")
        if front.start.faults:
            say("It is infeasible:")
            say_faults(front.start.faults)
    say_vehicles(
        front[place], words, f"The {'vehicles' if front.instance.fleet else 'routes'} in plan {place + 1}:"
    )
    say_left_out(front.left_out(), front.instance)


def say_vehicles(plan: Plan, words: Wording, heading: str = "") -> None:
    """Print a row for each vehicle that has a route or counts in the balance, and what the figures hide.

    Parameters
    ----------
    plan
        Any plan.
    words
        The front's wording.
    heading
        A line to go above the table.
    """
    instance = words.instance
    duties = sorted(roster(instance, plan), key=lambda duty: duty.driver.number)
    if not duties:
        return
    driven_routes = schedules(instance, plan)
    shown = duties[:VEHICLES_SHOWN]
    say()
    if heading:
        say(heading)
    print_table(_vehicle_rows(plan, shown, driven_routes, words))
    if len(duties) > VEHICLES_SHOWN:
        say(f"... and {len(duties) - VEHICLES_SHOWN} more")
    say()
    tightest = [
        f"  {duty.title}: {words.tightest(stop)}"
        for duty in shown
        if duty.place is not None and (stop := tightest_stop(instance, driven_routes[duty.place]))
    ]
    if tightest:
        for line in ("The tightest stop of each:", *tightest, ""):
            say(line)
    for remark in (workload_span, unused_vehicles, hidden_by_waiting, close_calls):
        if sentence := remark(plan, words):
            say(sentence)


def _vehicle_rows(plan: Plan, duties: list[Duty], routes: list[Schedule], words: Wording) -> list[list[str]]:
    instance = words.instance
    columns = {
        "Stops": [str(driven.stops) for driven in routes],
        words.titled(words.distance_name): [words.distance(driven.distance) for driven in routes],
        "Duration": [words.duration(driven.duration) for driven in routes],
    }
    if any(driven.service or driven.waiting or driven.resting for driven in routes):
        for driven in routes:
            for title, time in time_split(instance, driven).items():
                columns.setdefault(title, []).append(words.duration(time))
    if words.objectives.workload in ("load", "work"):
        columns[words.titled(words.workload_name)] = list(map(words.workload, plan.workloads))
    if plan.reloads:
        columns["Reloads"] = [str(len(reloads)) for reloads in plan.reloads]
    columns |= {title: list(map(bare_amount, values)) for title, values in words.own_figures(plan).items()}

    rows = [["Vehicle" if instance.fleet else "", *columns, "Share", "Carried", "Fair workload"]]
    for duty in duties:
        if duty.place is None:
            cells = ["idle", *[""] * (len(columns) - 1)]
        else:
            cells = [column[duty.place] for column in columns.values()]
        shares = [f"{duty.driver.share:g}", words.workload(duty.driver.carried), words.workload(duty.fair)]
        rows.append([duty.title, *cells, *shares])
    return rows if words.has_shares else [row[: 1 + len(columns)] for row in rows]


def say_left_out(causes: Mapping[int, str], instance: Instance, heading: str = "Left out") -> None:
    """Print the stops that a plan leaves out, if there are any.

    Parameters
    ----------
    causes
        The likely cause, by customer.
    instance
        The instance.
    heading
        What goes before their number.
    """
    if not causes:
        return
    say(f"{heading}: {counted(len(causes), 'stop')}.")
    # Only the first few are shown, so those that had to be served go before those with a prize.
    prizes = instance.prizes
    customers = list(causes) if prizes is None else sorted(causes, key=lambda customer: -prizes[customer])
    say_faults([f"{stop_title(instance, customer)}: {causes[customer]}" for customer in customers])


def _trade_off(front: Front, suggestion: int, words: Wording) -> list[list[str]]:
    """One row for each plan worth naming, with all that it is named for."""
    labels: dict[int, list[str]] = {0: ["cheapest"]}
    prices: dict[int, list[str]] = {}
    if in_percent(front[0]):
        for share in EXTRA_COSTS:
            prices.setdefault(within_cost(front, share), []).append(f"{100 * share:g}")
    for place, shares in prices.items():
        labels.setdefault(place, []).append(f"within {'/'.join(shares)}%")
    labels.setdefault(len(front) - 1, []).append(words.far_end)
    labels.setdefault(suggestion, []).append("suggested")
    shown = [(", ".join(labels[place]), str(place + 1), front[place]) for place in sorted(labels)]
    if front.start:
        shown.append(("today" if front.start.feasible else "today (infeasible)", "", front.start))
    cost, balance = words.titled(words.cost_name), words.titled(words.balance_name)
    header = ["", "Plan", cost, "Extra", balance, "Routes", "Left out", "Detour"]
    rows = [header] + [[label, number, *_cells(plan, front[0], words)] for label, number, plan in shown]
    if not any(plan.detour for *_, plan in shown):
        rows = [row[:-1] for row in rows]
    if not front.instance.optional.any():
        column = header.index("Left out")
        rows = [row[:column] + row[column + 1 :] for row in rows]
    return rows


def _cells(plan: Plan, cheapest: Plan, words: Wording) -> list[str]:
    return [
        words.cost(plan.cost),
        "" if plan is cheapest else words.extra(plan, cheapest),
        words.balance(plan.balance),
        str(len(plan.routes)),
        str(len(plan.unserved)),
        words.detour(plan.detour) if plan.detour else "none",
    ]
