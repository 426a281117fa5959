"""A roster as tables: three in CSV, and a workbook."""

import codecs
import io
import re
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from typing import Any

from openpyxl import Workbook
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Alignment, Border, Font, NamedStyle, PatternFill, Side
from openpyxl.worksheet.pagebreak import Break

from harness.export.csv_text import to_csv
from harness.export.view import EmployeeLine, RosterView
from models import DatedShift, Schedule
from models.week import DAYS
from models.work.dates import day_text, spans_text, weekday

HEADER = ["employee", "contract", *DAYS, "paid_hours"]
OFF, LEAVE = "off", "leave"

_PAPER_INCHES, _MARGIN_INCHES = 11, 0.4  # US Letter on its side, which is narrower than A4
_CHARACTER_INCHES = 7.5 / 96  # a unit of column width is 7 pixels, and printers differ a little


def roster_csv(roster: RosterView | Schedule) -> bytes:
    """A table with a row for each employee.

    One week's days run from Sunday, whenever it starts. Several weeks have a column for each date.
    """
    view = _as_view(roster)
    header, days = _columns(view, dated=False)
    return csv_file(header, (_row(employee._replace(leave=()), days) for employee in view.lines))


def shifts_csv(view: RosterView) -> bytes:
    """A table with a row for each shift, and columns of meetings and of names if there are any.

    A week that has no dates has the names of its days instead.
    """
    shifts = [(employee.name, shift) for employee in view.lines for shift in employee.shifts]
    optional = {
        "meetings": [spans_text(*shift.meetings) for _, shift in shifts],
        "shift": [shift.name for _, shift in shifts],
    }
    more = {heading: cells for heading, cells in optional.items() if any(cells)}
    rows = (
        (name, *_when(shift.start, shift.end), spans_text(*shift.breaks), *rest)
        for (name, shift), *rest in zip(shifts, *more.values(), strict=True)
    )
    return csv_file(["employee", "date", "start", "end", "breaks", *more], rows)


def activities_csv(view: RosterView) -> bytes:
    """A table with a row for each stay on a queue, under the date on which the stay starts."""
    rows = (
        (employee.name, *_when(start, end), queue)
        for employee in view.lines
        for shift in employee.shifts
        for start, end, queue in shift.activities
    )
    return csv_file(["employee", "date", "start", "end", "queue"], rows)


def shift_text(shift: DatedShift) -> str:
    """Like `Day 08:00-17:00 break 12:00-13:00 meeting 10:00-11:00`, as rosters are read back."""
    parts = {"": [(shift.start, shift.end)], " break ": shift.breaks, " meeting ": shift.meetings}
    times = "".join(word + spans_text(*spans) for word, spans in parts.items() if spans)
    return f"{shift.name} {times}".lstrip()


def roster_workbook(roster: RosterView | Schedule, dated: bool = False) -> bytes:
    """The table of `roster_csv` as a workbook.

    If `dated`, its days have dates, and are in order.
    """
    view, book = _as_view(roster), Workbook()
    header, dates = _columns(view, dated)
    for style in _styles():
        book.add_named_style(style)
    sheet = book.active
    sheet.title = "Roster"
    _write_row(sheet, 1, header, ["header"] * len(header))
    for number, employee in enumerate(view.lines, start=2):
        name, contract, *days, hours = _row(employee, dates)
        styles = ["cell", "cell", *(day if day in (OFF, LEAVE) else "cell" for day in days), "cell"]
        days = [_in_lines(day) for day in days]
        _write_row(sheet, number, [name, contract, *days, hours], styles)
    longest_name = max((len(str(employee.name)) for employee in view.lines), default=0)
    widths = [min(max(longest_name + 2, 14), 40), 14, *[20] * len(dates), 14]
    for cell, width in zip(sheet[1], widths, strict=True):
        sheet.column_dimensions[cell.column_letter].width = width
    sheet.freeze_panes = "C2"
    sheet.auto_filter.ref = sheet.dimensions
    _print_by_week(sheet, widths, view.weeks)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def _as_view(roster: RosterView | Schedule) -> RosterView:
    return RosterView.anonymous(roster) if isinstance(roster, Schedule) else roster


def _row(employee: EmployeeLine, days: Sequence[date]) -> list[Any]:
    cells = (
        " / ".join(map(shift_text, employee.on(day))) or (LEAVE if day in employee.leave else OFF)
        for day in days
    )
    return [employee.name, employee.contract, *cells, employee.paid_hours]


def _columns(view: RosterView, dated: bool) -> tuple[list[str], list[date]]:
    """The header of a table with a column for each day, and the dates of those columns."""
    if dated or view.weeks > 1:
        return [*HEADER[:2], *map(day_text, view.days), HEADER[-1]], view.days
    return HEADER, sorted(view.days, key=weekday)


def date_and_time(at: datetime) -> tuple[str, str]:
    """Like `2027-01-04` and `08:00`. A week that has no dates has the names of its days."""
    return day_text(at).split()[-1], f"{at:%H:%M}"


def _when(start: datetime, end: datetime) -> tuple[str, str, str]:
    return *date_and_time(start), f"{end:%H:%M}"


def csv_file(header: Sequence[str], rows: Iterable[Sequence[object]]) -> bytes:
    """A CSV file that a spreadsheet opens with its text as it is."""
    content = to_csv(header, ([*map(_as_text, row)] for row in rows)).encode()
    return content if content.isascii() else codecs.BOM_UTF8 + content  # Excel needs the mark


def _as_text(value: object) -> object:
    """Put an apostrophe before text that starts like a formula, which a spreadsheet would run."""
    is_formula = isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{value}" if is_formula else value


def _in_lines(cell: str) -> str:
    """A day's text with each span of time on a line of its own, after its word."""
    return re.sub(r"(?<=\d) (?!/)|(?<=/) ", "\n", cell)


def _print_by_week(sheet: Any, widths: Sequence[int], weeks: int) -> None:
    """Print each week as wide as a page, with the names beside it.

    The scale is worked out here, because Excel's own fitting to pages ignores page breaks.
    """
    sheet.print_title_rows, sheet.print_title_cols = "1:1", "A:B"
    for week in range(1, weeks):
        sheet.col_breaks.append(Break(id=2 + len(DAYS) * week))
    sheet.page_margins.left = sheet.page_margins.right = _MARGIN_INCHES
    inches = (sum(widths[: 2 + len(DAYS)]) + widths[-1]) * _CHARACTER_INCHES
    sheet.page_setup.orientation = "landscape"
    sheet.page_setup.scale = int(100 * (_PAPER_INCHES - 2 * _MARGIN_INCHES) / inches)


def _styles() -> list[NamedStyle]:
    def style(name: str, ink: str, paper: str = "", bold: bool = False) -> NamedStyle:
        return NamedStyle(
            name,
            font=Font("Calibri", 11, bold, color=ink),
            fill=PatternFill("solid", paper) if paper else None,
            border=Border(bottom=Side("thin", "D0D7DE")),
            alignment=Alignment("center", "center", wrap_text=True),
        )

    return [
        style("header", "FFFFFF", "1F4E79", bold=True),
        style("cell", "000000"),
        style(OFF, "6E7781", "F0F2F4"),
        style(LEAVE, "7D4E00", "FFF8C5"),
    ]


def _write_row(sheet: Any, number: int, values: Sequence[Any], styles: Sequence[str]) -> None:
    lines = max(str(value).count("\n") + 1 for value in values)
    sheet.row_dimensions[number].height = 22 if number == 1 else 16 * max(lines, 2)  # in points
    for column, (value, style) in enumerate(zip(values, styles, strict=True), start=1):
        cell = sheet.cell(number, column)
        cell.style = style
        if isinstance(value, str):
            cell.value = ILLEGAL_CHARACTERS_RE.sub("", value)
            cell.data_type, cell.quotePrefix = "s", cell.data_type != "s"  # never a formula
            # Excel reads _x0041_ as the letter A, unless it is split between two runs of text.
            if len(runs := re.split(r"(?<=_)(?=[xX][0-9a-fA-F]{4}_)", cell.value)) > 1:
                cell.value = CellRichText([TextBlock(InlineFont(), run) for run in runs])
        else:
            cell.value = value
