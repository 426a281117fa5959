"""The optimum of each integer model, as each solver finds it, against brute force."""

import math
from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from models import (
    CoverRow,
    Employee,
    Problem,
    RosterInstance,
    Schedule,
    Shift,
    ShiftOption,
    judge_roster,
)
from models.approaches.peers import cp_sat, highs
from models.approaches.peers.job import SearchJob
from models.approaches.peers.roster_model import RosterModel
from models.approaches.peers.tour_model import TourModel
from models.planning.problem import CoverProblem
from models.queueing.cost_curves import CostCurves
from tests.models.rostering.instances import (
    KINDS,
    least_cost,
    random_instance,
    ruled_instance,
    seeds,
)
from tests.support import facility, one_day, tours_of


def assert_optimum(model, optimum, cost_of):
    program = model.program
    assert model.bound <= optimum + 1e-6
    for solver in highs, cp_sat:
        reports = []
        solver.solve(SearchJob(program, None, 0), reports.append)
        assert max(report.bound for report in reports) == pytest.approx(optimum, abs=1e-5)
        found = [report.values for report in reports if report.values is not None]
        costs = [cost_of(model.solution(values)) for values in found]
        stated = [program.costs @ program.in_order(values) + program.offset for values in found]
        assert stated == pytest.approx(costs)
        assert min(costs, default=math.inf) == pytest.approx(optimum)


def assert_best_roster(instance):
    def cost_of(solution):
        verdict = judge_roster(instance, solution)
        assert not verdict.breaches
        return verdict.cost

    assert_optimum(RosterModel(instance), least_cost(instance), cost_of)


@pytest.mark.parametrize("seed", seeds(15, 100))
def test_one_person_keeps_every_limit_and_pays_every_price(seed):
    assert_best_roster(random_instance(seed, 1, 5, 2, period_minutes=180))


@pytest.mark.parametrize("seed", seeds(10, 60))
def test_people_share_tasks_and_roles_that_have_minimums(seed):
    instance = random_instance(seed, 2, 2, 2, tasks=2, roles=1, period_minutes=180)
    needed = np.zeros((3, instance.periods), dtype=int)
    needed[seed % 3, instance.catalog[seed % 4].shift.start // 180] = 1
    rows = [replace(row, minimum=least) for row, least in zip(instance.rows, needed, strict=True)]
    assert_best_roster(replace(instance, rows=rows))


@pytest.mark.parametrize("seed", seeds(15, 80))
def test_one_person_keeps_or_pays_for_any_rule(seed):
    assert_best_roster(ruled_instance(seed, 1, 3 + seed % 3, 2, period_minutes=180))


@pytest.mark.parametrize("seed", seeds(5, 30))
def test_people_with_rules_share_a_role_with_absentees(seed):
    instance = ruled_instance(seed, 3, 2, 2, roles=1, period_minutes=120)
    task, role = instance.rows
    needed = seed % 2 * bool(role.absentees)
    assert_best_roster(replace(instance, rows=[task, replace(role, minimum=needed)]))


@pytest.mark.parametrize("seed", seeds(12, 80))
def test_shifts_that_are_stated_by_their_starts_and_ends(seed):
    instance = random_instance(seed, 1, 2, 1, period_minutes=120)
    rng = np.random.default_rng(seed)
    starts = [1440 * day + 120 * at for day in (0, 1) for at in (2, 3, 4, 5, 7, 8, 9, 10)]
    shifts = [Shift(start, start + 120 * size) for start in starts for size in (2, 3, 4, 5)]
    of_time = rng.random(instance.periods + 1)
    costs = np.array([of_time[one.start // 120] - of_time[one.end // 120] for one in shifts])
    costs[rng.integers(len(costs))] += [0, 1, np.inf][seed % 3]
    person = replace(instance.people[0], shift_costs=costs, shift_penalties=0)
    catalog = [ShiftOption(shift, shift.working_minutes) for shift in shifts]
    assert_best_roster(replace(instance, catalog=catalog, people=[person]))


@pytest.mark.parametrize("seed", seeds(2, 12))
def test_shifts_that_are_stated_by_their_starts_and_ends_keep_their_kinds(seed):
    instance = ruled_instance(seed, 1, 2, 2, roles=1, period_minutes=120)
    starts = [1440 * day + 120 * at for day in (0, 1) for at in (2, 3, 4)]
    shifts = [Shift(start, start + 120 * size) for start in starts for size in (2, 3, 4)]
    catalog = [ShiftOption(shift, shift.working_minutes) for shift in shifts for _ in KINDS]
    person, kinds = (
        replace(instance.people[0], shift_costs=0, shift_penalties=0),
        KINDS * len(shifts),
    )
    assert_best_roster(replace(instance, catalog=catalog, people=[person], shift_kinds=kinds))


def test_a_stay_does_not_run_on_into_the_next_shift():
    # Task a is best for the first four periods and b for the rest, but midnight is after three.
    costs = np.zeros((2, 12, 2))
    costs[0, 5:9, 1] = costs[1, 9:, 1] = -1
    catalog = [ShiftOption(Shift(900, 1440), 540), ShiftOption(Shift(1440, 2160), 720)]
    rows = [CoverRow("a", costs[0]), CoverRow("b", costs[1])]
    instance = RosterInstance(rows, catalog, [Employee("P")], 2, 180, 360)
    assert least_cost(instance) == -6
    assert_best_roster(instance)


@pytest.mark.parametrize("seed", seeds(12, 60))
def test_tours_on_curves_of_any_shape_and_under_caps(seed):
    rng = np.random.default_rng(seed)
    tours = tours_of(one_day(4), [0, 1], [1, 2], [2, 3], [0, 1, 3], premiums=[*rng.random(4) - 0.2])
    tours = replace(tours, caps={"test": int(rng.integers(2, 8))} if seed % 4 < 2 else {})
    if seed % 2:
        curves = CostCurves(rng.uniform(0, 9, (4, 5)), rng.integers(0, 3, 4))
        problem = CoverProblem(tours, given_curves=curves)
    else:
        problem = Problem(tours, rng.uniform(0, 15, 4), facility(cst=rng.choice([0.1, 1.25, 20])))

    def cost_of(schedule):
        is_short = seed % 2 and (schedule.staff < problem.curves.minimum).any()
        is_over = (tours.room(schedule.counts) < 0).any()
        return math.inf if is_short or is_over else problem.expected_cost(schedule)

    every = (Schedule(tours, np.array(counts)) for counts in product(range(7), repeat=4))
    assert_optimum(TourModel(problem), min(map(cost_of, every)), cost_of)
