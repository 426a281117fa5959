"""The planning week: its periods and when it is open. Time is minutes from Sunday 00:00."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from models.arrays import Bools, Floats, Ints
from models.checks import InputError, check_choice, check_number

DAYS = ("Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat")
DAY_MINUTES = 24 * 60
WEEK_MINUTES = len(DAYS) * DAY_MINUTES
PERIOD_MINUTES = (15, 30, 60)
FIRST_SUNDAY = 3  # in days since 1970, which is how dates are counted


def clock(minutes: int) -> str:
    """The time of day as HH:MM."""
    return "{:02d}:{:02d}".format(*divmod(minutes % DAY_MINUTES, 60))


def day_name(minutes: int) -> str:
    """The day, like `Mon`, on which a time in minutes from Sunday 00:00 falls."""
    return DAYS[minutes % WEEK_MINUTES // DAY_MINUTES]


def parse_clock(text: str) -> int:
    """Read a time of day, from `00:00` to `24:00`, as minutes after midnight."""
    match = re.fullmatch(r"(\d{1,2}):([0-5]\d)", text.strip())
    if not match or (minutes := 60 * int(match[1]) + int(match[2])) > DAY_MINUTES:
        raise InputError(f"{text!r} is not a time of day. Write it like 08:30.")
    return minutes


def parse_spans(text: str) -> list[tuple[int, int]]:
    """Read spans like `08:00-12:00 22:00-02:00` as starts and ends in minutes after midnight.

    An end at or before its start is on the next day.
    """
    spans = []
    for span in re.sub(r"\s*-\s*", "-", text).replace(",", " ").split():
        if span.count("-") != 1:
            raise InputError(f"{span!r} is not a span of time. Write it like 08:00-17:30.")
        start, end = map(parse_clock, span.split("-"))
        spans.append((start, end if end > start else end + DAY_MINUTES))
    return spans


@dataclass(frozen=True, eq=False)
class Week:
    """A repeating week of equal periods from Sunday to Saturday, some of which are open.

    Arrays "by period" throughout the package hold the open periods only, in order, and `len(week)`
    counts those. `from_hours` is the easy way to make a week.

    Parameters
    ----------
    period_minutes
        The length of a period: 15, 30 or 60 minutes.
    is_open
        One flag for every period of the week, from Sunday 00:00.
    minimum_staff
        The fewest employees in any open period, at least 1.

    Raises
    ------
    InputError
        If an argument is outside its range, or the week is never open.
    """

    period_minutes: int
    is_open: Bools
    minimum_staff: int = 1

    def __post_init__(self) -> None:
        _check_period(self.period_minutes)
        check_number("minimum_staff", self.minimum_staff, least=1, whole=True)
        if self.is_open.shape != (WEEK_MINUTES // self.period_minutes,):
            raise InputError("A week needs one open-or-closed flag for each of its periods.")
        if not self.is_open.any():
            raise InputError("The week is never open. Set the week's hours for at least one day.")

    @classmethod
    def from_hours(
        cls, hours: str | Mapping[str, str], period_minutes: int = 60, minimum_staff: int = 1
    ) -> "Week":
        """Make a week from its opening hours.

        Parameters
        ----------
        hours
            Text like `08:00-12:00 13:00-17:00` or `closed`, for all days or by day (`Sun` to
            `Sat`). A day that is left out is closed. A span may run past midnight.
        period_minutes
            The length of a period: 15, 30 or 60 minutes.
        minimum_staff
            The fewest employees in any open period, at least 1.

        Returns
        -------
        week
            The week that is open in those hours.

        Raises
        ------
        InputError
            If the hours cannot be read, do not fall on whole periods, or are all closed.
        """
        _check_period(period_minutes)
        by_day = hours if isinstance(hours, Mapping) else dict.fromkeys(DAYS, hours)
        is_open = np.zeros(WEEK_MINUTES // period_minutes, dtype=bool)
        for day, text in by_day.items():
            check_choice("A day in the week's hours", str(day).title(), DAYS)
            midnight = DAYS.index(day.title()) * DAY_MINUTES
            for start, end in parse_spans("" if text == "closed" else str(text)):
                if start % period_minutes or end % period_minutes:
                    raise InputError(
                        f"The hours {text} on {day} do not fall on {period_minutes}-minute "
                        "periods. Change them or the week's period_minutes."
                    )
                minutes = np.arange(midnight + start, midnight + end, period_minutes)
                is_open[minutes % WEEK_MINUTES // period_minutes] = True
        return cls(period_minutes, is_open, minimum_staff)

    def __len__(self) -> int:
        return len(self.starts)

    @property
    def period_hours(self) -> float:
        """The length of a period, in hours."""
        return self.period_minutes / 60

    @cached_property
    def starts(self) -> Ints:
        """The start of each open period, in minutes from Sunday 00:00."""
        return np.flatnonzero(self.is_open) * self.period_minutes

    @cached_property
    def labels(self) -> list[tuple[str, str]]:
        """The day and time of each open period."""
        return [(day_name(start), clock(start)) for start in self.starts.tolist()]

    @cached_property
    def closes(self) -> Bools:
        """Whether the doors close at the end of each open period."""
        return ~np.roll(self.is_open, -1)[self.is_open]

    def period_at(self, minutes: Floats | Ints) -> Ints:
        """The index of the open period in which each time falls, or -1 where it is closed.

        The times are in minutes from Sunday 00:00, and may lie in later weeks.
        """
        index = np.where(self.is_open, np.cumsum(self.is_open) - 1, -1)
        return index[minutes.astype(np.int64) // self.period_minutes % len(index)]

    def timeline(self, weeks: int) -> Ints:
        """The start of every open period of some weeks, in minutes from the first Sunday 00:00."""
        return (np.arange(weeks)[:, None] * WEEK_MINUTES + self.starts).ravel()

    def count(self, minutes: Floats, weeks: int) -> Floats:
        """Count events, such as arrivals, by week (row) and open period (column).

        `minutes` are their sorted times, from the first Sunday 00:00.
        """
        starts = self.timeline(weeks)
        before, after = np.searchsorted(minutes, [starts, starts + self.period_minutes])
        return (after - before).reshape(weeks, -1).astype(float)

    def describe(self, periods: Bools | None = None) -> str:
        """Write open periods as spans, like `Sun 04:00-06:00, Mon 23:00-24:00`.

        `periods` has a flag for each open period, with at least one set. The default is all.
        """
        starts = self.starts if periods is None else self.starts[periods]
        gaps = (np.diff(starts) > self.period_minutes) | (np.diff(starts // DAY_MINUTES) > 0)
        spans = [
            f"{day_name(run[0])} {clock(run[0])}-{clock(run[-1] + self.period_minutes)}"
            for run in np.split(starts, np.flatnonzero(gaps) + 1)
        ]
        return ", ".join(spans).replace("-00:00", "-24:00")


def _check_period(period_minutes: int) -> None:
    check_number("period_minutes", period_minutes, whole=True)
    check_choice("period_minutes", period_minutes, PERIOD_MINUTES)
