"""The best Lagrangian bound so far, and which prices are worth the time of another."""

from collections.abc import Iterable, Iterator

import numpy as np

from models.approaches.column_generation.arrays import RosterArrays
from models.approaches.column_generation.model import SearchModel
from models.arrays import Floats
from models.monitor import Monitor

EQUAL_PRICES = 4  # levels that are tried at most
BOUND_SHARE = 0.1  # of the time that is left, that one bound may take


class Bounds:
    """It starts with the bound at equal prices, whatever the time limit.

    `seconds` is a first guess at the time of one bound, and `roster` is any that people may work.
    """

    def __init__(
        self, model: SearchModel, monitor: Monitor, roster: RosterArrays, seconds: float
    ) -> None:
        self._model, self._monitor, self._seconds = model, monitor, seconds
        self.best, self._no_prices = -np.inf, np.zeros(len(model.cover))
        self._most_at_no_prices = model.lagrangian_at(self._no_prices, roster)
        # Where people must work more than is needed, these are a far better start than none.
        self.first_prices = self._no_prices
        for prices in self._equal_prices():
            mark = max(self.best, self._most_at_no_prices)
            if model.lagrangian_at(prices, roster) <= mark or self._at(prices) <= mark:
                break
            self.first_prices = prices

    def raise_by(self, multipliers: Iterable[Floats]) -> None:
        """Try those for which there is time, and no prices at all if they may be better."""
        for prices in multipliers:
            if self._seconds < BOUND_SHARE * self._monitor.seconds_left:
                self._at(prices)
        if self.best < self._most_at_no_prices:
            self._most_at_no_prices = self._at(self._no_prices)

    def _at(self, prices: Floats) -> float:
        started = self._monitor.seconds
        bound = self._model.lagrangian_bound(prices)
        self.best, self._seconds = max(self.best, bound), self._monitor.seconds - started
        self._monitor.report(bound=self.best)
        return bound

    def _equal_prices(self) -> Iterator[Floats]:
        """Prices that are the same in every cell, at the lowest losses that one more person makes.

        The Lagrangian is concave in such a price, and bends at those. At the first, it counts
        everyone's least hours against all that the cells take for nothing.
        """
        steps, level = self._model.cover.steps, 0.0
        for _ in range(EQUAL_PRICES):
            if (level := steps.min(where=steps > level + 1e-9, initial=np.inf)) < np.inf:
                yield self._no_prices + level
