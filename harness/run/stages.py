"""The stages of a run. Those before the schedule are computed once for all approaches."""

from dataclasses import dataclass, field
from functools import lru_cache

from harness.run.scenario import Scenario
from harness.run.stopwatch import timed
from models import Customers, InputError, Problem, Result, Schedule
from models.demand.forecasts.forecast import Forecast
from models.demand.history import History
from models.planning.problem import Approach, Plan
from models.simulation.feedback import Market
from models.simulation.weeks import Future, Planner, live_through

_WEEKS_KEPT = 32


@dataclass(frozen=True, eq=False)
class Outcome:
    """What happened in the weeks that judge a run."""

    plan: Plan  # the one that the run shows
    result: Result
    metrics: dict[str, float] = field(default_factory=dict)  # of feedback


@lru_cache(_WEEKS_KEPT)
def forecast(scenario: Scenario, history: History) -> Forecast:
    return scenario.forecaster(history)


@lru_cache(_WEEKS_KEPT)
def cost_curves(scenario: Scenario, history: History, forecast: Forecast) -> tuple[Problem, float]:
    """The problem, and the CPU time of its curves, which counts toward every schedule."""
    facility = scenario.assumed_facility(history)
    problem = Problem(scenario.tours, forecast.mean, facility, scenario.planning_streams)
    return problem, timed(lambda: problem.curves.target)[1]


_latest: list[tuple[Approach, Plan]] = []  # a single run asks again for its roster


def schedule(approach: Approach, problem: Problem, curve_seconds: float) -> Plan:
    for maker, plan in _latest:
        if maker is approach and plan.problem is problem:
            return plan
    made, seconds = timed(lambda: approach(problem))
    if not isinstance(made, Schedule):
        raise InputError(f"{type(approach).__name__} must return a models.Schedule, not {made!r}.")
    _latest[:] = [(approach, plan := Plan(problem, made, curve_seconds + seconds))]
    return plan


def simulation(scenario: Scenario, plan_from: Planner) -> Outcome:
    future, feedback = _future(scenario), scenario.feedback
    if feedback.strength:
        market = Market(future, feedback)
        plans, results = zip(*live_through(market, plan_from, feedback.rebuild_weeks), strict=True)
        return Outcome(plans[0], Result.joined(results), market.metrics())
    plan = plan_from(future.demand.history)
    return Outcome(plan, future.simulate(plan.schedule))


@lru_cache(1)
def _future(scenario: Scenario) -> Future:
    demand, facility, week = scenario.demand, scenario.facility, scenario.tours.week
    expected = Customers.future(demand, facility.service)
    customers = scenario.forecast_error.apply(expected, week, demand.rates, facility.service)
    return Future(demand, customers, facility, scenario.service_level.seconds)
