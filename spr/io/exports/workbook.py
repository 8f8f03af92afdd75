"""A plan as an Excel workbook: its route sheets, printed one route a page, and a summary."""

import io
import warnings

from spr.front.amounts import counted
from spr.front.cells import Cell
from spr.front.checked import CheckedPlan
from spr.front.front import Front
from spr.front.itinerary import split_titles, tightest_stop, time_split
from spr.front.remarks import hidden_by_waiting, unused_vehicles
from spr.front.roster import roster, schedules, stop_title
from spr.front.route_sheet import CAUSE_TITLE, FAULT_TITLE, RouteSheet
from spr.front.setup_topics import setup_topics
from spr.front.wording import Wording
from spr.io.exports.worksheet import MOST_CHARACTERS, Worksheet
from spr.io.limits import MOST_COLUMNS
from spr.model.errors import SprError, import_extra
from spr.model.plan import Plan

ALL_DIGITS = 30
MOST_PAGES = 1024  # of a sheet in Excel, by breaks that are set. XlsxWriter drops more without a word.


def workbook(front: Front, plan: Plan) -> bytes:
    """The bytes of the XLSX file. What Excel cannot hold gives a `UserWarning`.

    Parameters
    ----------
    front
        The front.
    plan
        One of the front's plans.
    """
    xlsxwriter = import_extra("xlsxwriter", "excel", "Writing a workbook")
    table = RouteSheet(front.instance, with_faults=not plan.feasible)
    if len(table.header) > MOST_COLUMNS:
        raise SprError(f"A workbook holds {MOST_COLUMNS:,} columns, and this plan has more.\nWrite .csv.")
    routes = list(table.pages(plan, front.left_out(plan)))
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        # The routes come first, since readers of spreadsheets take the first sheet.
        route_sheet = Worksheet(book, "Routes")
        _write_routes(route_sheet, table, routes)
        _write_summary(Worksheet(book, "Summary"), front, plan)
        for first in range(MOST_PAGES, len(routes), MOST_PAGES):
            more = routes[first : first + MOST_PAGES]
            _write_routes(Worksheet(book, f"Print {first + 1}-{first + len(more)}"), table, more)
    if len(routes) > MOST_PAGES:
        warnings.warn(
            f"Excel prints at most {MOST_PAGES:,} routes of a sheet on pages of their own. The sheet Routes has "
            f"all {len(routes):,}; the later ones are repeated on the sheets named Print, so print those too.",
            stacklevel=3,
        )
    if route_sheet.cut_rows:
        warnings.warn(
            f"Excel holds at most {MOST_CHARACTERS:,} characters in a cell, so the text of "
            f"{counted(len(route_sheet.cut_rows), 'cell')} is cut short, first in row {route_sheet.cut_rows[0]}. "
            "Write .csv to keep it whole.",
            stacklevel=3,
        )
    return content.getvalue()


def _write_routes(sheet: Worksheet, table: RouteSheet, routes: list[list[list[Cell]]]) -> None:
    """Write the rows of every route. Only those routes are printed that can each be given a page."""
    header = table.header
    sheet.add(header, "header")
    ends = []
    for rows in routes:
        for row in rows:
            if table.with_faults and row[-1]:
                sheet.add(row, "fault")
            else:
                sheet.add(row, "first" if row is rows[0] else "plain")
        ends.append(sheet.next_row)
    sheet.page.freeze_panes(1, 0)
    sheet.page.autofilter(0, 0, sheet.next_row - 1, len(header) - 1)
    sheet.page.repeat_rows(0)
    *breaks, last_end = ends[:MOST_PAGES]
    sheet.page.set_h_pagebreaks(breaks)
    if len(routes) > MOST_PAGES:
        sheet.page.print_area(0, 0, last_end - 1, len(header) - 1)


def _write_summary(sheet: Worksheet, front: Front, plan: Plan) -> None:
    instance, words = front.instance, Wording(front.instance, front.settings)
    place = front.index(plan)
    if isinstance(front, CheckedPlan):
        verdict = f"it has {counted(len(plan.faults), 'fault')}" if plan.faults else "it is feasible"
        sheet.add([f"{instance.name or 'Plan'}: a checked plan; {verdict}"], sets_widths=False)
    else:
        sheet.add([f"{instance.name or 'Front'}: plan {place + 1} of {len(front)}"], sets_widths=False)
        sheet.add([words.trade(front[place], front[0])], sets_widths=False)
    for fault in plan.faults:
        sheet.add([FAULT_TITLE, fault], "fault", sets_widths=False)
    sheet.add([])
    _write_totals(sheet, front, plan, words)
    sheet.add([])
    _write_route_totals(sheet, plan, words)
    for sentence in filter(None, (unused_vehicles(plan, words), hidden_by_waiting(plan, words))):
        sheet.add([sentence], sets_widths=False)
    sheet.add([])
    if words.has_shares:
        _write_shares(sheet, plan, words)
        sheet.add([])
    if plan.unserved:
        sheet.add(["Stop", CAUSE_TITLE], "header")
        for customer, cause in front.left_out(plan).items():
            sheet.add([stop_title(instance, customer), cause], sets_widths=False)
        sheet.add([])
    for topic, text in setup_topics(words).items():
        sheet.add([topic, text], sets_widths=False)
    for warning in instance.warnings:
        sheet.add(["Warning", warning], sets_widths=False)


def _write_totals(sheet: Worksheet, front: Front, plan: Plan, words: Wording) -> None:
    compared = {"This plan": plan}
    if not isinstance(front, CheckedPlan):
        compared["Cheapest plan"] = front[0]
    if front.start and front.start.feasible:
        compared["Today's plan"] = front.start
    cost = words.titled(words.cost_name, words.cost_unit)
    balance = words.titled(words.balance_name, words.balance_unit)
    sheet.add(["Totals", cost, balance, "Routes", "Detour"], "header")
    # The values of a user's function may be of any size, so they are not rounded.
    cost_digits = ALL_DIGITS if words.objectives.own_cost else 2
    balance_digits = ALL_DIGITS if words.objectives.own_workload else 4
    for title, one in compared.items():
        figures = [round(one.cost, cost_digits), round(one.balance, balance_digits)]
        sheet.add([title, *figures, len(one.routes), round(one.detour, cost_digits)])


def _write_route_totals(sheet: Worksheet, plan: Plan, words: Wording) -> None:
    instance, own_figures = words.instance, words.own_figures(plan)
    table = RouteSheet(instance)
    distance = words.titled(words.distance_name, instance.distance_unit)
    duration = words.titled("duration", instance.time_unit)
    times = [words.titled(title, instance.time_unit) for title in split_titles(instance)]
    if instance.time_windows is not None:
        times += ["Tightest stop", words.titled("slack", instance.time_unit)]
    sheet.add(["Route", distance, duration, "Stops", *table.total_titles, *own_figures, *times], "header")
    driven_routes = schedules(instance, plan)
    for duty in roster(instance, plan):
        if duty.place is None:
            sheet.add([duty.title, 0, 0, 0])
            continue
        driven = driven_routes[duty.place]
        figures: list[Cell] = [round(driven.distance, 2), round(driven.duration, 2), driven.stops]
        figures += [round(total, 6) for total in table.load_totals(driven).values()]
        figures += [values[duty.place] for values in own_figures.values()]
        figures += [round(time, 2) for time in time_split(instance, driven).values()]
        if tightest := tightest_stop(instance, driven):
            figures += [stop_title(instance, tightest.customer), round(tightest.slack, 2)]
        sheet.add([duty.title, *figures])


def _write_shares(sheet: Worksheet, plan: Plan, words: Wording) -> None:
    amounts = [words.titled(title, words.workload_unit) for title in ("carried", "workload", "fair workload")]
    sheet.add(["Vehicle", "Share", *amounts], "header")
    digits = ALL_DIGITS if words.objectives.own_workload else 2
    for duty in roster(words.instance, plan):
        figures = (duty.driver.carried, duty.workload, duty.fair)
        sheet.add([duty.title, duty.driver.share, *(round(figure, digits) for figure in figures)])
