"""What the page's script is told. Figures are worded here, so that the page and the terminal agree."""

from itertools import pairwise

from spr.front import choice
from spr.front.amounts import bare_amount
from spr.front.front import Front
from spr.front.instance_record import plain
from spr.front.route_sheet import RouteSheet, cell_text, csv_line
from spr.front.wording import Wording, extra_cost, in_percent
from spr.model.instance import Instance
from spr.model.plan import Plan, Route
from spr.model.schedule import schedule
from spr.model.units import number
from spr.report.drawing import PALETTE, map_points, useful_plans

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
    sheet = RouteSheet(instance)
    # Plans share most of their routes, so each is stored once.
    places = {route: k for k, route in enumerate(dict.fromkeys(r for plan in front for r in plan.routes))}
    own_figures: dict[Route, list[float]] = {}
    for plan in front:
        columns = words.own_figures(plan).values()
        own_figures |= {route: [values[k] for values in columns] for k, route in enumerate(plan.routes)}
    plans = [
        _plan(plan, front[0], words)
        | {"routes": [places[route] for route in plan.routes], "sentence": words.trade(plan, front[0])}
        for plan in front
    ]
    return {
        "plans": plans,
        "routes": [_route(route, own_figures[route], sheet, words) for route in places],
        "today": front.start and _plan(front.start, front[0], words),
        "beatToday": choice.beating(front, front.start) if front.start else [],
        "suggested": choice.suggested(front),
        "useful": useful_plans(front),
        "name": instance.name,
        "names": instance.names,
        "points": None if instance.coordinates is None else _points(instance),
        "openRoutes": instance.open_routes,
        "palette": PALETTE,
        "extraUnit": "%" if in_percent(front[0]) else "",
        "balanceName": words.titled(words.balance_name),
        "balanceInMinutes": words.balance_unit == "min",
        "axes": [
            f"Extra {words.cost_name}",
            words.titled(words.balance_name, words.balance_unit.replace("min", "")),
        ],
        "sheet": _sheet(sheet),
    }


def _plan(plan: Plan, cheapest: Plan, words: Wording) -> dict[str, object]:
    extra = 100 * extra_cost(plan, cheapest) if in_percent(cheapest) else plan.cost - cheapest.cost
    return {
        "extra": plain(extra),
        "balance": plain(plan.balance),
        "workloads": plain([float(f"{workload:.6g}") for workload in plan.workloads]),
        "hasDetour": plan.detour > 0,
        "text": {
            "cost": words.cost(plan.cost),
            "extra": words.extra(plan, cheapest) if extra else "none",
            "balance": words.balance(plan.balance),
            "most": words.workload(max(plan.workloads)),
            "least": words.workload(min(plan.workloads)),
            "routes": str(len(plan.routes)),
            "detour": words.cost(plan.detour) if plan.detour else "none",
        },
    }


def _route(route: Route, own_figures: list[float], sheet: RouteSheet, words: Wording) -> dict[str, object]:
    driven, scale = schedule(sheet.instance, route), sheet.ticks_per_unit
    ticks = [round(time * scale) for visit in sheet.visits(driven) for time in visit[1:] if time is not None]
    return {
        "stops": route,
        # Each time as the step from the one before, which halves the size of a large page.
        "steps": [later - earlier for earlier, later in pairwise([0, *ticks])],
        "distance": words.distance(driven.distance),
        "duration": words.duration(driven.duration),
        "load": number(driven.load),
        "own": list(map(bare_amount, own_figures)),
    }


def _points(instance: Instance) -> list[list[int]]:
    points, stretch = map_points(instance)
    points = (points - points.min(axis=0)) * (1, stretch)
    return (points / (points.max() or 1) * MAP_GRID).round().astype(int).tolist()


def _sheet(sheet: RouteSheet) -> dict[str, object]:
    nodes = range(sheet.instance.n_customers + 1)
    details = [sheet.details(node) for node in nodes]
    return {
        "detailTitles": sheet.header[-len(details[0]) :],
        "details": [list(map(cell_text, cells)) for cells in details],
        "demands": sheet.instance.demands.tolist(),
        "ticksPerUnit": sheet.ticks_per_unit,
        "csvHeader": csv_line(sheet.header),
        "csvParts": [[csv_line(sheet.identity(node)), csv_line(details[node])] for node in nodes],
    }
