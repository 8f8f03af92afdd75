"""What the page needs to put a route sheet together: to show it, to print it and to download it."""

import dataclasses
from collections.abc import Mapping

from spr.front.cells import Clock, cell_text, csv_line
from spr.front.itinerary import navigation_link, split_titles
from spr.front.route_sheet import RouteSheet
from spr.model.instance import Instance
from spr.model.plan import Plan


def sheet_data(sheet: RouteSheet) -> dict[str, object]:
    """The columns that the sheets have, and what they say of each node.

    Parameters
    ----------
    sheet
        The front's route sheet.
    """
    instance = sheet.instance
    return {
        "ticksPerUnit": sheet.ticks_per_unit,
        "inTimesOfDay": _in_times_of_day(instance),
        "splitTitles": split_titles(instance),
        "showsOnBoard": sheet.shows_on_board,
        "quantities": instance.quantities,
        "delivered": instance.delivered.T.tolist(),
        "pickedUp": instance.picked_up.T.tolist(),
        "shipped": instance.shipped.T.tolist(),
        "pickupEnds": [pickup for pickup, _ in instance.shipments],
        "ownTitles": list(instance.columns),
        "nodes": [_node(sheet, node) for node in range(len(instance.demands))],
    }


def _in_times_of_day(instance: Instance) -> bool:
    """Otherwise times count from when the routes set out."""
    if instance.time_unit != "min":
        return False
    if instance.time_windows is not None or instance.start_time is not None:
        return True
    return instance.release_times is not None or any(each.opens or each.breaks for each in instance.drivers)


def _node(sheet: RouteSheet, node: int) -> dict[str, object]:
    """What a driver is told of a stop. What is blank is left out."""
    instance = sheet.instance
    facts: dict[str, object] = {
        "windows": sheet.windows_text(node),
        "shipment": sheet.shipment_text(node),
        "link": navigation_link(instance, node),
        "own": [cell_text(column[node]) for column in instance.columns.values()],
    }
    if instance.release_times is not None and (release := float(instance.release_times[node])):
        facts["ready"] = cell_text(Clock(round(release)) if instance.time_unit == "min" else release)
    if instance.coordinates is not None:
        facts["position"] = [cell_text(round(value, 6)) for value in instance.coordinates[node].tolist()]
    return {key: fact for key, fact in facts.items() if fact}


def csv_data(sheet: RouteSheet, causes: Mapping[int, str], any_plan: Plan) -> dict[str, object]:
    """The parts of the CSV that hold the user's text, quoted and defused as `spr pick` does it.

    Parameters
    ----------
    sheet
        The front's route sheet.
    causes
        The cause for each stop that any plan leaves out.
    any_plan
        One of the front's plans.
    """
    instance = sheet.instance
    nodes = range(len(instance.demands))
    no_routes = dataclasses.replace(any_plan, routes=(), workloads=(), vehicles=(), reloads=())
    left_out_rows = [row for page in sheet.pages(no_routes, causes) for row in page]
    return {
        "header": csv_line(sheet.header),
        "vehicles": [csv_line([driver.name]) for driver in instance.drivers],
        "breaks": [[csv_line([rest.name or "Break"]) for rest in each.breaks] for each in instance.drivers],
        "names": instance.names and [csv_line([name]) for name in instance.names],
        "details": [csv_line(sheet.details(node)) for node in nodes],
        "noDetails": csv_line([None] * len(sheet.detail_titles)),
        "leftOut": dict(zip(causes, map(csv_line, left_out_rows), strict=True)),
        "hasActivities": sheet.has_activities,
        "hasCauses": sheet.has_causes,
        "hasSetups": sheet.has_setups,
        "hasBreaks": sheet.has_breaks,
        "hasSlack": instance.time_windows is not None,
        "hasLinks": sheet.has_links,
    }
