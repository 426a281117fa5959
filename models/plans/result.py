"""What `plan` returns."""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Self

from models.arrays import Ints
from models.monitor import Monitor
from models.planning.problem import Problem
from models.planning.queue_schedule import QueueSchedule
from models.plans.stopwatch import Seconds
from models.referee.tours import cost_afresh
from models.rostering.instance import RosterSolution
from models.work.roster import Roster
from models.work.tours import Schedule

if TYPE_CHECKING:
    from models.goals.price_search import Outcome

Problems = Mapping[str, Problem]  # by queue


class Plan(ABC):
    """A schedule or a roster that the referee has checked, with its cost and a bound.

    Attributes
    ----------
    schedule
        One week's staffing and wages without names or dates, as `simulate` takes them.
    roster
        For one week of a team: each person's shifts, with dates. Otherwise None.
    solution
        For a `RosterInstance`: who works which shift, and on which task. Otherwise None.
    breaches
        A sentence for each rule that a given or a published roster breaks.
    monitor
        That of the search which made the plan, with its trace.
    chance
        With a goal: the chance of answering its share in time, in the window and at the queue
        where that is least. Otherwise None.
    meets_goal
        False if the plan misses its goal, as a team's best roster or a given one may.
    """

    schedule: Schedule | None = None
    roster: Roster | None = None
    solution: RosterSolution | None = None
    breaches: Sequence[str] = ()
    monitor: Monitor
    chance: float | None = None
    meets_goal: bool = True

    @property
    def weeks(self) -> "Sequence[Plan]":
        """The plan of each of some weeks in a row, or else this plan alone."""
        return [self]

    @property
    @abstractmethod
    def expected_cost(self) -> float:
        """The cost as the referee works it out, on the curves by which the solver prices.

        It is in labor-hour equivalents, without the prices of comfort and wishes. With a goal, late
        customers count at a price that stands for the goal, and is not money. That of a
        `RosterInstance` is all that the instance minimizes, in its units.
        """

    @cached_property
    def lower_bound(self) -> float:
        """No legal plan has a lower `expected_cost`, by the solver's proof or by our own.

        A team's roster may cost less if it leaves the site empty for longer. The bound of each of
        several weeks takes the weeks before it as planned.
        """
        return max(self._solver_bound, self._own_bound())

    @property
    def _solver_bound(self) -> float:
        return believed_bound(self.monitor, self.expected_cost)

    @abstractmethod
    def _own_bound(self) -> float: ...


def believed_bound(monitor: Monitor, cost: float) -> float:
    """The bound that a solver reported, unless its own schedule's cost refutes it."""
    is_refuted = monitor.bound > cost + 1e-6 * (1 + abs(cost))
    return -math.inf if is_refuted else min(monitor.bound, cost)


@dataclass(frozen=True, eq=False, kw_only=True)
class WeekPlan(Plan):
    """One week on some queues' cost curves, for interchangeable employees or for a team."""

    problems: Problems  # as the solver priced them
    schedule: Schedule
    breaches: Sequence[str] = ()
    monitor: Monitor = field(default_factory=Monitor)
    seconds: Seconds = field(default_factory=Seconds)  # for the cost curves and the search
    outcome: "Outcome | None" = None  # of the search for a goal
    price: float | None = None  # of a late customer, on the curves that stand for that goal
    chance: float | None = None
    meets_goal: bool = True

    @property
    @abstractmethod
    def queue_schedule(self) -> QueueSchedule: ...

    @property
    def staff(self) -> dict[str, Ints]:
        """The head count on each queue, by open period."""
        return dict(zip(self.problems, self.queue_schedule.staff, strict=True))

    @property
    def paid_hours(self) -> float:
        return self.schedule.paid_hours

    @cached_property
    def expected_cost(self) -> float:
        return cost_afresh(self.queue_schedule)

    def repriced(self, problems: Problems) -> Self:
        """The same plan on other curves, of which its solver has proved nothing."""
        return replace(self, problems=problems, monitor=Monitor())


class WeeksInARow(Plan):
    """Its figures are the sums of its weeks', and its chance is their least."""

    def __init__(self, weeks: Sequence[WeekPlan]) -> None:
        self._weeks, self.monitor = weeks, Monitor()
        self.breaches = [breach for week in weeks for breach in week.breaches]
        self.chance = min((week.chance for week in weeks if week.chance is not None), default=None)
        self.meets_goal = all(week.meets_goal for week in weeks)

    @property
    def weeks(self) -> Sequence[WeekPlan]:
        return self._weeks

    @property
    def expected_cost(self) -> float:
        return sum(week.expected_cost for week in self.weeks)

    def _own_bound(self) -> float:
        return sum(week.lower_bound for week in self.weeks)
