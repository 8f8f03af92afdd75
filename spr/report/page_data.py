"""What the page's script is told. Figures are worded here, so that the page and the terminal agree."""

from spr.front import choice
from spr.front.cells import csv_line
from spr.front.fault_marks import fault_marks
from spr.front.front import Front
from spr.front.json_values import plain
from spr.front.known_schedules import known_schedule
from spr.front.roads import legs_of
from spr.front.roster import Duty, distinct_routes, roster, route_label
from spr.front.route_sheet import RouteSheet
from spr.front.wording import Wording, extra_cost, in_percent
from spr.model.driver import Driver
from spr.model.instance import Instance
from spr.model.plan import Plan, Route
from spr.report.drawing import PALETTE, map_points, useful_plans
from spr.report.route_data import route_data
from spr.report.sheet_data import csv_data, sheet_data

MAP_GRID = 1e6  # fine enough for any zoom, and keeps the numbers short


def page_data(front: Front) -> dict[str, object]:
    """The page's data, in JSON's terms.

    Parameters
    ----------
    front
        The front.
    """
    instance = front.instance
    words = Wording(instance, front.settings)
    sheet = RouteSheet(instance, with_faults=not front[0].feasible)
    # Plans share most of their routes, so each is stored once.
    own_figures: dict[tuple[Route, int], list[float]] = {}
    for plan in front:
        columns = words.own_figures(plan).values()
        for k, pair in enumerate(distinct_routes(instance, plan)):
            own_figures[pair] = [values[k] for values in columns]
    places = {pair: place for place, pair in enumerate(own_figures)}
    plans = [
        _plan(plan, front[0], words)
        | {
            "routes": [places[pair] for pair in distinct_routes(instance, plan)],
            "leftOut": plan.unserved,
            "sentence": words.trade(plan, front[0]),
        }
        for plan in front
    ]
    causes = {customer: cause for plan in front for customer, cause in front.left_out(plan).items()}
    return {
        "plans": plans,
        "routes": [
            route_data(known_schedule(instance, *pair), own, sheet, words)
            for pair, own in own_figures.items()
        ],
        "drivers": [_driver(driver, words) for driver in instance.drivers],
        "hasShares": words.has_shares,
        "causes": causes,
        "faultMarks": _fault_marks(front),
        "labels": _labels(front),
        "customers": instance.n_customers,
        "depots": len(instance.depots),
        "today": front.start and _plan(front.start, front[0], words),
        "beatToday": choice.beating(front, front.start) if front.start else [],
        "suggested": choice.suggested(front),
        "useful": useful_plans(front),
        "name": instance.name,
        "inputs": [file.name for file in front.inputs],
        "names": instance.names,
        "points": None if instance.coordinates is None else _points(instance),
        "geographic": instance.geographic,
        "roads": _roads(front),
        "palette": PALETTE,
        "extraUnit": "%" if in_percent(front[0]) else "",
        "balanceName": words.titled(words.balance_name),
        "balanceInMinutes": words.balance_unit == "min",
        "axes": [
            f"Extra {words.cost_name}",
            words.titled(words.balance_name, words.balance_unit.replace("min", "")),
        ],
        "sheet": sheet_data(sheet),
        "csv": csv_data(sheet, causes, front[0]),
    }


def _plan(plan: Plan, cheapest: Plan, words: Wording) -> dict[str, object]:
    extra = 100 * extra_cost(plan, cheapest) if in_percent(cheapest) else plan.cost - cheapest.cost
    duties = roster(words.instance, plan)
    fair = [duty.fair for duty in duties]
    figures: dict[str, object] = {
        "extra": plain(extra),
        "balance": plain(plan.balance),
        "workloads": plain([float(f"{workload:.6g}") for workload in fair]),
        "hasDetour": plan.detour > 0,
        "text": {
            "cost": words.cost(plan.cost),
            "extra": words.extra(plan, cheapest) if extra else "none",
            "balance": words.balance(plan.balance),
            "most": words.workload(max(fair, default=0.0)),
            "least": words.workload(min(fair, default=0.0)),
            "routes": str(len(plan.routes)),
            "leftOut": str(len(plan.unserved) or "none"),
            "detour": words.detour(plan.detour) if plan.detour else "none",
        },
    }
    if words.instance.fleet:
        figures["vehicles"] = [duty.driver.number for duty in duties]
    if words.has_shares:
        figures["shares"] = [_share_texts(duty, words) for duty in duties]
    return figures


def _share_texts(duty: Duty, words: Wording) -> list[str]:
    return ["idle" if duty.place is None else words.workload(duty.workload), words.workload(duty.fair)]


def _driver(driver: Driver, words: Wording) -> dict[str, object]:
    return {
        "name": driver.name,
        "start": driver.start,
        "end": driver.end,
        "breaks": [rest.name or "Break" for rest in driver.breaks],
        "fairWhenIdle": plain(driver.fair(0.0)),
        "share": f"{driver.share:g}",
        "carried": words.workload(driver.carried) if driver.carried else "none",
    }


def _fault_marks(front: Front) -> list[list[list[str]]] | None:
    """Each step's faults, as text and as a cell of CSV. Only a checked plan has any, and it stands alone."""
    if front[0].feasible:
        return None
    return [[[mark, csv_line([mark])] for mark in marks] for marks in fault_marks(front.instance, front[0])]


def _labels(front: Front) -> list[dict[str, str]] | None:
    """What a checked plan's file calls its routes, where that is more than their numbers and they have no vehicles."""
    instance, plan = front.instance, front[0]
    labels = [route_label(instance, plan, place) for place in range(len(plan.routes))]
    if instance.fleet or labels == list(range(1, len(labels) + 1)):
        return None
    return [
        {"short": str(label), "title": duty.title, "cell": csv_line([label])}
        for label, duty in zip(labels, roster(instance, plan), strict=False)
    ]


def _roads(front: Front) -> dict[str, str] | None:
    if not front.roads:
        return None
    return {f"{a},{b}": front.roads[a, b] for a, b in legs_of(front.instance, front) if (a, b) in front.roads}


def _points(instance: Instance) -> list[list[float]]:
    """(east, north) for each node: in degrees, which the page projects, or else on a grid."""
    points, _ = map_points(instance)
    if instance.geographic:
        return points.round(7).tolist()
    points = points - points.min(axis=0)
    return (points / (points.max() or 1) * MAP_GRID).round().astype(int).tolist()
