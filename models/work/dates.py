"""The dates of a week, and how dates and times are written for people."""

from collections.abc import Collection
from datetime import date, datetime, timedelta

from models.week import DAYS

UNDATED = date(1970, 1, 4)  # a Sunday, which starts a week that has no dates and is never shown


def weekday(day: date) -> int:
    """The day's place in `DAYS`."""
    return day.isoweekday() % len(DAYS)


def week_dates(first_day: date) -> list[date]:
    return [first_day + timedelta(day) for day in range(len(DAYS))]


def weekend_days(weekend: Collection[str], first_day: date) -> list[int]:
    """The days of the first weekend to begin in a week, from its first date. Some may pass 6."""
    days = [(DAYS.index(name) - weekday(first_day)) % len(DAYS) for name in weekend]
    start = min((day for day in days if (day - 1) % len(DAYS) not in days), default=0)
    return sorted({start + (day - start) % len(DAYS) for day in days})


def is_dated(day: date) -> bool:
    """Whether the day is a real date, and not one of the placeholders from `UNDATED` on."""
    return day.year != UNDATED.year


def day_text(day: date) -> str:
    """Like `Mon 2027-01-04`, or `Mon` in a week that has no dates."""
    return DAYS[weekday(day)] + f" {day:%Y-%m-%d}" * is_dated(day)


def spans_text(*spans: tuple[datetime, datetime]) -> str:
    """Like `08:00-12:00 13:00-17:00`."""
    return " ".join(f"{start:%H:%M}-{end:%H:%M}" for start, end in spans)
