"""What the terminal shows of a front."""

import re
import sys
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager

from spr.front import choice
from spr.front.amounts import bare_amount, counted
from spr.front.front import Front
from spr.front.roster import roster, schedules, stop_title
from spr.front.setup_topics import setup_topics
from spr.front.wording import Wording, in_percent
from spr.model.errors import FAULTS_SHOWN
from spr.model.instance import Instance
from spr.model.plan import Plan

EXTRA_COSTS = (0.01, 0.02, 0.05, 0.10)
VEHICLES_SHOWN = 20

_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f]")


def say(line: str = "") -> None:
    """Print one line as typed. A name can neither steer the terminal nor fail its encoding.

    Parameters
    ----------
    line
        The text.
    """
    encoding = sys.stdout.encoding or "utf-8"
    print(_visible(line).encode(encoding, "backslashreplace").decode(encoding))


def warn(message: str) -> None:
    """Print a warning on standard error.

    Parameters
    ----------
    message
        The warning, of one line or more.
    """
    for line in f"Warning: {message}".split("\n"):
        print(_visible(line), file=sys.stderr)


def _visible(line: str) -> str:
    return _CONTROLS.sub(lambda found: repr(found[0])[1:-1], line)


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


def say_setup(words: Wording) -> None:
    """Print the instance's size, and what the figures rest on.

    Parameters
    ----------
    words
        The front's wording.
    """
    say(f"{words.instance.name or 'Instance'}: {counted(words.instance.n_customers, 'customer')}")
    for topic, text in setup_topics(words).items():
        say(f"{topic + ':':<11}{text}")
    say()


def print_summary(front: Front) -> None:
    """Print the plans worth naming, the suggestion, and how today's plan compares.

    Parameters
    ----------
    front
        The front.
    """
    words, suggested = Wording(front.instance, front.settings), choice.suggested(front)
    say_setup(words)
    _say_table(_trade_off(front, suggested, words))
    say()
    say(f"Suggested: plan {suggested + 1} of {len(front)}. {choice.answer(front, words)}")
    if front.start:
        standing = choice.standing(front, front.start, serve_most=front.instance.serve_most)
        say(f"Today's plan: {words.figures(front.start)}. {standing}")
        if front.start.faults:
            say("It is infeasible:")
            say_faults(front.start.faults)
    say_vehicles(front[suggested], words, f"The vehicles in plan {suggested + 1}:")
    say_left_out(front.left_out(), front.instance)


def say_vehicles(plan: Plan, words: Wording, heading: str = "") -> None:
    """Print a row for each vehicle of a fleet that has a route or counts in the balance.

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
    if not instance.fleet or not duties:
        return
    own_figures = words.own_figures(plan)
    driven_routes = schedules(instance, plan)
    titles = ["Stops", words.titled(words.distance_name), "Duration", *own_figures]
    rows = [["Vehicle", *titles, "Share", "Carried", "Fair workload"]]
    for duty in duties[:VEHICLES_SHOWN]:
        if duty.place is None:
            cells = ["idle", *[""] * (len(titles) - 1)]
        else:
            driven = driven_routes[duty.place]
            cells = [str(driven.stops), words.distance(driven.distance), words.duration(driven.duration)]
            cells += [bare_amount(values[duty.place]) for values in own_figures.values()]
        shares = [f"{duty.driver.share:g}", words.workload(duty.driver.carried), words.workload(duty.fair)]
        rows.append([duty.title, *cells, *shares])
    say()
    if heading:
        say(heading)
    _say_table(rows if words.has_shares else [row[: 1 + len(titles)] for row in rows])
    if len(duties) > VEHICLES_SHOWN:
        say(f"... and {len(duties) - VEHICLES_SHOWN} more")
    say()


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


def _trade_off(front: Front, suggested: int, words: Wording) -> list[list[str]]:
    """One row for each plan worth naming, with all that it is named for."""
    labels: dict[int, list[str]] = {0: ["cheapest"]}
    prices: dict[int, list[str]] = {}
    if in_percent(front[0]):
        for share in EXTRA_COSTS:
            prices.setdefault(choice.within_cost(front, share), []).append(f"{100 * share:g}")
    for place, shares in prices.items():
        labels.setdefault(place, []).append(f"within {'/'.join(shares)}%")
    labels.setdefault(len(front) - 1, []).append(words.far_end)
    labels.setdefault(suggested, []).append("suggested")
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


def _say_table(rows: list[list[str]]) -> None:
    # Plain columns, with the labels last: a narrow terminal then wraps words, and never cuts a figure.
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for label, *cells in rows:
        say("  ".join([*map(str.rjust, cells, widths[1:]), label]).rstrip())
