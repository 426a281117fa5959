"""Planning one week for interchangeable employees on tours.

The imports are late, as one queue does without the rostering solver.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

from models.monitor import Monitor, fresh
from models.planning.bound import lower_bound
from models.planning.problem import Problem
from models.planning.queue_schedule import QueueSchedule
from models.planning.solver import Solver
from models.plans.refereed import RefereedSolver
from models.plans.result import Problems, WeekPlan
from models.referee.tours import judge_schedule
from models.work.assignments import Assignment
from models.work.tours import Schedule

_bound = lru_cache(4)(lower_bound)  # the approaches of a sweep share it


@dataclass(frozen=True, eq=False, kw_only=True)
class TourPlan(WeekPlan):
    assignments: Sequence[Assignment] = ()  # where there are several queues

    @cached_property
    def queue_schedule(self) -> QueueSchedule:
        return QueueSchedule(self.problems, self.schedule, self.assignments)

    def _own_bound(self) -> float:
        return _bound(_as_one(self.problems))


def plan_tours(
    solver: Solver, given: Schedule | None, min_stay: int, problems: Problems, monitor: Monitor
) -> TourPlan:
    """Cost a week, solve it or take it as given, and have the referee check it."""
    refereed = RefereedSolver(solver)
    problems = refereed.costing(problems)
    problem, monitor = _as_one(problems), fresh(monitor)
    schedule = refereed.schedule(problem, monitor) if given is None else given
    assignments = []
    if len(problems) > 1:
        from models.teams.cover.queues import assign_tours

        assignments = assign_tours(schedule, problems, min_stay)
    return TourPlan(
        problems=problems,
        schedule=schedule,
        assignments=assignments,
        breaches=() if given is None else judge_schedule(problem, given).breaches,
        monitor=monitor,
        seconds=refereed.seconds,
    )


def _as_one(problems: Problems) -> Problem:
    """The one queue's problem, or else one in which all the queues share their staff."""
    if len(problems) == 1:
        return next(iter(problems.values()))
    from models.teams.cover.queues import pooled

    return pooled(problems)
