"""What each staffing level is expected to cost in each period (Appendix B)."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
from scipy import special

from models.arrays import Floats, Ints
from models.checks import InputError
from models.queueing.erlang import ErlangA, ErlangC, stable_staff
from models.queueing.facility import Facility
from models.queueing.rate_grid import rate_grid
from models.week import Week

BINS = 50  # of waiting time, in B3
MAX_LOAD = 20_000  # erlangs in one period; the table has a column for each employee

Queues = ErlangC | ErlangA


@dataclass(frozen=True, eq=False)
class CostCurves:
    """The expected cost of each staffing level in each open period (the paper's Appendix B).

    Parameters
    ----------
    table
        Labor plus dissatisfaction, in LHE, with a row for each period. Column s is for s employees.
        Beyond the last column, a further employee adds only labor.
    minimum
        The fewest employees that are acceptable in each period.
    period_hours
        The length of a period in hours, which is also one employee's wage for it in LHE.
    """

    table: Floats
    minimum: Ints
    period_hours: float = 1

    @cached_property
    def target(self) -> Ints:
        """The number of employees that costs least in each period, at or above its minimum."""
        acceptable = np.arange(self.table.shape[1]) >= self.minimum[:, None]
        return np.where(acceptable, self.table, np.inf).argmin(axis=1)

    @cached_property
    def _periods(self) -> Ints:
        return np.arange(len(self.table))

    def at(self, staff: Ints) -> Floats:
        """Each period's cost in LHE at a staffing, whose last axis is the periods."""
        listed = np.minimum(np.maximum(staff, 0), self.table.shape[1] - 1)
        return self.table[self._periods, listed] + (staff - listed) * self.period_hours


def cost_curves(
    week: Week, arrivals: Floats, facility: Facility, spread: Floats | float = 0
) -> CostCurves:
    """Tabulate labor plus the expected cost of dissatisfied customers (equation B3).

    With a spread, the cost is averaged over the distribution of each period's arrival rate.
    """
    shares = _expected(week, arrivals, facility, spread, partial(_dissatisfied, facility=facility))
    labor = np.arange(shares.shape[1]) * week.period_hours
    table = labor + facility.dissatisfaction_cost * arrivals[:, None] * shares
    return CostCurves(table, minimum_staff(week, arrivals, facility), week.period_hours)


def minimum_staff(week: Week, arrivals: Floats, facility: Facility) -> Ints:
    """The fewest employees to schedule in each period, for a steady state and the week's rule."""
    minimum = np.maximum(_fewest(_load(week, arrivals, facility), facility), week.minimum_staff)
    return facility.absence.allow_for(minimum)


def late_shares(
    week: Week, arrivals: Floats, facility: Facility, seconds: float, spread: Floats | float = 0
) -> Floats:
    """The expected share of customers who are not answered in time, by period and staffing.

    Those who give up count as late. Beyond the last column, more employees change nothing.
    """
    return _expected(week, arrivals, facility, spread, partial(_late, wait_minutes=seconds / 60))


def service_level_staff(
    week: Week, arrivals: Floats, facility: Facility, share: float, wait_minutes: float
) -> Ints:
    """The fewest employees who answer `share` of each period's customers within the wait."""
    late = _tabulate(week, arrivals, facility, partial(_late, wait_minutes=wait_minutes))
    needed = (late > 1 - share).sum(axis=1)
    return facility.absence.allow_for(np.maximum(needed, week.minimum_staff))


def implied_dissatisfaction_cost(
    curves: CostCurves, staff: Ints, dissatisfaction_cost: float
) -> tuple[Floats, Floats]:
    """By period, the range of costs of a dissatisfied customer for which `staff` is the target.

    At the lowest cost the last employee just breaks even, and at the highest one more would.
    `dissatisfaction_cost` is the cost with which `curves` were computed.
    """
    steps = np.diff(curves.at(staff + np.array([[-1], [0], [1]])), axis=0)
    satisfied = (curves.period_hours - steps) / dissatisfaction_cost
    low, high = curves.period_hours / np.maximum(satisfied, 1e-12)
    return np.where(staff > curves.minimum, low, 0), high


def _load(week: Week, arrivals: Floats, facility: Facility) -> Floats:
    """Each period's offered load, in erlangs."""
    load = arrivals * facility.busy_minutes / week.period_minutes
    if load.max() > MAX_LOAD:
        raise InputError(
            f"The busiest period keeps {load.max():,.0f} employees busy, and the limit is "
            f"{MAX_LOAD:,}. Check the service's mean_minutes, which is in minutes."
        )
    return load


def _fewest(load: Floats, facility: Facility) -> Ints:
    """The fewest servers with a steady state. Customers who give up make any queue stable."""
    return np.ones(len(load), dtype=np.int64) if facility.patience_minutes else stable_staff(load)


def _expected(
    week: Week,
    arrivals: Floats,
    facility: Facility,
    spread: Floats | float,
    share_of: Callable[[Queues], Floats],
) -> Floats:
    """Tabulate `share_of` the customers, averaged over the possible rates and absences."""
    rates, weights = rate_grid(arrivals, spread) if np.any(spread * arrivals) else (arrivals, None)
    shares = _tabulate(week, rates, facility, share_of)
    shares = shares if weights is None else weights @ shares
    return _with_absence(shares, facility.absence.planned_share)


def _tabulate(
    week: Week, arrivals: Floats, facility: Facility, share_of: Callable[[Queues], Floats]
) -> Floats:
    """Tabulate `share_of` the customers, such as those who wait too long, by period and staffing.

    The share is 1 where the queue is unstable, and constant once almost nobody waits.
    """
    load = _load(week, arrivals, facility)
    ample = np.ceil(load + 7 * np.sqrt(load) + 8).astype(np.int64)  # P(W > 0) < 1e-9
    widest = facility.absence.allow_for(np.maximum(ample, week.minimum_staff)).max()
    levels = np.arange(widest + 1)
    periods, staff = np.nonzero(
        (levels >= _fewest(load, facility)[:, None]) & (levels <= ample[:, None])
    )
    parameters = load[periods], staff, facility.busy_minutes
    patience = facility.patience_minutes
    table = np.ones((len(load), len(levels)))
    table[periods, staff] = share_of(
        ErlangA(*parameters, patience) if patience else ErlangC(*parameters)
    )
    return np.take_along_axis(table, np.minimum(levels, ample[:, None]), axis=1)


def _late(queues: Queues, wait_minutes: float) -> Floats:
    return queues.served_after(wait_minutes) + queues.abandoned


def _dissatisfied(queues: Queues, facility: Facility) -> Floats:
    """The expected share of customers who are dissatisfied.

    This is equation B3's sum over bins of waiting time, computed by summation by parts. It includes
    the waits beyond the last bin, which B3 omits.
    """
    edges = np.linspace(0, facility.curve.horizon_minutes, BINS + 1)
    waits = np.concatenate([[0], (edges[:-1] + edges[1:]) / 2, [np.inf]])
    chances = facility.chance_dissatisfied(waits)
    share = queues.abandoned + chances[0] * (1 - queues.delayed + queues.served_after(0))
    for edge, rise in zip(edges, np.diff(chances), strict=True):
        share += rise * queues.served_after(edge)
    return share


def _with_absence(shares: Floats, absent: float) -> Floats:
    """Average the shares at each scheduled level over the binomial number who come to work."""
    if not absent:
        return shares
    levels = np.arange(shares.shape[1])
    log_factorial = special.gammaln(levels + 1)
    mixed = np.empty_like(shares)
    for scheduled in levels:
        come, missing = levels[: scheduled + 1], levels[scheduled::-1]
        log_ways = log_factorial[scheduled] - log_factorial[come] - log_factorial[missing]
        chances = np.exp(log_ways + come * np.log1p(-absent) + missing * np.log(absent))
        mixed[:, scheduled] = shares[:, : scheduled + 1] @ chances
    return mixed
