"""Demand: the weeks that a schedule is planned from, and the weeks that it is judged on."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Protocol

import numpy as np

from models.arrays import Floats, Ints
from models.checks import InputError
from models.streams import Streams
from models.week import DAYS, Week


@dataclass(frozen=True, eq=False)
class Dates:
    """Where a history lies in the calendar, in days since 1970. A week may start on any day."""

    first_days: Ints  # of its weeks
    planned_day: int  # the first of the week to be planned
    holidays: Mapping[int, str] = field(default_factory=dict)  # their names, by day


@dataclass(frozen=True, eq=False)
class History:
    """All that an approach may know of the customers."""

    counts: Floats  # arrivals by week and period, oldest first; NaN where nothing was observed
    service_minutes: Floats | None = None  # a sample of recorded service times
    patience_minutes: float | None = None  # the mean, where customers were seen to give up
    recent_weeks: int | None = None  # how many a plain mean takes; by default all
    dates: Dates | None = None

    def __post_init__(self) -> None:
        counts = np.asarray(self.counts, dtype=float)
        if counts.ndim != 2 or not counts.size or (counts < 0).any() or np.isinf(counts).any():
            raise InputError("A history needs a row of counts for each week, and none negative.")
        object.__setattr__(self, "counts", counts)

    @property
    def recent(self) -> range:
        """The latest weeks, going further back only for a period that they all miss."""
        end, seen = len(self.counts), np.isfinite(self.counts)
        start = max(end - (self.recent_weeks or end), 0)
        while start and not seen[start:].any(axis=0).all():
            start -= 1
        return range(start, end)

    @property
    def forecast(self) -> Floats:
        """Each period's recent mean: the paper's AA_p. A run asks a `Forecaster` instead."""
        return np.nanmean(self.counts[self.recent], axis=0)

    def followed_by(self, counts: Floats) -> "History":
        """A week later, when the planned week has been seen."""
        kept, dates = slice(0 if self.recent_weeks else 1, None), self.dates
        if dates:
            first_days = np.append(dates.first_days[kept], dates.planned_day)
            dates = Dates(first_days, dates.planned_day + len(DAYS), dates.holidays)
        return replace(self, counts=np.vstack([self.counts[kept], counts]), dates=dates)

    def for_week_of(self, day: int) -> "History":
        """For planning another week: from the weeks before it alone, if they are enough."""
        if not self.dates:
            return self
        kept = self.dates.first_days + len(DAYS) <= day
        kept |= not np.isfinite(self.counts[kept]).any(axis=0).all()
        dates = Dates(self.dates.first_days[kept], day, self.dates.holidays)
        return replace(self, counts=self.counts[kept], dates=dates)


@dataclass(frozen=True, eq=False)
class Replay:
    """Future weeks that really happened."""

    histories: Sequence[History]  # what was known before each
    counts: Floats  # by week and period; NaN where nothing was observed
    replan_weeks: int | None  # how long a plan lasts; None if the first lasts throughout


@dataclass(frozen=True, eq=False)
class Demand:
    """A history and the future weeks that follow it."""

    history: History
    future_minutes: Floats  # sorted arrival times in open periods, from the first Sunday 00:00
    future_weeks: int
    rates: Floats  # the best known mean arrivals by period, for drawing further customers
    streams: Streams  # where everything else about these customers is drawn from
    future_service_minutes: Floats | None = None  # as recorded; NaN where there is no record
    latest: History | None = None  # a newer history, for the roster that is handed over
    notes: tuple[str, ...] = ()  # lines for the run's summary
    metrics: Mapping[str, float] = field(default_factory=dict)  # tracked with the run
    replay: Replay | None = None
    patience_minutes: float | None = None  # the mean, as all the data give it
    abandoned: float = 0  # customers who were seen to give up


class Arrivals(Protocol):
    """A source of demand."""

    def demand(self, week: Week, streams: Streams) -> Demand: ...
