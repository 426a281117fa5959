"""The approach that a config asks for, and what its schedule is expected to cost."""

from functools import lru_cache

from harness.config.catalog import Config
from harness.config.jobs import scenario_part
from harness.config.parts import build, shared
from harness.run.scenario import scenario_of
from models import InputError, Problem, Schedule, lower_bound
from models.planning.problem import Approach

_bound = lru_cache(4)(lower_bound)  # the approaches of a scenario share it


def approach_of(config: Config) -> Approach:
    """Equal configs give the very same object."""
    approach = build(config["mdl"])
    if not callable(approach):
        raise InputError(f"{config['mdl']['_target_']} needs a method __call__(self, problem).")
    if not config.get("staff"):
        return approach
    name = config.get("factors", {}).get("mdl", config["mdl"]["_target_"])
    return _with_team(scenario_part(config), config["mdl"], name)


@shared(8)
def _with_team(config: Config, mdl: Config, name: str) -> Approach:
    from harness.run.teams import with_team  # it brings in pandas and the solver

    return with_team(scenario_of(config), build(mdl), name)


def check(config: Config) -> tuple[str, ...]:
    """Raise an `InputError` if the run cannot start. Returns notes on its inputs."""
    scenario, approach = scenario_of(config), approach_of(config)
    own = approach.check(scenario.tours.week) if hasattr(approach, "check") else None
    return (*scenario.notes, *(own or ()))


def appraise(approach: Approach, problem: Problem, schedule: Schedule) -> dict[str, float]:
    """A schedule's cost by the curves that its approach plans on, and a bound on any other's."""
    if hasattr(approach, "costing"):
        problem = approach.costing(problem)
    bound = getattr(approach, "team_bound", _bound)
    return {"expected_cost": problem.expected_cost(schedule), "lower_bound": bound(problem)}
