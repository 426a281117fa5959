"""A named team's weeks in a row, each following on from the one before."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from functools import lru_cache

from models.teams.conflicts import with_feasible_minimums
from models.teams.limits.policy import Policy
from models.teams.limits.week import TeamWeek
from models.week import DAYS, Week
from models.work.contracts import Contract
from models.work.roster import Roster
from models.work.team import Team, with_leavers_and_hires

WEEK = timedelta(weeks=1)


@dataclass(frozen=True, eq=False)
class Staff:
    """The named people whom `plan` is to roster.

    Parameters
    ----------
    team
        The people, with their limits and events, and any published roster that is to be repaired.
    contracts
        The work rules by name. The first is for people who name none.
    first_day
        The first date, which may be any day of the week.
    policy
        What is asked of a roster besides a low cost.
    """

    team: Team
    contracts: Mapping[str, Contract]
    first_day: date
    policy: Policy = field(default_factory=Policy)


class _InAnyWeek(Staff):
    """Its week repeats, so the end of its last night staffs its first."""


def in_any_week(staff: Staff) -> Staff:
    """The staff as a replay judges it, without what belongs to particular dates.

    Those who are not on the team at the end of the first week get no hours.
    """
    day, never = staff.first_day + WEEK - timedelta(1), dict.fromkeys(DAYS, ())
    people = [
        person if person.is_employed(day) else replace(person, min_hours=0, availability=never)
        for person in staff.team.people
    ]
    absent = {person.name for person in people if not person.is_employed(day)}
    events = [event for event in staff.team.events if event.employee not in absent]
    team = replace(staff.team, people=people, events=events).in_any_week()
    return _InAnyWeek(team, staff.contracts, staff.first_day, staff.policy)


@lru_cache(4)  # the weeks of a replay share its catalog of shifts
def first_week(
    staff: Staff, week: Week, queues: tuple[str, ...], min_stay_minutes: int, count: int
) -> TeamWeek:
    """The first of `count` weeks. Raises an `InputError` for limits that contradict in any one."""
    first = TeamWeek(
        week,
        staff.first_day,
        staff.contracts,
        with_leavers_and_hires(staff.team, staff.first_day),
        staff.policy,
        queues,
        min_stay_minutes,
        staffs_first_night=not isinstance(staff, _InAnyWeek),
        run=(staff.first_day, count),
    )
    checked = with_feasible_minimums(first)
    people = [replace(person.in_one_week(), previous=()) for person in first.team.people]
    for number in range(1, count):
        day, team = staff.first_day + number * WEEK, replace(first.team, people=people)
        with_feasible_minimums(replace(first, first_day=day, team=team, run=None))
    return checked


def week_after(week: TeamWeek, roster: Roster) -> TeamWeek:
    """The week that follows one with this roster."""
    worked = {
        person.name: (*person.previous, *shifts)
        for person, shifts in zip(roster.team.people, roster.shifts, strict=True)
    }
    people = [replace(person, previous=worked[person.name]) for person in week.team.people]
    team = replace(week.team, people=people)
    later = replace(week, first_day=week.first_day + WEEK, team=team, lowered_minimums={}, notes=())
    return with_feasible_minimums(later, excuses_previous=True)
