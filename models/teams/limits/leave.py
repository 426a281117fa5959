"""What leave takes off a person's hours and days in one week, or in several."""

from datetime import date, timedelta
from math import ceil

import numpy as np

from models.week import DAY_MINUTES, DAYS
from models.work.contracts import Contract, shortest_paid_hours
from models.work.dated_shift import NIGHT_MINUTES, DatedShift, moment
from models.work.dated_week import DatedWeek
from models.work.dates import week_dates, weekday
from models.work.events import ABSENCES, CLOSED
from models.work.roster import WeeklyLimits
from models.work.team import CYCLE_WEEKS, Person, Team


def limits_after_leave(
    team: Team, person: Person, contract: Contract, dated: DatedWeek
) -> WeeklyLimits:
    """A whole day of leave or sickness that could have been worked counts as worked.

    It is worth the person's hours over the days that those usually take, and never more days are
    counted than that. So two days take 16 off 40 hours, and a weekend takes all of a weekend
    worker's. In a repair, the shifts that can stand as published are never pushed out by leave,
    and one that is lost is worth at least its own hours.
    Someone who joins or leaves is owed hours for their share of the days that could be worked.
    """
    week = Attendance(team, person, contract, dated, dated.first_day)
    standing, lost = len({shift.day for shift in week.standing}), _hours(week.lost)
    least, most, days = person.min_hours * week.share, person.max_hours, contract.most_days
    least = min(week.after_leave(least, len(week.away)), max(least - lost, 0))
    if team.leave_counts_as_worked:
        if most is not None:
            left, kept = week.after_leave(most, len(week.away), standing), _hours(week.standing)
            most = max(max(min(left, most - lost), min(kept, most)) if lost else left, least)
        days = max(days - len(week.away), min(standing, days))
    if person.hours_in_4_weeks is not None:
        least, most = 0, None
    return WeeklyLimits(least, most, days)


def hours_over(
    team: Team, person: Person, contract: Contract, dated: DatedWeek, first_day: date, weeks: int
) -> tuple[float, float]:
    """The least and the most paid hours that `hours_in_4_weeks` allows in some weeks in a row.

    Each week owes a quarter, less leave as in `limits_after_leave`, and a published shift that is
    lost counts as worked. `dated` may be any week, as only its opening hours and shifts are read.
    """
    owed = unrelieved = standing = 0.0
    for number in range(weeks):
        week = Attendance(team, person, contract, dated, first_day + timedelta(weeks=number))
        owed += week.cycle_hours
        unrelieved, standing = unrelieved + week.quarter, standing + _hours(week.standing)
    margin = max((paid for _, paid in dated.shifts_of(contract)), default=0) / 60 / 2
    most = max(owed + margin, min(standing, unrelieved + margin))
    return max(owed - margin, 0), most if team.leave_counts_as_worked else unrelieved + margin


class Attendance:
    """The days that someone could work in one week, and those on which they are away."""

    def __init__(
        self, team: Team, person: Person, contract: Contract, dated: DatedWeek, first_day: date
    ) -> None:
        dates = week_dates(first_day)
        possible = [day for day in dates if can_work(team, person, day, dated)]
        workable = {day for day in possible if person.is_employed(day)}
        self.share = len(workable) / len(possible) if possible else 1
        self.quarter = (person.hours_in_4_weeks or 0) / CYCLE_WEEKS * self.share
        self._contract, self._most_days = contract, min(contract.most_days, len(workable))
        published = [own for own in (team.published or {}).get(person.name, ()) if own.day in dates]
        past = {shift.day for shift in published if shift.start < team.open_from}
        self.lost = [
            shift
            for shift in published
            if shift.day in workable - past and misses(team, person, shift)
        ]
        self.away = {day for day in workable - past if is_away(team, person, day)}
        self.away |= {shift.day for shift in self.lost}
        self.standing = [shift for shift in published if shift.day not in self.away]

    @property
    def cycle_hours(self) -> float:
        """What the week owes of `hours_in_4_weeks`, less its leave and the shifts that are lost."""
        other_days = self.away - {shift.day for shift in self.lost}
        return self.after_leave(self.quarter, len(other_days)) - _hours(self.lost)

    def after_leave(self, hours: float, days_away: int, kept_days: int = 0) -> float:
        usual = min(self._most_days, ceil(hours / shortest_paid_hours(self._contract)))
        left = max(usual - days_away, min(kept_days, usual))
        return round(hours * left / usual, 6) if usual and days_away else hours


def _hours(shifts: list[DatedShift]) -> float:
    return sum(shift.paid_hours for shift in shifts)


def is_away(team: Team, person: Person, day: date) -> bool:
    """Whether someone is on leave or sick for the whole of a date."""
    return any(event.kind in ABSENCES and not event.span for event in team.events_of(person, day))


def misses(team: Team, person: Person, shift: DatedShift) -> bool:
    """Whether someone is on leave or sick for all of a shift, or for the date of its start."""
    return is_away(team, person, shift.day) or any(
        moment(day, event.span[0]) <= shift.start and shift.end <= moment(day, event.span[1])
        for day in (shift.day - timedelta(1), shift.day)
        for event in team.events_of(person, day)
        if event.kind in ABSENCES and event.span
    )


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
