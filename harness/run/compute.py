"""One run: history, forecast, cost curves, schedule, simulation, result."""

from functools import partial

from harness.config.catalog import Config
from harness.run import artifacts, metrics, stages
from harness.run.approach import approach_of
from harness.run.scenario import Scenario, scenario_of
from models.demand.history import History
from models.planning.problem import Approach, Plan


def compute(config: Config) -> tuple[dict[str, float], dict[str, str]]:
    """The metrics and the artifacts of a run."""
    scenario, approach = scenario_of(config), approach_of(config)
    demand = scenario.demand  # a history, and the weeks that follow it
    outcome = stages.simulation(scenario, demand, plan_from=partial(plan, scenario, approach))
    return metrics.of(scenario, approach, outcome), artifacts.of(demand, outcome)


def plan(scenario: Scenario, approach: Approach, history: History) -> Plan:
    """The week that follows a history. The simulation asks for one, or for one after another."""
    forecast = stages.forecast(scenario, history)
    problem, seconds = stages.cost_curves(scenario, history, forecast, approach)
    return stages.schedule(approach, problem, seconds)
