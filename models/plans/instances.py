"""Planning a `RosterInstance` as it stands, such as one of a published benchmark."""

import math
from dataclasses import replace
from functools import lru_cache

from models.approaches.column_generation.search import lagrangian_bound
from models.monitor import Monitor, fresh
from models.planning.solver import Solver
from models.plans.refereed import RefereedSolver
from models.plans.result import Plan
from models.plans.stopwatch import Seconds
from models.referee.rosters import judge_roster
from models.rostering.instance import RosterInstance, RosterSolution
from models.streams import Streams

BOUND_EFFORT = 0.5  # for our own bound, where the solver proves none


class InstancePlan(Plan):
    solution: RosterSolution

    def __init__(
        self, instance: RosterInstance, solution: RosterSolution, monitor: Monitor, seconds: Seconds
    ) -> None:
        self.instance, self.solution = instance, solution
        self.monitor, self.seconds = monitor, seconds
        self.verdict = judge_roster(instance, solution)
        self.breaches = self.verdict.breaches

    @property
    def expected_cost(self) -> float:
        return self.verdict.cost

    def _own_bound(self) -> float:
        """It takes a search of its own, so it is left out where the solver has proved one."""
        return _bound(self.instance) if self._solver_bound == -math.inf else -math.inf


def plan_instance(
    solver: Solver, given: RosterSolution | None, instance: RosterInstance, monitor: Monitor
) -> InstancePlan:
    """Solve an instance or take its solution as given, and have the referee check it."""
    refereed, timed = RefereedSolver(solver), replace(instance)
    vars(timed)["monitor"] = fresh(monitor)  # whose clock starts once the copy has checked itself
    solution = refereed.roster(timed) if given is None else given
    return InstancePlan(instance, solution, timed.monitor, refereed.seconds)


@lru_cache(1)  # the approaches of a sweep share it
def _bound(instance: RosterInstance) -> float:
    return lagrangian_bound(replace(instance, streams=Streams()), BOUND_EFFORT)
