"""A plan as an Excel workbook: its route sheets, printed one route a page, and a summary."""

import io
from collections.abc import Sequence
from typing import Any

from spr.front.front import Front
from spr.front.route_sheet import Cell, Clock, RouteSheet, cell_text
from spr.front.wording import Wording
from spr.model.errors import import_extra
from spr.model.plan import Plan
from spr.model.schedule import schedule

MINUTES_A_DAY = 1440
WIDEST_COLUMN = 45


def workbook(front: Front, plan: Plan) -> bytes:
    xlsxwriter = import_extra("xlsxwriter", "excel", "Writing a workbook")
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        # The routes come first, since readers of spreadsheets take the first sheet.
        _write_routes(_Sheet(book, "Routes"), front, plan)
        _write_summary(_Sheet(book, "Summary"), front, plan)
    return content.getvalue()


class _Sheet:
    def __init__(self, book: Any, name: str) -> None:
        self.page = book.add_worksheet(name)
        self.page.set_landscape()
        self.page.fit_to_pages(1, 0)
        self.next_row = 0
        self._widths: dict[int, int] = {}
        looks: dict[str, dict[str, Any]] = {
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

    def _write_text(self, place: tuple[int, int], text: str, style: Any) -> None:
        # Never `write`, which makes formulas and links of text. Even `write_string` takes <r>...</r> for
        # its own markup, so such a text goes in as several runs.
        if text.startswith("<r>") and text.endswith("</r>"):
            self.page.write_rich_string(*place, text[0], text[1], text[2:], style)
        else:
            self.page.write_string(*place, text, style)


def _write_routes(sheet: _Sheet, front: Front, plan: Plan) -> None:
    table, firsts = RouteSheet(front.instance), []
    sheet.add(table.header, "header")
    for row in table.rows(plan):
        if row[1] == 0:
            firsts.append(sheet.next_row)
        sheet.add(row, "first" if row[1] == 0 else "plain")
    sheet.page.freeze_panes(1, 0)
    sheet.page.autofilter(0, 0, sheet.next_row - 1, len(table.header) - 1)
    sheet.page.repeat_rows(0)
    sheet.page.set_h_pagebreaks(firsts[1:])


def _write_summary(sheet: _Sheet, front: Front, plan: Plan) -> None:
    instance, words = front.instance, Wording(front.instance, front.settings)
    distance = words.titled(words.cost_name, instance.distance_unit)
    place = front.index(plan)
    sheet.add([f"{instance.name or 'Front'}: plan {place + 1} of {len(front)}"], sets_widths=False)
    sheet.add([words.trade(front[place], front[0])], sets_widths=False)
    sheet.add([])
    compared = {"This plan": plan, "Cheapest plan": front[0]}
    if front.start and front.start.feasible:
        compared["Today's plan"] = front.start
    sheet.add(["Totals", distance, words.titled("balance", words.balance_unit), "Routes", "Detour"], "header")
    for title, one in compared.items():
        sheet.add([title, round(one.cost, 2), round(one.balance, 4), len(one.routes), round(one.detour, 2)])
    sheet.add([])
    sheet.add(["Route", distance, words.titled("duration", instance.time_unit), "Stops", "Load"], "header")
    for number, route in enumerate(plan.routes, 1):
        driven = schedule(instance, route)
        figures = [round(driven.distance, 2), round(driven.duration, 2), driven.stops, round(driven.load, 6)]
        sheet.add([f"Route {number}", *figures])
    sheet.add([])
    for topic, text in words.setup().items():
        sheet.add([topic, text], sets_widths=False)
