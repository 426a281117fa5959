"""What an approach is given, and what it must return."""

from copy import copy
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import ClassVar, NoReturn, Protocol

import numpy as np

from models.arrays import Bools, Floats, Ints
from models.checks import CannotSolve, InputError
from models.demand.forecasts.correlation import WHOLE_DAYS, Correlations
from models.demand.forecasts.forecast import Forecast
from models.monitor import Monitor
from models.queueing.cost_curves import CostCurves, cost_curves
from models.queueing.facility import Facility
from models.queueing.relaxation import felt_share
from models.streams import Streams
from models.week import Week
from models.work.tours import Schedule, Tours


@dataclass(frozen=True, eq=False)
class Problem:
    """One week to be scheduled: all that an approach may know.

    It holds nothing of the weeks on which the schedule will be evaluated.

    Parameters
    ----------
    tours
        The tours that may be staffed, as from `generate_tours`.
    arrivals
        The forecast: the mean number of customers in each open period.
    facility
        The queue's rules and costs.
    streams
        The random numbers for approaches that draw any.
    spread
        The coefficient of variation of the arrival rate around its forecast, from 0 to 3: one
        number, or one for each open period.
    is_hedged
        Whether the cost curves are averaged over that spread. Otherwise they ignore it.
    monitor
        The approach's time limit, and where it reports its progress.
    correlations
        How the errors of the rate move together, as for a `Forecast`.
    is_closed
        For each open period, whether the site is shut then in this week, so that it has no
        arrivals and needs nobody.

    Raises
    ------
    InputError
        If the forecast or the spread has the wrong length, or is missing or outside its range, or
        if the correlations rise with distance.
    """

    tours: Tours
    arrivals: Floats
    facility: Facility
    streams: Streams = field(default_factory=Streams)
    spread: Floats | float = 0
    is_hedged: bool = False
    monitor: Monitor = field(default_factory=Monitor)
    correlations: Correlations = WHOLE_DAYS
    is_closed: Bools = field(default_factory=lambda: np.array(False))
    has_queue: ClassVar[bool] = True  # or else only costs, with no arrivals and no facility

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
            raise InputError("spread must be a number from 0 to 3, or one for each open period.")
        if len(self.correlations) != 3 or not (np.diff([1, *self.correlations, 0]) <= 0).all():
            raise InputError("correlations must be three numbers from 1 to 0 that never rise.")
        object.__setattr__(self, "is_closed", np.asarray(self.is_closed, dtype=bool))
        object.__setattr__(self, "arrivals", arrivals * ~self.is_closed)
        object.__setattr__(self, "spread", spread)

    @classmethod
    def from_forecast(
        cls,
        tours: Tours,
        forecast: Forecast,
        facility: Facility,
        streams: Streams | None = None,
        *,
        factors: Floats | float = 1,
        day_spread: float = 0,
    ) -> "Problem":
        """Make the problem of staffing for a forecast, with all that it says of its errors.

        Parameters
        ----------
        tours
            The tours that may be staffed.
        forecast
            The week's forecast.
        facility
            The queue's rules and costs.
        streams
            The random numbers for approaches that draw any.
        factors
            Known changes to demand, by which the forecast is multiplied: one number, or one for
            each open period.
        day_spread
            The coefficient of variation of a further error in each day's volume, which the
            forecast knows nothing of.

        Returns
        -------
        problem
            The problem, not hedged and with no time limit.
        """
        given = cls(
            tours,
            forecast.mean,
            facility,
            streams or Streams(),
            np.hypot(forecast.spread, day_spread).clip(max=3),
            correlations=forecast.correlations,
        )
        variance = ((given.spread * given.arrivals) ** 2).sum() / ((given.arrivals**2).sum() or 1)
        added = min(day_spread**2 / variance, 1) if variance else 0
        near, day, week = (
            min(own + added * (whole - own), 1)
            for own, whole in zip(given.correlations, WHOLE_DAYS, strict=True)
        )
        mixed = max(near, day), day, min(day, week)  # in order, whatever the rounding
        return replace(given, arrivals=given.arrivals * factors, correlations=mixed)

    @property
    def week(self) -> Week:
        """The opening hours and periods, which are those of the tours."""
        return self.tours.week

    @cached_property
    def felt_spread(self) -> Floats:
        """The part of each period's spread that the queue feels, and that hedged curves allow for.

        An error that passes before the queue has followed it counts for less than one that lasts.
        """
        share = felt_share(self.week, self.arrivals, self.facility, self.correlations)
        return self.spread * np.sqrt(share)

    @cached_property
    def curves(self) -> CostCurves:
        """The expected cost of each staffing level in each period, computed at first use.

        Raises an `InputError` if some period's load is too large to tabulate.
        """
        spread = self.felt_spread if self.is_hedged else 0
        curves = cost_curves(self.week, self.arrivals, self.facility, spread)
        return replace(curves, minimum=curves.minimum * ~self.is_closed)

    @property
    def floor(self) -> Ints:
        """The fewest employees in each period, even for an approach that ignores the curves."""
        return np.full(len(self.week), self.week.minimum_staff) * ~self.is_closed

    @property
    def hard_minimum(self) -> Ints:
        """The staffing below which a schedule is illegal. A queue only charges, so it has none."""
        return np.zeros(len(self.week), dtype=np.int64) if self.has_queue else self.curves.minimum

    @property
    def below_minimum_cost(self) -> float:
        """The penalty, in LHE, for each employee by which a period is below its minimum staffing.

        The queue has no steady state there, so the curves cannot price it. The penalty is the
        highest wage of a tour, which is the most that adding the employee can cost. So no schedule
        gets under the lower bound by going below the minimum.
        """
        return float(self.tours.wages.max())

    def with_monitor(self, monitor: Monitor) -> "Problem":
        """Copy the problem for another solve, sharing the curves if they have been computed."""
        problem = copy(self)
        object.__setattr__(problem, "monitor", monitor)
        return problem

    def expected_cost(self, schedule: Schedule) -> float:
        """Cost a schedule by the steady-state cost curves, without simulating it.

        That is labor and expected dissatisfaction, plus `below_minimum_cost` for each employee
        missing from a period's minimum, in LHE a week.
        """
        missing = np.maximum(self.curves.minimum - schedule.staff, 0).sum()
        extra = schedule.tours.extra_costs @ schedule.counts + missing * self.below_minimum_cost
        return float(self.curves.at(schedule.staff).sum() + extra)


@dataclass(frozen=True, eq=False)
class CoverProblem(Problem):
    """A week whose cost curves are given, as by a table of requirements. It has no queue.

    The curves' minimum is a rule here: a schedule below it is illegal. An approach that asks for
    the arrivals or the facility gets a `CannotSolve`.
    """

    arrivals: Floats = field(init=False, repr=False)
    facility: Facility = field(init=False, repr=False)
    is_hedged: bool = True  # there is no spread that the curves leave out
    given_curves: CostCurves = field(kw_only=True)
    has_queue: ClassVar[bool] = False

    def __post_init__(self) -> None:
        curves = self.given_curves
        if self.is_closed.any():
            labor = np.arange(curves.table.shape[1]) * curves.period_hours
            table = np.where(self.is_closed[:, None], labor, curves.table)
            curves = replace(curves, table=table, minimum=curves.minimum * ~self.is_closed)
        object.__setattr__(self, "curves", curves)

    @property
    def floor(self) -> Ints:
        return self.curves.minimum

    def __getattr__(self, name: str) -> NoReturn:
        if name in ("arrivals", "facility"):
            raise CannotSolve("it needs the customers of one queue, and this run has only costs")
        raise AttributeError(name)


class Approach(Protocol):
    """The protocol of an approach: any callable that turns a `Problem` into a `Schedule`."""

    def __call__(self, problem: Problem) -> Schedule:
        """Schedule one week, as the number of employees on each of the problem's tours."""
