"""The solver against brute force, on random counts, runs, patterns and absentees."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from models import Monitor, RosterSolution, judge_roster
from models.approaches.column_generation import annealing, own_rules
from models.approaches.column_generation.model import SearchModel
from models.approaches.column_generation.paths import ANY_PAY
from models.approaches.column_generation.search import lagrangian_bound, solve
from tests.models.rostering.instances import least_cost, legal_lines, ruled_instance, seeds


@pytest.fixture(params=["states", "multipliers"])
def is_exact(request, monkeypatch):
    """Whether caps are kept as states. If not, they are priced, as on a long horizon."""
    if request.param == "multipliers":
        monkeypatch.setattr(own_rules, "MOST_STATES", 0)
        monkeypatch.setattr(own_rules, "ALWAYS_EXACT_DAYS", 0)
    return request.param == "states"


@cache
def team(seed, people, days):
    """Whoever has no legal roster loses their own rules, and their need to work."""
    instance = ruled_instance(seed, people, days, 2, roles=1, period_minutes=120)
    freed = {"rules": (), "min_minutes": 0, "required_days": ()}
    able = [one if legal_lines(instance, one) else replace(one, **freed) for one in instance.people]
    return replace(instance, people=able)


@pytest.mark.parametrize("seed", seeds(40, 150))
def test_one_persons_path_is_their_cheapest_legal_roster(seed):
    instance = ruled_instance(seed, 1, 2 + seed % 4, 2, roles=seed % 2, period_minutes=120)
    model = SearchModel.of(instance)
    roster, best = model.best_responses(model.nobody(), ANY_PAY), least_cost(instance)
    assert model.cost(roster) == pytest.approx(best)
    if best < np.inf:
        verdict = judge_roster(instance, RosterSolution(*roster))
        assert (verdict.cost, verdict.breaches) == (pytest.approx(best), [])


@pytest.mark.parametrize("seed", seeds(5, 20))
def test_a_tiny_team_gets_a_legal_roster_and_a_true_bound(seed, is_exact):
    instance = replace(team(seed, 3 - seed % 2, 3 + seed % 2), monitor=Monitor(effort=0.1))
    verdict, best = judge_roster(instance, solve(instance)), least_cost(instance)
    assert verdict.breaches == []
    assert max(instance.monitor.bound, lagrangian_bound(instance, effort=0.02)) <= best + 1e-9
    assert instance.monitor.trace[-1][1] == pytest.approx(verdict.cost)
    assert not is_exact or verdict.cost == pytest.approx(best, rel=1e-4)


@pytest.mark.parametrize("seed", seeds(5, 20))
def test_annealing_keeps_the_rules_and_tallies_the_referees_cost(seed, is_exact, monkeypatch):
    instance, ends, compiled = team(seed, 4, 4), [], annealing._anneal
    model = SearchModel.of(instance)
    start = model.best_responses(model.nobody(), ANY_PAY)
    start_cost = judge_roster(instance, RosterSolution(*start)).cost

    def watched(*arguments):
        compiled(*arguments)
        names = compiled.py_func.__code__.co_varnames
        state = dict(zip(names, arguments, strict=False))
        roster = RosterSolution(state["shifts"], state["tasks"])
        ends.append((judge_roster(instance, roster), start_cost + state["tally"][0]))

    monkeypatch.setattr(annealing, "_anneal", watched)
    monkeypatch.setattr(annealing, "MOVES_IN_A_CALL", 200)
    annealing.anneal(model, start, annealing.Cooling(3000, 10.0), np.random.default_rng(seed))
    assert ends
    for verdict, tallied in ends:
        assert (verdict.cost, verdict.breaches) == (pytest.approx(tallied), [])
