"""The periods' costs, and their convex envelopes."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.optimize import isotonic_regression

from models.arrays import Bools, Floats, Ints


@dataclass(frozen=True, eq=False)
class Periods:
    """Steps are the costs of going from each level of staffing to the next."""

    costs: Floats  # by period and staffing
    most_staff: Ints  # how many people could work each period

    def __len__(self) -> int:
        return len(self.costs)

    @cached_property
    def steps(self) -> Floats:
        return np.diff(self.costs)

    @cached_property
    def convex_steps(self) -> Floats:
        """The steps of each lower convex envelope are the isotonic regression of the true ones."""
        steps = self.steps.copy()
        for row, most in zip(steps, self.most_staff, strict=True):
            if (np.diff(row[:most]) < 0).any():
                row[:most] = isotonic_regression(row[:most]).x
        return steps

    @cached_property
    def _envelope(self) -> Floats:
        return np.cumsum(np.column_stack([self.costs[:, 0], self.convex_steps]), axis=1)

    @cached_property
    def _chords(self) -> tuple[Floats, Floats]:
        """How far the cost is above its envelope, and the variance of the blend that attains it.

        On a chord from `a` to `b` staff, the envelope at `s` blends the two: (s - a)(b - s).
        """
        excess, staff = self.costs - self._envelope, np.arange(self.costs.shape[1])
        excess[excess < 1e-9 * np.abs(self.costs).max()] = 0
        before = np.maximum.accumulate(np.where(excess, 0, staff), axis=1)
        after = np.minimum.accumulate(np.where(excess, staff[-1], staff)[:, ::-1], axis=1)[:, ::-1]
        return excess, (staff - before) * (after - staff)

    def firm_steps(self, firmness: float) -> Floats:
        """From the envelope's steps to the true ones, as blending is charged for its variance."""
        if not firmness:
            return self.convex_steps
        excess, variance = self._chords
        return self.convex_steps + np.diff(np.minimum(excess, firmness * variance))

    def convex_cost(self, staff: Floats) -> float:
        """The envelopes' total, at fractions of staff."""
        periods = np.arange(len(self))
        whole = np.clip(staff.astype(int), 0, self.steps.shape[1] - 1)
        between = (staff - whole) * self.convex_steps[periods, whole]
        return float((self._envelope[periods, whole] + between).sum())

    def least_cost(self, prices: Floats) -> float:
        """The least total, if each period chose its staffing and earned its price for each."""
        staff = np.arange(self.costs.shape[1])
        net = self.costs - prices[:, None] * staff
        return float(net.min(axis=1, where=staff <= self.most_staff[:, None], initial=np.inf).sum())

    def scale(self, prices: Floats) -> float:
        """What an employee typically gains or loses in a period: the unit of the search's knobs."""
        sizes = np.abs(prices[self._matter])
        return max(self._first_loss, float(np.median(sizes)) if len(sizes) else 0)

    @cached_property
    def _matter(self) -> Bools:
        return self.steps.any(axis=1) & (self.most_staff > 0)

    @cached_property
    def _first_loss(self) -> float:
        """The typical cost of one employee too many or, if there is no such thing, too few."""
        rises = self.steps.min(axis=1, where=self.steps > 1e-9, initial=np.inf)
        sizes = rises[rises < np.inf] if (rises < np.inf).any() else -self.steps[self.steps < 0]
        return float(np.median(sizes)) if len(sizes) else 1
