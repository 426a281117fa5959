"""One person's week as the referee of a team reads it: their shifts, events and days away."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import cached_property
from math import ceil

from models.referee.contracts import ContractRules
from models.week import DAYS
from models.work.dated_shift import DatedShift, Span
from models.work.dates import day_text, spans_text
from models.work.events import Event
from models.work.roster import Roster
from models.work.team import Person

DAY, HOUR, MINUTE = timedelta(days=1), timedelta(hours=1), timedelta(minutes=1)
ROUNDING = 1e-5  # hours


@dataclass(frozen=True)
class OwnWeek:
    """One person's part of a roster."""

    roster: Roster
    place: int
    person: Person
    rules: ContractRules

    @cached_property
    def dates(self) -> list[date]:
        return [self.roster.first_day + day * DAY for day in range(len(DAYS))]

    @cached_property
    def shifts(self) -> list[DatedShift]:
        return sorted(self.roster.shifts[self.place])

    @property
    def worked(self) -> set[date]:
        return {shift.start.date() for shift in self.shifts}

    @cached_property
    def _events(self) -> list[Event]:
        everyone = self.roster.team.events
        own = [event for event in everyone if event.employee in (None, self.person.name)]
        return own + [Event("leave", day) for day in sorted(self.person.leave)]

    def events(self, *kinds: str) -> Iterator[tuple[Event, Span]]:
        """Those in the week or on the days beside it, each with its start and end."""
        for day in self.dates[0] - DAY, *self.dates, self.dates[-1] + DAY:
            for event in self._events:
                if event.kind in kinds and event.day in (day, day_name(day)):
                    start, end = event.span or (0, 24 * 60)
                    yield event, (midnight(day) + start * MINUTE, midnight(day) + end * MINUTE)

    @property
    def published(self) -> Sequence[DatedShift]:
        """Their shifts in the roster that is repaired or edited, in any week."""
        return (self.roster.team.published or {}).get(self.person.name, ())

    @cached_property
    def so_far(self) -> list[DatedShift]:
        """Their previous shifts, and then this week's."""
        return [*sorted(self.person.previous), *self.shifts]

    @cached_property
    def past(self) -> list[DatedShift]:
        """The shifts that were worked as published, before the time from which they may change."""
        times = {(shift.start, shift.end, shift.breaks) for shift in self.published}
        return [
            shift
            for shift in self.shifts
            if shift.start < self.roster.team.open_from
            and (shift.start, shift.end, shift.breaks) in times
        ]

    @cached_property
    def planned(self) -> list[DatedShift]:
        """The other shifts. Only these can break a rule."""
        return [shift for shift in self.shifts if shift not in self.past]

    def is_past(self, day: date) -> bool:
        return day < self.roster.team.open_from.date()

    def is_employed(self, day: date) -> bool:
        return (self.person.first_day or day) <= day <= (self.person.last_day or day)

    @cached_property
    def absences(self) -> list[tuple[Event, Span]]:
        return [*self.events("leave", "sick")]

    @cached_property
    def closures(self) -> list[tuple[Event, Span]]:
        """A whole date has the hours that run past its midnight, if they end by noon."""
        step = self.rules.week.period_minutes * MINUTE

        def end_of_evening(at: datetime) -> datetime:
            times = (at + number * step for number in range(-1, 12 * HOUR // step + 1))
            return max(next((own for own in times if not self.rules.is_open_at(own)), at), at)

        return [
            (event, (start, end) if event.span else (end_of_evening(start), end_of_evening(end)))
            for event, (start, end) in self.events("closed")
        ]

    def obstacles(self, span: Span, breaks: Sequence[Span] = ()) -> Iterator[tuple[Event, Span]]:
        """The absences, closures and days off that a shift with these times would ignore."""
        for event, own in *self.absences, *self.closures, *self.events("day off"):
            if event.kind in ("day off", "sick") and not event.span:
                is_hit = own[0].date() == span[0].date()
            else:
                start, end = max(own[0], span[0]), min(own[1], span[1])
                is_hit = start < end and not any(a <= start and end <= b for a, b in breaks)
            if is_hit:
                yield event, own

    def free_until(self, start: datetime) -> datetime:
        """The end of the person's availability from some time on, within two days."""
        for day in [start.date() + offset * DAY for offset in (-1, 0, 1)]:
            for begin, end in sorted(windows(self.person, day)):
                if midnight(day) + begin * MINUTE <= start:
                    start = max(start, midnight(day) + end * MINUTE)
        return start

    def hours_cut(self, shift: DatedShift) -> float:
        """The most that leave or a closure can have cut from a contract's shift, to leave this."""
        step = self.rules.week.period_minutes * MINUTE
        spans = [span for event, span in self.absences if event.span]
        spans += [span for _, span in self.closures]
        cuts = [span for span in spans if overlap(span, (shift.start - DAY, shift.end + DAY))]

        def periods(own: DatedShift, gaps: Sequence[Span] = ()) -> set[datetime]:
            first = own.start + (midnight(own.start) - own.start) % step
            starts = (first + number * step for number in range((own.end - first) // step))
            gaps = *own.breaks, *gaps
            return {at for at in starts if not any(overlap((at, at + step), gap) for gap in gaps)}

        worked = periods(shift)
        lost = [
            len(periods(whole)) - len(left)
            for whole in (self.rules.shifts_on(shift.day) if cuts else ())
            if whole.start - step < shift.start
            and shift.end < whole.end + step
            and worked <= (left := periods(whole, cuts))
        ]
        return max(lost, default=0) * step / HOUR

    @cached_property
    def possible(self) -> list[date]:
        """The dates on which the site opens, and for which the person has some availability."""
        closed = {span[0].date() for event, span in self.closures if not event.span}
        return [
            day
            for day in self.dates
            if windows(self.person, day) and self.rules.opens_on(day) and day not in closed
        ]

    @cached_property
    def workable(self) -> list[date]:
        """Those of the `possible` dates on which they are on the team."""
        return [day for day in self.possible if self.is_employed(day)]

    @cached_property
    def away(self) -> set[date]:
        """The workable dates that are wholly leave or sickness, and were not worked in any case.

        A date counts too if such an absence takes all of its published shift.
        """
        whole = {span[0].date() for event, span in self.absences if not event.span}
        whole |= {
            shift.day
            for shift in self.published
            for event, (start, end) in self.absences
            if event.span and start <= shift.start and shift.end <= end
        }
        opening = self.roster.team.open_from
        past = {shift.day for shift in self.shifts if shift.start < opening}
        return whole.intersection(self.workable) - past

    @cached_property
    def lost(self) -> list[DatedShift]:
        """The published shifts of the days away."""
        return [shift for shift in self.published if shift.day in self.away]

    @cached_property
    def kept(self) -> list[DatedShift]:
        """The week's other published shifts. Leave does not count against those."""
        return [shift for shift in self.published if shift.day in set(self.dates) - self.away]

    @property
    def days_kept(self) -> int:
        return len({shift.day for shift in self.kept})

    @property
    def share(self) -> float:
        """Of the week, for which they are on the team."""
        return len(self.workable) / len(self.possible) if self.possible else 1

    def hours(self, shifts: Sequence[DatedShift]) -> float:
        return sum(map(self.rules.paid_hours, shifts))

    def after_leave(self, hours: float, days_kept: int = 0, spared: int = 0) -> float:
        """A limit on hours, less each day away's share of the days that those hours take.

        So many days away as are `spared` take nothing off.
        """
        shifts = ceil(hours / self.rules.shortest_paid_hours)
        usual = min(shifts, self.rules.most_days, len(self.workable))
        lost = min(len(self.away) - spared, max(usual - days_kept, 0))
        return hours - lost * hours / usual if lost else hours


def windows(person: Person, day: date) -> Sequence[tuple[int, int]]:
    return person.availability.get(day_name(day), [(0, 24 * 60)])


def overlap(span: Span, other: Span) -> bool:
    return span[0] < other[1] and other[0] < span[1]


def day_name(day: date) -> str:
    return DAYS[day.isoweekday() % len(DAYS)]


def midnight(day: date) -> datetime:
    return datetime.combine(day, time())


def is_night(shift: DatedShift) -> bool:
    return shift.start.hour < 5 or shift.end > midnight(shift.start) + DAY


def when(shift: DatedShift) -> str:
    return f"{day_text(shift.start)} {spans_text((shift.start, shift.end))}"
