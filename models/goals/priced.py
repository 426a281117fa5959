"""A queue's problem with a price on each customer who is not answered in time."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from models.arrays import Floats, Ints
from models.planning.problem import Problem
from models.queueing.cost_curves import CostCurves


@dataclass(frozen=True)
class Deadline:
    """The dissatisfaction curve of a service level: any wait beyond one limit counts in full."""

    horizon_minutes: float

    def __call__(self, wait_minutes: Floats) -> Floats:
        return (wait_minutes > self.horizon_minutes).astype(float)


@dataclass(frozen=True, eq=False, kw_only=True)
class PricedProblem(Problem):
    """A problem whose curves are labor plus the price of the customers expected to be late.

    Its facility says the same at the mean price, for an approach that simulates.
    """

    late_shares: Floats = field(repr=False)  # by period and staffing, over the spread
    prices: Floats = field(repr=False)  # of one late customer in each period, in LHE
    least_staff: Ints = field(repr=False)

    @classmethod
    def of(
        cls, problem: Problem, seconds: float, late_shares: Floats, prices: Floats, least: Ints
    ) -> "PricedProblem":
        mean_price = float(np.average(prices, weights=problem.arrivals + 1e-12))
        return cls(
            problem.tours,
            problem.arrivals,
            replace(
                problem.facility, curve=Deadline(seconds / 60), dissatisfaction_cost=mean_price
            ),
            problem.streams,
            problem.spread,
            is_hedged=True,
            correlations=problem.correlations,
            is_closed=problem.is_closed,
            late_shares=late_shares,
            prices=prices,
            least_staff=least,
        )

    @cached_property
    def curves(self) -> CostCurves:
        last = self.late_shares.shape[1] - 1
        levels = np.arange(max(last, self.least_staff.max()) + 1)
        late = self.arrivals[:, None] * self.late_shares[:, levels.clip(max=last)]
        table = levels * self.week.period_hours + self.prices[:, None] * late
        return CostCurves(table, self.least_staff, self.week.period_hours)

    @property
    def floor(self) -> Ints:
        return self.least_staff

    @property
    def below_minimum_cost(self) -> float:
        """It rises with the price, so that no price makes it pay to abandon a period."""
        return super().below_minimum_cost + float((self.prices * self.arrivals).max())
