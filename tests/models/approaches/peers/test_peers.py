"""The peers as approaches: their limits, their reports, and what they say when they fail."""

import _thread
import signal
import subprocess
import sys
from dataclasses import replace
from threading import Timer

import numpy as np
import pytest
from ortools.sat.python import cp_model

from models import CoverRow, Employee, RosterInstance, Shift, ShiftOption, judge_roster
from models.approaches.peers import (
    cp_sat,
    greedy,
    highs,
    neighborhoods,
    program,
    roster_model,
    search,
)
from models.approaches.peers.approach import CpSat, Milp
from models.approaches.peers.job import SearchJob
from models.approaches.peers.roster_model import RosterModel
from models.checks import CannotSolve, NoSolution
from models.monitor import Monitor
from models.rostering.rules import Count, Pattern, Run
from tests.models.rostering.instances import KINDS, least_cost, random_instance
from tests.support import paper_problem

PEERS = [Milp(), CpSat()]


def shop(people=8, days=7, tasks=2, time_limit=None):
    """Shifts of 4 to 8 hours from any hour of the day, for a demand that varies at random."""
    wanted = np.random.default_rng(0).integers(0, 3, (tasks, 24 * days + 8, 1))
    rows = [CoverRow(str(n), (np.arange(people + 1) - one) ** 2) for n, one in enumerate(wanted)]
    catalog = [
        ShiftOption(Shift(start, start + minutes), minutes)
        for start in range(0, 1440 * days, 60)
        for minutes in range(240, 481, 60)
    ]
    staff = [Employee(f"P{n}", 240 * days, 300 * days, 660) for n in range(people)]
    return RosterInstance(rows, catalog, staff, days, 60, 120, monitor=Monitor(time_limit))


def one_shift(minimum, **limits):
    catalog = [ShiftOption(Shift(0, 60), 60)]
    row = CoverRow("till", [[0, 1]], minimum)
    return RosterInstance([row], catalog, [Employee("P", **limits)], 1)


@pytest.mark.parametrize("peer", PEERS, ids=repr)
def test_a_peer_reports_the_optimum_as_its_cost_and_its_bound(peer):
    instance = random_instance(3, 2, 2, 2, tasks=2, roles=1, period_minutes=180)
    verdict = judge_roster(instance, peer.roster(instance))
    assert not verdict.breaches
    assert [verdict.cost, *instance.monitor.trace[-1][1:]] == pytest.approx(
        [least_cost(instance)] * 3
    )


@pytest.mark.parametrize("minimum", [2, 10**12])
def test_a_minimum_above_the_number_of_people_is_named(minimum):
    with pytest.raises(NoSolution, match="minimum is above the number of people"):
        Milp().roster(one_shift(minimum))


@pytest.mark.parametrize("instance", [one_shift(1, max_days=0), one_shift(0, min_minutes=120)])
def test_an_instance_with_no_legal_roster_is_proved_so(instance):
    with pytest.raises(NoSolution, match="proved that no schedule keeps"):
        Milp().roster(instance)


@pytest.mark.slow
def test_a_minimum_is_kept_however_much_it_costs():
    instance = one_shift(1, day_off_penalties=-1e6)
    assert Milp().roster(instance).shifts.tolist() == [[0]]


@pytest.mark.parametrize("tasks", [1, pytest.param(2, marks=pytest.mark.slow)])
def test_neighborhoods_improve_the_start_and_keep_it_legal(monkeypatch, tasks):
    monkeypatch.setattr(neighborhoods, "_ROUNDS", 6)
    instance, reports = shop(people=4, days=3, tasks=tasks), []
    model = RosterModel(instance)

    def parts_only(job, report):
        if job.is_part:
            highs.solve(job, report)

    neighborhoods.fix_and_optimize(parts_only, SearchJob(model.elastic, None, 0), reports.append)
    values = [model.program.start, *(report.values for report in reports)]
    verdicts = [judge_roster(instance, model.solution(one)) for one in values]
    costs = [verdict.cost for verdict in verdicts]
    assert not any(verdict.breaches for verdict in verdicts)
    assert costs == sorted(costs, reverse=True)
    assert costs[-1] < costs[0]


@pytest.mark.slow
@pytest.mark.parametrize("peer", PEERS, ids=repr)
def test_counted_work_repeats(peer):
    first, second = (peer.roster(shop(people=4, days=3, tasks=1)) for _ in range(2))
    assert (first.shifts == second.shifts).all()
    assert (first.tasks == second.tasks).all()


@pytest.mark.slow
@pytest.mark.parametrize("peer", PEERS, ids=repr)
def test_a_peer_returns_its_best_tours_when_its_time_is_up(peer):
    problem = replace(paper_problem(), monitor=Monitor(4))
    cost = problem.expected_cost(peer(problem))
    assert problem.monitor.trace[-1][1] == pytest.approx(cost)
    assert problem.monitor.bound - 1e-6 <= cost <= problem.monitor.trace[0][1] + 1e-6


def test_ctrl_c_stops_the_solvers_process(monkeypatch, request):
    # A job that a shell starts in the background ignores Ctrl-C.
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)
    request.addfinalizer(lambda: signal.signal(signal.SIGINT, inherited))
    children, start = [], subprocess.Popen

    def start_and_interrupt(*arguments, **options):
        children.append(start(*arguments, **options))
        Timer(0.3, _thread.interrupt_main).start()
        return children[-1]

    monkeypatch.setattr(subprocess, "Popen", start_and_interrupt)
    with pytest.raises(KeyboardInterrupt):
        Milp().roster(shop(time_limit=60))
    assert children[0].returncode


def test_a_model_that_is_too_large_is_refused(monkeypatch):
    with pytest.raises(CannotSolve, match="within time_limit"):
        Milp().roster(shop(time_limit=1e-6))
    monkeypatch.setattr(program, "MOST_VARIABLES", 100)
    with pytest.raises(CannotSolve, match="over 100 variables"):
        Milp().roster(shop())


def test_a_far_larger_model_is_refused_before_a_start_is_sought(monkeypatch):
    monkeypatch.setattr(program, "MOST_VARIABLES", 100)
    monkeypatch.setattr(roster_model, "_MANY_CHOICES", 100)
    monkeypatch.delattr(roster_model, "greedy_roster")
    with pytest.raises(CannotSolve, match="over 100 variables"):
        Milp().roster(shop())


def test_cpsat_says_how_to_install_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "ortools", None)
    with pytest.raises(CannotSolve, match=r"tourbench\[cpsat\]"):
        CpSat().check(None)


def ward(*rules):
    """Six people for two weeks, who all want to work. Each kind of shift has a period a day."""
    catalog = [ShiftOption(Shift(at, at + 480), 480) for at in range(0, 14 * 1440, 480)]
    row = CoverRow("all", np.tile([9.0, 5, 2, 0], (len(catalog), 1)))
    people = [Employee(f"N{n}", rules=rules, days_off_together=2) for n in range(6)]
    return RosterInstance([row], catalog, people, 14, 480, shift_kinds=KINDS * 14)


@pytest.mark.parametrize(
    "rule",
    [
        Count("early", most=2),
        Count("late", least=9),
        Count("off", least=1, groups=[(5, 6), (12, 13)]),
        Count("work", most=1, groups=[(5, 6), (12, 13)]),
        Run(["early", "late"], most=2),
        Pattern(["work", "night", "work"], last_days=range(3, 12)),
    ],
)
def test_the_greedy_start_keeps_a_rule_that_can_be_judged_shift_by_shift(rule):
    start = greedy.greedy_roster(ward(rule))
    assert judge_roster(ward(rule), start).breaches == []
    assert (start.shifts >= 0).sum(axis=1).min() >= 7


def test_people_whose_start_breaks_a_rule_are_mended_one_by_one(monkeypatch):
    monkeypatch.setattr(neighborhoods, "_ROUNDS", 0)
    monkeypatch.setattr(neighborhoods, "_SMALL", 0)
    instance, reports = ward(Run("work", least=3, most=4), Run("off", least=2)), []
    model = RosterModel(instance)

    def parts_only(job, report):
        if job.is_part:
            highs.solve(job, report)

    neighborhoods.fix_and_optimize(parts_only, SearchJob(model.elastic, None, 0), reports.append)
    assert judge_roster(instance, model.solution(model.program.start)).breaches
    assert judge_roster(instance, model.solution(reports[-1].values)).breaches == []


def test_a_lower_effort_solves_fewer_neighborhoods():
    elastic, counts = RosterModel(shop(people=4, days=3)).elastic, []
    for effort in 1, 0.25:
        jobs = []
        whole = SearchJob(elastic, None, 0, effort)
        neighborhoods.fix_and_optimize(lambda job, _, jobs=jobs: jobs.append(job), whole, print)
        counts.append(len(jobs) - 1)
        assert jobs[-1].effort == effort
    assert 0 < counts[1] <= 12 < counts[0]


def with_solver(tmp_path, monkeypatch, body):
    """A peer whose process runs these statements."""
    (tmp_path / "own_peer.py").write_text(f"def solve(job, report):\n    {body}\n")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(Milp, "module", "own_peer")
    return Milp()


@pytest.mark.slow
def test_the_solvers_process_is_told_the_effort(tmp_path, monkeypatch):
    peer = with_solver(tmp_path, monkeypatch, f"open('{tmp_path}/e', 'w').write(str(job.effort))")
    peer.roster(replace(shop(people=2, days=2), monitor=Monitor(effort=0.01)))
    assert (tmp_path / "e").read_text() == "0.01"


@pytest.mark.slow
def test_a_search_that_is_cut_short_says_so(tmp_path, monkeypatch):
    instance = shop(people=2, days=2)
    solution = with_solver(tmp_path, monkeypatch, "raise MemoryError").roster(instance)
    assert not judge_roster(instance, solution).breaches
    assert "4 GB of memory" in instance.monitor.warning
    assert "only the start" in instance.monitor.warning


@pytest.mark.slow
def test_a_child_is_not_charged_for_its_parents_memory():
    held = np.ones(50_000_000)
    code = f"import {search.__name__} as s; print(s._held_bytes())"
    assert 1e6 < int(subprocess.check_output([sys.executable, "-c", code])) < held.nbytes


@pytest.mark.slow
def test_cpsat_on_two_workers_searches_with_its_full_lp(monkeypatch):
    monkeypatch.setattr(cp_sat, "available_cores", lambda: 2)
    solver, log = cp_model.CpSolver(), []
    solver.parameters.log_search_progress, solver.parameters.log_to_stdout = True, False
    solver.log_callback = log.append
    monkeypatch.setattr(cp_model, "CpSolver", lambda: solver)
    cp_sat.solve(SearchJob(RosterModel(shop(people=2, days=2)).elastic, 3, 0), lambda _: None)
    assert "1 full problem subsolver: [max_lp]" in "\n".join(log)
