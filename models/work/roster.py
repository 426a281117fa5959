"""A named team's shifts for one week with dates."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from models.checks import InputError
from models.week import DAYS, Week
from models.work.assignments import Assignment, queues_at
from models.work.contracts import Contract
from models.work.dated_shift import WEEKEND, DatedShift
from models.work.dated_week import DatedWeek, rotated
from models.work.dates import week_dates, weekday
from models.work.team import Person, Team
from models.work.tours import Schedule, Shift, Tour, Tours


class WeeklyLimits(NamedTuple):
    """What one person may and must work in one week, after their leave.

    Parameters
    ----------
    min_hours, max_hours
        Limits on their paid hours. None is no limit.
    max_days
        The most days with a shift.
    is_lowered
        Whether `min_hours` was lowered to what a closure or their events leave possible.
    """

    min_hours: float
    max_hours: float | None
    max_days: int
    is_lowered: bool = False


@dataclass(frozen=True)
class Roster:
    """The shifts of each person on a team in one week.

    Parameters
    ----------
    team
        The people.
    first_day
        The first of the seven dates on which the shifts start.
    shifts
        For each person, their shifts in order.
    limits
        For each person, their limits in this week, where those are known.
    avoids_small_hours
        Whether its shifts were planned not to start or end between 00:00 and 05:00. The roster
        then answers for the night after its last date, and not for the one before its first.
    weekend
        The days of the weekend, such as "Sat".
    shut_days
        The days of the week on which the site never opens.
    cycle
        The first date and the number of the weeks, up to four, over which `hours_in_4_weeks` are
        owed. By default, this week alone.

    Raises
    ------
    InputError
        If someone has no list of shifts, or has a shift outside the week.
    """

    team: Team
    first_day: date
    shifts: Sequence[Sequence[DatedShift]]
    limits: Sequence[WeeklyLimits] = ()
    avoids_small_hours: bool = False
    weekend: Collection[str] = WEEKEND
    shut_days: Collection[str] = ()
    cycle: tuple[date, int] | None = None

    def __post_init__(self) -> None:
        if len(self.shifts) != len(self.team):
            raise InputError("A roster needs a list of shifts, even if empty, for each person.")
        for person, shifts in zip(self.team.people, self.shifts, strict=True):
            if outside := [shift.day for shift in shifts if shift.day not in self.dates]:
                raise InputError(
                    f"{person.name} has a shift on {outside[0]}, outside the week from "
                    f"{self.first_day}. Move the shift, or change the week's first day."
                )

    @cached_property
    def dates(self) -> list[date]:
        """The week's seven dates."""
        return week_dates(self.first_day)

    def is_weekend(self, day: date) -> bool:
        """Whether a date is one of the weekend's days."""
        return DAYS[weekday(day)] in self.weekend

    def schedule(self, week: Week, contracts: Mapping[str, Contract]) -> Schedule:
        """Give the same staffing and wages, without names or dates.

        There is a tour for each person at work. It has the parts of their shifts, and of their
        previous ones, that serve customers in the 168 hours that the roster answers for.
        """
        dated, tours = dated_week_of(self, week, contracts), []
        names = self.team.contract_names(contracts)
        for person, name, shifts in zip(self.team.people, names, self.shifts, strict=True):
            counted = sorted(part for _, part in _counted(dated, [*person.previous, *shifts]))
            if counted or shifts:
                paid_hours = sum(shift.paid_hours for shift in shifts)
                premium = wage_in_lhe(self.team, person, contracts[name]) - 1
                tours.append(Tour(name, tuple(counted), paid_hours, premium))
        return Schedule(Tours(week, tours), np.ones(len(tours), dtype=np.int64))


def wage_in_lhe(team: Team, person: Person, contract: Contract) -> float:
    """What one of a person's paid hours costs, in labor-hour equivalents."""
    if person.wage and team.normal_wage:
        return person.wage / team.normal_wage
    return 1 + contract.premium


def dated_week_of(roster: Roster, week: Week, contracts: Mapping[str, Contract]) -> DatedWeek:
    """The roster's week, with the contracts that someone on its team has."""
    held = {name: contracts[name] for name in roster.team.contract_names(contracts)}
    return DatedWeek.shared(week, roster.first_day, held, roster.avoids_small_hours)


def assignments_of(roster: Roster, dated: DatedWeek, queues: Sequence[str]) -> list[Assignment]:
    """The shifts of `Roster.schedule`, in order, with the queues that their activities name."""
    everyone = zip(roster.team.people, roster.shifts, strict=True)
    tours = (_counted(dated, [*person.previous, *own]) for person, own in everyone)
    assignments = []
    for shift, part in (pair for tour in tours for pair in sorted(tour, key=itemgetter(1))):
        times = dated.staffed(shift.serving_from(dated.first_day))
        assignments.append(
            Assignment(part, tuple(queues_at(shift, dated.first_day, times, queues)))
        )
    return assignments


def _counted(dated: DatedWeek, shifts: Sequence[DatedShift]) -> Iterator[tuple[DatedShift, Shift]]:
    """The shifts that count as staff, each with the part that does, in the repeating week."""
    for shift in shifts:
        is_recent = shift.end.date() >= dated.first_day
        if is_recent and (times := dated.staffed(shift.serving_from(dated.first_day)).tolist()):
            yield shift, rotated(Shift.covering(times, dated.week.period_minutes), dated.offset)
