"""What leave takes off a person's hours and days in one week."""

from datetime import date
from math import ceil

import numpy as np

from models.week import DAY_MINUTES, DAYS
from models.work.contracts import Contract, shortest_paid_hours
from models.work.dated_shift import NIGHT_MINUTES
from models.work.dated_week import DatedWeek
from models.work.dates import week_dates, weekday
from models.work.events import ABSENCES, CLOSED
from models.work.roster import WeeklyLimits
from models.work.team import Person, Team


def limits_after_leave(
    team: Team, person: Person, contract: Contract, dated: DatedWeek
) -> WeeklyLimits:
    """A whole day of leave or sickness that could have been worked counts as worked.

    It is worth the person's hours over the days that those usually take, and never more days are
    counted than that. So two days take 16 off 40 hours, and a weekend takes all of a weekend
    worker's. In a repair, the shifts that can stand as published are never pushed out by leave.
    Someone who joins or leaves is owed hours for their share of the days that could be worked.
    """
    possible = [day for day in week_dates(dated.first_day) if can_work(team, person, day, dated)]
    workable = [day for day in possible if person.is_employed(day)]
    share = len(workable) / len(possible) if possible else 1
    published = {shift.day for shift in (team.published or {}).get(person.name, ())}
    past = {day for day in published if day < team.open_from.date()}
    away = [day for day in workable if is_away(team, person, day) and day not in past]
    standing = len(published.intersection(week_dates(dated.first_day)).difference(away))

    def after_leave(hours: float, kept_days: int = 0) -> float:
        usual = min(contract.most_days, len(workable), ceil(hours / shortest_paid_hours(contract)))
        left = max(usual - len(away), min(kept_days, usual))
        return round(hours * left / usual, 6) if usual and away else hours

    least = after_leave(person.min_hours * share)
    most, days = person.max_hours, contract.most_days
    if team.leave_counts_as_worked:
        most = None if most is None else max(after_leave(most, standing), least)
        days = max(days - len(away), min(standing, days))
    return WeeklyLimits(least, most, days)


def is_away(team: Team, person: Person, day: date) -> bool:
    """Whether someone is on leave or sick for the whole of a date."""
    return any(event.kind in ABSENCES and not event.span for event in team.events_of(person, day))


def opens_on(day: date, dated: DatedWeek) -> bool:
    """Whether the site is open on a date, apart from small hours left over from the day before."""
    midnight = (day - dated.first_day).days * DAY_MINUTES
    times = np.arange(NIGHT_MINUTES, DAY_MINUTES, dated.week.period_minutes)
    return bool(dated.is_open(midnight + times).any())


def can_work(team: Team, person: Person, day: date, dated: DatedWeek) -> bool:
    """Whether the site opens on a date, and the person is available for some of it."""
    is_closed = any(
        event.kind == CLOSED and not event.span for event in team.events_of(person, day)
    )
    is_available = bool(person.availability.get(DAYS[weekday(day)], True))
    return is_available and not is_closed and opens_on(day, dated)
