"""A plan as lines of text."""

import math

from spr.front.front import Front
from spr.front.objectives import Objectives
from spr.front.route_sheet import RouteSheet, cell_text, csv_line
from spr.model.plan import Plan
from spr.model.schedule import schedule


def route_csv(front: Front, plan: Plan) -> str:
    """The plan's route sheets as CSV.

    Parameters
    ----------
    front
        The front.
    plan
        One of the front's plans.
    """
    sheet = RouteSheet(front.instance)
    lines = [csv_line(sheet.header), *map(csv_line, sheet.rows(plan))]
    # Without the byte-order mark, Excel reads UTF-8 as its own code page.
    return "\ufeff" + "".join(f"{line}\r\n" for line in lines)


def solution(front: Front, plan: Plan) -> str:
    """The plan in CVRPLIB's format.

    Parameters
    ----------
    front
        The front.
    plan
        One of the front's plans.
    """
    lines = [f"Route #{k}: {' '.join(map(str, route))}" for k, route in enumerate(plan.routes, 1)]
    objectives = Objectives.of(front.settings)
    if objectives.own_cost:
        distance = math.fsum(schedule(front.instance, route).distance for route in plan.routes)
        lines.append(f"Cost {plan.cost:.12g}")
        lines.append(f"Objective {' '.join(objectives.cost.split())}")
        lines.append(f"Distance {cell_text(round(distance, 6))}")
    else:
        lines.append(f"Cost {cell_text(round(plan.cost, 6))}")
    return "".join(f"{line}\n" for line in lines)
