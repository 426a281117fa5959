"""A user's program, written against the 32 names that commit 0123556 made public.

Run on that commit's library, it printed `program2.json`. Its calls and that file never change.
"""

import json
import math
from datetime import date

import numpy as np

import models as m
from tests.stored import surface

NAMES = """Absence AutoForecast Break Contract Customers Exponential Facility FixedCosts Forecast
    Hedged History InputError Logistic Lognormal LpHeuristic MeanForecast NearOptimal Person Points
    Problem Result Schedule ServiceLevel Sinusoid SpecificCosts Team Tuned Week generate_tours
    lower_bound plan_team simulate"""


def results():
    """Figures that must repeat exactly, and the costs of searches, which may fall."""
    week = m.Week.from_hours("08:00-20:00")
    rates = [20, 35, 50, 55, 45, 40, 40, 45, 50, 40, 30, 15] * 7
    contracts = {"full_time": m.Contract(9, days=5, breaks=[m.Break(60, 4)])}
    tours = m.generate_tours(week, contracts)
    facility = m.Facility(m.Exponential(5), m.Logistic(steepness=2), dissatisfaction_cost=5)
    other = m.Facility(m.Lognormal(5, 0.5), m.Points([[0, 0], [4, 1]]), 2, absence=m.Absence(0.1))
    problem = m.Problem(tours, rates, facility)
    history = m.History(np.outer([0.8, 1.2, 1, 0.9, 1.3, 0.7, 1.1, 1], rates).round())
    forecast = m.AutoForecast()(history, week)
    uncertain = m.Problem(tours, m.Forecast(forecast.mean).mean, facility, spread=forecast.spread)

    mdl6 = m.LpHeuristic(floor="minimum", costs=m.SpecificCosts())(problem)
    customers = m.Customers.poisson(week, rates, facility.service, weeks=4, seed=1)
    result = m.simulate(mdl6, customers, facility)
    assert isinstance(result, m.Result)
    demand = m.Sinusoid(48, 2, [1] * 7, 0.25, 10, 2).demand(week, problem.streams)
    exact = {
        "tours": len(tours),
        "mdl3": m.LpHeuristic("minimum", m.FixedCosts(2.5))(problem).labor_cost,
        "mdl6": problem.expected_cost(m.Schedule(tours, mdl6.counts)),
        "service_level": m.ServiceLevel(0.9, 30)(problem).employees,
        "bound": m.lower_bound(problem),
        "other_bound": m.lower_bound(m.Problem(tours, rates, other)),
        "simulated": result.total_cost,
        "mean_forecast": float(m.MeanForecast()(history, week).mean.sum()),
        "auto_forecast": float(forecast.mean.sum()),
        "sinusoid": len(demand.future_minutes),
    }
    team = m.Team([m.Person(f"A{number:02}", max_hours=32) for number in range(1, 21)])
    plan = m.plan_team(problem, contracts, team, first_day=date(2027, 1, 4), effort=0.2)
    assert plan.lower_bound <= plan.expected_cost + 1e-6
    assert math.isclose(plan.expected_cost, problem.expected_cost(plan.schedule))
    assert len(plan.roster.shifts) == len(team)
    searched = {
        "mdl7": problem.expected_cost(m.NearOptimal()(problem)),
        "mdl8": problem.expected_cost(m.Tuned(sample_customers=20_000, work=10**6)(problem)),
        "mdl9": m.Hedged().costing(uncertain).expected_cost(m.Hedged()(uncertain)),
        "team": plan.expected_cost,
    }
    return {"exact": exact, "searched": searched}


if __name__ == "__main__":
    print(json.dumps(surface.record(NAMES) | results(), indent=1))
