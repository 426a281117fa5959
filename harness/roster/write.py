"""A schedule as a roster, in CSV and as a workbook."""

import codecs
import io

from openpyxl import Workbook
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side

from harness.tables.text import to_csv
from models import Schedule
from models.week import DAYS, clock, day_name
from models.work.tours import Shift

HEADER = ["employee", "contract", *DAYS, "paid_hours"]
OFF = "off"


def roster_csv(schedule: Schedule) -> bytes:
    rows = [[number, _as_text(name), *rest] for number, name, *rest in _rows(schedule)]
    content = to_csv(HEADER, rows).encode()
    return content if content.isascii() else codecs.BOM_UTF8 + content  # or Excel garbles it


def roster_workbook(schedule: Schedule) -> bytes:
    book = Workbook()
    sheet = book.active
    sheet.title = "Roster"
    sheet.append(HEADER)
    for row in _rows(schedule):
        row[1] = ILLEGAL_CHARACTERS_RE.sub("", row[1])
        row[2:-1] = [cell.replace(" break", "\nbreak") for cell in row[2:-1]]
        sheet.append(row)
    for cells in sheet.iter_rows():
        is_header = cells[0].row == 1
        sheet.row_dimensions[cells[0].row].height = 22 if is_header else 32
        for cell in cells:
            if isinstance(cell.value, str):
                cell.data_type = "s"  # never a formula
            cell.alignment = Alignment("center", "center", wrap_text=True)
            cell.border = Border(bottom=Side("thin", "D0D7DE"))
            if is_header:
                cell.font = Font("Calibri", bold=True, color="FFFFFF")
                cell.fill = PatternFill("solid", "1F4E79")
            elif cell.value == OFF:
                cell.font = Font("Calibri", color="6E7781")
                cell.fill = PatternFill("solid", "F0F2F4")
    for cell in sheet[1]:
        sheet.column_dimensions[cell.column_letter].width = 20 if cell.value in DAYS else 14
    sheet.freeze_panes = "C2"
    sheet.auto_filter.ref = sheet.dimensions
    sheet.print_title_rows = "1:1"
    sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def _rows(schedule: Schedule) -> list[list]:
    staffed = [tour for _, tour, count in schedule.staffed() for _ in range(count)]
    rows = []
    for number, tour in enumerate(staffed, start=1):
        by_day = {day_name(shift.start): _cell(shift) for shift in tour.shifts}
        rows.append(
            [number, tour.contract, *(by_day.get(day, OFF) for day in DAYS), tour.paid_hours]
        )
    return rows


def _cell(shift: Shift) -> str:
    span = f"{clock(shift.start)}-{clock(shift.end)}"
    return f"{span} break {shift.breaks_text}" if shift.breaks else span


def _as_text(name: str) -> str:
    """A spreadsheet would run a name that starts like a formula."""
    return f"'{name}" if name.lstrip().startswith(("=", "+", "-", "@")) else name
