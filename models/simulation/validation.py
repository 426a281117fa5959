"""Fitting the overhead to real waits, and checking its predictions on days that it has not seen.

The overhead is the time for each customer in which an agent is on duty but not free. It is set so
that the simulation, with the real customers and agents of the weeks before, gives their real
service level. See Koole, Li and Ding (2024), arXiv:2402.19209, on how much such time matters.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from models.arrays import Floats, Ints
from models.demand.estimates import mean_patience_minutes
from models.demand.observed import Observed
from models.simulation.rerun import ABANDONED, IN_TIME, WAITED, RecordedDays
from models.streams import Streams
from models.week import DAY_MINUTES

OVERHEADS = np.array([0, 10, 20, 32, 45, 60, 80, 105, 135, 175, 225, 300, 420, 600.0])  # seconds
PATIENCES = np.array(
    [0.25, 0.7, 1.5, 3, 6, 15, 60]
)  # minutes, among which that of a report is sought
PATIENCE_WEEKS = 4  # between those searches
FIT_WEEKS = 2
ERROR_WEEKS = 13  # over which the error of a promise is measured
LEAST_LATE, LEAST_LATE_SHARE = 50, 0.02  # customers, below which almost nobody waited
MISFIT = 0.05  # of the customers, by which the real service may beat that with no overhead
WEEK = 7


class Fit(NamedTuple):
    """An overhead, or why the record gives none."""

    seconds: float | None
    weeks: int
    reason: str = ""  # a clause


class Errors(NamedTuple):
    """Of some days' predictions, weighted by their calls."""

    days: int
    bias: float  # predicted less actual
    mean: float  # of the absolute errors


class Comparison(NamedTuple):
    """Days that the fit had not seen. The tables are by measure and day, and hold means."""

    days: Ints  # since 1970
    calls: Floats
    predicted: Floats
    actual: Floats  # NaN where the record lacks a measure

    @classmethod
    def joined(cls, pools: Sequence["Comparison"]) -> "Comparison":
        """Of several pools of agents together, on each day that any has."""
        days, calls, *tables = (np.hstack(own) for own in zip(*pools, strict=True))
        dates, place = np.unique(days, return_inverse=True)
        total = np.bincount(place, calls).astype(float)
        means = ([np.bincount(place, calls * row) / total for row in table] for table in tables)
        return cls(dates, total, *map(np.array, means))

    def errors(self, measure: int) -> Errors | None:
        """None if the record lacks that measure."""
        errors = self.predicted[measure] - self.actual[measure]
        if not (known := np.isfinite(errors)).any():
            return None
        bias, mean = np.average([errors[known], abs(errors[known])], 1, self.calls[known])
        return Errors(int(known.sum()), float(bias), float(mean))


class _DayTotals(NamedTuple):
    """Totals by day, which is the last axis."""

    calls: Floats
    actual: Floats  # by measure
    predicted: Floats  # by measure and overhead

    def at(self, seconds: float) -> Floats:
        """The predicted totals by measure and day, at any overhead."""
        weights = [np.interp(seconds, OVERHEADS, corner) for corner in np.eye(len(OVERHEADS))]
        return np.einsum("o,mod->md", weights, self.predicted)

    @property
    def measure(self) -> int:
        """The service level if the record has it for most customers, or else the wait."""
        has_levels = self.calls[np.isfinite(self.actual[IN_TIME])].sum() > self.calls.sum() / 2
        return IN_TIME if has_levels else WAITED

    def matching(self) -> float:
        """The overhead at which the measure's total is the real one, kept within the grid."""
        is_known, sign = (
            np.isfinite(self.actual[self.measure]),
            -1 if self.measure == IN_TIME else 1,
        )
        totals = np.maximum.accumulate(sign * self.predicted[self.measure][:, is_known].sum(axis=1))
        return float(np.interp(sign * self.actual[self.measure, is_known].sum(), totals, OVERHEADS))


class Validation:
    """One pool's record beside its simulation. Whatever is asked of a day uses only earlier ones.

    `end_day` is the day after the last week. Each week before it is simulated when first needed.
    """

    def __init__(
        self, observed: Observed, end_day: int, answer_seconds: float, streams: Streams
    ) -> None:
        self._observed, self.end_day, self._streams = observed, end_day, streams
        self._seconds, self._weeks = answer_seconds, dict[int, _DayTotals]()
        self._patiences = dict[int, float]()
        self._first = int(observed.minutes[0] // DAY_MINUTES)

    def fit(self, day: int, least_weeks: int = FIT_WEEKS) -> Fit:
        """The overhead of the weeks before a day, and of more if those do not identify it."""
        day = min(day, self.end_day)
        for weeks in least_weeks, 2 * least_weeks, 4 * least_weeks:
            table = self._table(day - WEEK * weeks, day)
            seconds, calls = table.matching(), table.calls.sum()
            if not calls:
                reason = "the weeks before have no calls with agents and waits"
                continue
            fitted, is_known = table.at(seconds), np.isfinite(table.actual[table.measure])
            if calls - fitted[IN_TIME].sum() < max(LEAST_LATE, LEAST_LATE_SHARE * calls):
                reason = "almost nobody waited"
                continue
            real, best = (
                table.actual[table.measure, is_known].sum(),
                fitted[table.measure, is_known].sum(),
            )
            slack = MISFIT * calls if table.measure == IN_TIME else real / 4
            if abs(real - best) > slack:
                side = "better than with none" if seconds == 0 else "worse than with any"
                return Fit(None, weeks, f"no value fits: the real service was {side}")
            return Fit(seconds, weeks)
        return Fit(None, weeks, reason)

    def compared(self, weeks: int, seconds: float | None = None) -> Comparison:
        """The last weeks that have one before them, each with the overhead fitted before it.

        With `seconds`, that is the overhead throughout.
        """
        starts = self._starts(self.end_day, weeks)
        if not starts:
            return Comparison(np.empty(0, dtype=np.int64), np.empty(0), *np.empty((2, 3, 0)))
        table = self._table(starts[0], self.end_day)
        predicted = np.hstack(
            [
                self._week(start).at(self._fitted(start) if seconds is None else seconds)
                for start in starts
            ]
        )
        days = np.flatnonzero(calls := table.calls)
        means = (totals[:, days] / calls[days] for totals in (predicted, table.actual))
        return Comparison(starts[0] + days, calls[days], *means)

    def errors(self, day: int) -> tuple[float, float]:
        """How far the predictions before a day were off, as seconds of overhead.

        These are the root mean squares for a whole week and for a day. Seconds carry over to a
        roster with more agents, where points of service level would not.
        """
        misses, slopes = [], []
        for start in self._starts(min(day, self.end_day), ERROR_WEEKS):
            table, seconds = self._table(start, start + WEEK), self._fitted(start)
            low, here, high = (
                table.at(at)[table.measure]
                for at in (max(seconds - 10, 0), seconds, max(seconds, 10) + 10)
            )
            is_known = np.isfinite(actual := table.actual[table.measure])
            misses.append(np.where(is_known, actual - here, 0))
            slopes.append((high - low) / 20 * is_known)
        if not np.any(slopes):
            return 0, 0
        by_week = np.linalg.norm(np.sum(misses, axis=1)) / np.linalg.norm(np.sum(slopes, axis=1))
        return float(by_week), float(np.linalg.norm(misses) / np.linalg.norm(slopes))

    def _fitted(self, day: int) -> float:
        return self.fit(day).seconds or 0

    def _starts(self, end: int, weeks: int) -> Sequence[int]:
        starts = range(end - WEEK * weeks, end, WEEK)
        return [start for start in starts if start - WEEK >= self._first]

    def _table(self, first: int, stop: int) -> _DayTotals:
        skipped = (first - self.end_day) % WEEK
        weeks = [self._week(start) for start in range(first - skipped, stop, WEEK)]
        days = slice(skipped, skipped + stop - first)
        return _DayTotals(
            *(np.concatenate(own, axis=-1)[..., days] for own in zip(*weeks, strict=True))
        )

    def _week(self, start: int) -> _DayTotals:
        if start not in self._weeks:
            days = RecordedDays(self._observed, range(start, start + WEEK), self._seconds)
            patience = self.patience_before(start) if days.calls.any() else None
            self._weeks[start] = self._simulated(days, patience)
        return self._weeks[start]

    def _simulated(
        self, days: RecordedDays, patience: float | None, most_times: int = 8
    ) -> _DayTotals:
        predicted = days.predicted(OVERHEADS, patience, self._streams, most_times)
        return _DayTotals(days.calls, days.actual(), predicted)

    def patience_before(self, day: int) -> float | None:
        """The customers' mean patience in minutes, or None if nobody hung up.

        A log gives it by its waits. A report lacks those of the customers who hung up, so there it
        is the patience at which the simulation of two earlier weeks loses as many as were lost.
        """
        record, day = self._observed, max(min(day, self.end_day), self._first + WEEK)
        rows = slice(np.searchsorted(record.minutes, day * DAY_MINUTES))
        if record.is_log or not record.abandoned[rows].any():
            waits = np.nan_to_num(record.wait_minutes[rows])
            return mean_patience_minutes(waits, record.abandoned[rows])
        day = int(record.minutes[rows][-1] // DAY_MINUTES) + 1
        day -= (day - self._first - WEEK) % (PATIENCE_WEEKS * WEEK) * (day > self._first + WEEK)
        if day not in self._patiences:
            days = RecordedDays(record, range(day - 2 * WEEK, day), self._seconds)
            tables = [self._simulated(days, patience, 1) for patience in PATIENCES]
            losses = [-table.at(table.matching())[ABANDONED].sum() for table in tables]
            real = -np.nansum(days.actual()[ABANDONED])
            logarithm = np.interp(real, np.maximum.accumulate(losses), np.log(PATIENCES))
            self._patiences[day] = float(np.exp(logarithm))
        return self._patiences[day]
