"""Why a roster falls short."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime
from typing import NamedTuple

import numpy as np

from models.plans.people import RosterPlan
from models.teams.conflicts import RELAXATIONS, PersonalLimits, culprits
from models.teams.limits.catalog import Span
from models.teams.limits.skills import rows_of
from models.week import DAY_MINUTES
from models.wording import counted, listed
from models.work.dated_shift import minutes_from
from models.work.dates import day_text

MOST_ASKED = 40  # people, of whom it is asked why they do not work a period that is short
_USED_UP = "reached max_hours", "reached the contract's days"


class Cause(NamedTuple):
    """Why someone gets no hours, or a period stays short."""

    text: str
    is_a_bar: bool  # whether limits are in the way, and not merely too few hours on the team


def unfilled_roles(plan: RosterPlan) -> Iterator[str]:
    """A sentence for each role that is short in some open periods of the roster's week."""
    week, roster = plan.week, plan.roster
    is_open = np.logical_not(next(iter(plan.problems.values())).is_closed)
    for role, needed in week.policy.on_duty.items():
        holds = [role in rows_of(person, (), [role]) for person in roster.team.people]
        shifts = [
            own * has_role for own, has_role in zip(map(list, roster.shifts), holds, strict=True)
        ]
        people = [
            person if has_role else replace(person, previous=())
            for person, has_role in zip(roster.team.people, holds, strict=True)
        ]
        holders = replace(roster, team=replace(roster.team, people=people), shifts=shifts)
        staff = holders.schedule(week.week, week.contracts).staff
        if (is_short := (staff < needed) & is_open).any():
            hours = counted(is_short.sum() * week.week.period_hours, "open hour")
            yield f"on_duty.{role}={needed} is not met for {hours}: {week.week.describe(is_short)}."


def causes_of_idleness(plan: RosterPlan, limits: PersonalLimits) -> Iterator[Cause]:
    """For each person whose own limits leave them no shift, unless they are away all week."""
    week = plan.week
    for place, shifts in enumerate(plan.roster.shifts):
        person = week.team.people[place]
        is_expected = person.max_hours != 0 and all(map(person.is_employed, plan.roster.dates))
        if shifts or not is_expected or limits.most_minutes(place):
            continue

        def fits_without(*rules: str, place: int = place) -> bool:
            return bool(limits.most_minutes(place, *rules))

        start, contract = f"{person.name} gets no hours:", week.contract_names[place]
        if not week.allowed(place, ignoring=["leave"]).any() or not week.choices[place].absences:
            rules = culprits([*RELAXATIONS], fits_without) or "opening hours"
            yield Cause(f"{start} no shift of {contract} fits their {rules}.", is_a_bar=True)
        elif week.allowed(place).any() and week.limits[place].max_days:
            yield Cause(f"{start} their leave counts as worked, and fills their max_hours.", False)


def cause_of_shortage(
    plan: RosterPlan, limits: PersonalLimits, at: datetime, queue: str
) -> Cause | None:
    """What keeps everyone who is not at work from the period that starts `at`.

    None if somebody could be added to it, so that it is short because that is cheaper.
    """
    week, minute = plan.week, minutes_from(plan.week.first_day, at)
    span = minute, minute + week.week.period_minutes
    absent = [
        place
        for place, shifts in enumerate(plan.roster.shifts)
        if not any(shift.start <= at < shift.end for shift in shifts)
    ]
    meeting = sum(
        any(start <= at < end for shift in shifts for start, end in shift.meetings)
        for shifts in plan.roster.shifts
    )
    when = f"On {day_text(at)} at {at:%H:%M}"
    if meeting:
        who = f"{counted(meeting, 'person')} {'is' if meeting == 1 else 'are'}"
        return Cause(f"{when} {who} in a meeting. Split it, or move it to a quiet time.", True)
    if not absent or minute < week.open_days.start * DAY_MINUTES:
        return None
    counts: Counter[str] = Counter()
    for place in absent[:MOST_ASKED]:
        if not (reason := _barring(limits, place, span, queue) or _used_up(plan, place)):
            return None
        counts[reason] += 1
    reasons = [
        f"{count} {'has' if count == 1 else 'have'} {reason}"
        if reason in _USED_UP
        else f"{counted(count, 'person')} {'is' if count == 1 else 'are'} ruled out by {reason}"
        for reason, count in counts.most_common()
    ]
    others = (
        "nobody else" if len(absent) <= MOST_ASKED else f"none of the first {MOST_ASKED} others"
    )
    text = f"{when} {others} can work: {listed(reasons)}."
    return Cause(text, is_a_bar=not counts.keys() & {"leave", *_USED_UP})


def _barring(limits: PersonalLimits, place: int, span: Span, queue: str) -> str | None:
    """The limits because of which no legal week of someone's has them on a queue then, if any."""
    week = limits.week
    catalog, first, shifts = week.catalog, week.open_days.start, week.catalog.containing(span)
    if queue not in (limits.people[place].rows or ()):
        return "skills"
    for rule, is_barred in week.choices[place].bars(catalog).items():
        if shifts.any() and is_barred[shifts].all():
            return rule
    if week.choices[place].absences and not limits.most_minutes(place):
        return "leave"

    def fits_without(*rules: str) -> bool:
        person, ways = limits.relaxed(place, *rules), []
        for day in np.unique(catalog.day[shifts]).tolist():
            costs = np.where((catalog.day == day) & ~shifts, np.inf, person.shift_costs)
            ways.append(
                replace(
                    person, shift_costs=costs, required_days={*person.required_days, day - first}
                )
            )
        return bool(ways) and any(most is not None for most in limits.feasible.most_minutes(ways))

    return (
        None
        if fits_without()
        else culprits([*RELAXATIONS], fits_without) or "their contract's shifts"
    )


def _used_up(plan: RosterPlan, place: int) -> str | None:
    """The limit that leaves someone no room for one more shift in the roster, if there is one."""
    week, shifts = plan.week, plan.roster.shifts[place]
    limits, paid_hours = week.limits[place], sum(shift.paid_hours for shift in shifts)
    shortest = week.catalog.paid_minutes[week.allowed(place)].min() / 60
    if limits.max_hours is not None and paid_hours + shortest > limits.max_hours:
        return _USED_UP[0]
    return _USED_UP[1] if len(shifts) >= limits.max_days else None
