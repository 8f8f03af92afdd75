"""A plan as lines of text."""

from spr.front.front import Front
from spr.front.route_sheet import RouteSheet, cell_text, csv_line
from spr.model.plan import Plan


def route_csv(front: Front, plan: Plan) -> str:
    sheet = RouteSheet(front.instance)
    lines = [csv_line(sheet.header), *map(csv_line, sheet.rows(plan))]
    # Without the byte-order mark, Excel reads UTF-8 as its own code page.
    return "\ufeff" + "".join(f"{line}\r\n" for line in lines)


def solution(front: Front, plan: Plan) -> str:
    routes = (f"Route #{k}: {' '.join(map(str, route))}\n" for k, route in enumerate(plan.routes, 1))
    return f"{''.join(routes)}Cost {cell_text(round(plan.cost, 6))}\n"
