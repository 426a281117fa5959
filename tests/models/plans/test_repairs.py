"""Repairs, edits, closures and days off, at a desk whose best rosters can be worked out by hand."""

from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pytest

import models as m
from models.planning.problem import CoverProblem
from models.queueing.cost_curves import CostCurves
from models.referee.people import broken_limits
from models.teams.changes import changes_of
from models.teams.limits.skills import matching, setting_name
from models.work.dated_shift import DatedShift
from models.work.roster import WeeklyLimits

MONDAY = date(2027, 1, 4)
DAYTIME = m.Week.from_hours("09:00-17:00")
CONTRACTS = {"eight": m.Contract(8, 5, rest_hours=11, fit_to_hours=True)}
FACILITY = m.Facility(m.Exponential(5), m.Logistic(steepness=2), dissatisfaction_cost=1)
BUSY = m.Problem(m.generate_tours(DAYTIME, CONTRACTS), np.full(len(DAYTIME), 8.0), FACILITY)
FULL_TIME = [m.Person(name, min_hours=40, max_hours=40) for name in "AB"]


def on(day):
    return MONDAY + timedelta(day)


def shifts(*days, start=9, end=17):
    return [DatedShift.of(m.Shift(60 * start, 60 * end), on(day), end - start) for day in days]


def needing(count, week=DAYTIME):
    """Each hour that is short costs ten hours' wage."""
    staff = np.arange(count + 2)
    table = np.tile(staff + 10.0 * (count - staff).clip(0), (len(week), 1))
    curves = CostCurves(table, np.zeros(len(week), int))
    return CoverProblem(m.generate_tours(week, CONTRACTS), given_curves=curves)


def plan(people, *events, demand=None, policy=None, goal=None, given=None, solver=None, **team):
    staff = m.Staff(m.Team(people, events, **team), CONTRACTS, MONDAY, policy or m.Policy())
    monitor = m.Monitor(effort=0.1)
    return m.plan(
        demand or needing(1), solver, staff=staff, goal=goal, given=given, monitor=monitor
    )


def changes(made):
    return [
        (change.name, (change.day - MONDAY).days)
        for week in made.weeks
        for change in changes_of(week.week, week.roster)
    ]


def hours(made):
    return [sum(shift.paid_hours for shift in own) for own in made.roster.shifts]


PUBLISHED = {"A": shifts(0, 1, 2, 3, 4), "B": shifts(2, 3, 4, 5, 6)}


class NeverCalled(m.Solver):
    def roster(self, instance):
        raise AssertionError


@pytest.mark.parametrize("goal", [None, m.ServiceGoal(0.99), m.BudgetGoal(400)])
def test_with_no_event_even_a_poor_roster_stands_without_a_search(goal):
    people, published = [m.Person("A"), m.Person("B")], {"A": shifts(0, 8)}
    made = plan(people, demand=[BUSY] * 2, goal=goal, solver=NeverCalled(), published=published)
    assert (changes(made), made.breaches) == ([], [])


def test_a_sick_day_is_covered_and_other_gaps_and_later_weeks_are_left():
    published = {"A": shifts(0, 1, 2, 7, 8), "B": shifts(3, 9)}
    people, sick = [m.Person("A"), m.Person("B")], m.Event("sick", on(1), None, "A")
    made = plan(people, sick, demand=[needing(1)] * 2, published=published)
    assert changes(made) == [("A", 1), ("B", 1)]


def test_of_equal_shifts_the_one_nearest_the_event_is_moved():
    made = plan(FULL_TIME, m.Event("sick", on(1), None, "A"), published=PUBLISHED)
    assert changes(made) == [("A", 1), ("B", 1), ("B", 2)]


def test_a_week_after_the_published_ones_is_rostered_afresh():
    made = plan(FULL_TIME, demand=[needing(1)] * 2, published=PUBLISHED)
    assert [hours(week) for week in made.weeks] == [[40, 40], [40, 40]]


def test_two_people_swap_with_days_off_and_keep_their_hours():
    swap = [("day off", 0, "A"), ("shift", 0, "B"), ("day off", 6, "B"), ("shift", 6, "A")]
    events = [m.Event(kind, on(day), None, name) for kind, day, name in swap]
    made = plan(FULL_TIME, *events, published=PUBLISHED)
    assert (changes(made), hours(made)) == ([("A", 0), ("B", 0), ("A", 6), ("B", 6)], [40, 40])


def test_a_leaver_keeps_what_they_worked_and_a_hire_owes_only_the_days_that_are_left():
    people = [FULL_TIME[0], replace(FULL_TIME[1], name="C")]
    made = plan(people, published=PUBLISHED, changes_from=on(4))
    assert [person.name for person in made.roster.team.people] == ["A", "C", "B"]
    assert (hours(made), made.breaches) == ([40, 24, 16], [])  # 3/7 of 40 hours take three shifts
    assert [day for name, day in changes(made) if name == "B"] == [4, 5, 6]


def test_hours_are_owed_in_proportion_from_the_first_day_and_to_the_last():
    people = [m.Person("A", min_hours=28, last_day=on(1)), m.Person("B", None, 28, first_day=on(2))]
    made = plan(people)
    assert [limits.min_hours for limits in made.roster.limits] == [8, 20]
    assert made.roster.shifts == [tuple(shifts(0, 1)), tuple(shifts(2, 3, 4, 5, 6))]
    assert plan(people, given={"A": shifts(2), "B": shifts(1, 2, 3)}).breaches == [
        "A works Wed 2027-01-06 09:00-17:00, but leaves on 2027-01-05.",
        "B works Tue 2027-01-05 09:00-17:00, but joins on 2027-01-06.",
    ]


def test_a_night_that_was_already_worked_is_no_breach():
    made = plan(
        [m.Person("A")],
        m.Event("sick", on(2), None, "A"),
        demand=needing(1, m.Week.from_hours("00:00-24:00")),
        published={"A": shifts(1, 2, start=21, end=29)},
        changes_from=on(2),
    )
    assert (made.roster.shifts[0][0], made.breaches) == (shifts(1, start=21, end=29)[0], [])


def test_an_edit_has_its_changes_and_the_cost_before_it():
    made = plan(FULL_TIME, given=PUBLISHED | {"B": shifts(1, 2, 3, 4, 5)}, published=PUBLISHED)
    assert changes(made) == [("B", 1), ("B", 6)]
    assert (made.before.expected_cost, made.expected_cost) == (80, 80 + 8 * 10)


@pytest.mark.parametrize(("span", "lost"), [(None, 8), ((13 * 60, 17 * 60), 4)])
def test_a_closure_has_no_shifts_and_no_shortage_in_its_week_alone(span, lost):
    made = plan([*map(m.Person, "AB")], m.Event("closed", on(0), span), demand=[needing(1)] * 2)
    for week, open_hours in zip(made.weeks, (56 - lost, 56), strict=True):
        [problem] = week.problems.values()
        assert week.expected_cost == week.paid_hours == problem.curves.target.sum() == open_hours


@pytest.mark.parametrize("goal", [None, m.ServiceGoal()])
def test_a_closed_date_has_no_customers_and_no_minimum(goal):
    made = plan([*map(m.Person, "ABCDE")], m.Event("closed", on(0)), demand=BUSY, goal=goal)
    [problem] = made.problems.values()
    assert (problem.arrivals.sum(), (problem.curves.minimum == 0).sum()) == (8 * 48, 8)
    assert (made.queue_schedule.charges, made.meets_goal) == (0, True)


def test_a_closed_date_takes_the_small_hours_of_its_own_evening():
    bar = needing(1, m.Week.from_hours("18:00-02:00"))
    made = plan([*map(m.Person, "AB")], m.Event("closed", on(2)), demand=bar)
    assert sorted(sum(made.roster.shifts, ())) == shifts(0, 1, 3, 4, 5, 6, start=18, end=26)


def test_a_site_that_opens_only_at_night_has_only_whole_shifts():
    made = plan([*map(m.Person, "AB")], demand=needing(1, m.Week.from_hours("22:00-06:00")))
    assert set(made.week.catalog.paid_minutes) == {8 * 60}
    assert made.expected_cost == 56


def test_the_wish_that_loses_fewer_hours_is_the_one_refused():
    wishes = m.Event("prefer off", on(1), None, "A"), m.Event("prefer off", on(1), (960, 1200), "B")
    made = plan([*map(m.Person, "AB")], *wishes)
    assert shifts(1)[0] in made.roster.shifts[1]


@pytest.mark.parametrize("weekend", [("Fri", "Sat"), ("Tue", "Wed")])
def test_the_weekend_that_is_kept_whole_is_the_policys(weekend):
    policy = m.Policy(m.Comfort(split_weekend=5), weekend=weekend)
    roster = plan([*map(m.Person, "AB")], policy=policy).roster
    assert sorted(sum(roster.is_weekend(s.day) for s in own) for own in roster.shifts) == [0, 2]


def test_a_meeting_for_everyone_is_what_empties_the_desk():
    made = plan(FULL_TIME, m.Event("meeting", on(2), (600, 660)))
    assert made.week.dated.starts[made.emptied_by_meetings].tolist() == [2 * 1440 + 600]


@pytest.mark.parametrize(
    ("name", "key"),
    [("team leader", "team_leader"), ("Führerschein", "Fuhrerschein"), ("a\r\nb", "a_b")],
)
def test_any_skill_can_be_named_in_a_setting(name, key):
    assert (setting_name(name), matching(name, [key, "other"])) == (key, [key])


def test_names_that_differ_in_a_sign_do_not_match():
    assert matching("tier 1+", ["Tier 1+", "Tier 1*"]) == ["Tier 1+"]


def test_plan_team_takes_people_with_skills():
    team = m.Team([m.Person("A", skills=["keyholder"])])
    assert m.plan_team(BUSY, CONTRACTS, team, MONDAY, effort=0.02).roster.team == team


def test_a_shift_beside_leave_must_be_part_of_one_of_the_contracts():
    def broken(end):
        team = m.Team([m.Person("A")], [m.Event("leave", on(0), (360, 420), "A")])
        roster = m.Roster(team, MONDAY, [shifts(0, start=7, end=end)])
        return broken_limits(roster, m.Week.from_hours("00:00-24:00"), CONTRACTS)

    assert broken(14) == []
    assert "lasts 8 hours" in broken(23)[0]


def test_the_referee_works_out_a_lowered_minimum_for_itself():
    def broken(*days):
        team = m.Team(FULL_TIME[:1], [m.Event("closed", on(day)) for day in range(3)])
        roster = m.Roster(team, MONDAY, [shifts(*days)], [WeeklyLimits(8, 40, 5, is_lowered=True)])
        return broken_limits(roster, DAYTIME, CONTRACTS)

    assert broken(3, 4, 5, 6) == []
    assert broken(3) == ["A has 8 paid hours, below min_hours 40 (32 in this week)."]


def test_a_repair_may_keep_only_the_breaches_that_were_published(monkeypatch):
    published, sick = {"A": shifts(0, end=12) + shifts(1)}, m.Event("sick", on(1), None, "A")
    assert len(plan([m.Person("A")], sick, published=published).breaches) == 1
    # As if the week were misstated to the solver, which is then free to call on the sick.
    monkeypatch.setattr("models.teams.limits.choices.ABSENCES", ())
    with pytest.raises(m.IllegalSchedule, match="is sick"):
        plan([m.Person("A")], sick, m.Event("shift", on(3), None, "A"), published=published)
