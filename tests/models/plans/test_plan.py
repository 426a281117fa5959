"""The one call, on each kind of demand. Their best plans can be worked out by hand."""

import pickle
from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pytest

import models as m

MONDAY = date(2027, 1, 4)
WEEK = m.Week.from_hours("09:00-17:00")
CONTRACTS = {"eight": m.Contract(8, 5)}
FACILITY = m.Facility(m.Exponential(5), m.Logistic(steepness=2), dissatisfaction_cost=0.01)
# So quiet that each of the seven days needs one shift, and no more.
QUIET = m.Problem(m.generate_tours(WEEK, CONTRACTS), np.full(len(WEEK), 0.01), FACILITY)


def staff_of(*people):
    return m.Staff(m.Team(people), CONTRACTS, MONDAY)


def plan(*given, **options):
    return m.plan(*given, monitor=m.Monitor(effort=0.05), **options)


PAIR = staff_of(m.Person("A"), m.Person("B"))


def test_tours_cover_seven_days_with_two_weeks_of_five():
    made = plan(QUIET)
    assert (made.schedule.employees, made.roster, made.breaches) == (2, None, ())
    assert 56 <= made.lower_bound <= made.expected_cost == pytest.approx(80, abs=0.1)


def test_a_plain_function_is_a_solver_and_is_refereed():
    def on_a_tour_of_its_own(problem):
        return m.Schedule(m.generate_tours(WEEK, {"all": m.Contract(8, 7)}), np.array([1]))

    with pytest.raises(m.IllegalSchedule, match="No contract allows") as caught:
        plan(QUIET, on_a_tour_of_its_own)
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)
    assert "No contract allows" in plan(QUIET, given=on_a_tour_of_its_own(QUIET)).breaches[0]


def test_each_week_follows_on_from_the_one_before():
    made = plan([QUIET] * 3, staff=PAIR)
    assert made.expected_cost == pytest.approx(3 * 56, abs=0.1)
    assert [week.roster.first_day - MONDAY for week in made.weeks] == [
        timedelta(weeks=number) for number in range(3)
    ]
    for person in 0, 1:
        days = {shift.day for week in made.weeks for shift in week.roster.shifts[person]}
        assert not any(days >= {day + timedelta(n) for n in range(6)} for day in days)


def test_a_given_roster_keeps_its_cost_and_lists_what_it_breaks():
    made = plan(QUIET, staff=PAIR)
    again = plan(QUIET, staff=PAIR, given=made.roster)
    assert (again.expected_cost, again.breaches) == (pytest.approx(made.expected_cost), [])
    alone = plan(QUIET, staff=PAIR, given={"A": sorted(sum(made.roster.shifts, ()))})
    assert alone.breaches
    assert all(breach.startswith("A ") for breach in alone.breaches)


@pytest.mark.parametrize(("hours", "is_met"), [(56, True), (55, False)])
def test_a_given_roster_is_measured_against_a_goal(hours, is_met):
    given = plan(QUIET, staff=PAIR).roster
    made = plan(QUIET, staff=PAIR, given=given, goal=m.BudgetGoal(hours))
    assert made.meets_goal is is_met
    assert made.chance > 0.9


def test_each_queue_gets_its_own_person():
    team = staff_of(*(m.Person(name) for name in "ABCD"))
    made = plan({"sales": QUIET, "help": replace(QUIET)}, staff=team)
    assert made.schedule.paid_hours == 2 * 56


def test_an_instance_is_solved_or_taken_as_given():
    costs = np.zeros((24, 2))
    costs[9:17, 0] = 1
    day = m.ShiftOption(m.Shift(9 * 60, 17 * 60), 8 * 60)
    people = [m.Employee("A", shift_costs=3)]
    instance = m.RosterInstance([m.CoverRow("desk", costs)], [day], people, 1, 60)
    made = plan(instance)
    assert (made.solution.shifts.tolist(), made.expected_cost) == ([[0]], 3)
    idle = plan(instance, given=m.RosterSolution(np.array([[-1]])))
    assert (idle.expected_cost, idle.lower_bound) == (8, pytest.approx(3, abs=0.01))


def test_progress_runs_once_through_all_the_weeks():
    seen = []
    m.plan([QUIET] * 2, staff=PAIR, monitor=m.Monitor(effort=0.05, on_progress=seen.append))
    assert seen == sorted(seen)
    assert 0 <= seen[0] < 0.5 < seen[-1] <= 1


@pytest.mark.parametrize(
    ("demand", "options", "cause"),
    [
        ([], {}, "demand must be"),
        ([1, 2], {}, "demand must be"),
        ([{"a": QUIET}, {"b": QUIET}], {}, "the same queues"),
        (QUIET, {"given": {}}, "given must be a Schedule"),
        (QUIET, {"staff": PAIR, "solver": m.ServiceLevel()}, "cannot roster a team"),
    ],
)
def test_arguments_that_do_not_fit_are_named(demand, options, cause):
    with pytest.raises(m.InputError, match=cause):
        plan(demand, **options)
