"""Staffing against demand: where a roster falls short, and what that costs."""

from dataclasses import dataclass
from datetime import date, datetime, timedelta
from functools import cached_property
from typing import NamedTuple

import numpy as np

from models import Problem
from models.arrays import Bools, Floats, Ints
from models.planning.queue_schedule import charges_by_staff
from models.week import DAY_MINUTES, DAYS
from models.work.dated_shift import moment
from models.work.dates import weekday


class Shortage(NamedTuple):
    """Consecutive periods of one day in which a queue is staffed below its targets."""

    start: datetime
    end: datetime
    queue: str
    most_missing: int  # the most employees missing in any one period
    worst: datetime  # the start of the period that costs the most
    cost: float  # in LHE, above the cost of staffing these periods at their targets
    charges: float  # for going below the minimum, which steer the solver and are not money

    @property
    def below_minimum(self) -> bool:
        return self.charges > 0


@dataclass(frozen=True, eq=False)
class Coverage:
    """The employees on one queue in each period of a dated week, beside the targets."""

    problem: Problem  # with the curves that the roster is priced on
    staff: Ints  # by period
    first_day: date
    takeover: int = 0  # the minute after midnight at which a day of the roster begins

    @property
    def needed(self) -> Ints:
        """The target staffing of each period."""
        return self.problem.curves.target

    @property
    def arrivals(self) -> Floats | None:
        """The forecast customers of each period. A table of requirements has none."""
        return self.problem.arrivals if self.problem.has_queue else None

    @property
    def workload(self) -> Floats | None:
        """The employees that each period's forecast customers keep busy."""
        if self.arrivals is None:
            return None
        minutes = self.arrivals * self.problem.facility.busy_minutes
        return minutes / self.problem.week.period_minutes

    @property
    def short_hours(self) -> float:
        """Employee-hours below the targets."""
        return self.hours((self.needed - self.staff).clip(0))

    @property
    def is_below_minimum(self) -> Bools:
        return self.staff < self.problem.curves.minimum

    @property
    def is_unstaffed(self) -> Bools:
        """The periods with nobody on the queue, though someone is needed."""
        return (self.staff == 0) & (self.needed > 0)

    def hours(self, by_period: Ints | Bools) -> float:
        """The sum of a count or a flag over the periods, in hours."""
        return float(by_period.sum() * self.problem.week.period_hours)

    @cached_property
    def times(self) -> Ints:
        """Each period's start, in minutes after 00:00 of the day that it belongs to."""
        return (self.problem.week.starts - self.takeover) % DAY_MINUTES + self.takeover

    def periods_of(self, day: int) -> Ints:
        """The indexes of one day's periods, in order of time. Day 0 is `first_day`."""
        weekdays = (self.problem.week.starts - self.times) // DAY_MINUTES
        periods = np.flatnonzero((weekdays - weekday(self.first_day)) % len(DAYS) == day)
        return periods[np.argsort(self.times[periods])]

    def shortages(self, queue: str) -> list[Shortage]:
        """In order of time. As in the expected cost, each is net of the wages saved."""
        curves, length = self.problem.curves, self.problem.week.period_minutes
        missing, charges = self.needed - self.staff, charges_by_staff(self.problem, self.staff)
        costs, shortages = curves.at(self.staff) - curves.at(self.needed), []
        for day in range(len(DAYS)):
            periods, on = self.periods_of(day), self.first_day + timedelta(day)
            short = periods[missing[periods] > 0]
            runs = np.split(short, np.flatnonzero(np.diff(self.times[short]) > length) + 1)
            for run in filter(len, runs):
                start, end = (
                    moment(on, self.times[run[0]]),
                    moment(on, self.times[run[-1]] + length),
                )
                worst = moment(on, self.times[run[(costs + charges)[run].argmax()]])
                sums = float(costs[run].sum()), float(charges[run].sum())
                shortages.append(Shortage(start, end, queue, int(missing[run].max()), worst, *sums))
        return shortages
