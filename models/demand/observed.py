"""What really happened at a queue: its customers, how they fared, and the agents on duty."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from models.arrays import Floats, Ints

# An agent who takes no call for longer is off duty. Shorter pauses are part of the overhead.
LONGEST_PAUSE_MINUTES = 30


class Spells(NamedTuple):
    """Times on duty, in minutes since 1970."""

    starts: Floats
    ends: Floats
    agents: Floats  # one for an agent's own spell, or the mean number in a report's interval

    @classmethod
    def of_calls(cls, agents: Ints, starts: Floats, ends: Floats) -> "Spells":
        """Each agent is on duty from their first call to their last, less the long pauses."""
        order = np.lexsort((starts, agents))
        # Each agent gets a stretch of time of their own, so that one pass serves them all.
        offsets = agents[order] * (ends.max() - starts.min() + 2 * LONGEST_PAUSE_MINUTES)
        starts, busy_until = starts[order], np.maximum.accumulate(ends[order] + offsets)
        is_first = np.append(True, (starts + offsets)[1:] - busy_until[:-1] > LONGEST_PAUSE_MINUTES)
        ends = (busy_until - offsets)[np.roll(is_first, -1)].round(4)
        return cls(starts[is_first], ends, np.ones(len(ends)))

    def by_slot(self, first_minute: int, slot_minutes: int, slots: int) -> Floats:
        """The mean number of agents on duty in each of some slots in a row."""
        changes = np.zeros(slots + 2)
        for minutes, change in (self.starts, self.agents), (self.ends, -self.agents):
            slot, part = np.divmod(((minutes - first_minute) / slot_minutes).clip(0, slots), 1)
            changes += np.bincount(slot.astype(int), change * (1 - part), slots + 2)
            changes += np.bincount(slot.astype(int) + 1, change * part, slots + 2)
        return changes.cumsum()[:slots].round(6)


@dataclass(frozen=True, eq=False)
class Observed:
    """The record of one pool of agents, in order of time.

    A row is one customer of a log, or one interval of a report. Only those who joined the queue
    are in it, and what is not known is NaN.
    """

    minutes: Floats  # since 1970: the arrival, or the start of its interval
    interval_minutes: int  # 0 for exact times
    is_log: bool
    counts: Floats
    abandoned: Floats
    service_minutes: Floats  # the mean of those who were served
    wait_minutes: Floats  # in a report, the mean of those who were served
    service_levels: Floats  # in a report, the share that was answered in time
    duty: Spells
