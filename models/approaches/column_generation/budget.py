"""How much the search may still do: a count of rounds, or else the time that is left."""

from collections.abc import Iterator

import numpy as np

from models.approaches.column_generation.model import SearchModel
from models.monitor import Monitor

ROUNDS, FEWEST_ROUNDS = 400, 50  # at an effort of 1, and at any effort
WORK = 3.5e7  # at an effort of 1, a small instance gets as many more rounds as this pays for
LONG_SHARE = 0.05  # of those rounds and their moves, on a long horizon, where both are slow
ROUND_OVERHEAD = 6000  # in units of work
RESERVE = 0.05  # the share of a time limit that is kept for finishing off


def round_work(model: SearchModel) -> int:
    """About how long a round takes, in units of the time to price one shift for one person."""
    (people, days), (states, kinds) = (
        model.people.off_costs.shape,
        model.people.next_state.shape[2:],
    )
    work = 3 * len(model.cover) * people + int((model.people.costs < np.inf).sum())
    named_kinds = people * days * states * (kinds - 3)
    return (
        ROUND_OVERHEAD + named_kinds + round(work * max(days / 21, 1))
    )  # longer paths outgrow the cache


class Budget:
    """Without a time limit nothing depends on the clock, so a seed repeats exactly."""

    def __init__(self, monitor: Monitor, model: SearchModel) -> None:
        self._monitor, self._limit, self._done = monitor, monitor.time_limit, 0
        work, share = round_work(model), LONG_SHARE if model.is_long and not self.is_timed else 1
        self._rounds = share * max(monitor.effort * max(ROUNDS, WORK / work), FEWEST_ROUNDS)
        self.work_in_a_round = round(share * work)  # by which annealing's moves are counted
        self._started = monitor.seconds

    @property
    def is_timed(self) -> bool:
        return self._limit is not None

    @property
    def used(self) -> float:
        """The share of the budget that is spent."""
        if self._limit is None:
            return self._done / self._rounds
        spendable = max((1 - RESERVE) * self._limit - self._started, 1e-9)
        return (self._monitor.seconds - self._started) / spendable

    def has_time(self) -> bool:
        """Whether the time limit, if there is one, is still ahead."""
        return self._monitor.seconds_left > 0

    def share_for(self, rounds: int) -> float:
        """About the share of the budget that so many rounds take, once one has been done."""
        return rounds * self.used / self._done

    def rounds_until(self, used: float) -> Iterator[float]:
        """Count rounds until so much of the budget is spent, yielding the share of them done."""
        first = self.used
        while (now := self.used) < used - 1e-9:
            self._monitor.advance(now)
            self._done += 1
            yield (now - first) / (used - first)
