"""MDL9, and the cost curves that it averages over a forecast's spread."""

from dataclasses import replace

import numpy as np
import pytest

from models import (
    Absence,
    Break,
    Contract,
    Customers,
    Hedged,
    InputError,
    NearOptimal,
    generate_tours,
    lower_bound,
    simulate,
)
from models.approaches.near_optimal.lp_estimate import estimate_lp
from models.demand.customers import ForecastError
from models.demand.forecasts.rate_distribution import CHANCES, multipliers
from models.queueing.cost_curves import cost_curves
from tests.support import facility, one_day, paper_problem


@pytest.mark.parametrize("options", [{}, {"patience_minutes": 3}, {"absence": Absence(0.1)}])
def test_the_curves_are_the_average_of_those_at_each_possible_rate(options):
    week, shop = one_day(2), facility(**options)
    arrivals, spread = np.array([30.0, 200.0]), np.array([0.3, 0.1])
    staff = np.arange(5, 40)[:, None].repeat(2, axis=1)
    each = [cost_curves(week, arrivals * by, shop).at(staff) for by in multipliers(spread).T]
    averaged = cost_curves(week, arrivals, shop, spread).at(staff)
    assert averaged == pytest.approx(np.tensordot(CHANCES, each, 1), rel=0.02)


def test_with_no_spread_it_is_mdl7():
    assert (Hedged()(paper_problem()).counts == NearOptimal()(paper_problem()).counts).all()


def test_it_costs_less_than_mdl7_where_days_deviate_from_the_forecast():
    problem = replace(paper_problem(), arrivals=5 * paper_problem().arrivals, spread=0.25)
    week, rates, service = problem.week, problem.arrivals, problem.facility.service
    days = ForecastError(0.25).apply(
        Customers.poisson(week, rates, service, 60), week, rates, service
    )
    hedged, plain = (
        simulate(a(problem), days, problem.facility) for a in (Hedged(), NearOptimal())
    )
    assert hedged.total_cost < 0.9 * plain.total_cost


@pytest.mark.parametrize("spread", [-0.1, np.nan, [0.1, 0.2]])
def test_a_spread_that_makes_no_sense_is_refused(spread):
    with pytest.raises(InputError, match="spread must be"):
        replace(paper_problem(), spread=spread)


@pytest.mark.parametrize("options", [{}, {"tim": 20, "patience_minutes": 3}, {"cst": 0.3125}])
def test_the_estimate_of_the_lp_brackets_its_optimum_closely(options):
    problem = paper_problem(**options)
    curves, optimum = problem.curves, lower_bound(problem)
    estimate = estimate_lp(problem.tours, curves)
    assert 0.997 * optimum < curves.at(curves.minimum).sum() + estimate.objective <= optimum + 1e-6
    assert estimate.counts.sum() == pytest.approx(NearOptimal()(problem).employees, abs=1)


def test_with_many_tours_it_is_as_good_as_the_full_search_and_its_bound_is_true():
    week = paper_problem().week
    tours = generate_tours(week, {"a": Contract(9, 5, [Break(60, 3, 5)]), "b": Contract(4, 5)})
    problem = replace(paper_problem(), tours=tours, spread=0.1, is_hedged=True)
    assert len(tours) > 3 * Hedged.most_tours
    cost = problem.expected_cost(Hedged()(problem))
    assert problem.monitor.bound - 1e-6 <= lower_bound(problem) <= cost + 1e-6
    assert cost < 1.005 * problem.expected_cost(NearOptimal()(problem))
