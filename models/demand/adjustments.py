"""Known changes to demand, such as a promotion or an event, as factors on a week's forecast."""

import datetime as dt
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from models.arrays import Floats
from models.checks import InputError, check_number
from models.week import DAY_MINUTES, DAYS, WEEK_MINUTES, Week, clock


@dataclass(frozen=True)
class Adjustment:
    """Arrivals are `factor` times the forecast, between two times of each day in a range of dates.

    The times are in minutes after midnight, and an end past 1,440 is on the next day. Without a
    `queue`, the adjustment is for every queue.
    """

    first_date: dt.date
    last_date: dt.date
    factor: float
    start_minutes: int = 0
    end_minutes: int = DAY_MINUTES
    queue: str | None = None

    def __post_init__(self) -> None:
        check_number("A factor", self.factor, least=0)
        if self.last_date < self.first_date:
            raise InputError(f"The dates run backward, from {self.first_date} to {self.last_date}.")
        if not 0 <= self.start_minutes < self.end_minutes <= self.start_minutes + DAY_MINUTES:
            raise InputError("An adjustment must end after it starts, and within a day of that.")

    def is_for(self, queue: str | None) -> bool:
        """Whether the adjustment applies to this queue. None is a site with a single queue."""
        return self.queue is None or queue_key(self.queue) == queue_key(queue or "")

    def describe(self) -> str:
        """The adjustment as a sentence for the planner."""
        when = f"on {self.first_date}"
        if self.last_date > self.first_date:
            when = f"from {self.first_date} to {self.last_date}"
        if (self.start_minutes, self.end_minutes) != (0, DAY_MINUTES):
            when += f", {clock(self.start_minutes)}-{clock(self.end_minutes)}"
        way = "raised" if self.factor >= 1 else "lowered"
        change = f"{way} by {100 * abs(self.factor - 1):.4g}%"
        return f"The forecast{f' for {self.queue}' if self.queue else ''} is {change} {when}."


def adjustment_factors(
    adjustments: Iterable[Adjustment], week: Week, first_date: dt.date, queue: str | None = None
) -> tuple[Floats, list[str]]:
    """The factor on each open period's forecast, in the seven days from `first_date`.

    Adjustments that overlap multiply, and one that covers part of a period counts in proportion.
    Also returns a sentence for each adjustment that falls in some open period.
    """
    # The week's periods run from Sunday, whichever day it starts on.
    from_sunday = first_date.isoweekday() % len(DAYS) * DAY_MINUTES
    elapsed = (np.arange(WEEK_MINUTES) - from_sunday) % WEEK_MINUTES
    elapsed = elapsed.reshape(-1, week.period_minutes)[week.is_open]
    factors, sentences = np.ones(elapsed.shape), []
    for change in adjustments:
        day, minute = np.divmod(elapsed - change.start_minutes, DAY_MINUTES)
        first, last = ((date - first_date).days for date in (change.first_date, change.last_date))
        covered = (
            (day >= first) & (day <= last) & (minute < change.end_minutes - change.start_minutes)
        )
        if change.is_for(queue) and covered.any():
            factors[covered] *= change.factor
            sentences.append(change.describe())
    return factors.mean(axis=1), sentences


def queue_key(name: object) -> str:
    """A queue's name without its case, accents, spaces and underscores, for matching it."""
    letters = unicodedata.normalize("NFKD", str(name)).casefold()
    return "".join(c for c in letters if not (c.isspace() or c == "_" or unicodedata.combining(c)))


def check_queues(adjustments: Iterable[Adjustment], queues: Iterable[str]) -> None:
    """Raise an `InputError` if an adjustment is for a queue that is not among these."""
    names = list(queues)
    for change in adjustments:
        if change.queue and not any(map(change.is_for, names)):
            known = f"The queues are {', '.join(names)}." if names else "Set arrivals.queue."
            raise InputError(f"An adjustment is for {change.queue}, which is no queue. {known}")
