"""A named team's weeks in a row, each following on from the one before."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from functools import lru_cache

from models.teams.conflicts import with_feasible_minimums
from models.teams.limits.policy import Policy
from models.teams.limits.week import TeamWeek
from models.week import Week
from models.work.contracts import Contract
from models.work.roster import Roster
from models.work.team import Team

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
    """The staff as a replay judges it, without what belongs to particular dates."""
    return _InAnyWeek(staff.team.in_any_week(), staff.contracts, staff.first_day, staff.policy)


@lru_cache(4)  # the weeks of a replay share its catalog of shifts
def first_week(
    staff: Staff, week: Week, queues: tuple[str, ...], min_stay_minutes: int, count: int
) -> TeamWeek:
    """The first of `count` weeks. Raises an `InputError` for limits that contradict in any one."""
    first = TeamWeek(
        week,
        staff.first_day,
        staff.contracts,
        staff.team,
        staff.policy,
        queues,
        min_stay_minutes,
        staffs_first_night=not isinstance(staff, _InAnyWeek),
    )
    checked = with_feasible_minimums(first)
    people = [replace(person, previous=()) for person in staff.team.people]
    for number in range(1, count):
        day, team = staff.first_day + number * WEEK, replace(staff.team, people=people)
        with_feasible_minimums(replace(first, first_day=day, team=team))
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
