"""The tables in CSV, the workbook, and the list of a roster's files."""

import csv
import io
from dataclasses import replace

import numpy as np
import openpyxl
import pytest
from python_calamine import CalamineWorkbook

from harness.export.briefing import Briefing
from harness.export.folder import FILE_NAMES, Origin, files_of
from harness.export.tables import roster_csv, roster_workbook, shifts_csv
from harness.export.view import RosterView
from harness.readers.roster.reading import read_roster
from models import DatedShift, Schedule, Week
from models.week import DAY_MINUTES
from models.work.dated_shift import moment
from models.work.tours import Shift, Tour, Tours
from tests.harness.export.rosters import MONDAY, NAMES, four_weeks, shift, view_of, week_of


def rows(content):
    return list(csv.reader(io.StringIO(content.decode("utf-8-sig"))))


def test_the_tables_put_each_shift_on_its_date():
    view = view_of(shift(0, 9), shift(6, 22))
    early, late = "09:00-18:00 break 13:00-14:00", "22:00-07:00 break 02:00-03:00"
    assert rows(roster_csv(view))[1] == ["A01", "full", late, early, *["off"] * 5, "16"]
    assert rows(shifts_csv(view)) == [
        ["employee", "date", "start", "end", "breaks"],
        ["A01", "2027-03-22", "09:00", "18:00", "13:00-14:00"],
        ["A01", "2027-03-28", "22:00", "07:00", "02:00-03:00"],
    ]
    head, line = openpyxl.load_workbook(io.BytesIO(roster_workbook(view, dated=True))).active.values
    assert (head[2], head[8]) == ("Mon 2027-03-22", "Sun 2027-03-28")
    assert [" ".join(cell.split()) for cell in line[2:9]] == [early, "leave", *["off"] * 4, late]


def test_a_repeating_week_is_dated_from_any_weekday():
    tour = Tour("full", (Shift(540, 600), Shift(1980, 2040)), 2.0)  # Sunday and Monday at 09:00
    schedule = Schedule(Tours(Week.from_hours("00:00-24:00"), [tour]), np.array([1]))
    dated, undated = RosterView.anonymous(schedule, MONDAY), RosterView.anonymous(schedule)
    assert [row[1] for row in rows(shifts_csv(dated))[1:]] == ["2027-03-22", "2027-03-28"]
    assert [row[1] for row in rows(shifts_csv(undated))[1:]] == ["Sun", "Mon"]
    released = (
        b"employee,contract,Sun,Mon,Tue,Wed,Thu,Fri,Sat,paid_hours\n"
        b"1,full,09:00-10:00,09:00-10:00,off,off,off,off,off,2.0\n"
    )
    assert roster_csv(dated) == roster_csv(schedule) == released


def test_names_stay_text_in_the_tables():
    view = view_of(shift(0, 9), names=NAMES)
    for write in roster_csv, shifts_csv:
        assert [row[0] for row in rows(write(view))[1:]] == ["'=1+1", *NAMES[1:]]
    cells = openpyxl.load_workbook(io.BytesIO(roster_workbook(view))).active["A"][1:]
    assert [(cell.value, cell.data_type) for cell in cells] == [(name, "s") for name in NAMES]


def as_dated(duty):
    midnight = duty.shift.start // DAY_MINUTES * DAY_MINUTES
    meetings = [[moment(duty.date, time - midnight) for time in span] for span in duty.meetings]
    plain = DatedShift.of(duty.shift.moved(-midnight), duty.date, 8)
    return replace(plain, meetings=tuple(map(tuple, meetings)))


@pytest.mark.parametrize("file", ["roster.csv", "roster.xlsx", "shifts.csv"])
def test_several_weeks_with_meetings_read_back_whole(file, tmp_path):
    view = RosterView.joined(four_weeks(NAMES))
    *others, busy = view.lines[0].shifts  # a night, which gains a second break and meeting
    spans = [(moment(busy.day, at), moment(busy.day, at + 15)) for at in (1695, 1785)]
    busy = replace(busy, breaks=(*busy.breaks, spans[0]), meetings=(*busy.meetings, spans[1]))
    no_break = replace(others.pop(0), breaks=())
    lines = [view.lines[0]._replace(shifts=[no_break, *others, busy]), *view.lines[1:]]
    write = {"roster.csv": roster_csv, "roster.xlsx": roster_workbook, "shifts.csv": shifts_csv}
    (tmp_path / file).write_bytes(write[file](replace(view, lines=lines)))
    people = read_roster(str(tmp_path / file), one_week=False).people
    assert {one.name: [*map(as_dated, one.duties)] for one in people} == {
        line.name: line.shifts for line in lines
    }


def test_a_workbook_of_four_weeks_prints_a_week_to_a_page_with_the_names():
    content = roster_workbook(RosterView.joined(four_weeks()))
    sheet = openpyxl.load_workbook(io.BytesIO(content)).active
    next_columns = [sheet.cell(1, one.id + 1).value for one in sheet.col_breaks.brk]
    assert next_columns == ["Mon 2027-03-29", "Mon 2027-04-05", "Mon 2027-04-12"]
    assert sheet.print_title_cols == "$A:$B"
    assert not sheet.sheet_properties.pageSetUpPr.fitToPage  # it would ignore the breaks
    scale, last_page = sheet.page_setup.scale / 100, [*sheet[1][:2], *sheet[1][-8:]]
    pixels = sum(7 * sheet.column_dimensions[cell.column_letter].width for cell in last_page)
    assert scale * pixels / 96 + sheet.page_margins.left + sheet.page_margins.right < 11
    assert scale * sheet["C2"].font.size >= 7
    assert sheet["C2"].value == "08:00-17:00\nbreak 12:00-13:00\nmeeting 09:00-10:00"
    assert sheet.row_dimensions[2].height >= 3 * 15  # the height of a line of Calibri 11


def test_the_list_of_file_names_has_every_file(tmp_path):
    weeks = [week_of(view, {"a": 0.9, "b": 0.8}) for view in four_weeks(queues=("a", "b"))]
    files = files_of(
        Briefing(weeks, answer_seconds=20), Origin(tmp_path), None, dated_workbook=True
    )
    assert {name.split("/")[0] for name in files} == set(FILE_NAMES)


def test_a_name_that_looks_like_an_escape_of_excels_is_read_back_as_typed(tmp_path):
    names = ["a_x0041_b", "_x000D__x005F_ c", "CORP\\Nancy"]
    (path := tmp_path / "r.xlsx").write_bytes(roster_workbook(view_of(shift(0, 9), names=names)))
    assert [cell.value for cell in openpyxl.load_workbook(path).active["A"][1:]] == names
    rows = CalamineWorkbook.from_path(path).get_sheet_by_index(0).to_python()
    assert [row[0] for row in rows[1:]] == names
