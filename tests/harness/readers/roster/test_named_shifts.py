from datetime import date

import pytest

from harness.export.tables import roster_csv, roster_workbook, shifts_csv
from harness.export.view import EmployeeLine, RosterView
from harness.readers.instances.requirements import Requirement
from harness.readers.roster.reading import read_roster
from models import DatedShift, InputError, Shift

MONDAY, TUESDAY = date(2027, 2, 1), date(2027, 2, 2)
NEEDS = [
    Requirement("Mon", 420, 900, 1, "", 2, "Early"),
    Requirement("Tue", 480, 900, 1, "", 3, "Early"),
    Requirement("Mon", 840, 1320, 1, "", 4, "Late"),
    Requirement("Mon", 600, 1320, 1, "", 5, "Ward 2"),
    Requirement("Mon", 1290, 1890, 1, "", 6, "Night"),
]
WORKED = {
    "Ann": [(MONDAY, "Early", 420, 900), (TUESDAY, "Early", 480, 900)],
    "Bob": [(MONDAY, "Late", 840, 1320), (TUESDAY, "Night", 1290, 1890)],
    "Cy": [(TUESDAY, "Ward 2", 600, 1320)],
}


def read(path, needs=NEEDS):
    people = read_roster(str(path), first_day=MONDAY, one_week=False, needs=needs).people
    return {
        person.name: [
            (d.date, d.name, *d.shift.moved(-1440 * d.date.isoweekday())[:2]) for d in person.duties
        ]
        for person in people
    }


@pytest.mark.parametrize(
    "content",
    [
        "name,2027-02-01,2027-02-02\nAnn,Early,early\nBob,Late,NIGHT\nCy,off,Ward 2\n",
        "name,2027-02-01,2027-02-02\nAnn,E,E\nBob,L,N\nCy,,W2\n",
        "name,date,shift\nAnn,2027-02-01,E\nAnn,2027-02-02,Early\nBob,2027-02-01,L\n"
        "Bob,2027-02-02,N\nCy,2027-02-02,Ward 2\n",
    ],
)
def test_names_and_initials_stand_for_the_times_of_that_day(tmp_path, content):
    (path := tmp_path / "roster.csv").write_text(content)
    assert read(path) == WORKED


@pytest.mark.parametrize(
    ("file", "write"),
    [("a.csv", shifts_csv), ("a.csv", roster_csv), ("a.xlsx", roster_workbook)],
)
def test_exported_tables_are_read_back_with_their_names(tmp_path, file, write):
    def shift(day, name, start, end):
        dated = DatedShift.of(Shift(start, end), day)
        return DatedShift(dated.start, dated.end, name=name)

    lines = [EmployeeLine(who, "c", [shift(*s) for s in own], 0) for who, own in WORKED.items()]
    (path := tmp_path / file).write_bytes(write(RosterView(lines, MONDAY, 2)))
    assert read(path) == WORKED


def test_a_legend_of_the_file_comes_first(tmp_path):
    (path := tmp_path / "roster.csv").write_text(
        "name,2027-02-01,2027-02-02\nAnn,E,L\nBob,L,N\n\nL = off\n"
    )
    assert read(path) == {"Ann": WORKED["Ann"][:1], "Bob": WORKED["Bob"][1:]}


def test_an_initial_of_two_shifts_is_refused(tmp_path):
    (path := tmp_path / "roster.csv").write_text("name,2027-02-01,2027-02-02\nAnn,E,L\n")
    with pytest.raises(InputError, match="'L' may be Late or Long day"):
        read(path, [*NEEDS, Requirement("Mon", 420, 1170, 1, "", 7, "Long day")])
