"""The approach that a config asks for, and what its schedule is expected to cost."""

from functools import lru_cache

from harness.config.catalog import Config
from harness.config.parts import build
from harness.run.scenario import scenario_of
from models import InputError, Problem, Schedule, lower_bound
from models.planning.problem import Approach

_bound = lru_cache(4)(lower_bound)  # the approaches of a scenario share it


def approach_of(config: Config) -> Approach:
    """Equal configs give the very same object."""
    approach = build(config["mdl"])
    if not callable(approach):
        raise InputError(f"{config['mdl']['_target_']} needs a method __call__(self, problem).")
    return approach


def check(config: Config) -> tuple[str, ...]:
    """Raise an `InputError` if the run cannot start. Returns notes on its inputs."""
    scenario, approach = scenario_of(config), approach_of(config)
    own = approach.check(scenario.tours.week) if hasattr(approach, "check") else None
    return (*scenario.notes, *(own or ()))


def appraise(approach: Approach, problem: Problem, schedule: Schedule) -> dict[str, float]:
    """A schedule's cost by the steady-state curves, and a bound on that of any other."""
    return {"expected_cost": problem.expected_cost(schedule), "lower_bound": _bound(problem)}
