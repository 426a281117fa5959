"""The limits that a team's roster breaks, in the terms of its manager.

It checks how a team is stated to a solver, as well as rosters that were edited by hand. So it
takes only the fields of people, contracts, events and shifts, and works out what they mean itself.
"""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from datetime import date
from itertools import groupby, pairwise
from math import inf

from models.referee.across_weeks import RULES, has_limits_across_weeks
from models.referee.company import bad_company
from models.referee.contracts import ContractRules
from models.referee.own_week import (
    HOUR,
    ROUNDING,
    OwnWeek,
    day_name,
    is_night,
    midnight,
    overlap,
    when,
    windows,
)
from models.referee.reachable import most_hours
from models.week import DAYS, Week, clock
from models.wording import counted
from models.work.contracts import Contract
from models.work.dated_shift import Span
from models.work.dates import day_text, spans_text
from models.work.events import Event
from models.work.roster import Roster

_STATES = {
    "leave": "is on leave",
    "sick": "is sick",
    "day off": "has a day off",
    "closed": "the site is closed",
}


def broken_limits(roster: Roster, week: Week, contracts: Mapping[str, Contract]) -> list[str]:
    """A sentence for each limit that is broken, which names the person and the rule.

    What was worked as published, before the team's `changes_from`, is no breach.
    """
    rules = {name: ContractRules(name, contract, week) for name, contract in contracts.items()}
    weeks = {
        person.name: OwnWeek(roster, place, person, rules[person.contract or next(iter(rules))])
        for place, person in enumerate(roster.team.people)
    }
    broken = []
    for name, own in weeks.items():
        breaches = [breach for rule in _RULES for breach in rule(own)]
        broken += [f"{name} {breach}." for breach in (*breaches, *bad_company(own, weeks))]
    return broken


def _employment(own: OwnWeek) -> Iterator[str]:
    first, last = own.person.first_day, own.person.last_day
    for shift in own.planned:
        if not own.is_employed(shift.day):
            limit = f"joins on {first}" if first and shift.day < first else f"leaves on {last}"
            yield f"works {when(shift)}, but {limit}"


def _absence(own: OwnWeek) -> Iterator[str]:
    for shift in own.planned:
        for event, span in own.obstacles((shift.start, shift.end), shift.breaks):
            hours = f" {spans_text(span)}" * bool(event.span)
            yield f"works {when(shift)}, but {_STATES[event.kind]} on {span[0].date()}{hours}"


def _availability(own: OwnWeek) -> Iterator[str]:
    for shift in own.planned:
        if (until := own.free_until(shift.start)) < shift.end:
            hours = " ".join(f"{clock(a)}-{clock(b)}" for a, b in windows(own.person, until))
            stated = f"is available only {hours}" if hours else "is not available"
            yield f"works {when(shift)}, but {stated} on {day_name(until)}"


def _meetings_and_fixed_shifts(own: OwnWeek) -> Iterator[str]:
    """An event for everyone, or for every week, binds only those who are at work that day."""
    for event, span in own.events("meeting", "shift"):
        day = span[0].date()
        shifts = [shift for shift in own.shifts if shift.start.date() == day]
        is_general = event.employee is None or not isinstance(event.day, date)
        if day not in own.dates or not own.is_employed(day):
            continue
        if span[0] < own.roster.team.open_from or any(shift in own.past for shift in shifts):
            continue
        if event.kind == "shift":
            is_kept = any(not event.span or (shift.start, shift.end) == span for shift in shifts)
        else:
            held = [meeting for shift in own.shifts for meeting in shift.meetings]
            is_kept = any(
                overlap(span, (start, end)) if not event.span else start <= span[0] < span[1] <= end
                for start, end in held
            )
        if not is_kept and not (is_general and _is_excused(own, event, span)):
            yield f"misses the {event} on {day_text(day)}"


def _is_excused(own: OwnWeek, event: Event, span: Span) -> bool:
    """From an event that is not theirs alone, or not for one date: if they could not be there."""
    if span[0].date() not in own.workable or any(own.obstacles(span)):
        return True
    is_there = any(shift.start <= span[0] and span[1] <= shift.end for shift in own.shifts)
    return event.employee is None and not (is_there and event.kind == "meeting")


def _hours(own: OwnWeek) -> Iterator[str]:
    person, paid, lost = own.person, own.hours(own.shifts), own.hours(own.lost)
    if person.hours_in_4_weeks is not None:
        return
    owed, most = person.min_hours * own.share, person.max_hours
    owed = min(own.after_leave(owed), max(owed - lost, 0))
    if most is not None and own.roster.team.leave_counts_as_worked:
        left = own.after_leave(most, own.days_kept)
        if lost:
            left = max(min(left, most - lost), min(own.hours(own.kept), most))
        most = max(left, owed)
    if paid < owed - ROUNDING:
        cut = sum(map(own.hours_cut, own.shifts))
        if paid + cut < owed - ROUNDING and _is_unusual(own):
            room = inf if most is None else most - cut
            owed = min(owed, most_hours(own, room, _most_days(own)) + cut)
        if paid + cut < owed - ROUNDING:
            reason = "after leave" if own.away else "in this week"
            excused = f" ({round(owed, 2):g} {reason})" * (owed != person.min_hours)
            yield f"has {paid:g} paid hours, below min_hours {person.min_hours:g}{excused}"
    if most is not None and paid > most + ROUNDING and own.planned:
        reduced = f" ({most:g} after leave)" * (most != person.max_hours)
        yield f"has {paid:g} paid hours, above max_hours {person.max_hours:g}{reduced}"


def _is_unusual(own: OwnWeek) -> bool:
    """Whether anything but their standing limits may keep someone from their hours."""
    has_events = any(own.events(*_STATES, "meeting", "shift"))
    team = own.roster.team
    has_past = bool(own.person.previous) or team.open_from > midnight(own.dates[0])
    has_ties = bool(own.person.only_with or (own.published and has_limits_across_weeks(own)))
    return has_events or has_past or has_ties or own.workable != own.dates


def _nights(own: OwnWeek) -> Iterator[str]:
    nights, most = sum(map(is_night, own.shifts)), own.person.max_nights
    if most is not None and nights > most and any(map(is_night, own.planned)):
        yield f"works {counted(nights, 'night')}, above max_nights {most}"


def _rest(own: OwnWeek) -> Iterator[str]:
    needed = own.rules.contract.rest_hours
    for before, after in pairwise([*sorted(own.person.previous)[-1:], *own.shifts]):
        rest = (after.start - before.end) / HOUR
        if after in own.past:
            continue
        if rest < 0:
            yield f"starts {when(after)} before the end of {when(before)}"
        elif rest < needed - ROUNDING:
            yield f"has {rest:g} hours of rest before {when(after)}, below rest_hours {needed:g}"


def _days(own: OwnWeek) -> Iterator[str]:
    for day, count in Counter(shift.day for shift in own.shifts).items():
        if count > 1 and any(shift.day == day for shift in own.planned):
            yield f"has {count} shifts on {day_text(day)}, and the limit is one"
    most, away = own.rules.most_days, _days_away(own)
    if len(own.worked) > _most_days(own) and own.planned:
        also = f" and is away for {away}" * bool(away)
        yield f"works {len(own.worked)} days{also}, above the {most} days of {own.rules.name}"


def _days_away(own: OwnWeek) -> int:
    return len(own.away - own.worked) * own.roster.team.leave_counts_as_worked


def _most_days(own: OwnWeek) -> int:
    most = own.rules.most_days
    return max(most - _days_away(own), min(own.days_kept, most), 0)


def _days_off(own: OwnWeek) -> Iterator[str]:
    def longest(worked: Collection[date]) -> int:
        runs = groupby(own.dates, worked.__contains__)
        return max((len(list(days)) for is_worked, days in runs if not is_worked), default=0)

    needed = own.rules.contract.consecutive_days_off * (len(DAYS) - own.rules.most_days)
    if longest(own.worked) < needed <= longest({shift.day for shift in own.past}):
        yield f"has no {needed} days off in a row, which consecutive_days_off asks for"


def _shifts(own: OwnWeek) -> Iterator[str]:
    """An event may fix a shift that is not the contract's, or cut short one that is."""
    fixed = [span for _, span in own.events("shift")]
    for shift in own.planned:
        fault = own.rules.fault(shift)
        if fault and (shift.start, shift.end) not in fixed and not own.hours_cut(shift):
            yield f"works {when(shift)}, but {fault}"


_RULES = (
    _employment,
    _absence,
    _availability,
    _meetings_and_fixed_shifts,
    _hours,
    _nights,
    _rest,
    _days,
    *RULES,
    _days_off,
    _shifts,
)
