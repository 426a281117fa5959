"""Plans to a promise of service or to a budget, judged by simulation and by brute force."""

import re
from dataclasses import replace
from itertools import product
from types import SimpleNamespace

import numpy as np
import pytest

from models import (
    CannotSolve,
    Customers,
    Hedged,
    InputError,
    Monitor,
    Problem,
    Result,
    Tuned,
    simulate,
)
from models.goals.budget import BudgetGoal
from models.goals.goal import outlooks_of
from models.goals.outlook import Outlook
from models.goals.service import ServiceGoal
from models.goals.windows import kept_share
from models.planning.problem import CoverProblem
from models.planning.service import expected_service_level
from tests.support import constant_staff, facility, one_day, paper_problem, tours_of

WEEK = replace(paper_problem(patience_minutes=5), spread=0.15)
TINY = Problem(tours_of(one_day(4), [0, 1], [1, 2], [2, 3]), [40, 90, 70, 20], facility())


def planner(problems, effort, approach=Hedged()):  # noqa: B008
    """Each queue has its own staff."""
    plans = {
        name: approach(one.with_monitor(Monitor(effort=effort))) for name, one in problems.items()
    }
    staff = {name: one.staff for name, one in plans.items()}
    return SimpleNamespace(
        schedules=plans, staff=staff, paid_hours=sum(one.paid_hours for one in plans.values())
    )


def pursue(goal, problem, **options):
    return goal.pursue(outlooks_of({"calls": problem}, goal), planner, **options)


def capped(problem, employees):
    return replace(
        problem, tours=replace(problem.tours, caps={problem.tours.members[0].contract: employees})
    )


def simulated(problem, schedule, weeks, week_spread=0.0, day_spread=0.0):
    rng, demand = np.random.default_rng(0), (problem.week, problem.arrivals)
    levels = 1 + rng.normal(0, week_spread, (weeks, 1)) + rng.normal(0, day_spread, (weeks, 7))
    service = problem.facility.service
    customers = Customers.poisson(*demand, service, weeks).scaled(levels.ravel(), *demand, service)
    return simulate(schedule, customers, problem.facility)


@pytest.mark.parametrize(("day_spread", "tolerance"), [(0, 0.015), (0.15, 0.03)])
def test_the_outlook_has_the_quantiles_of_a_simulation(day_spread, tolerance):
    schedule, shop = constant_staff(7, hours=12), facility(patience_minutes=5)
    problem = Problem(schedule.tours, np.full(12, 60), shop, spread=day_spread)
    result = simulated(problem, schedule, 1500, day_spread=day_spread)
    levels = result.answered_in_time.sum(axis=1) / result.arrivals.sum(axis=1)
    drawn = Outlook(problem, 20, "day").drawn_levels(schedule.staff)
    shares = 0.1, 0.5, 0.9
    assert np.quantile(drawn, shares) == pytest.approx(np.quantile(levels, shares), abs=tolerance)


@pytest.mark.parametrize("window", ["week", "day"])
def test_the_promise_is_kept_about_as_often_as_asked(window):
    shop = replace(WEEK.facility, handover="headcount")  # nearest to the steady state's rules
    problem = replace(WEEK, facility=shop, spread=0.1 * np.sqrt(2), correlations=(1, 1, 0.5))
    outcome = pursue(ServiceGoal(window=window, confidence=0.8), problem)
    result = simulated(
        problem, outcome.best.plan.schedules["calls"], 150, week_spread=0.1, day_spread=0.1
    )
    assert outcome.is_met
    assert outcome.chance >= 0.8
    assert 0.72 < kept_share(result, problem.week, 0.8, window) < 0.95


def test_errors_that_the_week_shares_take_more_hours_than_those_of_days():
    by_day, by_week = (replace(WEEK, correlations=(1, 1, shared)) for shared in (0, 1))
    assert (
        pursue(ServiceGoal(), by_week).best.plan.paid_hours
        > pursue(ServiceGoal(), by_day).best.plan.paid_hours
    )


def test_no_period_is_planned_for_less_than_half_of_the_share():
    goal = ServiceGoal(share=0.6, confidence=0.5)
    staff = pursue(goal, WEEK).best.plan.schedules["calls"].staff
    assert Outlook(WEEK, 20, "week").expected_levels(staff).min() >= 0.3


def test_mdl8_keeps_to_that_floor_too():
    outlook = Outlook(WEEK, 20, "week")
    problem = outlook.priced(np.array([0.01]), floor := outlook.least_staff(0.4), is_convex=False)
    assert (Tuned(sample_customers=50_000, work=500_000)(problem).staff >= floor).all()


def test_the_price_of_a_dissatisfied_customer_plays_no_part():
    dear = replace(TINY, facility=facility(cst=500))
    assert pursue(ServiceGoal(), dear).best.price == pursue(ServiceGoal(), TINY).best.price


def every_staffing():
    counts = np.array(list(product(range(13), repeat=3)))
    staff = (counts @ TINY.tours.cover).astype(int)
    return staff[(staff >= TINY.curves.minimum).all(axis=1)]


@pytest.mark.parametrize("share", [0.6, 0.8, 0.95])
def test_the_hours_are_the_fewest_by_brute_force(share):
    outlook = Outlook(TINY, 20, "week")
    fewest = next(
        staff.sum()
        for staff in sorted(every_staffing(), key=sum)
        if (staff >= outlook.least_staff(share / 2)).all()
        and (outlook.drawn_levels(staff) >= share).mean() >= 0.9
    )
    assert pursue(ServiceGoal(share), TINY).best.plan.paid_hours == fewest


@pytest.mark.parametrize("hours", [22, 27, 32])
def test_a_budget_gives_the_best_service_by_brute_force(hours):
    affordable = [staff for staff in every_staffing() if staff.sum() <= hours]
    best = max(expected_service_level(TINY, staff, 20) for staff in affordable)
    outcome = pursue(BudgetGoal(hours), TINY)
    assert outcome.best.plan.paid_hours <= hours
    assert outcome.best.service_level == pytest.approx(best)


def test_a_budget_is_spent_even_where_one_price_would_abandon_every_period():
    problem = Problem(tours_of(one_day(8), range(8)), np.full(8, 1200), WEEK.facility)
    assert pursue(BudgetGoal(8 * 98), problem).best.plan.paid_hours >= 8 * 96


def test_a_budget_below_the_least_cover_names_that_cover():
    least = min(map(sum, every_staffing()))
    with pytest.raises(InputError, match=f"cover the week is {least} paid hours"):
        pursue(BudgetGoal(least - 1), TINY)


@pytest.mark.parametrize("employees", [pytest.param(18, marks=pytest.mark.slow), 27])
def test_a_promise_out_of_reach_names_one_that_is_kept(employees):
    problem = capped(WEEK, employees)
    with pytest.raises(InputError, match="nearest that can be promised") as caught:
        pursue(ServiceGoal(0.9), problem)
    nearest = int(re.search(r"promised is (\d+)%", str(caught.value))[1]) / 100
    assert 0.2 < nearest < 0.9
    assert pursue(ServiceGoal(nearest), problem).is_met


def test_a_team_that_cannot_keep_a_promise_gets_the_best_service_by_brute_force():
    problem, affordable = capped(TINY, 12), [s for s in every_staffing() if s.sum() <= 24]
    outcome = pursue(ServiceGoal(0.95), problem, is_team=True)
    assert (outcome.is_met, outcome.binds, outcome.frontier()) == (False, False, [])
    best = max(expected_service_level(TINY, staff, 20) for staff in affordable)
    assert outcome.best.service_level == pytest.approx(best)
    assert 24 + outcome.lacking_hours <= pursue(ServiceGoal(0.95), TINY).best.plan.paid_hours + 2


def test_a_larger_budget_is_never_worse_and_says_when_it_does_not_bind():
    problem = capped(TINY, 13)
    outcomes = [pursue(BudgetGoal(hours), problem, is_team=True) for hours in (22, 24, 30, 900)]
    levels = [outcome.best.service_level for outcome in outcomes]
    assert levels == sorted(levels)
    assert [outcome.binds for outcome in outcomes] == [True, True, False, False]
    for outcome in outcomes:
        assert (outcome.best.plan.staff["calls"] >= TINY.curves.minimum).all()


def test_each_queue_keeps_the_promise_however_small_or_idle():
    queues = {
        name: replace(TINY, arrivals=by * TINY.arrivals)
        for name, by in [("a", 20), ("b", 0.2), ("c", 0)]
    }
    outcome = ServiceGoal().pursue(outlooks_of(queues, ServiceGoal()), planner)
    for name, problem in queues.items():
        assert (
            kept_share(
                simulated(problem, outcome.best.plan.schedules[name], 200), problem.week, 0.8
            )
            > 0.8
        )


def test_the_frontier_rises_on_both_sides_of_the_plan():
    outcome = pursue(ServiceGoal(), WEEK)
    hours, levels, _ = np.transpose(outcome.frontier())
    assert (np.diff([hours, levels]) > 0).all()
    assert outcome.best.plan.paid_hours in hours[1:-1]
    staff = outcome.best.plan.schedules["calls"].staff
    assert outcome.best.service_level == pytest.approx(expected_service_level(WEEK, staff, 20))


def test_windows_in_which_nobody_came_are_not_counted():
    came, answered = np.zeros((2, 1, len(WEEK.week)))
    came[0, [0, 20, 40]], answered[0, [0, 20, 40]] = [10, 10, 80], [8, 7, 80]
    result = Result(*np.zeros((3, 1)), came, came, came, came, answered)
    assert kept_share(result, WEEK.week, 0.8, "day") == pytest.approx(2 / 3)
    assert kept_share(result, WEEK.week, 0.8, "week") == 1


def test_a_table_of_requirements_is_refused():
    with pytest.raises(CannotSolve, match="needs customers"):
        pursue(ServiceGoal(), CoverProblem(TINY.tours, given_curves=TINY.curves))


@pytest.mark.parametrize("setting", [{"window": "month"}, {"confidence": 90}, {"share": 1}])
def test_a_setting_that_makes_no_sense_is_named(setting):
    with pytest.raises(InputError, match=f"^{next(iter(setting))} must be"):
        ServiceGoal(**setting)
