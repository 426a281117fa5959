"""Lays records out by week and minute, and tells a time with no customers from one with no data."""

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import compress

import numpy as np
import pandas as pd

from harness.readers.history.records import Records
from harness.readers.tables.dates import date_span
from harness.readers.tables.times import DAY_SECONDS
from models import Week
from models.arrays import Floats, Ints
from models.week import DAY_MINUTES, DAYS, FIRST_SUNDAY, WEEK_MINUTES
from models.wording import counted

_SUNDAY = FIRST_SUNDAY * DAY_MINUTES
# If other weeks average more arrivals in the part of the day before a log's first row, or after
# its last, then the log was cut there: chance alone would almost never leave that part empty.
_CUT_SHORT_ARRIVALS = 10
# In a log with fewer arrivals on the days that have any, chance leaves one day in ten empty.
_SPARSE_DAILY_ARRIVALS = 2.5
_FEW_WEEKS = 4  # too few to show that a log is sparse


def minute_of_week(seconds: Ints) -> Floats:
    """Minutes since the last Sunday 00:00, from seconds since 1970."""
    return (seconds / 60 - _SUNDAY) % WEEK_MINUTES


@dataclass(frozen=True, eq=False)
class ObservedWeeks:
    """The latest weeks that have data, oldest first.

    A week is seven days counted back from the last date. Its columns run from Sunday, whichever
    day it starts on.
    """

    records: Records
    first_days: Ints  # by week, in days since 1970
    week_of: Ints  # by record; -1 if it is in none of these weeks
    arrived: Floats  # customers, by week and minute
    served: Floats  # like `arrived`, and the same where the file has no outcomes
    coverage: "_ObservedMinutes"  # that of the whole file, whichever queue's customers these are

    @classmethod
    def of(cls, records: Records, most_weeks: int, timezone: str | None) -> "ObservedWeeks":
        """Lay out at most `most_weeks` weeks. The `timezone` tells when the clocks changed."""
        dates = pd.unique(records.seconds[np.isfinite(records.counts)] // DAY_SECONDS)
        ages = np.unique((dates[-1] - dates) // len(DAYS))[:most_weeks]
        first_days = dates[-1] + 1 - len(DAYS) * (ages[::-1] + 1)
        week_of = _week_of(records, first_days)
        arrived, served = _customers(records, week_of, len(first_days))
        coverage = _ObservedMinutes(records, first_days, week_of, arrived, timezone)
        return cls(records, first_days, week_of, arrived, served, coverage)

    @property
    def times_observed(self) -> Floats:
        """How often each minute of each week was observed: 2 where the clocks went back."""
        return self.coverage.times_observed(len(self))

    def of_queue(self, records: Records) -> "ObservedWeeks":
        """The same weeks, observed at the same times, with only one queue's customers."""
        week_of = _week_of(records, self.first_days)
        arrived, served = _customers(records, week_of, len(self))
        return replace(self, records=records, week_of=week_of, arrived=arrived, served=served)

    def __len__(self) -> int:
        return len(self.arrived)

    def counts(self, week: Week) -> Floats:
        """Arrivals by week and open period, scaled to a whole period; NaN where unobserved."""
        return next(self.counts_as_known(week, [len(self)]))

    def counts_as_known(self, week: Week, ends: Iterable[int]) -> Iterator[Floats]:
        """The `counts` of the weeks before each of these, going by those weeks alone."""

        def by_period(minutes: Floats) -> Floats:
            return minutes.reshape(len(self), -1, week.period_minutes).sum(axis=2)[:, week.is_open]

        arrived, seen = by_period(self.arrived) * week.period_minutes, None
        for end in ends:
            if (latest := self.coverage.times_observed(end)) is not seen:
                observed = by_period(seen := latest)
                counts = (arrived / np.where(observed > 0, observed, np.nan)).round(9)
            yield counts[:end]

    def holds(self, weeks: range) -> np.ndarray:
        """Whether each record falls in these weeks."""
        return (self.week_of >= weeks.start) & (self.week_of < weeks.stop)

    def describe(self, weeks: range) -> str:
        """The dates and the number of these weeks, in words."""
        first, last = self.records.seconds[self.holds(weeks)][[0, -1]] // DAY_SECONDS
        length = counted(len(weeks), "week")
        return f"{dates} ({length})" if (dates := date_span(first, last)) else length


class _ObservedMinutes:
    """Which minutes of each week a file covers. Later weeks never change how earlier ones look."""

    def __init__(
        self, records: Records, first_days: Ints, week_of: Ints, arrived: Floats, zone: str | None
    ) -> None:
        self._records, self._week_of, self._arrived = records, week_of, arrived
        self._first_days, self._on_clock = first_days, _times_on_clock(first_days, zone)
        self._filled = _over_minutes(
            records, week_of, len(arrived), 1.0 * np.isfinite(records.counts)
        )
        days = self._filled.reshape(len(arrived), len(DAYS), -1)
        self._has_data = days.any(axis=2).repeat(DAY_MINUTES, axis=1)
        self._found: dict[Hashable, Floats] = {}

    def times_observed(self, end: int) -> Floats:
        """How often each minute of every week was observed, judging by the weeks before `end`."""
        return self._of_log(end) if self._records.is_log else self._of_counts(end)

    def _of_counts(self, end: int) -> Floats:
        """No row for a time means closed if no week has one, and zero if the file omits zeros."""
        records, next_day = self._records, self._first_days[end - 1] + len(DAYS)
        stop = np.searchsorted(records.seconds, next_day * DAY_SECONDS)
        omits_zeros, is_closed = np.nanmin(records.counts[:stop]) == 1, self._first_filled >= end
        if (key := (omits_zeros, is_closed.sum())) not in self._found:
            rows = np.ones(len(records.counts))
            unlisted = (
                omits_zeros and _over_minutes(records, self._week_of, len(self._filled), rows) == 0
            )
            zeros = self._has_data * (self._on_clock > 0)
            self._found[key] = np.where(is_closed | unlisted, zeros, self._filled)
        return self._found[key]

    @cached_property
    def _first_filled(self) -> Floats:
        """The first week that has a count for each minute."""
        return np.where(self._filled.any(axis=0), (self._filled > 0).argmax(axis=0), np.inf)

    def _of_log(self, end: int) -> Floats:
        """A day with any row is observed, but for the rest of one where the log starts or stops.

        In a sparse log, a day with no row had no customers.
        """
        first, last = self._ends
        before = slice(first - first % DAY_MINUTES, first)
        after = slice(last + 1, last + DAY_MINUTES - last % DAY_MINUTES)
        key = tuple(
            weeks[:, unseen].sum() > _CUT_SHORT_ARRIVALS * max(len(weeks) - 1, 1)
            for weeks, unseen in [(self._arrived[:end], before), (self._arrived, after)]
        )
        days = self._has_data[:end].sum() / DAY_MINUTES
        is_sparse = end > _FEW_WEEKS and self._arrived[:end].sum() < _SPARSE_DAILY_ARRIVALS * days
        if (key, is_sparse) not in self._found:
            self._found[key, is_sparse] = observed = (self._has_data | is_sparse) * self._on_clock
            for week, unseen in compress([(0, before), (-1, after)], key):
                # The gap is widened to whole hours, as a few minutes are too few to scale up from.
                observed[week, unseen.start // 60 * 60 : -(-unseen.stop // 60) * 60] = 0
        return self._found[key, is_sparse]

    @cached_property
    def _ends(self) -> Ints:
        """The minutes of the week of the first and the last row."""
        return minute_of_week(self._records.seconds[self._week_of >= 0][[0, -1]]).astype(np.int64)


def _week_of(records: Records, first_days: Ints) -> Ints:
    """The week in which each record falls, or -1 if it is in none of those that start then."""
    week_of = np.full(len(records.seconds), -1)
    edges = np.searchsorted(records.seconds, np.add.outer(first_days, [0, len(DAYS)]) * DAY_SECONDS)
    for week, (start, stop) in enumerate(edges):
        week_of[start:stop] = week
    return week_of


def _customers(records: Records, week_of: Ints, weeks: int) -> tuple[Floats, Floats]:
    """The customers who arrived and those who were served, by week and minute."""
    length = max(records.interval_minutes, 1)
    arrived = _over_minutes(records, week_of, weeks, np.nan_to_num(records.counts) / length)
    if records.served is None:
        return arrived, arrived
    return arrived, _over_minutes(records, week_of, weeks, records.served / length)


def _over_minutes(records: Records, week_of: Ints, weeks: int, weights: Floats) -> Floats:
    """Add each record's weight to every minute that it covers, by week and minute."""
    used = week_of >= 0
    cells = week_of[used] * WEEK_MINUTES + minute_of_week(records.seconds[used]).astype(np.int64)
    at_start = np.bincount(cells, weights[used], weeks * WEEK_MINUTES).reshape(weeks, -1)
    total = np.zeros(at_start.shape)
    for offset in range(max(records.interval_minutes, 1)):
        total += np.roll(at_start, offset, axis=1)
    return total


def _times_on_clock(first_days: Ints, timezone: str | None) -> Floats:
    """How many times the wall clock shows each minute of each week."""
    on_clock = np.ones((len(first_days), WEEK_MINUTES))
    for row, first in zip(on_clock, first_days * DAY_MINUTES, strict=True) if timezone else ():
        utc = pd.to_datetime(np.arange(-DAY_MINUTES, 8 * DAY_MINUTES) + first, unit="m", utc=True)
        shown = (
            utc.tz_convert(timezone).tz_localize(None).to_numpy("datetime64[m]").astype(np.int64)
        )
        shown = shown[(shown >= first) & (shown < first + WEEK_MINUTES)]
        row[:] = np.bincount((shown - _SUNDAY) % WEEK_MINUTES, minlength=WEEK_MINUTES)
    return on_clock
