"""Team files whose reading must agree with the rest of the file, or else stop."""

from datetime import date

import openpyxl
import pytest

from harness.readers.instances.requirements import read_requirements
from harness.readers.team.events import read_events
from harness.readers.team.names import name_matcher
from harness.readers.team.reading import TeamFile, read_team
from models import InputError


@pytest.fixture
def read(tmp_path):
    def read(content):
        (tmp_path / "team").write_text(content, "utf-8")
        return read_team(TeamFile(str(tmp_path / "team")), ["staff"])[0].people

    return read


@pytest.mark.parametrize(
    "header", ["name,first_day,last_day", "Name,First day of work,Leaving date"]
)
def test_people_join_and_leave(read, header):
    ann, bo = read(f"{header}\nAnn,2027-01-06,\nBo,-,15 Jan 2027\n")
    assert (ann.first_day, ann.last_day) == (date(2027, 1, 6), None)
    assert (bo.first_day, bo.last_day) == (None, date(2027, 1, 15))
    assert not ann.availability


@pytest.mark.parametrize("days", [("Thu", "Fri"), ("Do", "Fr"), ("do", "vr"), ("THU", "FRI")])
def test_a_weekday_is_not_taken_for_a_word_for_off(read, days):
    [ann] = read("name,day,start,end\n" + "".join(f"Ann,{day},09:00,18:00\n" for day in days))
    assert [day for day, spans in ann.availability.items() if spans] == ["Thu", "Fri"]


@pytest.mark.parametrize(
    ("content", "named"),
    [
        ("name,D1,D2,D3\nAnn,1,0,1\nBo,0,1,1\n", "D1, D2, D3"),
        ("name,max_hours,Bar,Floor\nAnn,20,x,\nBo,30,x,x\n", "Bar, Floor"),
        ("Nimi,first_day\nAnn,2027-01-15\nBo,\n", "Nimi, first_day"),
        ("Nimi,Tunnit\nAnn,30\nBo,20\n", "Nimi, Tunnit"),
        (
            ",Votes,Ann\n"
            + "".join(f"2027-01-0{d} {h}:00,2,yes\n" for d in "4567" for h in range(10, 15)),
            "Votes",
        ),
    ],
)
def test_an_unknown_layout_gets_a_short_stop_and_a_template_that_can_be_read(read, content, named):
    with pytest.raises(InputError, match=named) as stop:
        read(content)
    lines = str(stop.value).splitlines()
    assert len(lines) < 8
    [ann] = read("\n".join(map(str.strip, lines[-2:])))
    assert {*ann.skills} == {"till", "grill"}


def test_columns_of_status_are_passed_over(read):
    assert len(read("name,Active,Student\nAnn,yes,no\nBo,yes,yes\n")) == 2


@pytest.mark.parametrize("typed", ["MARY-JO O\u2019NEIL", "Mary Jo ONeil", "O'Neil, Mary\u2011Jo"])
def test_a_respelled_name_is_matched(typed):
    assert name_matcher(["Mary-Jo O'Neil", "Ann"])(typed) == "Mary-Jo O'Neil"


def test_one_workbook_may_hold_the_team_its_events_and_the_needs(tmp_path):
    book, path = openpyxl.Workbook(), str(tmp_path / "site.xlsx")
    sheets = {
        "People": ["name,min_hours", "Ann,20", "Bo,20", "Cy,20"],
        "Away": ["employee,date,start,end,kind", "Bo,2027-01-06,,,sick"],
        "Cover": ["day,start,end,required", "Mon,09:00,12:00,2"],
    }
    for name, lines in sheets.items():
        sheet = book.create_sheet(name)
        for line in lines:
            sheet.append(line.split(","))
    book.save(path)
    team, notes = read_team(TeamFile(path), ["staff"])
    assert len(team) == 3
    assert notes[0].startswith("Sheet: People. Not read: Away")
    assert [event.employee for event in read_events(path, ["Bo"])[0]] == ["Bo"]
    assert [need.people for need in read_requirements(path)[0]] == [2]
