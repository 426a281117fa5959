"""What an approach is given, and what it must return."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Protocol

import numpy as np

from models.arrays import Floats
from models.checks import InputError
from models.queueing.cost_curves import CostCurves, cost_curves
from models.queueing.facility import Facility
from models.streams import Streams
from models.week import Week
from models.work.tours import Schedule, Tours


@dataclass(frozen=True, eq=False)
class Problem:
    """One week to be scheduled. It holds nothing of the weeks that will judge the schedule."""

    tours: Tours
    arrivals: Floats  # the forecast: mean customers in each open period
    facility: Facility
    streams: Streams = field(default_factory=Streams)  # for approaches that draw at random
    spread: Floats | float = 0  # of each period's rate: its standard deviation over its mean
    is_hedged: bool = False  # whether the curves allow for that spread

    def __post_init__(self) -> None:
        arrivals = np.asarray(self.arrivals, dtype=float)
        if arrivals.shape != (len(self.week),):
            raise InputError(
                f"The week has {len(self.week)} open periods, but the forecast has {arrivals.size}."
            )
        if (bad := ~np.isfinite(arrivals) | (arrivals < 0)).any():
            raise InputError(f"The forecast is missing or negative for {self.week.describe(bad)}.")
        spread = np.asarray(self.spread, dtype=float)
        if spread.shape not in ((), arrivals.shape) or not ((spread >= 0) & (spread <= 3)).all():
            raise InputError("A spread is a number from 0 to 3, or one for each open period.")
        object.__setattr__(self, "arrivals", arrivals)
        object.__setattr__(self, "spread", spread)

    @property
    def week(self) -> Week:
        return self.tours.week

    @cached_property
    def curves(self) -> CostCurves:
        return cost_curves(self.week, self.arrivals, self.facility, self.spread * self.is_hedged)

    @property
    def below_minimum_cost(self) -> float:
        """The charge for each employee that a period is below its minimum.

        The curves have no steady state to price there. One tour's wage is what it can take to
        restore one, so no schedule gains on the lower bound by going under the minimum.
        """
        return float(self.tours.wages.max())

    def expected_cost(self, schedule: Schedule) -> float:
        """The schedule's cost by the steady-state curves, in LHE a week."""
        missing = np.maximum(self.curves.minimum - schedule.staff, 0).sum()
        extra = schedule.tours.extra_costs @ schedule.counts + missing * self.below_minimum_cost
        return float(self.curves.at(schedule.staff).sum() + extra)


class Approach(Protocol):
    """A way to turn a forecast into a schedule."""

    def __call__(self, problem: Problem) -> Schedule: ...


@dataclass(frozen=True, eq=False)
class Plan:
    """A problem, and what an approach made of it."""

    problem: Problem
    schedule: Schedule
    seconds: float = 0  # of CPU time, for the cost curves and the schedule
