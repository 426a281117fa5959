"""The cost of each cell by head count, and its lower convex envelope."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from models.arrays import Bools, Floats, Ints
from models.planning.envelope import convex_steps


@dataclass(frozen=True, eq=False)
class CoverCosts:
    """A cell is one period of one row. A step is what one more person adds to its cost."""

    costs: Floats  # by cell and head count
    most_staff: Ints  # how many people could count toward each cell

    def __len__(self) -> int:
        return len(self.costs)

    @cached_property
    def steps(self) -> Floats:
        return np.diff(self.costs)

    def total(self, staff: Ints) -> float:
        return float(self.costs[np.arange(len(self)), staff].sum())

    @cached_property
    def convex_steps(self) -> Floats:
        """The steps of each cell's lower convex envelope."""
        steps = self.steps.copy()
        for cell in np.flatnonzero((np.diff(steps) < 0).any(axis=1)):
            if most := self.most_staff[cell]:
                steps[cell, :most] = convex_steps(steps[cell, :most])
        return steps

    @cached_property
    def _envelope(self) -> Floats:
        return np.cumsum(np.column_stack([self.costs[:, 0], self.convex_steps]), axis=1)

    @cached_property
    def _chords(self) -> tuple[Ints, Floats, Floats]:
        """The cells that are not convex, their cost above the envelope, and the variance there.

        On a chord from `a` to `b` people, the envelope at `s` is a mixture of those two head
        counts, whose variance is (s - a)(b - s).
        """
        cells = np.flatnonzero((self.convex_steps != self.steps).any(axis=1))
        excess, staff = (self.costs - self._envelope)[cells], np.arange(self.costs.shape[1])
        excess[excess < 1e-9 * np.abs(self.costs[cells]).max(axis=1, keepdims=True)] = 0
        before = np.maximum.accumulate(np.where(excess, 0, staff), axis=1)
        after = np.minimum.accumulate(np.where(excess, staff[-1], staff)[:, ::-1], axis=1)[:, ::-1]
        return cells, excess, (staff - before) * (after - staff)

    def penalized_steps(self, rounding_penalty: float) -> Floats:
        """The envelopes' steps when mixing head counts is charged for its variance.

        As the penalty grows they become the true steps.
        """
        cells, excess, variance = self._chords
        if not rounding_penalty or not len(cells):
            return self.convex_steps
        steps = self.convex_steps.copy()
        steps[cells] += np.diff(np.minimum(excess, rounding_penalty * variance))
        return steps

    def least_total(self, prices: Floats) -> float:
        """The cells' part of the Lagrangian: each takes its best head count at its price."""
        net = self._possible_costs - prices[:, None] * np.arange(self.costs.shape[1])
        return float(net.min(axis=1).sum())

    @cached_property
    def _possible_costs(self) -> Floats:
        is_possible = np.arange(self.costs.shape[1]) <= self.most_staff[:, None]
        return np.where(is_possible, self.costs, np.inf)

    def scale(self, prices: Floats) -> float:
        """What a person typically gains or loses in a cell: the unit of the search's parameters."""
        sizes = np.abs(prices[self._matter])
        return max(self._first_loss, float(np.median(sizes)) if len(sizes) else 0)

    @cached_property
    def middle_step(self) -> float:
        """The geometric mean of the typical costs of one person too many and of one too few.

        Dual prices lie between the two, so steps of this size reach either soon enough.
        """
        falls = self.steps.max(axis=1, where=self.steps < -1e-9, initial=-np.inf)
        falls = falls[falls > -np.inf]
        return float(np.sqrt(-np.median(falls) * self._first_loss)) if len(falls) else 0

    @cached_property
    def _matter(self) -> Bools:
        return self.steps.any(axis=1) & (self.most_staff > 0)

    @cached_property
    def _first_loss(self) -> float:
        """The typical cost of one person too many or, if there is no such thing, one too few."""
        rises = self.steps.min(axis=1, where=self.steps > 1e-9, initial=np.inf)
        sizes = rises[rises < np.inf] if (rises < np.inf).any() else -self.steps[self.steps < 0]
        return float(np.median(sizes)) if len(sizes) else 1
