"""The solver against brute force, in which the referee reads the rules in its own way."""

from dataclasses import replace
from itertools import groupby

import numpy as np
import pytest

from models import (
    CoverRow,
    Employee,
    Monitor,
    NoSolution,
    RosterInstance,
    RosterSolution,
    Shift,
    ShiftOption,
    Streams,
    judge_roster,
)
from models.approaches.column_generation import annealing, long_horizon, relaxation
from models.approaches.column_generation.model import SearchModel
from models.approaches.column_generation.paths import ANY_PAY
from models.approaches.column_generation.search import improve, lagrangian_bound, solve
from tests.models.rostering.instances import least_cost, random_instance
from tests.support import same

WITH_TASKS = {"tasks": 2, "roles": 1, "period_minutes": 180}


def solved(instance, effort=0.15):
    instance = replace(instance, monitor=Monitor(effort=effort))
    return judge_roster(instance, solve(instance)), instance.monitor


def loosened(instance):
    """With no limit that could rule out the empty roster."""
    people = [replace(person, min_minutes=0, required_days=()) for person in instance.people]
    return replace(instance, people=people)


@pytest.mark.parametrize("seed", range(120))
def test_the_shortest_path_is_one_persons_cheapest_legal_roster(seed):
    shape = {"days": 2 + seed % 2, **WITH_TASKS} if seed % 3 == 0 else {"days": 2 + seed % 5}
    instance = random_instance(seed, people=1, shifts_a_day=2, **shape)
    model = SearchModel.of(instance)
    roster, best = model.best_responses(model.nobody(), ANY_PAY), least_cost(instance)
    assert model.cost(roster) == pytest.approx(best)
    if best < np.inf:
        verdict = judge_roster(instance, RosterSolution(*roster))
        assert (verdict.cost, verdict.breaches) == (pytest.approx(best), [])


@pytest.mark.parametrize("seed", range(45))
def test_a_tiny_team_gets_the_best_roster_and_a_true_bound(seed):
    shape = {"days": 2, "shifts_a_day": 2, **WITH_TASKS} if seed % 3 == 0 else {"days": 4}
    instance = random_instance(seed, people=3, **{"shifts_a_day": 3} | shape)
    if (best := least_cost(instance)) == np.inf:
        with pytest.raises(NoSolution, match=r"limits of P\d allow no roster at all"):
            solved(instance)
        return
    verdict, monitor = solved(instance)
    assert (verdict.cost, verdict.breaches) == (pytest.approx(best, rel=1e-4), [])
    assert max(monitor.bound, lagrangian_bound(instance, effort=0.02)) <= best
    assert monitor.trace[-1][1] == pytest.approx(verdict.cost)


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("budget", [0.2, 10])
def test_fairness_keeps_every_rule_and_spends_no_more_than_its_budget(seed, budget):
    shape = {"tasks": 3, "roles": 1} if seed % 2 else {}
    instance = loosened(random_instance(seed, people=8, days=7, shifts_a_day=6, **shape))
    verdict, monitor = solved(replace(instance, fairness_budget=budget), effort=0.02)
    _, cheapest, bound = monitor.trace[-1]
    assert verdict.breaches == []
    assert bound <= verdict.cost <= cheapest + budget + 1e-6


def crowded_instance(seed):
    """Several rows, mixed skills, breaks, least stays, minimums, and often no rest."""
    rng = np.random.default_rng(seed)
    people, days, shifts, tasks, roles, stay = rng.integers([2, 2, 1, 2, 0, 1], [9, 6, 9, 5, 3, 5])
    step = int(rng.choice([60, 120, 240]))
    instance = loosened(random_instance(seed, people, int(days), shifts, tasks, roles, step))
    first, *others = instance.rows
    needed = np.arange(instance.periods) == instance.catalog[-1].shift.start // step
    return replace(
        instance,
        rows=[replace(first, minimum=needed * int(rng.random() < 0.3)), *others],
        people=[
            replace(
                person, rest_minutes=0, rows=[f"task{rng.integers(tasks)}"] * (n % 3 == 0) or None
            )
            if rng.random() < 0.6
            else person
            for n, person in enumerate(instance.people)
        ],
        min_stay_minutes=int(stay) * step,
        fairness_budget=float(rng.choice([0, 1, 1e9])),
    )


@pytest.mark.parametrize("seed", range(40))
def test_every_roster_is_legal_and_so_is_its_polish(seed):
    instance = replace(crowded_instance(seed), monitor=Monitor(effort=0.01))
    try:
        solution = solve(instance)
    except NoSolution:
        assert instance.rows[0].minimum.any()
        return
    verdict = judge_roster(instance, solution)
    assert verdict.breaches == []
    assert instance.monitor.bound <= verdict.cost
    assert judge_roster(instance, improve(instance, solution, effort=0.01)).breaches == []


@pytest.mark.parametrize("seed", range(10))
def test_least_stays_hold_in_each_of_two_shifts_with_no_rest_between(seed):
    costs = np.random.default_rng(seed).uniform(0, 4, (2, 32, 7))
    rows = [CoverRow(f"task{n}", table) for n, table in enumerate(costs)]
    catalog = [ShiftOption(Shift(at, at + 480), 480) for at in (960, 1440)]
    people = [Employee(f"P{n}", min_minutes=960) for n in range(6)]
    instance = RosterInstance(rows, catalog, people, days=2, min_stay_minutes=180)
    assert solved(instance, effort=0.01)[0].breaches == []


def test_annealing_in_short_calls_changes_no_result(monkeypatch):
    instance = loosened(random_instance(4, people=12, days=7, shifts_a_day=6, tasks=2))
    model = SearchModel.of(instance)
    start, cooling = model.best_responses(model.nobody(), ANY_PAY), annealing.Cooling(5000, 1.0)
    whole = annealing.anneal(model, start, cooling, np.random.default_rng(0))
    monkeypatch.setattr(annealing, "MOVES_IN_A_CALL", 700)
    parts = annealing.anneal(model, start, cooling, np.random.default_rng(0))
    assert model.cost(parts) == model.cost(whole) < model.cost(start)


@pytest.mark.parametrize("wage", [1e-4, 8, 16_000, 1e9])
def test_a_minimum_is_met_in_any_unit_of_cost(wage):
    needed = np.tile([1, 2, 2], 7)
    care = CoverRow("care", np.zeros((len(needed), 2)), needed)
    catalog = [ShiftOption(Shift(at, at + 480), 480) for at in range(0, 7 * 1440, 480)]
    people = [Employee(f"N{n}", max_days=5, rest_minutes=660, shift_costs=wage) for n in range(8)]
    verdict, _ = solved(RosterInstance([care], catalog, people, days=7, period_minutes=480))
    assert (verdict.cost, verdict.breaches) == (pytest.approx(needed.sum() * wage), [])


def test_a_seed_repeats_exactly_and_another_differs():
    instance = loosened(random_instance(1, people=20, days=7, shifts_a_day=12, tasks=2))
    first, again, other = (
        solve(replace(instance, streams=Streams(seed), monitor=Monitor(effort=0.02)))
        for seed in (0, 0, 1)
    )
    assert (first.shifts == again.shifts).all()
    assert (first.tasks == again.tasks).all()
    assert (first.shifts != other.shifts).any()


def one_shift_for_all(minimums, people):
    """Rows that need so many people in each hour of the one shift, and charge for any more."""
    hours = len(minimums[0])
    rows = [
        CoverRow(f"task{n}", (np.arange(people + 1) - np.c_[least]).clip(0), least)
        for n, least in enumerate(minimums)
    ]
    catalog = [ShiftOption(Shift(0, 60 * hours), 60 * hours)]
    return RosterInstance(rows, catalog, [Employee(f"P{n}") for n in range(people)], days=1)


def test_a_minimum_that_cannot_be_met_gives_no_roster():
    with pytest.raises(NoSolution, match="meets the minimum"):
        solved(one_shift_for_all([[1, 3, 1]], people=2), effort=0.01)


@pytest.mark.parametrize("seed", range(5))
def test_people_change_task_only_when_the_head_counts_call_for_it(seed):
    instance = one_shift_for_all([[3, 3, 2, 2, 1, 1], [1, 1, 2, 2, 3, 3]], people=4)
    solution = solve(replace(instance, streams=Streams(seed)))
    assert judge_roster(instance, solution).cost == 0
    assert sum(len([*groupby(tasks)]) - 1 for tasks in solution.tasks) == 2


def test_threads_change_no_result(monkeypatch):
    instance = loosened(random_instance(2, people=30, days=7, shifts_a_day=8, tasks=2))
    alone, _ = solved(instance, effort=0.02)
    monkeypatch.setattr(relaxation, "THREAD_WORK", 1)
    monkeypatch.setattr(relaxation, "available_cores", lambda: 3)
    assert solved(instance, effort=0.02)[0].cost == same(alone.cost)


def test_with_a_time_limit_the_work_is_not_counted():
    instance = loosened(random_instance(3, people=8, days=7, shifts_a_day=6))
    monitor = Monitor(time_limit=0.3, effort=1e6)
    assert judge_roster(instance, solve(replace(instance, monitor=monitor))).breaches == []
    assert monitor.was_consulted


@pytest.mark.parametrize(("least", "most"), [(0, 100), (200, 210), (300, 300)])
def test_a_year_is_rostered_and_bounded_without_exact_paths(monkeypatch, least, most):
    monkeypatch.setattr(long_horizon, "MOST_NODES", 0)
    row = CoverRow("desk", np.tile([3.0, 0], (366, 1)))
    catalog = [ShiftOption(Shift(1440 * day, 1440 * day + 1440), 60) for day in range(366)]
    person = Employee("P", 60 * least, 60 * most, max_days_in_a_row=5, shift_costs=1)
    instance = RosterInstance([row], catalog, [person], 366, 1440)
    verdict, monitor = solved(instance, effort=0.001)
    best = 3 * 366 - 2 * most
    assert (verdict.cost, verdict.breaches) == (best, [])
    assert monitor.bound <= best
    assert SearchModel.of(instance).lagrangian_bound(np.full(366, -3.0)) == best
