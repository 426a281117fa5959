"""The limits that a team's roster breaks, in the terms of its manager.

It checks how a team is stated to a solver, as well as rosters that were edited by hand. So it
takes only the fields of people, contracts, events and shifts, and works out what they mean itself.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import cached_property
from itertools import groupby, pairwise
from math import ceil

from models.referee.contracts import ContractRules
from models.week import DAYS, Week, clock
from models.wording import counted
from models.work.contracts import Contract
from models.work.dated_shift import DatedShift, Span
from models.work.dates import day_text, spans_text
from models.work.events import Event
from models.work.roster import Roster
from models.work.team import Person

_DAY, _HOUR, _MINUTE = timedelta(days=1), timedelta(hours=1), timedelta(minutes=1)
_ROUNDING = 1e-5  # hours


def broken_limits(roster: Roster, week: Week, contracts: Mapping[str, Contract]) -> list[str]:
    """A sentence for each limit that is broken, which names the person and the rule."""
    rules = {name: ContractRules(name, contract, week) for name, contract in contracts.items()}
    broken = []
    for place, person in enumerate(roster.team.people):
        own = _OwnWeek(roster, place, person, rules[person.contract or next(iter(rules))])
        broken += [f"{person.name} {breach}." for rule in _RULES for breach in rule(own)]
    return broken


@dataclass(frozen=True)
class _OwnWeek:
    """One person's part of a roster."""

    roster: Roster
    place: int
    person: Person
    rules: ContractRules

    @cached_property
    def dates(self) -> list[date]:
        return [self.roster.first_day + day * _DAY for day in range(len(DAYS))]

    @cached_property
    def shifts(self) -> list[DatedShift]:
        return sorted(self.roster.shifts[self.place])

    @property
    def worked(self) -> set[date]:
        return {shift.start.date() for shift in self.shifts}

    def events(self, *kinds: str) -> Iterator[tuple[Event, Span]]:
        """Those in the week or on the days beside it, each with its start and end."""
        everyone = self.roster.team.events
        own = [event for event in everyone if event.employee in (None, self.person.name)]
        own += [Event("leave", day) for day in sorted(self.person.leave)]
        for day in self.dates[0] - _DAY, *self.dates, self.dates[-1] + _DAY:
            for event in own:
                if event.kind in kinds and event.day in (day, _name(day)):
                    start, end = event.span or (0, 24 * 60)
                    yield event, (_midnight(day) + start * _MINUTE, _midnight(day) + end * _MINUTE)

    @cached_property
    def absences(self) -> list[tuple[Event, Span]]:
        return [*self.events("leave", "sick")]

    def part_days_beside(self, shift: DatedShift) -> list[Span]:
        """The part days of leave that a shift may have been cut short for."""
        near = (
            self.rules.week.period_minutes * _MINUTE
            + max((rule.minutes for rule in self.rules.contract.breaks), default=0) * _MINUTE
        )
        widened = shift.start - near, shift.end + near
        return [span for event, span in self.absences if event.span and _overlap(span, widened)]

    @cached_property
    def workable(self) -> list[date]:
        """The dates on which the site opens, and for which the person has some availability."""
        return [
            day for day in self.dates if _windows(self.person, day) and self.rules.opens_on(day)
        ]

    @cached_property
    def away(self) -> set[date]:
        """The workable dates that are wholly leave or sickness, and were not worked in any case."""
        whole = {span[0].date() for event, span in self.absences if not event.span}
        past = {day for day in self.worked if day < (self.roster.team.changes_from or date.min)}
        return whole.intersection(self.workable) - past

    @cached_property
    def days_kept(self) -> int:
        """How many published days are not days away. Leave does not count against those."""
        published = (self.roster.team.published or {}).get(self.person.name, ())
        return len({shift.start.date() for shift in published}.intersection(self.dates) - self.away)

    def after_leave(self, hours: float, days_kept: int = 0) -> float:
        """A limit on hours, less each day away's share of the days that those hours take."""
        shifts = ceil(hours / self.rules.shortest_paid_hours)
        usual = min(shifts, self.rules.most_days, len(self.workable))
        lost = min(len(self.away), max(usual - days_kept, 0))
        return hours - lost * hours / usual if lost else hours


def _absence(own: _OwnWeek) -> Iterator[str]:
    for shift in own.shifts:
        for event, span in own.absences:
            is_a_break = any(start <= span[0] and span[1] <= end for start, end in shift.breaks)
            if _overlap(span, (shift.start, shift.end)) and not is_a_break:
                state = "on leave" if event.kind == "leave" else "sick"
                hours = f" {spans_text(span)}" * bool(event.span)
                yield f"works {_when(shift)}, but is {state} on {span[0].date()}{hours}"


def _availability(own: _OwnWeek) -> Iterator[str]:
    for shift in own.shifts:
        days = [shift.start.date() + offset * _DAY for offset in (-1, 0, 1)]
        free_until = shift.start
        for day in days:
            for start, end in sorted(_windows(own.person, day)):
                if _midnight(day) + start * _MINUTE <= free_until:
                    free_until = max(free_until, _midnight(day) + end * _MINUTE)
        if free_until < shift.end:
            hours = " ".join(f"{clock(a)}-{clock(b)}" for a, b in _windows(own.person, free_until))
            stated = f"is available only {hours}" if hours else "is not available"
            yield f"works {_when(shift)}, but {stated} on {_name(free_until)}"


def _meetings_and_fixed_shifts(own: _OwnWeek) -> Iterator[str]:
    """An event for everyone, or for every week, binds only those who are at work that day."""
    for event, span in own.events("meeting", "shift"):
        day = span[0].date()
        shifts = [shift for shift in own.shifts if shift.start.date() == day]
        is_general = event.employee is None or not isinstance(event.day, date)
        if day < max(own.dates[0], own.roster.team.changes_from or date.min) or day > own.dates[-1]:
            continue
        if event.kind == "shift":
            is_kept = any(not event.span or (shift.start, shift.end) == span for shift in shifts)
        else:
            held = [meeting for shift in own.shifts for meeting in shift.meetings]
            is_kept = any(
                _overlap(span, (start, end))
                if not event.span
                else start <= span[0] < span[1] <= end
                for start, end in held
            )
        if not is_kept and not (is_general and _is_excused(own, event, span)):
            yield f"misses the {event} on {day_text(day)}"


def _is_excused(own: _OwnWeek, event: Event, span: Span) -> bool:
    """From an event that is not theirs alone, or not for one date: if they could not be there."""
    if span[0].date() not in own.workable or any(_overlap(span, away) for _, away in own.absences):
        return True
    is_there = any(shift.start <= span[0] and span[1] <= shift.end for shift in own.shifts)
    return event.employee is None and not (is_there and event.kind == "meeting")


def _hours(own: _OwnWeek) -> Iterator[str]:
    person, roster = own.person, own.roster
    paid = sum(map(own.rules.paid_hours, own.shifts))
    cut = sum((b - a) / _HOUR for shift in own.shifts for a, b in own.part_days_beside(shift))
    owed = least = own.after_leave(person.min_hours)
    if roster.limits and roster.limits[own.place].is_lowered:
        owed = min(owed, roster.limits[own.place].min_hours)
    if paid + cut < owed - _ROUNDING:
        excused = f" ({owed:g} after leave)" * (owed != person.min_hours)
        yield f"has {paid:g} paid hours, below min_hours {person.min_hours:g}{excused}"
    if (most := person.max_hours) is not None:
        if roster.team.leave_counts_as_worked:
            most = max(own.after_leave(most, own.days_kept), least)
        if paid > most + _ROUNDING:
            reduced = f" ({most:g} after leave)" * (most != person.max_hours)
            yield f"has {paid:g} paid hours, above max_hours {person.max_hours:g}{reduced}"


def _nights(own: _OwnWeek) -> Iterator[str]:
    nights = sum(
        shift.start.hour < 5 or shift.end > _midnight(shift.start) + _DAY for shift in own.shifts
    )
    if own.person.max_nights is not None and nights > own.person.max_nights:
        yield f"works {counted(nights, 'night')}, above max_nights {own.person.max_nights}"


def _rest(own: _OwnWeek) -> Iterator[str]:
    needed = own.rules.contract.rest_hours
    for before, after in pairwise([*sorted(own.person.previous)[-1:], *own.shifts]):
        rest = (after.start - before.end) / _HOUR
        if rest < 0:
            yield f"starts {_when(after)} before the end of {_when(before)}"
        elif rest < needed - _ROUNDING:
            yield f"has {rest:g} hours of rest before {_when(after)}, below rest_hours {needed:g}"


def _days(own: _OwnWeek) -> Iterator[str]:
    for day, count in Counter(shift.start.date() for shift in own.shifts).items():
        if count > 1:
            yield f"has {count} shifts on {day_text(day)}, and the limit is one"
    most, away = (
        own.rules.most_days,
        len(own.away - own.worked) * own.roster.team.leave_counts_as_worked,
    )
    if len(own.worked) > max(most - away, min(own.days_kept, most), 0):
        also = f" and is away for {away}" * bool(away)
        yield f"works {len(own.worked)} days{also}, above the {most} days of {own.rules.name}"


def _runs(own: _OwnWeek) -> Iterator[str]:
    """Runs of days that begin before the week. `_days` has found any other that is too long."""
    worked = own.worked | {shift.start.date() for shift in own.person.previous}
    first = last = own.dates[0]
    while first - _DAY in worked:
        first -= _DAY
    while last in worked:
        last += _DAY
    if first < own.dates[0] < last and (last - first).days > (most := own.rules.most_days):
        yield (
            f"works {(last - first).days} days in a row from {day_text(first)}, "
            f"above the {most} days of {own.rules.name}"
        )


def _days_off(own: _OwnWeek) -> Iterator[str]:
    runs = groupby(own.dates, own.worked.__contains__)
    longest = max((len(list(days)) for is_worked, days in runs if not is_worked), default=0)
    needed = len(DAYS) - own.rules.most_days
    if own.rules.contract.consecutive_days_off and longest < needed:
        yield f"has no {needed} days off in a row, which consecutive_days_off asks for"


def _shifts(own: _OwnWeek) -> Iterator[str]:
    """A shift that an event fixes, or that leave cuts short, need not be one of the contract's."""
    fixed = [span for _, span in own.events("shift")]
    for shift in own.shifts:
        is_special = (shift.start, shift.end) in fixed or own.part_days_beside(shift)
        if not is_special and (fault := own.rules.fault(shift)):
            yield f"works {_when(shift)}, but {fault}"


_RULES = (
    _absence,
    _availability,
    _meetings_and_fixed_shifts,
    _hours,
    _nights,
    _rest,
    _days,
    _runs,
    _days_off,
    _shifts,
)


def _windows(person: Person, day: date) -> Sequence[tuple[int, int]]:
    return person.availability.get(_name(day), [(0, 24 * 60)])


def _overlap(span: Span, other: Span) -> bool:
    return span[0] < other[1] and other[0] < span[1]


def _name(day: date) -> str:
    return DAYS[day.isoweekday() % len(DAYS)]


def _midnight(day: date) -> datetime:
    return datetime.combine(day, time())


def _when(shift: DatedShift) -> str:
    return f"{day_text(shift.start)} {spans_text((shift.start, shift.end))}"
