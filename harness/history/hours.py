"""Opening hours, from when the customers come."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import ndimage, special

from harness.history.calendar import Calendar
from models.arrays import Bools, Floats
from models.week import DAY_MINUTES, DAYS, clock

QUIET_SHARE = 0.1  # of the typical rate: a period with less is quiet
QUIET_PER_HOUR = 10  # unless it has this many
MOST, RARE = 0.5, 0.15  # shares of days with an arrival in an hour
NEARLY_ALL = 0.8  # of the quiet periods
BY_CHANCE = 4  # arrivals that an open spell may lack by luck: exp(-4) is 2%


def find_hours(calendar: Calendar, period_minutes: int) -> dict[str, str]:
    """Each day's hours, in the form that `week.hours` takes."""
    flags = Traffic(calendar, calendar.served, period_minutes).is_open
    return dict(zip(DAYS, (spans(day) for day in flags.reshape(len(DAYS), -1)), strict=True))


def spans(flags: Bools) -> str:
    """A day's flagged periods as text."""
    edges = DAY_MINUTES // len(flags) * np.array([(run.start, run.stop) for run in _runs(flags)])
    return " ".join(f"{clock(start)}-{clock(end)}" for start, end in edges) or "closed"


@dataclass(frozen=True, eq=False)
class Traffic:
    """What some customers show of each period of the week."""

    calendar: Calendar
    customers: Floats  # by week and minute
    period_minutes: int

    @cached_property
    def is_open(self) -> Bools:
        is_open = ~self._is_quiet | self._is_quiet_but_open
        if self.calendar.records.interval_minutes:  # a last five minutes do not open an hour
            is_open &= ~self._mostly_unlisted
        totals = self._counts.sum(axis=0)
        for gap in _runs(~is_open):
            is_open[gap] = self._is_a_lull(totals, gap)
        for spell in _runs(is_open):
            weeks_used = self._counts[:, spell].any(axis=1).sum()
            is_open[spell] = totals[spell].sum() >= BY_CHANCE and 2 * weeks_used + 1 >= len(
                self.calendar
            )
        return is_open

    @cached_property
    def is_regular(self) -> Bools:
        """The quiet periods with customers on most days, and not only just beside busy ones."""
        is_regular = self._is_usual & (self._visits > 0)
        is_often = self._is_quiet & (self._visits > self._share(MOST) * self._days)
        strays = self._presence(self._is_quiet & ~self._is_usual)
        # One weekday may differ from the rest, if strays cannot explain it.
        chance = special.bdtrc(self._visits - 1, self._days.clip(self._visits), min(strays, 1))
        return (is_regular | (is_often & (self._visits > 1) & (chance < 0.005))) & ~self._is_spill

    @cached_property
    def _is_quiet_but_open(self) -> Bools:
        is_quiet, is_regular = self._is_quiet, self.is_regular
        if self._presence(is_quiet & ~is_regular & ~self._is_spill) <= self._share(RARE):
            return is_regular
        if is_regular.sum() >= NEARLY_ALL * is_quiet.sum():
            return is_quiet
        # Customers try at all hours, so only a short dip between busy periods is surely open.
        is_open = np.zeros_like(is_quiet)
        for dip in _runs(is_quiet):
            is_open[dip] = self._hours(dip) <= 3 and is_regular[dip].all()
        return is_open

    def _is_a_lull(self, totals: Floats, gap: slice) -> bool:
        """Whether a gap is short, and no emptier than chance allows."""
        length, an_hour = gap.stop - gap.start, 60 // self.period_minutes
        hours_beside = np.add.outer([gap.start - an_hour, gap.stop], range(an_hour))
        beside = totals.take(hours_beside, mode="wrap").mean(axis=1)
        if self._hours(gap) > 2 or not beside.all():
            return False
        is_slow = self._is_quiet_but_open
        in_a_slow_spell = (
            self._is_usual[gap].any() or is_slow.take([gap.start - 1, gap.stop], mode="wrap").any()
        )
        if in_a_slow_spell and is_slow.any():
            return bool(totals[is_slow].mean() * length - totals[gap].sum() < 2 * BY_CHANCE)
        return bool(beside.mean() * length - totals[gap].sum() < BY_CHANCE)

    @cached_property
    def _counts(self) -> Floats:
        """By week and period."""
        return self.customers.reshape(len(self.calendar), -1, self.period_minutes).sum(axis=2)

    @cached_property
    def _seen(self) -> Floats:
        return self.calendar.watched.reshape(*self._counts.shape, -1).mean(axis=2)

    @cached_property
    def _visits(self) -> np.ndarray:
        """The days on which someone came."""
        return (self._counts > 0).sum(axis=0)

    @cached_property
    def _days(self) -> np.ndarray:
        """The days on which someone could have. A holiday with nobody at all says nothing."""
        by_day = self._counts.reshape(len(self.calendar), len(DAYS), -1)
        is_used = by_day.any(axis=2) | (by_day.any(axis=2).mean(axis=0) <= MOST)
        return ((self._seen > 0) & is_used.repeat(by_day.shape[2], axis=1)).sum(axis=0)

    @cached_property
    def _is_quiet(self) -> Bools:
        hours_seen = np.maximum(self._seen.sum(axis=0), 1) * self.period_minutes / 60
        rates = self._counts.sum(axis=0) / hours_seen
        typical = np.quantile(rates, 0.5, weights=rates, method="inverted_cdf")  # to a customer
        return rates < min(QUIET_SHARE * typical, QUIET_PER_HOUR)

    @cached_property
    def _is_usual(self) -> Bools:
        """Whether a quiet time has customers on most days, of all the weekdays that are in use."""
        is_quiet, visits, days = (
            one.reshape(len(DAYS), -1) for one in (self._is_quiet, self._visits, self._days)
        )
        in_use = ~is_quiet.all(axis=1) | (visits.sum(axis=1) > self._share(RARE) * days.sum(axis=1))
        pool = is_quiet & in_use[:, None]
        visits, days = (visits * pool).sum(axis=0), (days * pool).sum(axis=0)
        return (pool & (visits > self._share(MOST) * days) & (visits > 2)).ravel()

    @cached_property
    def _is_spill(self) -> Bools:
        """Whether a quiet time's customers all come just after closing, or just before opening."""
        by_minute = self.customers.sum(axis=0) * self._is_quiet.repeat(self.period_minutes)
        pooled = by_minute.reshape(len(DAYS), -1, self.period_minutes).sum(axis=0)
        at_an_edge = np.maximum(pooled[:, :10].sum(axis=1), pooled[:, -10:].sum(axis=1))
        is_spill = (at_an_edge > 0.9 * pooled.sum(axis=1)) & (at_an_edge > 2 * BY_CHANCE)
        return np.tile(is_spill & (self.period_minutes > 15), len(DAYS))

    @cached_property
    def _mostly_unlisted(self) -> Bools:
        """Periods of which under half has an arrival on any day, where customers are plenty."""
        used = self.customers.reshape(-1, DAY_MINUTES // self.period_minutes, self.period_minutes)
        used = used.sum(axis=0)
        sparse = ((used > 0).mean(axis=1) < 0.5) & (used.sum(axis=1) > 5 * BY_CHANCE)
        return np.tile(sparse, len(DAYS))

    def _presence(self, periods: Bools) -> float:
        """The share of days with a customer, over these periods."""
        return float(self._visits[periods].sum() / max(self._days[periods].sum(), 1))

    def _share(self, of_an_hour: float) -> float:
        """A share of days for an hour, as that for a period."""
        minutes = max(self.period_minutes, self.calendar.records.interval_minutes)
        return 1 - (1 - of_an_hour) ** (minutes / 60)

    def _hours(self, run: slice) -> float:
        return (run.stop - run.start) * self.period_minutes / 60


def _runs(flags: Bools) -> list[slice]:
    return [found[0] for found in ndimage.find_objects(ndimage.label(flags)[0])]
