"""From a problem, contracts and people to a dated roster."""

from dataclasses import replace
from datetime import date, datetime, timedelta

import numpy as np
import pytest

import models
from models import Contract, InputError, plan_team
from models.streams import Streams
from models.week import DAYS
from models.work.dated_shift import DatedShift
from models.work.dated_week import DatedWeek
from models.work.team import Person, Team
from tests.models.teams.support import QUICK, check_team
from tests.support import facility, paper_problem

MONDAY = date(2027, 1, 4)
EIGHT = {"eight": Contract(8, 5, rest_hours=11)}
THREE_SHIFTS = {"eight": Contract(8, 5, starts=["06:00", "14:00", "22:00"], rest_hours=11)}


def at(day, hour):
    return datetime(2027, 1, 4) + timedelta(days=day, hours=hour)


def worked(day, hour):
    return DatedShift(at(day, hour), at(day, hour + 8), paid_hours=8)


def problem_of(hours="00:00-24:00", contracts=EIGHT, per_hour=0.01):
    """By default so quiet that each period needs just its one employee."""
    week = models.Week.from_hours(hours)
    tours = models.generate_tours(week, contracts)
    return models.Problem(tours, np.full(len(week), per_hour), facility())


def free(size, **limits):
    return [Person(f"P{number}", **limits) for number in range(size)]


def plan(people, hours="00:00-24:00", contracts=EIGHT, first_day=MONDAY, per_hour=0.01, **options):
    problem = problem_of(hours, contracts, per_hour)
    return plan_team(problem, contracts, Team(people), first_day, **{"effort": QUICK} | options)


def shifts_of(result):
    return sorted(shift for week in result.roster.shifts for shift in week)


@pytest.mark.parametrize("day", [0, 5, 6])
def test_a_week_that_never_closes_is_staffed_from_its_first_midnight_to_its_last(day):
    result = plan(free(6), first_day=MONDAY + timedelta(day))
    assert shifts_of(result) == [worked(day, hour) for hour in range(0, 168, 8)]
    assert (result.schedule.staff == 1).all()
    assert (
        result.lower_bound
        <= result.expected_cost + 1e-6
        == pytest.approx(result.lower_bound, rel=1e-3)
    )


def test_last_weeks_night_shift_staffs_the_first_morning_and_is_not_paid_again():
    result = plan([Person("owl", previous=[worked(-1, 24 - 1)]), *free(5)])
    assert shifts_of(result)[0].start >= at(0, 0)
    assert result.schedule.staff.min() == 1
    assert result.schedule.labor_cost == 8 * len(shifts_of(result)) == 168  # 161 hours are left
    assert all(shift.start >= at(0, 7 + 11) for shift in result.roster.shifts[0])
    assert result.lower_bound <= result.expected_cost + 1e-6


def test_the_last_evening_never_staffs_the_first_morning():
    sunday_night = {day: [] for day in DAYS} | {"Sun": [(22 * 60, 30 * 60)]}
    result = plan([Person("owl", availability=sunday_night)])
    staff = dict(zip(problem_of().week.labels, result.schedule.staff, strict=True))
    assert shifts_of(result) == [worked(6, 22)]
    assert (staff["Sun", "23:00"], staff["Mon", "03:00"]) == (1, 0)


@pytest.mark.parametrize(
    ("hours", "contracts", "hour"),
    [
        ("00:00-24:00", EIGHT, 0),
        ("08:00-20:00", EIGHT, 0),
        ("00:00-24:00", THREE_SHIFTS, 6),
        ("18:00-02:00", EIGHT, 2),
        ("18:00-02:00", {"fitted": Contract(9, fit_to_hours=True)}, 2),
    ],
)
def test_small_hours_that_belong_to_the_evening_before_are_left_to_its_week(hours, contracts, hour):
    assert DatedWeek(models.Week.from_hours(hours), MONDAY, contracts).takeover == 60 * hour
    result = plan(free(6), hours, contracts)
    assert result.schedule.staff.min() == 1
    assert shifts_of(result)[0].start >= at(0, hour)


def test_leave_on_the_eighth_date_rules_out_the_last_night():
    result = plan(free(6, leave={MONDAY + timedelta(7)}), contracts=THREE_SHIFTS)
    assert shifts_of(result) == [worked(0, hour) for hour in range(6, 166, 8)]
    assert (result.schedule.staff == 0).sum() == 8


def test_a_run_of_days_goes_on_from_the_week_before():
    previous = [worked(day, 9) for day in (-3, -2, -1)]
    only = {day: [] for day in ("Thu", "Fri", "Sat", "Sun")}
    result = plan([Person("A", availability=only, previous=previous)], "09:00-17:00")
    assert len(shifts_of(result)) == 2


def test_days_off_come_together_when_the_contract_says_so():
    contracts = {"eight": Contract(8, 5, consecutive_days_off=True)}
    person = Person("A", availability={"Tue": [], "Fri": []})
    assert len(shifts_of(plan([person], "09:00-17:00"))) == 5
    assert len(shifts_of(plan([person], "09:00-17:00", contracts))) == 4


def test_premiums_and_paid_breaks_are_in_the_cost_and_in_the_bound():
    contracts = {
        "dear": Contract(8, 5, premium=0.5),
        "cheap": Contract(8, 5, premium=0.1),
        "relief": Contract(8, 5, [models.Break(60, 4, paid=True)]),
    }
    people = [Person("A"), Person("B", "cheap"), Person("C", "relief", min_hours=8)]
    result = plan(people, "09:00-17:00", contracts, effort=0.3)
    assert [len(week) for week in result.roster.shifts] == [2, 5, 1]
    assert result.schedule.labor_cost == pytest.approx(2 * 12 + 5 * 8.8 + 8)
    assert result.lower_bound == pytest.approx(result.expected_cost, rel=1e-3)


def test_a_team_that_is_too_small_gets_a_roster_and_the_worth_of_one_more():
    one, two = plan(free(1), "09:00-17:00"), plan(free(2), "09:00-17:00")
    assert (one.schedule.staff == 0).sum() == 2 * 8
    assert one.one_more == {"eight": pytest.approx(one.expected_cost - two.expected_cost)}
    assert two.one_more == {"eight": 0}


def test_a_team_that_cannot_work_at_all_is_still_costed_and_simulated():
    problem, result = problem_of(per_hour=5), plan(free(2, max_hours=0), per_hour=5)
    assert shifts_of(result) == []
    assert result.lower_bound == pytest.approx(result.expected_cost, rel=1e-3)
    pattern = models.Sinusoid(5, 1, [1] * 7, 0.1, 2, 2).demand(problem.week, Streams())
    customers = models.Customers.future(pattern, problem.facility.service)
    assert models.simulate(result.schedule, customers, problem.facility).labor_costs.sum() == 0


def test_nights_and_weekends_are_shared_and_starts_are_steady():
    weeks = plan(free(7), contracts=THREE_SHIFTS, effort=0.3).roster.shifts
    assert [sum(shift.is_night for shift in week) for week in weeks] == [1] * 7
    assert sorted(sum(shift.is_weekend for shift in week) for week in weeks) == [0] + [1] * 6
    weeks = plan(free(4), "06:00-22:00", effort=0.3).roster.shifts
    assert all(len({shift.start.hour for shift in week}) == 1 for week in weeks)


def test_a_free_team_does_as_well_as_anyone():
    problem, contracts = paper_problem(), {"full_time": Contract(9, 5, [models.Break(60, 4)])}
    anyone, shares = models.NearOptimal()(problem), []
    team = Team(free(anyone.employees + 5))
    result = plan_team(problem, contracts, team, MONDAY, effort=QUICK, progress=shares.append)
    assert (
        result.lower_bound <= result.expected_cost + 1e-6 <= 1.005 * problem.expected_cost(anyone)
    )
    assert shares == sorted(shares)
    assert (shares[0], shares[-1]) == (0, 1)


@pytest.mark.parametrize(
    ("limits", "message"),
    [
        ({"min_hours": 48}, "at most 40 paid hours.* contract eight"),
        ({"min_hours": 20, "max_hours": 22}, "pay 8 hours, so only 16 or 24 can be reached"),
        ({"min_hours": 40, "availability": {day: [] for day in DAYS[:3]}}, "32 .*availability"),
        (
            {"min_hours": 16, "max_nights": 1, "availability": {d: [(0, 480)] for d in DAYS}},
            "availability together with max_nights",
        ),
        (
            {"min_hours": 40, "leave": {MONDAY}, "availability": {d: [] for d in DAYS[2:5]}},
            "at most 32 paid hours, because of availability",
        ),
        (
            {
                "min_hours": 40,
                "availability": {"Sat": [], "Sun": []},
                "previous": [worked(day, 9) for day in range(-5, 0)],
            },
            "previous shifts",
        ),
        ({"contract": "ninth"}, "one of eight"),
        ({"previous": [worked(0, 9)]}, "must start before 2027-01-04"),
    ],
)
def test_limits_that_contradict_name_the_person_and_the_rule(limits, message):
    team = Team([*free(1), Person("Ada", **limits)])
    with pytest.raises(InputError, match=f"Ada.*{message}"):
        check_team(models.Week.from_hours("00:00-24:00"), EIGHT, team, MONDAY)


def test_a_cap_on_a_contract_holds_for_the_team_and_for_one_more():
    capped = {"eight": replace(EIGHT["eight"], max_employees=1)}
    assert plan(free(1), "09:00-17:00", capped).one_more == {}
    with pytest.raises(InputError, match=r"max_employees of eight is 1.*P1"):
        plan(free(2), "09:00-17:00", capped)
