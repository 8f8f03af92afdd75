"""What the page's script is told. Figures are worded here, so that the page and the terminal agree."""

import math
from itertools import pairwise

from spr.front import choice
from spr.front.amounts import bare_amount
from spr.front.cells import cell_text, csv_line
from spr.front.front import Front
from spr.front.json_values import plain
from spr.front.roster import Duty, distinct_routes, roster
from spr.front.route_sheet import CAUSE_TITLE, RouteSheet
from spr.front.wording import Wording, extra_cost, in_percent
from spr.model.driver import Driver
from spr.model.instance import Instance
from spr.model.plan import Plan, Route
from spr.model.schedule import Schedule, schedule
from spr.model.trips import loads_aboard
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
        "routes": [_route(schedule(instance, *pair), own, sheet, words) for pair, own in own_figures.items()],
        "drivers": [_driver(driver, words) for driver in instance.drivers],
        "hasShares": words.has_shares,
        "causes": {customer: [cause, csv_line([cause])] for customer, cause in causes.items()},
        "customers": instance.n_customers,
        "depots": len(instance.depots),
        "today": front.start and _plan(front.start, front[0], words),
        "beatToday": choice.beating(front, front.start) if front.start else [],
        "suggested": choice.suggested(front),
        "useful": useful_plans(front),
        "name": instance.name,
        "names": instance.names,
        "points": None if instance.coordinates is None else _points(instance),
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
        "fairWhenIdle": plain(driver.fair(0.0)),
        "share": f"{driver.share:g}",
        "carried": words.workload(driver.carried) if driver.carried else "none",
    }


def _route(
    driven: Schedule, own_figures: list[float], sheet: RouteSheet, words: Wording
) -> dict[str, object]:
    scale = sheet.ticks_per_unit
    ticks = [round(time * scale) for visit in sheet.visits(driven) for time in visit[1:] if time is not None]
    return {
        "stops": driven.route,
        "driver": driven.vehicle,
        # Each time as the step from the one before, which halves the size of a large page.
        "steps": [later - earlier for earlier, later in pairwise([0, *ticks])],
        "distance": words.distance(driven.distance),
        "duration": words.duration(driven.duration),
        "load": _on_board(driven, sheet.instance) if sheet.shows_on_board else number(driven.load),
        "own": list(map(bare_amount, own_figures)),
    }


def _on_board(driven: Schedule, instance: Instance) -> str:
    """Such as "up to 640 of 800 kg, 3 of 4 pallets; picks up 20 kg"."""
    units = instance.quantities or [""]
    loads = loads_aboard(instance, driven.route)
    fullest = []
    for load, capacity, unit in zip(
        loads.max(axis=0), instance.driver(driven.vehicle).capacities, units, strict=True
    ):
        limit = f" of {number(capacity)}" if math.isfinite(capacity) else ""
        fullest.append(f"{number(load)}{limit} {unit}".strip())
    if instance.pickups is None:
        return ", ".join(fullest)
    pickups = [f"{number(load)} {unit}".strip() for load, unit in zip(loads[-1], units, strict=True) if load]
    return f"up to {', '.join(fullest)}; picks up {', '.join(pickups) or 'nothing'}"


def _points(instance: Instance) -> list[list[int]]:
    points, stretch = map_points(instance)
    points = (points - points.min(axis=0)) * (1, stretch)
    return (points / (points.max() or 1) * MAP_GRID).round().astype(int).tolist()


def _sheet(sheet: RouteSheet) -> dict[str, object]:
    nodes = range(len(sheet.instance.demands))
    details = [sheet.details(node) for node in nodes]
    return {
        "loadTitles": sheet.load_titles,
        "detailTitles": sheet.detail_titles,
        "causeTitle": CAUSE_TITLE if sheet.has_causes else None,
        "details": [list(map(cell_text, cells)) for cells in details],
        "showsOnBoard": sheet.shows_on_board,
        "demands": sheet.instance.delivered.T.tolist(),
        "pickups": sheet.instance.picked_up.T.tolist() if sheet.shows_on_board else None,
        "csvNames": [csv_line([driver.name]) for driver in sheet.instance.drivers],
        "ticksPerUnit": sheet.ticks_per_unit,
        "csvHeader": csv_line(sheet.header),
        "csvParts": [[csv_line(sheet.identity(node)), csv_line(details[node])] for node in nodes],
    }
