"""The service that a staffing may give at one queue: its mean, and how far it may stray.

Weeks are drawn in which each period's rate has an error that the week shares, one that the day
shares, and one of its own. At those rates each period is a steady-state queue. The luck of a finite
number of customers is then added to each window as a normal error, by the delta method. An error
in the overhead counts as one in the rate, since both change the load.
"""

from functools import cached_property

import numpy as np
from scipy import special

from models.arrays import Floats, Ints
from models.goals.priced import PricedProblem
from models.goals.windows import totals_by_window, window_of
from models.planning.problem import Problem
from models.planning.service import at_staffing, expected_late_shares
from models.queueing.cost_curves import late_shares, minimum_staff
from models.queueing.rate_grid import HIGHEST_RATE

DRAWS = 1000  # of weeks, which gives a chance to within about one point
GRID_POINTS = 128  # of arrival rates, evenly spaced in their square root


class Outlook:
    """One queue's service under any staffing. Every staffing meets the same drawn weeks."""

    def __init__(self, problem: Problem, seconds: float, window: str) -> None:
        self.problem, self._seconds = problem, seconds
        self.windows = window_of(problem.week, window)
        self.window_count = int(self.windows[-1]) + 1
        self.late_shares = expected_late_shares(problem, seconds)

        rng = problem.streams.rng("service outlook")
        highest = np.sqrt(HIGHEST_RATE * problem.arrivals.max())
        roots = np.sqrt(_drawn_rates(problem, rng) * _overhead_factors(problem)).clip(max=highest)
        self._grid = np.linspace(0.99 * roots.min(), 1.01 * roots.max() + 1e-6, GRID_POINTS)
        self._late_by_rate = late_shares(problem.week, self._grid**2, problem.facility, seconds)
        below, self._part = np.divmod((roots - self._grid[0]) / np.diff(self._grid[:2]), 1)
        self._cells = below.astype(int) + GRID_POINTS * np.arange(len(problem.week))
        self._rates = roots**2
        self._customers = totals_by_window(self._rates, self.windows).clip(1e-12)
        self._luck = _normals(self.window_count, rng)

    def least_staff(self, share: float) -> Ints:
        """The fewest employees who can be expected to answer this share in each period."""
        problem = self.problem
        needed = (self.late_shares[:, :-1] > 1 - share).sum(axis=1) * (problem.arrivals > 0)
        minimum = minimum_staff(problem.week, problem.arrivals, problem.facility)
        return np.where(problem.is_closed, 0, np.maximum(needed, minimum))

    @cached_property
    def convex_late_shares(self) -> Floats:
        """The late shares, with each period's steepest fall carried on down to no staff.

        Where customers give up, the first employees answer almost nobody in time, so the true
        shares can make it pay to abandon a period. These never do.
        """
        steps = np.diff(self.late_shares, append=self.late_shares[:, -1:])[:, ::-1]
        return (
            self.late_shares[:, -1:] - np.minimum.accumulate(steps, axis=1).cumsum(axis=1)[:, ::-1]
        )

    def priced(self, prices: Floats, least: Ints, is_convex: bool) -> PricedProblem:
        """The problem with a price on each late customer, by window, and a least staffing."""
        late = self.convex_late_shares if is_convex else self.late_shares
        return PricedProblem.of(self.problem, self._seconds, late, prices[self.windows], least)

    def expected_levels(self, staff: Ints) -> Floats:
        """The share of each period's customers that is expected to be answered in time."""
        return np.where(self.problem.arrivals > 0, 1 - at_staffing(self.late_shares, staff), 1)

    def drawn_levels(self, staff: Ints) -> Floats:
        """The share that is answered in time, by drawn week and window."""
        problem, rates = self.problem, self._grid**2
        late = self._late_by_rate.T[staff.clip(0, self._late_by_rate.shape[1] - 1)]
        elasticity = np.gradient(late, self._grid, axis=1) * self._grid / 2  # per log of the load
        # The load of n customers has a relative variance of 1 / n from their number, and as much
        # from their service times. An error too brief for the queue to feel still adds customers.
        brief = (problem.spread**2 - problem.felt_spread**2) * np.ones(len(late))
        variances = elasticity**2 * (2 + brief[:, None] * rates) + late * (1 - late)

        lower, upper = late.take(self._cells), late.take(self._cells + 1)
        mean, variance = (
            totals_by_window(self._rates * for_each_customer, self.windows)
            for for_each_customer in (
                lower + self._part * (upper - lower),
                variances.take(self._cells + (self._part > 0.5)),
            )
        )
        late_customers = mean + np.sqrt(variance.clip(0)) * self._luck
        return (1 - late_customers / self._customers).clip(0, 1)


def _drawn_rates(problem: Problem, rng: np.random.Generator) -> Floats:
    """Arrival rates by drawn week and period, with normal square roots, as in `multipliers`."""
    _, same_day, same_week = problem.correlations
    days, felt = window_of(problem.week, "day"), problem.felt_spread
    shared = np.sqrt(same_week) * _normals(1, rng)
    shared = shared + np.sqrt(same_day - same_week) * _normals(days[-1] + 1, rng)[:, days]
    own = np.sqrt(np.maximum(felt**2 - same_day * problem.spread**2, 0))
    errors = problem.spread * shared + own * rng.standard_normal(shared.shape)
    factors = np.maximum(1 + errors / 2, 0) ** 2
    return problem.arrivals * factors / factors.mean(axis=0)


def _overhead_factors(problem: Problem) -> Floats | float:
    """The errors of the overhead, by drawn week and period, as factors on the load."""
    week, day = np.divide(
        problem.facility.overhead_errors_seconds, 60 * problem.facility.busy_minutes
    )
    if not (week or day):
        return 1
    days, rng = window_of(problem.week, "day"), problem.streams.rng("overhead errors")
    own = np.sqrt(max(day**2 - week**2, 0)) * _normals(days[-1] + 1, rng)[:, days]
    return np.exp(week * _normals(1, rng) + own)


def _normals(columns: int, rng: np.random.Generator) -> Floats:
    """Standard normal draws by Latin hypercube: each column has every quantile once."""
    quantiles = special.ndtri((np.arange(DRAWS) + 0.5) / DRAWS)
    return rng.permuted(np.tile(quantiles[:, None], columns), axis=0)
