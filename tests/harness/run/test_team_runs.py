"""From a team file to the files that a manager gets, and back after editing."""

import re
import subprocess
import sys
from datetime import datetime, timedelta
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
from icalendar import Calendar

from tests.support import ROOT, same, tracked

CALLS = "arrivals=file", f"arrivals.path={ROOT / 'docs/calls.csv'}", "tim=3", "cst=2"
WEEK = *CALLS, "arrivals.future_weeks=1", "week.start=2027-01-04"
TEAM = "staff=file", f"staff.path={ROOT / 'docs/team.csv'}"


def folder_of(done):
    assert done.code == 0, done.err
    return Path(re.search(r"(\S+)roster\.html", done.out)[1])


def shifts_in(folder):
    return pd.read_csv(folder / "shifts.csv", dtype=str, keep_default_na=False)


@pytest.fixture
def team(tmp_path):
    def team(*lines):
        path = tmp_path / f"team{len(list(tmp_path.iterdir()))}.csv"
        path.write_text("\n".join(lines), "utf-8")
        return "staff=file", f"staff.path={path}"

    return team


def test_a_team_gets_its_roster_in_every_form(harness, output_dir):
    done = harness(*WEEK, *TEAM, "arrivals.timezone=Europe/Paris")
    folder, [run] = folder_of(done), tracked(output_dir)
    cost, bound = run.metrics["roster_expected_cost"], run.metrics["roster_lower_bound"]
    assert bound <= cost < 1.01 * bound
    assert done.out.startswith("Roster for Mon 2027-01-04 to Sun 2027-01-10\n  People at work")
    assert "The roster keeps every limit." in done.out

    shifts, roster = shifts_in(folder), pd.read_csv(folder / "roster.csv", index_col="employee")
    people = pd.read_csv(ROOT / "docs/team.csv", index_col="name")
    assert roster.paid_hours.between(0.6 * people.min_hours.fillna(0), people.max_hours).all()
    assert not {"2027-01-05", "2027-01-06"} & set(shifts.date[shifts.employee == "A01"])
    for name, line in roster[roster.paid_hours > 0].iterrows():
        own = shifts[shifts.employee == name]
        days = pd.to_datetime(own.date).dt.strftime("%a")
        assert [cell[:5] for cell in line[days]] == own.start.tolist()
        events = Calendar.from_ical((folder / f"calendars/{name}.ics").read_bytes()).events
        starts = pd.to_datetime(own.date + "T" + own.start + "+01:00").tolist()
        assert [event.start for event in events] == starts


@pytest.mark.slow
def test_the_replay_judges_the_team_without_its_leave(harness, output_dir, team):
    others = [f"A{number:02}," for number in range(2, 9)]
    for leave in "", "2027-01-04..2027-01-10":
        done = harness(*WEEK, *team("name,leave", f"A01,{leave}", *others))
        assert ("A01" in set(shifts_in(folder_of(done)).employee)) == (not leave)
    present, away = (run.metrics for run in tracked(output_dir))
    assert present["total_cost"] == same(away["total_cost"])
    assert present["roster_expected_cost"] < away["roster_expected_cost"]

    # The one who is away is the one more person, whose saving the run without them foretold.
    saved = away["roster_expected_cost"] - present["roster_expected_cost"]
    assert away["roster_one_more_saves"] == pytest.approx(saved, rel=0.1)
    assert "The team is too small" in done.out
    assert re.search(r"Mon 2027-01-04 \S+ +\d+ short", done.out)


@pytest.mark.slow
def test_each_table_scores_as_it_was_and_an_edit_lists_what_it_breaks(harness, output_dir):
    folder = folder_of(harness(*WEEK, *TEAM))
    for name in "roster.csv", "roster.xlsx", "shifts.csv":
        done = harness(*WEEK, *TEAM, "mdl=given", f"mdl.path={folder / name}")
        assert shifts_in(folder_of(done)).equals(shifts_in(folder))
        assert "keeps every limit" in done.out
    planned, *given = (run.metrics["roster_expected_cost"] for run in tracked(output_dir))
    assert given == same([planned] * len(given))

    book = openpyxl.load_workbook(folder / "roster.xlsx")
    book.active["D2"] = "08:00-17:00 break 12:00-13:00"  # A01, on Tuesday
    book.active["C3"] = "off"
    book.active["A4"] = "B01"
    for name in "roster.xlsx", "edited.xlsx":
        book.save(folder / name)
    edited = (folder / "roster.xlsx").read_bytes()
    done = harness(*WEEK, *TEAM, "mdl=given", f"mdl.path={folder / 'edited.xlsx'}")
    for breach in (
        "A01 works Tue 2027-01-05 08:00-17:00, but is on leave on 2027-01-05.",
        "A03 has 0 paid hours, below min_hours 32.",
        "B01 has shifts, but is not on the team.",
    ):
        assert breach in done.out
        assert breach in (folder_of(done) / "roster.html").read_text("utf-8")
    monday = Calendar.from_ical((folder_of(done) / "calendars/A02.ics").read_bytes()).events[0]
    assert (monday.start.day, monday["status"]) == (4, "CANCELLED")

    assert folder_of(harness(*WEEK, *TEAM)) == folder
    assert (folder / "roster.xlsx").read_bytes() == edited


def test_rest_and_runs_carry_over_from_the_week_before(harness, team, tmp_path):
    rows = [f"A01,2027-01-0{day},09:00,18:00," for day in range(1, 6)]
    rows += ["A02,2027-01-05,22:00,07:00,02:00-03:00", "B01,2027-01-05,09:00,18:00,"]
    (previous := tmp_path / "shifts.csv").write_text(
        "\n".join(["employee,date,start,end,breaks", *rows])
    )
    keen = team("name,min_hours,Sun", "A01,40,no", "A02,40,no")
    arguments = *keen, "week=always", "tours=standard", f"staff.previous={previous}"
    done = harness(*arguments, "week.start=2027-01-06")
    first = shifts_in(folder_of(done)).groupby("employee").first()
    assert first.date["A01"] == "2027-01-07"
    back = datetime.fromisoformat(f"{first.date['A02']} {first.start['A02']}")
    assert back >= datetime(2027, 1, 6, 7) + timedelta(hours=11)
    assert "not on the team: B01" in done.out
    assert "nobody is at work" in done.out
    assert "not before the week from 2026-12-28" in harness(*arguments, "week.start=2026-12-28").err
    assert "needs a week with dates" in harness(*arguments).err


def test_the_papers_demand_needs_neither_an_approach_nor_dates(harness, output_dir, team):
    names = ["=1+1", "007", "<b>Ωμέγα</b>", "Total", "Mon"]
    people = team("name,leave", *(f"{name},2027-01-05" for name in names))
    done = harness(*people)
    folder = folder_of(done)
    assert tracked(output_dir)[0].params["mdl"] == "7"
    assert "Leave is ignored" in done.out
    assert "1970" not in done.out + (folder / "roster.html").read_text("utf-8")
    assert not (folder / "calendars").exists()
    for name in "roster.csv", "roster.xlsx", "shifts.csv":
        again = harness(*people, "mdl=given", f"mdl.path={folder / name}")
        assert shifts_in(folder_of(again)).equals(shifts_in(folder))


@pytest.mark.parametrize("mdl", ["1", "6", "8", "service_level"])
def test_an_approach_that_knows_nothing_of_people_is_refused(harness, mdl):
    done = harness(*TEAM, f"mdl={mdl}")
    assert done.code == 2
    assert f"mdl={mdl} cannot roster a team, because it knows nothing of people" in done.err


def test_limits_that_contradict_each_other_name_the_person_and_the_rule(harness, team):
    done = harness(*team("name,min_hours,Sun,Mon,Tue", "A01,,,,", "A02,40,no,no,no"))
    assert done.code == 2
    assert re.search(
        r"A02 has min_hours 40, but .* 32 paid hours, because of availability", done.err
    )


def test_an_anonymous_roster_gets_the_page_and_its_shifts(harness, output_dir):
    folder = folder_of(harness())
    names = sorted(path.name for path in folder.iterdir())
    assert names == ["forecast.csv", "roster.csv", "roster.html", "roster.xlsx", "shifts.csv"]
    metrics = tracked(output_dir)[0].metrics
    assert len(shifts_in(folder)) == 5 * metrics["employees"]
    assert metrics["roster_expected_cost"] == same(metrics["expected_cost"])


def test_a_sweep_imports_nothing_of_teams_or_hand_outs():
    code = "import sys, harness.cli.command; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).split()
    unwanted = (
        "harness.readers.team",
        "harness.readers.roster",
        "models.teams",
        "models.approaches.column_generation",
        "icalendar",
        "openpyxl",
    )
    assert [name for name in loaded if name.startswith(unwanted)] == []
