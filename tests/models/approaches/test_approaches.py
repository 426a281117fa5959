from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from harness.config.catalog import BUILT_IN, Catalog
from harness.config.invocation import Invocation
from harness.config.parts import build
from models import (
    Break,
    Contract,
    Customers,
    FixedCosts,
    InputError,
    LpHeuristic,
    NearOptimal,
    Problem,
    Schedule,
    ServiceLevel,
    SpecificCosts,
    Tuned,
    Week,
    generate_tours,
    lower_bound,
    simulate,
)
from models.approaches.paper.heuristic import Heuristic
from models.approaches.tuned.stretches import split_at_closings
from models.planning import lp
from models.planning.bound import envelope
from models.queueing.cost_curves import CostCurves
from tests.support import facility, one_day, paper_problem, paper_tours, tours_of

MDL6 = LpHeuristic("minimum", SpecificCosts())
PEERS = "milp", "cpsat"  # which have tests of their own, against brute force
QUICK = {"sample_customers": 300_000, "work": 10_000_000}


@pytest.fixture(
    scope="module",
    params=sorted(
        {file.stem for file in (BUILT_IN / "mdl").iterdir()} - {"given", "command", *PEERS}
    ),
)
def approach(request):
    [composed] = Invocation.of(Catalog(), [f"mdl={request.param}"]).configs()
    built = build(composed.config["mdl"])
    return replace(built, **QUICK) if isinstance(built, Tuned) else built


def floor_of(approach, problem):
    if isinstance(approach, ServiceLevel):
        return approach.required(problem)
    if isinstance(approach, Tuned):
        return problem.week.minimum_staff
    return getattr(problem.curves, getattr(approach, "floor", "minimum"))


@st.composite
def tiny_problems(draw):
    """Four hours, and four tours at various wages."""
    premiums = draw(st.lists(st.sampled_from([0, 0.1, 0.5]), min_size=4, max_size=4))
    tours = tours_of(one_day(4), [0, 1], [1, 2], [2, 3], [0, 1, 3], premiums=premiums)
    arrivals = draw(st.lists(st.integers(0, 40), min_size=4, max_size=4))
    settings = st.fixed_dictionaries(
        {
            "cst": st.sampled_from([0.1, 1.25, 20]),
            "patience_minutes": st.sampled_from([None, 10]),
        }
    )
    return Problem(tours, arrivals, facility(**draw(settings)))


@given(tiny_problems())
def test_no_schedule_goes_below_its_floor_or_the_bound(approach, problem):
    schedule = approach(problem)
    assert (schedule.staff >= floor_of(approach, problem)).all()
    assert problem.expected_cost(schedule) >= lower_bound(problem) - 1e-6


def test_every_approach_repeats_itself_on_the_papers_week(approach):
    first, second = approach(paper_problem()), approach(paper_problem())
    assert (first.counts == second.counts).all()
    assert (first.staff >= floor_of(approach, paper_problem())).all()


def mixed(full_cap, part_cap):
    contracts = {
        "full": Contract(9, 5, [Break(60, 4)], max_employees=full_cap),
        "part": Contract(4, 3, premium=-0.2, max_employees=part_cap),
    }
    return replace(paper_problem(), tours=generate_tours(paper_tours().week, contracts))


def test_every_approach_keeps_to_a_cap_that_binds(approach):
    schedule = approach(problem := mixed(None, 5))
    assert 0 < sum(count for _, tour, count in schedule.staffed() if tour.contract == "part") <= 5
    assert (schedule.staff >= floor_of(approach, problem)).all()


def test_a_cap_that_is_too_low_is_named(approach):
    with pytest.raises(InputError, match=r"full \(now 3\)"):
        approach(mixed(3, 2))


@pytest.mark.slow
def test_mdl6_meets_a_cap_that_only_just_allows_the_minimum():
    problem = paper_problem(cst=20)
    fewest = lp.Program(problem.tours, problem.curves.minimum, [lp.Deviation(lp.SURPLUS, 1)])
    cap = int(np.ceil(fewest.relax().counts.sum())) + 1
    schedule = MDL6(replace(problem, tours=replace(problem.tours, caps={"full_time": cap})))
    assert schedule.employees == cap
    assert (schedule.staff >= problem.curves.minimum).all()


@given(tiny_problems(), st.lists(st.integers(0, 9), min_size=4, max_size=4), st.booleans())
def test_an_improvement_step_never_raises_its_objective(problem, counts, specific):
    curves = problem.curves
    costs = (SpecificCosts() if specific else FixedCosts(5)).exact(curves, curves.target)
    search = Heuristic(problem.tours, costs, curves.minimum, curves.target, np.array(counts))
    search.add_to_floor()
    for step in search.add_while_it_pays, search.drop_while_it_pays, search.drop_two_add_one:
        before = search.objective
        step()
        assert search.objective <= before + 1e-9
        assert not search.is_short


@given(tiny_problems())
def test_the_bound_and_mdl7_against_brute_force(problem):
    every = np.array(list(product(range(13), repeat=4)))
    staff = (every @ problem.tours.cover).astype(int)
    missing = np.maximum(problem.curves.minimum - staff, 0).sum(axis=1)
    costs = problem.curves.at(staff).sum(axis=1) + every @ problem.tours.extra_costs
    assert lower_bound(problem) <= (costs + missing * problem.below_minimum_cost).min() + 1e-6
    assert problem.expected_cost(NearOptimal()(problem)) == pytest.approx(costs[missing == 0].min())


def test_the_bound_is_exact_when_each_period_can_be_staffed_alone():
    problem = Problem(tours_of(one_day(2), [0], [1]), [48, 48], facility())
    assert lower_bound(problem) == pytest.approx(2 * 10.109, abs=2e-3)


def test_the_envelope_bridges_a_curve_that_is_not_convex():
    segments = envelope(CostCurves(np.array([[99, 10, 9.5, 4, 4.5, 5.5]]), np.array([1])))
    assert segments.cost == pytest.approx([-3, -3, 0.5, 1])


def test_both_forms_of_the_lp_have_one_optimum(monkeypatch):
    plain = lower_bound(mixed(None, 5))
    monkeypatch.setattr(lp, "LARGE", 0)
    assert lower_bound(mixed(None, 5)) == pytest.approx(plain)


@pytest.mark.parametrize(("tim", "cst"), [(2.5, 0.3125), (5, 5), (20, 20)])
def test_mdl7_is_never_above_mdl6_even_with_no_search(tim, cst):
    problem = paper_problem(tim=tim, cst=cst)
    for search in NearOptimal(), NearOptimal(restarts=1, moves=0):
        assert problem.expected_cost(search(problem)) <= problem.expected_cost(MDL6(problem)) + 1e-6


def test_the_exact_finish_improves_a_poor_schedule_and_never_harms_a_good_one():
    week = Week.from_hours("09:00-16:00")
    tours = generate_tours(week, {"a": Contract(3, 5, consecutive_days_off=True)})
    problem = Problem(tours, np.random.default_rng(0).integers(10, 60, len(week)), facility())

    def cost(**budget):
        return problem.expected_cost(NearOptimal(**budget)(problem))

    assert cost(restarts=1, moves=0, exact_nodes=200) < cost(restarts=1, moves=0)
    assert cost(exact_nodes=1) <= cost() + 1e-6


@pytest.mark.parametrize("rules", [{}, {"handover": "headcount", "overtime_wage": 1}])
def test_mdl8_beats_mdl6_where_services_are_long(rules):
    problem = paper_problem(tim=20, cst=0.3125, **rules)
    unseen = Customers.poisson(problem.week, problem.arrivals, problem.facility.service, 30, seed=9)
    tuned = Tuned(**QUICK)(problem)
    ours, theirs = (
        simulate(s, unseen, problem.facility).total_cost for s in (tuned, MDL6(problem))
    )
    assert ours < 0.975 * theirs
    assert (tuned.staff < problem.curves.minimum).any()


def test_a_stretch_that_spans_saturday_midnight_stays_whole():
    week = Week.from_hours({"Sat": "23:00-01:00", "Mon": "09:00-11:00"})
    assert [part.tolist() for part in split_at_closings(week)] == [[0, 3], [1, 2]]


def test_nonsense_is_refused():
    with pytest.raises(InputError, match="negative"):
        Schedule(paper_tours(), np.full(252, -1))
    with pytest.raises(InputError, match="140 open periods"):
        Problem(paper_tours(), [48], facility())
