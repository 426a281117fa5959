"""Demand: the weeks that a schedule is planned from, and the weeks that it is evaluated on."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Protocol

import numpy as np

from models.arrays import Floats, Ints
from models.checks import InputError
from models.demand.observed import Observed
from models.streams import Streams
from models.week import DAYS, Week


@dataclass(frozen=True, eq=False)
class Dates:
    """The calendar dates of a history, in days since 1 January 1970. A week may start on any day.

    Parameters
    ----------
    first_days
        The first day of each of the history's weeks.
    planned_day
        The first day of the week to be planned.
    holidays
        The name of each holiday, past or planned, by its day.
    """

    first_days: Ints
    planned_day: int
    holidays: Mapping[int, str] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class History:
    """What was observed of the customers in past weeks, from which a forecast is made.

    Parameters
    ----------
    counts
        The number of arrivals by week (row, oldest first) and open period (column), with NaN where
        nothing was observed.
    service_minutes
        A sample of recorded service times, in minutes, if there is one.
    patience_minutes
        The customers' mean patience in minutes, if some were seen to give up.
    recent_weeks
        How many of the latest weeks the plain mean is taken over. By default, all.
    dates
        The calendar dates of the weeks, if they are known.
    as_of
        A function from a day to the history that the data before that day give, or to None if they
        are too few. With it, `for_week_of` also leaves out later service times and waits.

    Raises
    ------
    InputError
        Unless `counts` is a table that is not empty, and has no negative or infinite entry.
    """

    counts: Floats
    service_minutes: Floats | None = None
    patience_minutes: float | None = None
    recent_weeks: int | None = None
    dates: Dates | None = None
    as_of: Callable[[int], "History | None"] | None = field(default=None, kw_only=True, repr=False)

    def __post_init__(self) -> None:
        counts = np.asarray(self.counts, dtype=float)
        if counts.ndim != 2 or not counts.size or (counts < 0).any() or np.isinf(counts).any():
            raise InputError("A history needs a row of counts for each week, and none negative.")
        object.__setattr__(self, "counts", counts)

    @property
    def recent(self) -> range:
        """The rows of the latest `recent_weeks`, extended back until every period is observed."""
        end, seen = len(self.counts), np.isfinite(self.counts)
        start = max(end - (self.recent_weeks or end), 0)
        while start and not seen[start:].any(axis=0).all():
            start -= 1
        return range(start, end)

    @property
    def forecast(self) -> Floats:
        """The mean arrivals in each open period over the `recent` weeks: the paper's AA_p."""
        return np.nanmean(self.counts[self.recent], axis=0)

    def followed_by(self, counts: Floats) -> "History":
        """Move on by one week, given that week's arrivals in each open period.

        Unless `recent_weeks` is set, the oldest week is dropped, so that the mean is over as many
        weeks as before.
        """
        kept, dates = slice(0 if self.recent_weeks else 1, None), self.dates
        if dates:
            first_days = np.append(dates.first_days[kept], dates.planned_day)
            dates = Dates(first_days, dates.planned_day + len(DAYS), dates.holidays)
        return replace(self, counts=np.vstack([self.counts[kept], counts]), dates=dates, as_of=None)

    def for_week_of(self, day: int) -> "History":
        """The history for planning the week from `day`, in days since 1 January 1970.

        That is what was known before the day, or all weeks if that leaves some period unobserved. A
        history without dates is returned as it is.
        """
        if not self.dates:
            return self
        kept = self.dates.first_days + len(DAYS) <= day
        if not kept.all() and self.as_of and (earlier := self.as_of(day)):
            return earlier
        kept |= not np.isfinite(self.counts[kept]).any(axis=0).all()
        dates = Dates(self.dates.first_days[kept], day, self.dates.holidays)
        return replace(self, counts=self.counts[kept], dates=dates)


@dataclass(frozen=True, eq=False)
class Replay:
    """Recorded weeks on which schedules are evaluated, each planned from the weeks before it.

    Parameters
    ----------
    histories
        What was known before each week.
    counts
        The number of arrivals by week (row) and open period (column), with NaN where nothing was
        observed.
    replan_weeks
        The number of weeks between plans, or None if the first plan is kept throughout.
    """

    histories: Sequence[History]
    counts: Floats
    replan_weeks: int | None


@dataclass(frozen=True, eq=False)
class Demand:
    """A history to plan from, and the future weeks on which the plan is evaluated.

    Parameters
    ----------
    history
        The past weeks.
    future_minutes
        The sorted arrival times of the future weeks, all in open periods, in minutes from their
        first Sunday 00:00.
    future_weeks
        The number of future weeks.
    rates
        The best known mean arrivals in each open period, for drawing further customers.
    streams
        The source of the future customers' other random quantities.
    future_service_minutes
        Each future customer's recorded service time in minutes, or NaN if it is unknown.
    latest
        A history that runs to the end of the data, for planning the roster that will be worked.
    notes
        Lines about the data, for a run's summary.
    metrics
        Figures about the data, by name, to be tracked with a run.
    replay
        The future weeks as they were recorded, if they are real.
    patience_minutes
        The customers' mean patience in minutes, estimated from all the data.
    abandoned
        The number of customers who were seen to give up.
    warnings
        Those of the notes that the user must not miss.
    observed
        How the customers fared and who was on duty, if the data tell. Queues that share their
        agents have the same record.
    """

    history: History
    future_minutes: Floats
    future_weeks: int
    rates: Floats
    streams: Streams
    future_service_minutes: Floats | None = None
    latest: History | None = None
    notes: tuple[str, ...] = ()
    metrics: Mapping[str, float] = field(default_factory=dict)
    replay: Replay | None = None
    patience_minutes: float | None = None
    abandoned: float = 0
    warnings: tuple[str, ...] = ()
    observed: Observed | None = None


class Arrivals(Protocol):
    """A source of demand, such as the paper's sinusoid or a file of past arrivals."""

    def demand(self, week: Week, streams: Streams) -> Demand: ...
