"""A roster as people see it: a line for each employee, and a column for each day."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import chain
from typing import NamedTuple

from models import Contract, DatedShift, Roster, Schedule
from models.planning.queue_schedule import QueueSchedule
from models.week import DAYS
from models.work.assignments import with_activities
from models.work.dated_shift import WEEKEND
from models.work.dates import UNDATED, weekday
from models.work.events import ABSENCES


class EmployeeLine(NamedTuple):
    """One employee's shifts. An anonymous one has a number for a name."""

    name: str | int
    contract: str
    shifts: Sequence[DatedShift]
    paid_hours: float
    leave: Collection[date] = ()  # the whole days of leave or sickness
    limits: str = ""  # the limits on their hours in one week, like "20 to 32"
    published: Sequence[DatedShift] = ()  # in the roster that this one replaces
    weekend: Collection[str] = WEEKEND  # the site's
    shut_days: Collection[str] = ()  # the days of the week on which the site never opens
    skills: Sequence[str] = ()

    def on(self, day: date) -> list[DatedShift]:
        """The shifts that start on a date."""
        return [shift for shift in self.shifts if shift.day == day]

    def is_weekend(self, day: date) -> bool:
        return DAYS[weekday(day)] in self.weekend

    @property
    def nights(self) -> int:
        return sum(shift.is_night for shift in self.shifts)

    @property
    def weekend_shifts(self) -> int:
        return sum(self.is_weekend(shift.day) for shift in self.shifts)


@dataclass(frozen=True, eq=False)
class RosterView:
    """Whole weeks of a roster, in the form that the tables, the page and the calendars all show."""

    lines: Sequence[EmployeeLine]
    first_day: date = UNDATED
    weeks: int = 1
    changes_from: date | None = None  # in a repair, the days before it have been worked

    @classmethod
    def anonymous(
        cls, staffed: QueueSchedule | Schedule, first_day: date = UNDATED
    ) -> "RosterView":
        """The view of a repeating schedule from `first_day` on, with its employees numbered."""
        staffing = staffed if isinstance(staffed, QueueSchedule) else QueueSchedule({}, staffed)
        assignments, names = iter(staffing.assignments), [*staffing.problems]
        lines: list[EmployeeLine] = []
        for _, tour, count in staffing.schedule.staffed():
            shifts = [DatedShift.in_week(shift, first_day) for shift in tour.shifts]
            for _ in range(count):
                if staffing.assignments:  # they come in the same order
                    shifts = [
                        with_activities(
                            shift,
                            [names[at] for at in assignment.queues],
                            staffing.week.period_minutes,
                        )
                        for shift, assignment in zip(shifts, assignments, strict=False)
                    ]
                lines.append(
                    EmployeeLine(len(lines) + 1, tour.contract, sorted(shifts), tour.paid_hours)
                )
        return cls(lines, first_day)

    @classmethod
    def named(cls, roster: Roster, contracts: Mapping[str, Contract]) -> "RosterView":
        """The view of a named team's week."""
        team, lines = roster.team, []
        for place, contract in enumerate(team.contract_names(contracts)):
            person, shifts = team.people[place], sorted(roster.shifts[place])
            hours = sum(round(60 * shift.paid_hours) for shift in shifts) / 60
            away = {
                day
                for day in roster.dates
                for event in team.events_of(person, day)
                if event.kind in ABSENCES and not event.span
            }
            limits = limits_text(*roster.limits[place][:2]) if roster.limits else ""
            published = (team.published or {}).get(person.name, ())
            own = person.name, contract, shifts, hours, away, limits, published
            lines.append(EmployeeLine(*own, roster.weekend, roster.shut_days, [*person.skills]))
        return cls(
            lines, roster.first_day, changes_from=team.changes_from and team.open_from.date()
        )

    @classmethod
    def joined(cls, weeks: Sequence["RosterView"]) -> "RosterView":
        """The same people's weeks, one after another."""
        if len(weeks) == 1:
            return weeks[0]
        lines = [
            own[0]._replace(
                shifts=[*chain.from_iterable(line.shifts for line in own)],
                paid_hours=sum(line.paid_hours for line in own),
                leave={*chain.from_iterable(line.leave for line in own)},
                limits="",
            )
            for own in zip(*(week.lines for week in weeks), strict=True)
        ]
        return cls(lines, weeks[0].first_day, len(weeks), weeks[0].changes_from)

    @property
    def is_named(self) -> bool:
        return any(isinstance(line.name, str) for line in self.lines)

    @property
    def has_queues(self) -> bool:
        return any(shift.activities for line in self.lines for shift in line.shifts)

    @property
    def days(self) -> list[date]:
        return [self.first_day + timedelta(day) for day in range(self.weeks * len(DAYS))]

    @property
    def paid_hours(self) -> float:
        return sum(line.paid_hours for line in self.lines)


def limits_text(least: float, most: float | None) -> str:
    """Limits on hours, like `20 to 32`."""
    least, most = round(least, 2), most and round(most, 2)
    if most is None:
        return f"from {least:g}" if least else ""
    return f"{least:g} to {most:g}" if least else f"up to {most:g}"
