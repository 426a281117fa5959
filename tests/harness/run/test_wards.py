"""A ward from its files to its shifts, checked by a referee that knows only the files' words."""

import csv
from collections import Counter, defaultdict
from datetime import date, datetime, timedelta
from itertools import pairwise

import pytest

from harness.config.catalog import Catalog
from harness.config.invocation import Invocation
from harness.config.jobs import make_jobs
from harness.run.planner import Planner
from harness.run.sites.requirements import requirements_site
from harness.run.unused_settings import unused_settings
from models import InputError, NoSolution

START, DAY = date(2027, 3, 1), timedelta(days=1)
TWELVES = {"Day": ("07:30", "20:00", 1), "Night": ("19:30", "08:00", 1)}
LONG_DAYS = {
    "Early": ("07:00", "15:00", 1),
    "Long": ("07:00", "19:30", 1),
    "Late": ("13:30", "21:30", 1),
}
RULES = {"max_nights_in_a_row": 3, "days_off_after_nights": 2, "max_weekends": 2}


def team_of(count, hours, **own):
    """The first five are seniors."""
    return {
        name: {"hours_in_4_weeks": hours, "skills": "senior" * (name < "G"), **RULES}
        | own.get(name, {})
        for name in "ABCEFGHIJK"[:count]
    }


def write(path, rows):
    with path.open("w", newline="") as file:
        writer = csv.DictWriter(file, [*dict.fromkeys(key for row in rows for key in row)])
        writer.writeheader()
        writer.writerows(rows)
    return path


@pytest.fixture
def planned(tmp_path):
    def plans(shifts, team, *settings, weeks=4, seniors=0):
        folder = tmp_path / str(len([*tmp_path.iterdir()]))  # sites are cached by their settings
        folder.mkdir()
        needs = [
            {"day": "Mon-Sun", "shift": name, "start": start, "end": end, "required": count}
            for name, (start, end, count) in shifts.items()
        ]
        people = [{"name": name, **row} for name, row in team.items()]
        arguments = [
            "instance=requirements",
            f"instance.path={write(folder / 'needs.csv', needs)}",
            "staff=file",
            f"staff.path={write(folder / 'team.csv', people)}",
            f"week.start={START}",
            f"week.count={weeks}",
            f"+staff.on_duty.senior={seniors}",
        ]
        [job] = make_jobs(Invocation.of(Catalog(), [*arguments, *settings]))
        planner = Planner(requirements_site(job.config), job.config)
        return planner.handed_over()

    return plans


def worked(weeks):
    by_name = defaultdict(list)
    for plan, *_ in weeks:
        for person, shifts in zip(plan.roster.team.people, plan.roster.shifts, strict=True):
            by_name[person.name] += shifts
    return by_name


def hours(shifts):
    return sum((shift.end - shift.start) / timedelta(hours=1) for shift in shifts)


def assert_keeps_rules(weeks, shifts, team, seniors=0, weekend=(5, 6), excused=None):
    by_name, on = worked(weeks), defaultdict(set)
    margin = max(hours([shift]) for own in by_name.values() for shift in own) / 2
    for name, own in by_name.items():
        row, days = team[name], "".join
        kinds = {shift.day: shift.name[0] for shift in own}
        line = days(kinds.get(START + day * DAY, " ") for day in range(7 * len(weeks)))
        assert len(kinds) == len(own)
        assert all(b.start - a.end >= timedelta(hours=11) for a, b in pairwise(own))
        assert max(map(len, line.split()), default=0) <= 5
        assert "NNNN" not in line
        assert not any(bad in line for kind in "DEL" for bad in (f"N{kind}", f"N {kind}", "N N"))
        turns = {(day - START).days // 7 for day in kinds if day.weekday() in weekend}
        assert all(len(turns & {*range(at, at + 4)}) <= 2 for at in range(len(weeks)))
        if owed := row["hours_in_4_weeks"]:
            first = [shift for shift in own if shift.day < START + 28 * DAY]
            assert abs(hours(first) + (excused or {}).get(name, 0) - owed) <= margin
        for shift in own:
            assert (f"{shift.start:%H:%M}", f"{shift.end:%H:%M}") == shifts[shift.name][:2]
            on[shift.day, shift.name].add(name)
    for day in range(7 * len(weeks)):
        for shift, (*_, needed) in shifts.items():
            there = on[START + day * DAY, shift]
            assert len(there) >= needed
            assert sum(team[name]["skills"] == "senior" for name in there) >= seniors
            for row in map(team.get, there):
                assert row.get("not_with") not in there
                assert row.get("only_with") in {None, *there}
    assert [breach for plan, *_ in weeks for breach in plan.breaches] == []


def published(path, weeks):
    rows = [
        {
            "employee": name,
            "date": own.day,
            "start": f"{own.start:%H:%M}",
            "end": f"{own.end:%H:%M}",
        }
        for name, shifts in worked(weeks).items()
        for own in shifts
    ]
    return write(path, rows)


@pytest.mark.slow
def test_a_month_keeps_every_rule_and_a_sick_night_takes_few_changes(planned, tmp_path):
    team = team_of(8, 150, G={"not_with": "H"}, I={"only_with": "A", "hours_in_4_weeks": 50})
    month = planned(TWELVES, team, seniors=1)
    assert_keeps_rules(month, TWELVES, team, seniors=1)
    before, settings = worked(month), [f"staff.published={published(tmp_path / 'p.csv', month)}"]
    assert worked(planned(TWELVES, team, *settings, seniors=1)) == before

    name, night = next(
        (name, shift)
        for name in "BCEF"
        for shift in before[name]
        if shift.name == "Night" and 7 <= (shift.day - START).days < 21
    )
    events = write(tmp_path / "e.csv", [{"employee": name, "date": night.day, "kind": "sick"}])
    settings += [f"staff.events={events}", f"staff.from={night.day}T12:00"]
    repaired = planned(TWELVES, team, *settings, seniors=1)
    assert_keeps_rules(repaired, TWELVES, team, seniors=1, excused={name: 12.5})
    after = worked(repaired)
    changes = {(who, own.day): own for who in team for own in {*before[who]} ^ {*after[who]}}
    assert (name, night.day) in changes
    assert len(changes) <= 10
    assert min(own.start for own in changes.values()) >= night.start.replace(hour=12)


@pytest.mark.slow
def test_overlapping_shifts_and_another_weekend_over_five_weeks(planned):
    team = team_of(8, 110)
    weeks = planned(LONG_DAYS, team, "week.weekend=[Fri,Sat]", weeks=5)
    assert_keeps_rules(weeks, LONG_DAYS, team, weekend=(4, 5))


@pytest.mark.slow
def test_weekly_hours_hold_in_each_week_beside_hours_in_4_weeks(planned):
    weekly = {"hours_in_4_weeks": "", "min_hours": 24, "max_hours": 26}
    team = team_of(8, 110, G=weekly, H=weekly)
    weeks = planned(LONG_DAYS, team)
    assert_keeps_rules(weeks, LONG_DAYS, team)
    assert all(24 <= hours(worked([week])[name]) <= 26 for week in weeks for name in "GH")


def test_a_priced_shortage_is_counted_by_shift(planned):
    """One person works five days of the 14 shifts, and a handover covers nothing."""
    team = {"A": {"skills": "senior"}}
    [(plan, *_)] = planned(TWELVES, team, "instance.shortage_cost=10", weeks=1)
    assert Counter(len(cover.people) for cover in plan.cover) == {1: 5, 0: 9}
    assert plan.expected_cost == pytest.approx(5 * 12.5 + 9 * 12.5 * 10)


def test_leave_fixed_shifts_and_wishes_are_kept(planned, tmp_path):
    events = [
        {"employee": "A", "date": START + DAY, "kind": "leave"},
        {"employee": "B", "date": START, "kind": "shift", "start": "19:30", "end": "08:00"},
        {"employee": "B", "date": START, "kind": "prefer off"},
        {"employee": "C", "date": START + 2 * DAY, "kind": "prefer off"},
    ]
    team = {name: {"skills": "senior"} for name in "ABCDE"}
    [week] = planned(TWELVES, team, f"staff.events={write(tmp_path / 'e.csv', events)}", weeks=1)
    days = {name: {own.day: own.name for own in shifts} for name, shifts in worked([week]).items()}
    assert START + DAY not in days["A"]
    assert days["B"][START] == "Night"
    assert START + 2 * DAY not in days["C"]
    assert [refusal.name for refusal in week.advice.refusals] == ["B"]


def test_a_setting_that_named_shifts_replace_is_said_to_have_no_effect(tmp_path):
    team = write(tmp_path / "team.csv", [{"name": "Ann"}])
    need = {"day": "Mon", "shift": "Day", "start": "08:00", "end": "16:00", "required": 1}
    arguments = ["instance=requirements", f"instance.path={write(tmp_path / 'n.csv', [need])}"]
    arguments += ["staff=file", f"staff.path={team}", "tours.full_time.shift_hours=8"]
    assert unused_settings(make_jobs(Invocation.of(Catalog(), arguments)), hands_over=True) == [
        "Warning: tours.full_time.shift_hours has no effect, as the shifts have names."
    ]


def test_a_given_roster_has_its_short_shifts_named(planned, tmp_path):
    rows = [{"employee": "A", "date": START, "start": "07:30", "end": "20:00"}]
    settings = "mdl=given", f"mdl.path={write(tmp_path / 'given.csv', rows)}"
    [(plan, *_)] = planned(TWELVES, {"A": {"skills": "senior"}}, *settings, weeks=1)
    assert len(plan.breaches) == 13
    assert plan.breaches[0] == "Night on Mon 2027-03-01 has 0 of the 1 people needed."
    assert worked([(plan,)])["A"][0].start == datetime(2027, 3, 1, 7, 30)


@pytest.mark.parametrize(
    ("team", "message"),
    [
        (team_of(5, 125), r"700 hours, and hours_in_4_weeks of the team allows 656.25"),
        (team_of(5, 150, A={"max_weekends": 0}, B={"max_weekends": 1}), r"8 turns .* allows 7"),
    ],
)
def test_too_few_hours_or_weekends_are_found_by_counting(planned, team, message):
    with pytest.raises(NoSolution, match=message):
        planned(TWELVES, team)


def test_a_conflict_names_its_rules_and_people(planned):
    team = {"A": {"skills": "senior", "not_with": "B"}, "B": {"skills": "senior"}, "C": {}}
    with pytest.raises(NoSolution, match=r"No legal roster exists.* not_with of A and B"):
        planned({"Day": ("08:00", "16:00", 3)}, team, "tours.full_time.days=7", weeks=1)


def test_hours_that_one_person_cannot_reach_are_named(planned):
    with pytest.raises(InputError, match=r"for A .*hours_in_4_weeks.* the contract's days"):
        planned(TWELVES, team_of(8, 125, A={"hours_in_4_weeks": 260, "max_weekends": 4}))
