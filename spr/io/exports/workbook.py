"""A plan as an Excel workbook: its route sheets, printed one route a page, and a summary."""

import io
import warnings
from collections.abc import Sequence
from itertools import groupby
from typing import TYPE_CHECKING

from spr.front.amounts import counted
from spr.front.front import Front
from spr.front.route_sheet import Cell, Clock, RouteSheet, cell_text
from spr.front.wording import Wording
from spr.io.limits import MOST_COLUMNS
from spr.model.errors import SprError, import_extra
from spr.model.plan import Plan
from spr.model.schedule import schedule

if TYPE_CHECKING:
    from xlsxwriter import Workbook
    from xlsxwriter.format import Format

MINUTES_A_DAY = 1440
WIDEST_COLUMN = 45
ALL_DIGITS = 30
# Excel's limits. XlsxWriter drops what lies beyond them without a word.
MOST_PAGES = 1024  # of a sheet, by breaks that are set
MOST_CHARACTERS = 32_767  # of a cell, in UTF-16
CUT_MARK = " [cut short]"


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
    table = RouteSheet(front.instance)
    if len(table.header) > MOST_COLUMNS:
        raise SprError(f"A workbook holds {MOST_COLUMNS:,} columns, and this plan has more.\nWrite .csv.")
    routes = [list(rows) for _, rows in groupby(table.rows(plan), key=lambda row: row[0])]
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        # The routes come first, since readers of spreadsheets take the first sheet.
        route_sheet = _Sheet(book, "Routes")
        _write_routes(route_sheet, table.header, routes)
        _write_summary(_Sheet(book, "Summary"), front, plan)
        for first in range(MOST_PAGES, len(routes), MOST_PAGES):
            more = routes[first : first + MOST_PAGES]
            _write_routes(_Sheet(book, f"Print {first + 1}-{first + len(more)}"), table.header, more)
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


class _Sheet:
    def __init__(self, book: "Workbook", name: str) -> None:
        self.page = book.add_worksheet(name)
        self.page.set_landscape()
        self.page.fit_to_pages(1, 0)
        self.next_row = 0
        self.cut_rows: list[int] = []  # for each text that was too long
        self._widths: dict[int, int] = {}
        looks: dict[str, dict[str, object]] = {
            "plain": {},
            "header": {"bold": True, "bg_color": "#E3ECF4"},
            "first": {"top": 1},
        }
        self._formats = {
            (look, timed): book.add_format(style | ({"num_format": "[hh]:mm"} if timed else {}))
            for look, style in looks.items()
            for timed in (False, True)
        }

    def add(self, cells: Sequence[Cell], look: str = "plain", sets_widths: bool = True) -> None:
        for column, cell in enumerate(cells):
            place, style = (self.next_row, column), self._formats[look, isinstance(cell, Clock)]
            if cell is None or cell == "":
                self.page.write_blank(*place, None, style)
            elif isinstance(cell, str):
                self._write_text(place, cell, style)
            else:
                self.page.write_number(
                    *place, cell / MINUTES_A_DAY if isinstance(cell, Clock) else cell, style
                )
            width = min(len(cell_text(cell)) + 4, WIDEST_COLUMN)
            if sets_widths and width > self._widths.get(column, 0):
                self._widths[column] = width
                self.page.set_column(column, column, width)
        self.next_row += 1

    def _write_text(self, place: tuple[int, int], text: str, style: "Format") -> None:
        units = text.encode("utf-16-le", errors="replace")
        if len(units) > 2 * MOST_CHARACTERS:
            text = (
                units[: 2 * (MOST_CHARACTERS - len(CUT_MARK))].decode("utf-16-le", errors="ignore") + CUT_MARK
            )
            self.cut_rows.append(place[0] + 1)
        # Never `write`, which makes formulas and links of text. Even `write_string` takes <r>...</r> for
        # its own markup, so such a text goes in as several runs.
        if text.startswith("<r>") and text.endswith("</r>"):
            self.page.write_rich_string(*place, text[0], text[1], text[2:], style)
        else:
            self.page.write_string(*place, text, style)


def _write_routes(sheet: _Sheet, header: list[str], routes: list[list[list[Cell]]]) -> None:
    """Write the rows of every route. Only those routes are printed that can each be given a page."""
    sheet.add(header, "header")
    ends = []
    for depot, *others in routes:
        sheet.add(depot, "first")
        for row in others:
            sheet.add(row)
        ends.append(sheet.next_row)
    sheet.page.freeze_panes(1, 0)
    sheet.page.autofilter(0, 0, sheet.next_row - 1, len(header) - 1)
    sheet.page.repeat_rows(0)
    *breaks, last_end = ends[:MOST_PAGES]
    sheet.page.set_h_pagebreaks(breaks)
    if len(routes) > MOST_PAGES:
        sheet.page.print_area(0, 0, last_end - 1, len(header) - 1)


def _write_summary(sheet: _Sheet, front: Front, plan: Plan) -> None:
    instance, words = front.instance, Wording(front.instance, front.settings)
    place = front.index(plan)
    sheet.add([f"{instance.name or 'Front'}: plan {place + 1} of {len(front)}"], sets_widths=False)
    sheet.add([words.trade(front[place], front[0])], sets_widths=False)
    sheet.add([])
    _write_totals(sheet, front, plan, words)
    sheet.add([])
    _write_route_totals(sheet, plan, words)
    sheet.add([])
    for topic, text in words.setup().items():
        sheet.add([topic, text], sets_widths=False)
    for warning in instance.warnings:
        sheet.add(["Warning", warning], sets_widths=False)


def _write_totals(sheet: _Sheet, front: Front, plan: Plan, words: Wording) -> None:
    compared = {"This plan": plan, "Cheapest plan": front[0]}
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


def _write_route_totals(sheet: _Sheet, plan: Plan, words: Wording) -> None:
    instance, own_figures = words.instance, words.own_figures(plan)
    distance = words.titled(words.distance_name, instance.distance_unit)
    duration = words.titled("duration", instance.time_unit)
    sheet.add(["Route", distance, duration, "Stops", "Load", *own_figures], "header")
    for place, route in enumerate(plan.routes):
        driven = schedule(instance, route)
        figures = [round(driven.distance, 2), round(driven.duration, 2), driven.stops, round(driven.load, 6)]
        sheet.add([f"Route {place + 1}", *figures, *(values[place] for values in own_figures.values())])
