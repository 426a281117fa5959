import io

import numpy as np
import openpyxl
import pandas as pd
import pytest

from harness.export.tables import roster_csv, roster_workbook
from harness.readers.roster.given import GivenRoster
from harness.run.results.artifacts import schedule_csv
from models import Break, Contract, InputError, Problem, Schedule, Week, generate_tours
from tests.support import ROOT, facility, same, tracked

WEEK = Week.from_hours("00:00-24:00", period_minutes=30)
PROBLEM = Problem(generate_tours(WEEK, {"any": Contract(8, 1)}), np.ones(336), facility())
EXAMPLE = "arrivals=file", f"arrivals.path={ROOT / 'docs/calls.csv'}", "tim=3"


@pytest.fixture
def read(tmp_path):
    def read(content, contracts=None, problem=PROBLEM):
        (tmp_path / "roster").write_bytes(content.encode() if isinstance(content, str) else content)
        return GivenRoster(str(tmp_path / "roster"), contracts or {})(problem)

    return read


def some_schedule(name="nights", paid=False, premium=0):
    rules = Contract(8.5, 5, [Break(30, 4, paid=paid)], starts=["06:00", "22:30"], premium=premium)
    tours = generate_tours(WEEK, {name: rules, "any": Contract(8, 1)})
    return Schedule(tours, np.where(np.arange(len(tours)) < 42, np.arange(len(tours)) % 3, 0))


@pytest.mark.parametrize("write", [roster_csv, roster_workbook, schedule_csv])
def test_what_we_write_reads_back_as_the_same_schedule(read, write):
    schedule = some_schedule()
    again = read(write(schedule))
    assert (again.staff == schedule.staff).all()
    assert (again.employees, again.labor_cost) == (42, 42 * 40)


def test_pay_follows_the_named_contract(read):
    content = roster_csv(some_schedule(paid=True, premium=0.5))
    rules = {
        "shift_hours": 8.5,
        "premium": 0.5,
        "breaks": [{"minutes": 30, "after_hours": 4, "paid": True}],
    }
    assert read(content, {"nights": rules}).labor_cost == same(42 * 42.5 * 1.5)
    with pytest.raises(InputError, match="Name one of: days"):
        read(content, {"days": rules})


def test_a_name_like_a_formula_stays_text():
    schedule = some_schedule(name="=1+1")
    assert set(pd.read_csv(io.BytesIO(roster_csv(schedule))).contract) == {"'=1+1"}
    cell = openpyxl.load_workbook(io.BytesIO(roster_workbook(schedule))).active["B2"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")


@pytest.mark.parametrize(
    "cell",
    [
        "09:00-18:00 break 13:00-14:00",
        "9am - 6pm (1pm-2pm)",
        "9-6pm (1pm-2pm)",
        "9.00\u201313.00 / 14.00\u201318.00",
    ],
)
def test_a_shift_may_be_typed_in_several_ways(read, cell):
    schedule = read(
        f"Week 3\nName;MONDAY;Tuesday\nZoë;{cell};\nOn leave;off;-\nTotal;8;0\n".encode("cp1252")
    )
    assert WEEK.describe(schedule.staff > 0) == "Mon 09:00-13:00, Mon 14:00-18:00"
    assert schedule.employees == 1


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("9-5,3-11", "Add am or pm"),
        ("09:00-12:00 break 15:00-16:00,off", "cannot read"),
        ("09:10-12:00,off", "30-minute periods"),
        ("09:15-12:00,off", "Set week.period_minutes=15"),
        ("22:00-08:00,06:00-12:00", "starts before"),
        ("off,off", "no shifts"),
    ],
)
def test_a_roster_that_cannot_be_worked_says_where(read, row, message):
    with pytest.raises(InputError, match=message):
        read(f"name,Mon,Tue\nA,{row}\n")


def test_time_while_closed_is_paid_and_uncovered_periods_are_named(tmp_path):
    week = Week.from_hours({"Mon": "09:00-12:00 13:00-17:00", "Tue": "09:00-11:00"})
    (path := tmp_path / "roster.csv").write_text(
        "name,Mon,Tue\nA,08:40-16:00,10:00-11:30\nB,,07:00-09:00\n"
    )
    roster, tours = GivenRoster(str(path)), generate_tours(week, {"any": Contract(1, 1)})
    schedule = roster(Problem(tours, np.ones(len(week)), facility()))
    assert (schedule.employees, schedule.paid_hours) == (2, pytest.approx(7 + 1 / 3 + 1.5 + 2))
    assert schedule.staff.tolist() == [1, 1, 1, 1, 1, 1, 0, 0, 1]
    assert "  Open with nobody on duty: Mon 16:00-17:00, Tue 09:00-10:00" in roster.check(week)


def test_a_break_with_no_time_is_unpaid_and_put_in_the_middle(read):
    schedule = read("name,Mon\nA,09:00-18:00 (1h break)\n")
    assert WEEK.describe(schedule.staff > 0) == "Mon 09:00-13:00, Mon 14:00-18:00"
    assert schedule.paid_hours == 8


@pytest.mark.slow
def test_an_edited_roster_is_scored_beside_ours(harness, output_dir):
    assert "History for the roster: " in harness(*EXAMPLE).out
    [path] = output_dir.glob("rosters/*/roster.csv")
    roster = pd.read_csv(path)
    roster[1:].to_csv(path, index=False)
    harness(*EXAMPLE)
    assert len(pd.read_csv(path)) == len(roster) - 1  # a repeat leaves the edit alone

    assert harness("-m", *EXAMPLE, "mdl=given,6", f"mdl.path={path}").code == 0
    [given] = (run.metrics for run in tracked(output_dir) if run.params["mdl"] == "given")
    assert given["employees"] == len(roster) - 1
    assert given["paid_hours"] == roster.paid_hours[1:].sum()
    assert given["labor_cost"] == pytest.approx(given["paid_hours"] + given["overtime_hours"])

    roster.assign(Sun="09:00-12:00").to_csv(closed := path.with_name("closed.csv"), index=False)
    assert (
        "line 2: the shift on Sun works outside"
        in harness(*EXAMPLE, "mdl=given", f"mdl.path={closed}").err
    )
