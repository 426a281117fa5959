"""The shifts that one person can be given, after their availability and their events."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from typing import Any

import numpy as np

from models.arrays import Bools
from models.checks import InputError
from models.teams.limits.catalog import Candidate, ShiftCatalog, Span
from models.teams.limits.closures import closures_of
from models.teams.limits.leave import opens_on
from models.week import DAY_MINUTES, DAYS
from models.work.contracts import Contract, shift_between
from models.work.dated_shift import minutes_from
from models.work.dated_week import SPAN_DAYS, DatedWeek
from models.work.dates import day_text, weekday
from models.work.events import ABSENCES, CLOSED, DAY_OFF, FIXED_SHIFT, MEETING, SICK, Event
from models.work.team import Person, Team
from models.work.tours import Shift

SHORTEST_PART_MINUTES = 120  # of a shift that is left beside part of a day's leave, or a closure


@dataclass
class Choices:
    """One person's week. Days count from its first date, and minutes from 00:00 on that."""

    available: Bools  # by minute
    absences: list[tuple[Span, Event]]  # with closures, and with days off that have times
    days_off: dict[int, str]  # on which no shift of theirs starts, each with the reason
    # The days on which their events or a published roster decide all the shifts that they can have.
    special: dict[int, list[Candidate]] = field(default_factory=dict)
    required: dict[int, str] = field(default_factory=dict)  # days, with the events that ask for it
    notes: list[str] = field(default_factory=list)
    past_leave_minutes: int = 0  # that were cut from the shifts of days now past

    def bars(self, catalog: ShiftCatalog) -> dict[str, Bools]:
        """By the name of a rule, the shifts that it bars."""
        unavailable = np.cumsum(np.append(0, ~self.available))
        absent = np.zeros(len(catalog), dtype=bool)
        for span, event in self.absences:
            absent |= _rules_out(event, span, catalog.start, catalog.end)
        return {
            "availability": unavailable[catalog.start] < unavailable[catalog.end],
            "leave": absent,
            "days off": np.isin(catalog.day, list(self.days_off)),
        }

    def obstacle(self, span: Span) -> str | None:
        """What keeps the person from working all of a span, as the end of a sentence."""
        is_available = self.available[slice(*span)].all()
        return self.excuse(span) or (None if is_available else "their availability rules it out")

    def excuse(self, span: Span) -> str | None:
        """As `obstacle`, but for what does not hold in every week."""
        for own, event in self.absences:
            if _rules_out(event, own, *span):
                return f"{'the site is' if event.kind == CLOSED else 'they have'} {event} then"
        return self.days_off.get(span[0] // DAY_MINUTES)


def choices_of(
    team: Team,
    person: Person,
    contract: Contract,
    shifts: ShiftCatalog,
    dated: DatedWeek,
    days: range,
) -> Choices:
    """Work out a person's choices on some days, from the shifts that their contract allows.

    Raises an `InputError` for a meeting or a fixed shift that they cannot be at.
    """
    events = {
        day: team.events_of(person, dated.first_day + timedelta(day))
        for day in range(-1, SPAN_DAYS)
    }
    absences = [
        (span_of(event, day), event)
        for day in events
        for event in events[day]
        if event.kind in ABSENCES or (event.kind == DAY_OFF and event.span)
    ]
    days_off, gone = {}, set()
    for day in range(len(DAYS)):
        if not person.is_employed(dated.first_day + timedelta(day)):
            days_off[day] = "they are not on the team then"
            gone.add(day)
        elif any(event.kind == DAY_OFF and not event.span for event in events[day]):
            days_off[day] = "they have a day off then"
    closures = closures_of(team, dated)
    choices = Choices(_available(person, dated.first_day), absences + closures, days_off)
    published = [
        Candidate.of(shift, dated.first_day)
        for shift in (team.published or {}).get(person.name, ())
    ]
    opening = minutes_from(dated.first_day, team.open_from)
    for day in range(len(DAYS)):
        fixed = [event for event in events[day] if event.kind == FIXED_SHIFT]
        meetings = [event for event in events[day] if event.kind == MEETING]
        has_part_day = any(event.span and event.kind in ABSENCES for event in events[day])
        standing = [candidate for candidate in published if candidate.day == day]
        has_begun = day * DAY_MINUTES < opening
        is_cut = has_part_day or any(
            (shifts.overlapping(span) & (shifts.day == day)).any() for span, _ in closures
        )
        if not is_cut and not (day in days and (fixed or meetings or standing or has_begun)):
            continue
        own = [shifts.candidates[place] for place in np.flatnonzero(shifts.day == day)]
        today = _OpenShifts(person, contract, dated, day, choices, own, standing)
        if day in days:
            begun = [candidate for candidate in standing if candidate.shift.start < opening]
            today.start_from(opening, begun)
            for event in () if day in gone or begun else (*fixed, *meetings):
                if span_of(event, day)[0] >= opening:
                    today.require(event)
            choices.special[day] = today.candidates
        else:
            worked = {candidate.shift for candidate in standing}
            cut = [part.leave_minutes for part in today.candidates if part.shift in worked]
            choices.past_leave_minutes += max(cut, default=0)
    return choices


def _rules_out(absence: Event, span: Span, start: Any, end: Any) -> Any:
    """Whether an absence bars a shift, or each of several. A sick date spares the night before."""
    is_by_start = absence.kind == SICK and not absence.span
    return (start < span[1]) & (start >= span[0] if is_by_start else end > span[0])


def span_of(event: Event, day: int) -> Span:
    """When an event on this day starts and ends."""
    start, end = event.span or (0, DAY_MINUTES)
    return day * DAY_MINUTES + start, day * DAY_MINUTES + end


def _available(person: Person, first_day: date) -> Bools:
    """By minute. The hours of the day before the week may run into it."""
    available = np.zeros((SPAN_DAYS + 1) * DAY_MINUTES, dtype=bool)
    for day in range(-1, SPAN_DAYS):
        name, midnight = DAYS[weekday(first_day + timedelta(day))], day * DAY_MINUTES
        for start, end in person.availability.get(name, [(0, DAY_MINUTES)]):
            available[max(midnight + start, 0) : max(midnight + end, 0)] = True
    return available


class _OpenShifts:
    """The shifts that someone can start on one day, as each event in turn narrows them."""

    def __init__(
        self,
        person: Person,
        contract: Contract,
        dated: DatedWeek,
        day: int,
        choices: Choices,
        shifts: Sequence[Candidate],
        published: Sequence[Candidate],
    ) -> None:
        self._person, self._contract, self._dated = person, contract, dated
        self._day, self._choices, self._is_fixed = day, choices, False
        self.candidates = [
            candidate for candidate in shifts if not choices.obstacle(candidate.shift[:2])
        ]
        leave = [span for span, event in choices.absences if event.span and event.kind in ABSENCES]
        closed = [span for span, event in choices.absences if event.kind == CLOSED]
        if not self.candidates and leave:
            self.candidates = self._parts(shifts, leave + closed)
        if closed:
            parts, times = self._parts(shifts, closed), {own.shift for own in published}
            self.candidates += self._needed(parts) + [part for part in parts if part.shift in times]
            self.candidates += self._parts([own for own in shifts if own.shift in times], closed)
        self.candidates += [
            candidate for candidate in published if not choices.obstacle(candidate.shift[:2])
        ]

    def start_from(self, opening: int, begun: Sequence[Candidate]) -> None:
        """Keep only a shift that has begun, or else those that start from some minute on."""
        if begun:
            same = [own for own in self.candidates if own._replace(leave_minutes=0) == begun[0]]
            self.candidates = same[:1] or [begun[0]]
            self._choices.required[self._day] = "the shift that has begun"
        else:
            self.candidates = [own for own in self.candidates if own.shift.start >= opening]

    def require(self, event: Event) -> None:
        """Keep only the shifts that are, or that hold, a fixed shift or a meeting."""
        choices, span = self._choices, span_of(event, self._day)
        on = self._dated.first_day + timedelta(self._day)
        kept = self._fixed(event, span) if event.kind == FIXED_SHIFT else self._holding(event, span)
        text = f"the {event} on {day_text(on)}"
        is_away = bool(choices.excuse(span))
        is_weekly = not isinstance(event.day, date)
        if is_weekly and not opens_on(on, self._dated):
            return
        if kept:
            self.candidates = kept
            self._is_fixed |= event.kind == FIXED_SHIFT and bool(event.span)
            choices.required[self._day] = " and ".join(
                [*filter(None, [choices.required.get(self._day)]), text]
            )
        elif event.employee is None or (is_weekly and is_away):
            choices.notes.append(f"{self._person.name} is excused from {text}.")
        else:
            reason = choices.obstacle(span) if event.span or is_away else None
            if reason is None and self._day in choices.required:
                reason = f"they have {choices.required[self._day]}, and one shift a day"
            reason = reason or "no shift of their contract, availability and opening hours fits it"
            raise InputError(f"{self._person.name} cannot have {text}: {reason}.")

    def _fixed(self, event: Event, span: Span) -> list[Candidate]:
        """The contract's shifts with these times, or else one that is made to measure."""
        if not event.span:
            return self.candidates
        same = [candidate for candidate in self.candidates if candidate.shift[:2] == span]
        if same or self._is_fixed or self._choices.obstacle(span):
            return same
        return [Candidate(*shift_between(self._contract, *span))]

    def _holding(self, event: Event, span: Span) -> list[Candidate]:
        """The shifts that hold a meeting: if possible, those in which it meets no break."""
        if not event.span:
            return [
                candidate._replace(meetings=(candidate.shift[:2],)) for candidate in self.candidates
            ]
        held = [
            candidate
            for candidate in self.candidates
            if candidate.shift.start <= span[0] < span[1] <= candidate.shift.end
        ]
        clear = [
            candidate
            for candidate in held
            if all(b <= span[0] or a >= span[1] for a, b in candidate.shift.breaks)
        ]
        return [
            candidate._replace(meetings=_merged([*candidate.meetings, span]))
            for candidate in clear or held
        ]

    def _parts(self, wholes: Sequence[Candidate], cuts: Sequence[Span]) -> list[Candidate]:
        """What is left of each shift that some leave or closures cut, if that is enough."""
        step, choices, parts = self._dated.week.period_minutes, self._choices, []
        for whole in wholes if self._day not in choices.days_off else ():
            start, end, breaks = whole.shift
            before = whole.shift.period_starts(step)
            after = Shift(start, end, (*breaks, *cuts)).period_starts(step)
            if not SHORTEST_PART_MINUTES <= len(after) * step < len(before) * step:
                continue
            part, lost = Shift.covering(after.tolist(), step), (len(before) - len(after)) * step
            spans = zip(part.edges[::2], part.edges[1::2], strict=True)
            is_free = choices.available[part.start : part.end].all() and not any(
                _rules_out(event, own, a, b) for a, b in spans for own, event in choices.absences
            )
            if is_free and part.start // DAY_MINUTES == self._day:
                parts.append(Candidate(part, whole.paid_minutes - lost, leave_minutes=lost))
        return parts

    def _needed(self, parts: Sequence[Candidate]) -> list[Candidate]:
        """The longest of those parts that serve a period which no whole shift of the day does."""
        step, spans = self._dated.week.period_minutes, {part.shift[:2] for part in parts}
        served = {at for whole in self.candidates for at in whole.shift.period_starts(step)}
        return [
            part
            for part in parts
            if not served.issuperset(part.shift.period_starts(step))
            and sum(a <= part.shift.start and part.shift.end <= b for a, b in spans) == 1
        ]


def _merged(spans: Sequence[Span]) -> tuple[Span, ...]:
    """The same times, in order and with no two spans overlapping."""
    merged: list[Span] = []
    for start, end in sorted(spans):
        if merged and start <= merged[-1][1]:
            start, end = merged[-1][0], max(merged.pop()[1], end)
        merged.append((start, end))
    return tuple(merged)
