"""A sheet is read as a person sees it, in each format. Other libraries write the files."""

import datetime
import io
import re
import zipfile

import openpyxl
import pytest
import xlsxwriter
import xlwt
from odf import opendocument, table, text
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from spr.io.looks.number_formats import shown_text
from spr.io.tables import cell_fault, open_table
from tests.io.forms import ods_cell, saved

ERROR, FORMULA, PADDED = "#REF!", "=1+1", "007"  # each writer stores these as what they look like
TOP, LEFT = 2, 1  # the table does not start in the corner


def cells_of(rows):
    return [
        (TOP + r, LEFT + c, cell) for r, row in enumerate(rows) for c, cell in enumerate(row) if cell != ""
    ]


def xlsx(rows, hidden=(), merges=()):
    book = openpyxl.Workbook()
    book.active.title = "Empty"
    sheet = book.create_sheet("Früh & spät")
    for r, c, cell in cells_of(rows):
        written = sheet.cell(r + 1, c + 1, 7 if cell == PADDED else cell)
        written.number_format = "000" if cell == PADDED else "General"
    for r in hidden:
        sheet.row_dimensions[TOP + r + 1].hidden = True
    for top, bottom, c in merges:
        sheet.merge_cells(None, TOP + top + 1, LEFT + c + 1, TOP + bottom + 1, LEFT + c + 1)
    return saved(book)


def xls(rows, hidden=(), merges=()):
    book = xlwt.Workbook()
    book.add_sheet("Empty")
    sheet = book.add_sheet("Früh & spät")
    for r, c, cell in cells_of(rows):
        if cell == ERROR:
            sheet.row(r).set_cell_error(c, ERROR)
        elif cell == PADDED:
            sheet.write(r, c, 7, xlwt.easyxf(num_format_str="000"))
        else:
            sheet.write(r, c, xlwt.Formula(cell[1:]) if cell == FORMULA else cell)
    for r in hidden:
        sheet.row(TOP + r).hidden = True
    for top, bottom, c in merges:
        sheet.merged_ranges.append((TOP + top, TOP + bottom, LEFT + c, LEFT + c))
    return saved(book)


def ods(rows, hidden=(), merges=()):
    book = opendocument.OpenDocumentSpreadsheet()
    sheet = table.Table(name="Früh & spät")
    book.spreadsheet.addElement(table.Table(name="Empty"))
    book.spreadsheet.addElement(sheet)
    sheet.addElement(table.TableRow(numberrowsrepeated=TOP))
    sheet.lastChild.addElement(table.TableCell())
    for r, row in enumerate(rows):
        line = table.TableRow(visibility="filter" if r in hidden else "visible")
        sheet.addElement(line)
        line.addElement(table.TableCell(numbercolumnsrepeated=LEFT))
        for c, value in enumerate(row):
            if value == FORMULA:
                cell = table.TableCell(formula="of:" + FORMULA)
            elif value == ERROR:
                cell = table.TableCell(formula="of:=[.#REF!]", valuetype="float", value=0)
            else:
                cell = ods_cell(7 if value == PADDED else value)
            if value in (ERROR, PADDED):
                cell.addElement(text.P(text=value))
            for top, bottom, column in merges:
                if (top, column) == (r, c):
                    cell.setAttribute("numberrowsspanned", bottom - top + 1)
            line.addElement(cell)
    return saved(book)


every_format = pytest.mark.parametrize("writer", [xlsx, xls, ods])


def read(content, **options):
    opened = open_table(content, "day", **options)
    return [row.cells for row in opened.rows], " ".join(opened.warnings)


@every_format
def test_errors_and_unsaved_formulas_are_not_blank_and_ids_keep_their_zeros(writer):
    rows, warned = read(writer([["", "id", "kg", ""], [FORMULA, PADDED, ERROR, FORMULA], ["", 8, 2.5, ""]]))
    assert (rows[0], rows[2], warned) == (["", "id", "kg", ""], ["", "8", "2.5", ""], "")
    assert rows[1][1] == "007"
    assert "#REF!" in cell_fault(rows[1][2])
    assert all("no saved value" in cell_fault(rows[1][column]) for column in (0, 3))


@every_format
def test_a_merged_cell_holds_for_each_row_that_has_cells_of_its_own(writer):
    given = [["name", "until"], ["Ash", "11:00"], ["Box", ""], ["", ""], ["Elm", ""]]
    rows, warned = read(writer(given, merges=[(1, 3, 1)]))
    assert (rows, warned) == ([["name", "until"], ["Ash", "11:00"], ["Box", "11:00"], ["Elm", ""]], "")


@every_format
def test_a_merged_number_is_warned_of_since_it_may_be_a_shared_amount(writer):
    rows, warned = read(writer([["name", "kg"], ["Ash", 30], ["Box", ""]], merges=[(1, 2, 1)]))
    assert rows[2] == ["Box", "30"]
    assert "rows 4 to 5: the merged cell 30 counts in full" in warned


@every_format
def test_hidden_rows_are_counted_or_left_out(writer):
    content = writer([["name"], ["Ash"], ["Box"], [""], ["Elm"]], hidden=[1, 3, 4])
    rows, warned = read(content)
    assert len(rows) == 4
    assert re.search(r"2 rows are hidden .*\(rows 4, 7\).*--skip-hidden", warned)
    assert read(content, skip_hidden=True) == ([["name"], ["Box"]], "")


def test_a_visible_row_keeps_a_merged_cell_that_starts_in_a_hidden_one():
    content = xlsx([["name", "until"], ["Ash", "11:00"], ["Box", ""]], hidden=[1], merges=[(1, 2, 1)])
    assert read(content, skip_hidden=True)[0][1:] == [["Box", "11:00"]]


@pytest.mark.parametrize(("results", "unsaved"), [((0, 0), True), ((0, 12), False)])
def test_the_zeros_of_a_program_that_cannot_calculate_are_no_results(results, unsaved):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream) as book:
        sheet = book.add_worksheet()
        for column, result in enumerate(results):
            sheet.write_formula(0, column, "=A9*2", None, result)
    [row], _ = read(stream.getvalue())
    assert [bool(cell_fault(cell)) for cell in row] == [unsaved, unsaved]


def with_sheet_changed(content, change):
    stream = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(stream, "w") as new:
        for name in old.namelist():
            part = old.read(name).decode()
            new.writestr(name, change(part) if name.endswith(("sheet2.xml", "content.xml")) else part)
    return stream.getvalue()


def test_a_formula_whose_saved_result_is_blank_is_a_blank():
    content = with_sheet_changed(xlsx([["Ash", FORMULA, 3]]), lambda xml: xml.replace('"C3"', '"C3" t="str"'))
    assert read(content) == ([["Ash", "", "3"]], "")


def test_cells_without_addresses_follow_each_other():
    content = with_sheet_changed(xlsx([["Ash", 1], ["Box", ERROR]]), lambda xml: re.sub(r' r="\w+"', "", xml))
    assert read(content)[0] == [["Ash", "1"], ["Box", "#REF!"]]


def test_looks_that_cannot_be_read_are_warned_of():
    content = xlsx([["Ash"], ["Box"]], hidden=[1])
    rows, warned = read(with_sheet_changed(content, lambda xml: xml.replace('hidden="1"', 'ht="0pt"')))
    assert rows == [["Ash"], ["Box"]]
    assert "only its values could be read" in warned


@pytest.mark.parametrize("from_1904", [False, True])
def test_midnight_and_later_are_times_under_either_calendar(from_1904):
    new, old = openpyxl.Workbook(), xlwt.Workbook()
    old.dates_1904 = from_1904
    if from_1904:
        new.epoch = CALENDAR_MAC_1904
    old_sheet = old.add_sheet("Day")
    for column, value in enumerate([0.5, 1, 1.25, datetime.datetime(2025, 3, 4, 8, 30)]):
        new.active.cell(1, column + 1, value).number_format = "h:mm"
        old_sheet.write(0, column, value, xlwt.easyxf(num_format_str="h:mm"))
    for book in (new, old):
        assert read(saved(book))[0] == [["12:00:00", "24:00:00", "30:00:00", "2025-03-04 08:30:00"]]


def test_midnight_and_later_are_times_in_ods_too():
    content = ods([[datetime.time(12), datetime.time(1), datetime.time(2, 30)]])
    content = with_sheet_changed(content, lambda xml: xml.replace("PT01", "PT24").replace("PT02", "PT30"))
    assert read(content)[0] == [["12:00:00", "24:00:00", "30:30:00"]]


@pytest.mark.parametrize(
    ("value", "number_format", "shown"),
    [
        (2134, "00000", "02134"),
        (123456, "000", "123456"),
        (42, '"C-"0000', "C-0042"),
        (42, r"\K0;\-0", "K42"),
        (21340001, r"00000\-0000", "02134-0001"),
        (830, '00":"00', "08:30"),
        (7, "[$-409]000_)", "007"),
        (1.25, '0.0" h"', "1.25 h"),
        (7.5, "000", None),
        (1234, "#,##0", None),
        (1234, "# ##0", None),
        (12, '0" kg"', "12 kg"),
        (12, '0" EUR"', None),
        (12, '"$"0', None),
        (52, "00.000", None),
        (5, "00%", None),
        (5, "General", None),
        (45000, "yyyy-mm-dd", None),
    ],
)
def test_a_format_counts_only_where_it_changes_what_a_number_means(value, number_format, shown):
    assert shown_text(float(value), number_format) == shown
