"""A plan as lines of text."""

import math

from spr.front.cells import cell_text, csv_line
from spr.front.front import Front
from spr.front.objectives import Objectives
from spr.front.roster import driven_routes, schedules
from spr.front.route_sheet import RouteSheet
from spr.model.plan import Plan, Route


def route_csv(front: Front, plan: Plan) -> str:
    """The plan's route sheets as CSV.

    Parameters
    ----------
    front
        The front.
    plan
        One of the front's plans.
    """
    sheet = RouteSheet(front.instance, with_faults=not plan.feasible)
    rows = [row for page in sheet.pages(plan, front.left_out(plan)) for row in page]
    lines = [csv_line(sheet.header), *map(csv_line, rows)]
    # Without the byte-order mark, Excel reads UTF-8 as its own code page.
    return "\ufeff" + "".join(f"{line}\r\n" for line in lines)


def solution(front: Front, plan: Plan) -> str:
    """The plan in CVRPLIB's format, as PyVRP extends it: depots are numbered first, and route k is vehicle k's.

    Parameters
    ----------
    front
        The front.
    plan
        One of the front's plans.
    """
    instance = front.instance

    depots = {node: place for place, node in enumerate(instance.depots)}

    def listed(title: str, visits: Route) -> str:
        return " ".join([title, *(str(depots.get(node, node + instance.further_depots)) for node in visits)])

    routes = driven_routes(plan)
    size = len(instance.fleet) if instance.fleet else max(len(routes), 1)
    routes += [((), vehicle) for vehicle in set(range(size)).difference(plan.vehicles)]
    routes.sort(key=lambda pair: pair[1])
    lines = [listed(f"Route #{vehicle + 1}:", route) for route, vehicle in routes]
    objectives = Objectives.of(front.settings)
    if objectives.own_cost:
        distance = math.fsum(driven.distance for driven in schedules(instance, plan))
        lines.append(f"Cost {plan.cost:.12g}")
        lines.append(f"Objective {' '.join(objectives.cost.split())}")
        lines.append(f"Distance {cell_text(round(distance, 6))}")
    elif math.isfinite(plan.cost):
        lines.append(f"Cost {cell_text(round(plan.cost, 6))}")
    if plan.unserved:
        lines.append(listed("Unserved:", plan.unserved))
    if plan.faults:
        lines.append(f"Faults {len(plan.faults)}")
    return "".join(f"{line}\n" for line in lines)
