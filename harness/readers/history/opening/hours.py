"""Infers the opening hours from the times at which customers were served."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from harness.readers.history.opening.observed_weeks import ObservedWeeks
from harness.readers.history.opening.quiet_hours import QuietHours, cyclic_runs
from harness.readers.history.records import Records
from harness.readers.tables.times import DAY_SECONDS
from harness.readers.tables.words import suggest
from models import InputError
from models.arrays import Bools, Floats, Ints
from models.week import DAY_MINUTES, DAYS, clock
from models.wording import counted

HOURS_WEEKS = 12  # the latest weeks that show the hours: enough for quiet ones, and still current
_ENOUGH_CUSTOMERS = 500  # about ten for each hour of a working week
_MAX_LEFT_OUT_SHARE = 0.2  # of fewer customers: hours that leave out more were not really seen

# A period is quiet, and so may be closed, if its rate is below both of these.
_QUIET_SHARE = 0.1  # of the typical rate: customers who try out of hours are rarer than this
_QUIET_PER_HOUR = 10  # so many served customers show an open site, however busy its peak

# Numbers of arrivals, over all the weeks
_BY_CHANCE = 4  # an open spell that expects this many has none with a chance of exp(-4), or 2%
_BEYOND_CHANCE = 8  # exp(-8) is 0.03%, for tests that are repeated over many quiet periods
_SPARSE = 15  # if a typical period has fewer, one at a quarter of its rate may be empty by chance
_MANY_ARRIVALS = 20  # too many to fall in under half of a period by chance

_MIN_SHARE_OF_BUSIEST = 0.1  # an open period has a fair part of what its hour's busiest one has
_MAX_CHANCE_GAP_HOURS = 2  # a longer gap is taken for a closure, like a long lunch
_SLACK_SHARE = 1 / 3  # of the rate beside it: a time of day that usually has more is no closure


def telling_weeks(records: Records, timezone: str | None) -> ObservedWeeks:
    """The latest weeks, which show the hours, with as many older ones as a sparse log needs."""
    later = np.nancumsum(records.counts[::-1])[::-1]
    days = records.seconds[later <= _ENOUGH_CUSTOMERS] // DAY_SECONDS
    weeks = len(np.unique((days[-1:] - days) // len(DAYS)))
    return ObservedWeeks.of(records, max(weeks, HOURS_WEEKS), timezone)


def find_hours(calendar: ObservedWeeks, period_minutes: int) -> dict[str, str]:
    """Each weekday's opening hours, in the form that `week.hours` takes.

    Raises an `InputError` that asks for them, if the customers are too few to show them.
    """
    flags = OpeningEvidence(calendar, calendar.served, period_minutes).is_open
    served = calendar.served.sum(axis=0)
    left_out = served[~flags.repeat(period_minutes)].sum()
    if _MAX_LEFT_OUT_SHARE * served.sum() < left_out and served.sum() < _ENOUGH_CUSTOMERS / 2:
        used = np.flatnonzero(served) % DAY_MINUTES // 60
        span = f"{used.min():02}:00-{used.max() + 1:02}:00"
        raise InputError(
            f"The history has {counted(round(served.sum()), 'customer')}, too few to show the "
            f"opening hours. Give them, as in {suggest('week.hours', span)} (or week=always if you "
            "never close)."
        )
    return dict(zip(DAYS, map(hours_text, flags.reshape(len(DAYS), -1)), strict=True))


def hours_text(flags: Bools) -> str:
    """A day's flagged periods as text, like `09:00-12:00 14:00-18:00` or `closed`."""
    edges = DAY_MINUTES // len(flags) * np.flatnonzero(np.diff(flags, prepend=0, append=0))
    return " ".join(f"{clock(a)}-{clock(b)}" for a, b in edges.reshape(-1, 2)) or "closed"


def _typical(rates: Floats) -> float:
    """The rate that the median customer meets."""
    return float(np.quantile(rates, 0.5, weights=rates, method="inverted_cdf"))


@dataclass(frozen=True, eq=False)
class OpeningEvidence:
    """What the times of these customers show about whether each period of the week is open."""

    calendar: ObservedWeeks
    customers: Floats  # by week and minute
    period_minutes: int

    @cached_property
    def is_open(self) -> Bools:
        """Whether each period is open: busy, or quiet but with customers on most days.

        A gap is then opened if chance can explain it, given the same hours on other days, or if
        it is short, the hours beside it. Last, a spell is closed if it has very few customers, or
        has some in clearly under half as many weeks as an even flow of them would.
        """
        is_open = ~self._is_quiet | self._is_quiet_but_open
        for gap in cyclic_runs(~is_open & (self._expected > 0)):
            chance = special.pdtr(self._counts[:, gap].sum(), self._expected[gap].sum())
            is_open[gap] = chance > np.exp(-_BY_CHANCE)
        if self.calendar.records.interval_minutes:  # a row for 21:00-21:05 does not open the hour
            is_open &= ~self._is_mostly_empty
        for gap in cyclic_runs(~is_open):
            is_open[gap] = self._is_chance_gap(gap) or self._is_usual_slack(gap)
        for spell in cyclic_runs(is_open):
            counts = self._counts[:, spell]
            expected_weeks = len(counts) * (1 - np.exp(-counts.sum() / len(counts)))
            is_weekly = 2 * counts.any(axis=1).sum() + 1 >= expected_weeks
            is_open[spell] = counts.sum() >= _BY_CHANCE and is_weekly
        return is_open

    @cached_property
    def is_regular(self) -> Bools:
        """Whether each period is quiet, yet has customers on most days."""
        return self._by_period(self._quiet_hours.is_regular)

    @cached_property
    def _counts(self) -> Floats:
        """The customers by week and period."""
        return self.customers.reshape(len(self.calendar), -1, self.period_minutes).sum(axis=2)

    @cached_property
    def _expected(self) -> Floats:
        """Each period's customers if all weekdays had one shape, which a sparse log shows better.

        It is zero on the weekdays, and at the times of day, that are quiet on the whole. In a
        log that is not sparse it is zero throughout, since each period shows its own state.
        """
        parts = 60 // self.period_minutes
        by_day = self._counts.sum(axis=0).reshape(len(DAYS), -1, parts)
        days, periods = by_day.sum(axis=(1, 2)), by_day.sum(axis=0)
        hours, most = periods.sum(axis=1), periods.max(axis=1, keepdims=True)
        if not days.any() or _typical(by_day) >= _SPARSE:
            return np.zeros(by_day.size)
        is_used = (periods > _MIN_SHARE_OF_BUSIEST * most) | (most < _BEYOND_CHANCE)
        busy_days, busy_hours = (
            counts * (counts > max(_QUIET_SHARE * _typical(counts), 1)) for counts in (days, hours)
        )
        return np.outer(busy_days / days.sum(), busy_hours[:, None] / parts * is_used).ravel()

    @cached_property
    def _is_quiet(self) -> Bools:
        """Whether each period's rate is far below the one that the median customer meets."""
        seen = self.calendar.times_observed.sum(axis=0).reshape(-1, self.period_minutes).sum(axis=1)
        rates = 60 * self._counts.sum(axis=0) / np.maximum(seen, self.period_minutes)
        if not rates.any():
            return rates == 0
        return rates < min(_QUIET_SHARE * _typical(rates), _QUIET_PER_HOUR)

    @cached_property
    def _quiet_hours(self) -> QuietHours:
        weeks, is_quiet = len(self.calendar), self._is_quiet.repeat(self.period_minutes)
        is_seen = self.calendar.times_observed.reshape(weeks, -1, 60).any(axis=2)
        # A day without anybody, on a weekday that is in use, is a holiday and says nothing.
        is_used = self.customers.reshape(weeks, len(DAYS), -1).any(axis=2)
        is_holiday = ~is_used & ~is_quiet.reshape(len(DAYS), -1).all(axis=1)
        return QuietHours(
            self.customers * is_quiet,
            is_quiet.reshape(-1, 60).sum(axis=1) > 0,
            is_seen & ~is_holiday.repeat(DAY_MINUTES // 60, axis=1),
        )

    @cached_property
    def _is_quiet_but_open(self) -> Bools:
        return self._by_period(self._quiet_hours.is_open)

    def _by_period(self, hours: Bools) -> Bools:
        """Turn flags by hour into flags on the quiet periods of those hours.

        A period is left out if it has almost none of its hour's customers, like 08:00-08:30 at a
        site that opens at 08:30, provided that the hour has enough customers to tell.
        """
        parts = 60 // self.period_minutes
        flags = hours.repeat(parts) & self._is_quiet
        pooled = (self._counts.sum(axis=0) * flags).reshape(len(DAYS), -1, parts).sum(axis=0)
        most = pooled.max(axis=1, keepdims=True)
        is_used = (pooled > _MIN_SHARE_OF_BUSIEST * most) | (most < _BEYOND_CHANCE)
        return flags & np.tile(is_used.ravel(), len(DAYS))

    def _is_chance_gap(self, gap: Ints) -> bool:
        """Whether a run of seemingly closed periods is short, and no emptier than chance allows."""
        totals, parts = self._counts.sum(axis=0), 60 // self.period_minutes
        hours_beside = self._hours_beside(gap)
        beside = totals[hours_beside].mean(axis=1)
        if len(gap) > _MAX_CHANCE_GAP_HOURS * parts or not beside.all():
            return False
        expected, allowed = beside.mean(), _BY_CHANCE
        is_usual = self._quiet_hours.is_usual_across_days[gap // parts].any()
        quiet_but_open = self._is_quiet_but_open
        if quiet_but_open.any() and (is_usual or quiet_but_open[hours_beside].any()):
            # At a quiet time of day, the gap is compared with quiet periods and not with busy ones.
            expected, allowed = totals[quiet_but_open].mean(), _BEYOND_CHANCE
        return bool(expected * len(gap) - totals[gap].sum() < allowed)

    def _is_usual_slack(self, gap: Ints) -> bool:
        """Whether a gap is like the same time on other days, which is slower but not empty."""
        totals = self._counts.sum(axis=0)
        days = totals.reshape(len(DAYS), -1)
        usual = np.median(days[:, gap % days.shape[1]].sum(axis=1))
        beside = totals[self._hours_beside(gap)].mean(axis=1).min() * len(gap)
        is_like_others = special.pdtr(totals[gap].sum(), usual) > np.exp(-_BEYOND_CHANCE)
        return bool(usual > _SLACK_SHARE * beside > 0 and is_like_others)

    def _hours_beside(self, gap: Ints) -> Ints:
        """The periods of the hour before a gap, and those of the hour after it."""
        parts = 60 // self.period_minutes
        return np.add.outer([gap[0] - parts, gap[-1] + 1], range(parts)) % self._counts.shape[1]

    @cached_property
    def _is_mostly_empty(self) -> Bools:
        """Whether each period has many customers, yet none on any day in most of its minutes."""
        used = self.customers.reshape(-1, DAY_MINUTES).sum(axis=0).reshape(-1, self.period_minutes)
        is_sparse = ((used > 0).mean(axis=1) < 0.5) & (used.sum(axis=1) > _MANY_ARRIVALS)
        return np.tile(is_sparse, len(DAYS))
