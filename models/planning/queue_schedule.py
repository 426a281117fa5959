"""A week's schedule beside the problems of the queues that it staffs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from models.arrays import Floats, Ints
from models.planning.problem import Problem
from models.week import Week
from models.work.assignments import Assignment, staff_by_queue
from models.work.tours import Schedule

ONE_QUEUE = "customers"  # the name of the queue of a site that has only one


@dataclass(frozen=True, eq=False)
class QueueSchedule:
    """Who is at work, and on which queue. Costs are in labor-hour equivalents (LHE) a week."""

    problems: Mapping[str, Problem]  # by queue
    schedule: Schedule
    assignments: Sequence[Assignment] = ()  # where there are several queues

    @property
    def week(self) -> Week:
        return self.schedule.tours.week

    @cached_property
    def staff(self) -> Ints:
        """The head count on each queue (first axis) in each open period."""
        if len(self.problems) == 1:
            return self.schedule.staff[None]
        return staff_by_queue(self.assignments, self.week, len(self.problems))

    @cached_property
    def expected_cost(self) -> float:
        """As `Problem.expected_cost` counts it, over all the queues."""
        by_queue = zip(self.problems.values(), self.staff, strict=True)
        extra = self.schedule.tours.extra_costs @ self.schedule.counts
        return float(sum(costs_by_staff(*queue).sum() for queue in by_queue) + extra)

    @cached_property
    def charges(self) -> float:
        """The part of the expected cost that is charged for going below the minimum staffing."""
        by_queue = zip(self.problems.values(), self.staff, strict=True)
        return float(sum(charges_by_staff(*queue).sum() for queue in by_queue))


def costs_by_staff(problem: Problem, staff: Ints) -> Floats:
    """Each period's part of `Problem.expected_cost`. Periods run along the last axis of `staff`."""
    return problem.curves.at(staff) + charges_by_staff(problem, staff)


def charges_by_staff(problem: Problem, staff: Ints) -> Floats:
    """The part of `costs_by_staff` that is charged for going below the minimum staffing."""
    return problem.below_minimum_cost * np.maximum(problem.curves.minimum - staff, 0)
