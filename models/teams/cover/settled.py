"""The shifts that are at work in a week but are not the solver's to choose.

They are the last ones of the week before, and in a repair those of the days now past.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from models.arrays import Ints
from models.planning.problem import Problem
from models.rostering.instance import CoverRow
from models.teams.cover.queues import SettledShift, assign_queues
from models.teams.cover.rows import PERIOD_DAYS, cover_rows, periods_by_time
from models.teams.limits.skills import rows_of
from models.teams.limits.week import TeamWeek
from models.week import DAY_MINUTES
from models.work.assignments import queues_at, with_activities
from models.work.dated_shift import DatedShift
from models.work.team import Person


def settled_staff(week: TeamWeek) -> Ints:
    """The head count that the settled shifts give each queue and then each role, by period."""
    step, names = week.week.period_minutes, [*week.queues, *week.policy.on_duty]
    staff = np.zeros((len(names), PERIOD_DAYS * DAY_MINUTES // step), dtype=np.int64)
    for person in week.team.people:
        for shift in _settled(week, person):
            times = _serving(week, shift)
            staff[queues_at(shift, week.first_day, times, week.queues), times // step] += 1
            for role in rows_of(person, (), week.policy.on_duty):
                staff[names.index(role), times // step] += 1
    return staff


def company_rows(week: TeamWeek) -> list[CoverRow]:
    """The rows of `not_with` and `only_with`. Shifts that have all begun break neither."""
    people, rows = {person.name: person for person in week.team.people}, []
    for company in week.companies:
        named = [people[name] for name in (*company.absentees, *company.holders)]
        settled = {own.name: week.begun_periods(own, before_days_only=True) for own in named}
        row = company.row(len(settled[named[0].name]), settled)
        has_begun = np.all([week.begun_periods(people[name]) for name in company.absentees], axis=0)
        rows.append(replace(row, minimum=row.minimum * ~has_begun))
    return rows


def with_settled_queues(week: TeamWeek, problems: Mapping[str, Problem]) -> TeamWeek:
    """The same week, with the cheapest queues in each settled shift that came without its own."""
    step, team = week.week.period_minutes, week.team
    lacking = [
        (person, shift)
        for person in team.people
        for shift in _settled(week, person)
        if (queues_at(shift, week.first_day, _serving(week, shift), week.queues) < 0).any()
    ]
    if not lacking:
        return week
    periods = periods_by_time(week.dated, week.dated.earliest_takeover)
    nobody = np.zeros((len(problems), len(periods)), dtype=np.int64)
    rows = [replace(row, minimum=0) for row in cover_rows(problems, {}, periods, nobody, len(team))]
    shifts = [
        SettledShift(person.name, _serving(week, shift) // step, rows_of(person, week.queues, ()))
        for person, shift in lacking
    ]
    queues, filled = assign_queues(shifts, rows, step, week.min_stay_minutes), {}
    for (person, shift), own in zip(lacking, queues, strict=True):
        # The hours of a night that lie in the week before are of no account here.
        earlier = len(shift.serving_from(shift.day).period_starts(step)) - len(own)
        names = [week.queues[queue] for queue in np.pad(own, (earlier, 0), "edge")]
        filled[person.name, shift] = with_activities(shift, names, step)

    def refilled(name: str, own: Sequence[DatedShift]) -> list[DatedShift]:
        return [filled.get((name, shift), shift) for shift in own]

    people = [
        replace(person, previous=refilled(person.name, person.previous)) for person in team.people
    ]
    published = team.published and {
        name: refilled(name, own) for name, own in team.published.items()
    }
    return replace(week, team=replace(team, people=people, published=published))


def _settled(week: TeamWeek, person: Person) -> list[DatedShift]:
    shifts = *person.previous, *week.past(person)
    return [shift for shift in shifts if shift.end.date() >= week.first_day]


def _serving(week: TeamWeek, shift: DatedShift) -> Ints:
    """The starts of the periods that a shift serves, from the week's first 00:00 on."""
    times = shift.serving_from(week.first_day).period_starts(week.week.period_minutes)
    return times[times >= 0]
