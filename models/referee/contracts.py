"""Whether a shift keeps to its contract, and what it pays. It shares no code with the solver.

The solver builds the shifts that a contract allows. This tests each shift against the contract.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from itertools import groupby, product
from typing import Any

from models.week import DAY_MINUTES, DAYS, Week, parse_clock
from models.wording import listed
from models.work.contracts import Break, Contract
from models.work.dated_shift import DatedShift

Span = tuple[int, int]  # minutes from Sunday 00:00


@dataclass(frozen=True)
class ContractRules:
    """One contract's rules on single shifts, in a site with these opening hours."""

    name: str
    contract: Contract
    week: Week
    _shifts_by_day: dict[date, list[DatedShift]] = field(default_factory=dict, repr=False)

    @property
    def most_days(self) -> int:
        return max(_several(self.contract.days))

    @property
    def shift_hours(self) -> list[float]:
        named = [(end - start) / 60 for _, start, end in self.contract.named_shifts]
        return named or _several(self.contract.shift_hours)

    @property
    def longest_run(self) -> int:
        return self.contract.max_days_in_a_row or self.most_days

    @property
    def shortest_paid_hours(self) -> float:
        rules = [rule for rule in self.contract.breaks if not rule.paid]
        if self.contract.named_shifts:
            return min(
                hours - sum(rule.minutes for rule in rules if _fits(rule, 60 * hours)) / 60
                for hours in self.shift_hours
            )
        unpaid = sum(rule.minutes / 60 for rule in rules)
        return min(_several(self.contract.shift_hours)) - unpaid

    def opens_on(self, day: date) -> bool:
        """Whether the site is open at some time from 05:00 to 24:00 on a date."""
        midnight = day.isoweekday() % len(DAYS) * DAY_MINUTES
        return any(self._runs(midnight + 5 * 60, midnight + DAY_MINUTES, is_open=True))

    def is_open_at(self, at: datetime) -> bool:
        return self._is_open(at.isoweekday() % len(DAYS) * DAY_MINUTES + at.hour * 60 + at.minute)

    def shifts_on(self, day: date) -> list[DatedShift]:
        """The shifts from a date in which the contract finds no fault."""
        if day not in self._shifts_by_day:
            shifts = self._guesses(day)
            self._shifts_by_day[day] = [shift for shift in shifts if not self.fault(shift)]
        return self._shifts_by_day[day]

    def paid_hours(self, shift: DatedShift, untimed_break_minutes: int = 0) -> float:
        """A shift's hours less its breaks, except those as long as one that the contract pays for.

        This is the one way in which any shift from a file is paid.
        """
        (start, end), *breaks = _spans(shift)
        rules = [] if self._closures(start, end) else self._break_rules
        rules += self._breaks_on_duty(start, end)
        minutes = end - start
        for begin, stop in [
            *breaks,
            *[(start, start + untimed_break_minutes)] * bool(untimed_break_minutes),
        ]:
            alike = [rule for rule in rules if rule.minutes == stop - begin]
            on_time = [rule for rule in alike if begin - start in self._offsets(rule)]
            if rule := next(iter(on_time + alike), None):
                rules.remove(rule)
            minutes -= 0 if rule and rule.paid else stop - begin
        return (
            minutes - sum(rule.minutes for rule in rules if rule.on_duty and not rule.paid)
        ) / 60

    def fault(self, shift: DatedShift) -> str | None:
        """What the contract has against a shift, if anything."""
        (start, end), *breaks = _spans(shift)
        times = range(start, end, self.week.period_minutes)
        if not all(self._is_open(at) or any(a <= at < b for a, b in breaks) for at in times):
            return "that is outside the opening hours"
        hours = self.shift_hours
        lengths = [round(60 * length) for length in hours]
        midnight = start - start % DAY_MINUTES
        if not any((start, end) in self._placements(midnight, length) for length in lengths):
            if named := [name for name, *_ in self.contract.named_shifts]:
                return f"the only shifts are {listed(named)}"
            if end - start in lengths:
                return f"no shift of {self.name} starts then"
            fitted = " unless cut by the opening hours" * self.contract.fit_to_hours
            allowed = " or ".join(f"{length:g}" for length in hours)
            return f"a shift of {self.name} lasts {allowed} hours{fitted}"
        if closures := self._closures(start, end):
            return None if breaks == closures else "its only break is while the doors are closed"
        for rule in self._breaks_on_duty(start, end):  # a file may list these, and need not
            rests = [(start + at, start + at + rule.minutes) for at in self._offsets(rule)]
            breaks = [span for span in breaks if span not in rests]
        if not self._has_its_breaks(start, end, breaks):
            return (
                f"{self.name} has {' and '.join(map(_in_words, self._break_rules)) or 'no break'}"
            )
        return None

    @property
    def _step(self) -> int:
        return self.contract.step_minutes or self.week.period_minutes

    @property
    def _break_rules(self) -> list[Break]:
        """Those of the breaks that take a person off duty."""
        rules = (rule for rule in self.contract.breaks if not rule.on_duty)
        return sorted(rules, key=lambda rule: rule.after_hours)

    def _breaks_on_duty(self, start: int, end: int) -> list[Break]:
        rules = () if self._closures(start, end) else self.contract.breaks
        return [rule for rule in rules if rule.on_duty and _fits(rule, end - start)]

    def _offsets(self, rule: Break) -> range:
        latest = rule.latest_hours or rule.after_hours
        return range(round(60 * rule.after_hours), round(60 * latest) + 1, self._step)

    def _is_open(self, minute: int) -> bool:
        return bool(self.week.is_open[minute // self.week.period_minutes % len(self.week.is_open)])

    def _runs(self, start: int, end: int, is_open: bool) -> Iterator[Span]:
        """The stretches between two times that are open, or else closed."""
        period = self.week.period_minutes
        for state, group in groupby(range(start, end, period), self._is_open):
            if state == is_open:
                times = list(group)
                yield times[0], times[-1] + period

    def _closures(self, start: int, end: int) -> list[Span]:
        """Those that a fitted shift takes as its unpaid breaks."""
        return [*self._runs(start, end, is_open=False)] if self.contract.fit_to_hours else []

    def _starts(self, midnight: int) -> list[int]:
        if self.contract.starts is None:
            return [*range(midnight, midnight + DAY_MINUTES, self._step)]
        return [midnight + _minute(start) % DAY_MINUTES for start in _several(self.contract.starts)]

    def _placements(self, midnight: int, length: int) -> Iterator[Span]:
        """The times that each start of the contract gives, once fitted to the day's hours."""
        if named := self.contract.named_shifts:
            yield from ((midnight + a, midnight + b) for _, a, b in named if b - a == length)
            return
        if not self.contract.fit_to_hours:
            yield from ((start, start + length) for start in self._starts(midnight))
            return
        two_days = self._runs(midnight, midnight + 2 * DAY_MINUTES, is_open=True)
        today = [run for run in two_days if run[0] < midnight + DAY_MINUTES]
        for planned in self._starts(midnight) if today else ():
            opening, closing = today[0][0], today[-1][1]
            moved = max(min(planned, closing - length), opening)
            if parts := [*self._runs(moved, min(moved + length, closing), is_open=True)]:
                yield parts[0][0], parts[-1][1]

    def _guesses(self, day: date) -> Iterator[DatedShift]:
        """Each placement on a date, with each way to take those breaks that end inside it."""
        midnight, rules = day.isoweekday() % len(DAYS) * DAY_MINUTES, self._break_rules
        sunday = datetime.combine(day, time()) - timedelta(minutes=midnight)
        lengths = [round(60 * hours) for hours in self.shift_hours]
        spans = {span for length in lengths for span in self._placements(midnight, length)}
        for (start, end), offsets in product(spans, product(*map(self._offsets, rules))):
            taken = zip(offsets, rules, strict=True)
            breaks = [(start + at, start + at + rule.minutes) for at, rule in taken]
            breaks = self._closures(start, end) or [span for span in breaks if span[1] < end]
            edges = [start, *(edge for span in breaks for edge in span), end]
            if edges == sorted(set(edges)) and start < midnight + DAY_MINUTES:
                first, *inner, last = (sunday + timedelta(minutes=edge) for edge in edges)
                yield DatedShift(first, last, tuple(zip(inner[::2], inner[1::2], strict=True)))

    def _has_its_breaks(self, start: int, end: int, breaks: Sequence[Span]) -> bool:
        """A fitted shift that was cut short goes without a break that it might not outlast."""
        taken = [(begin - start, stop - begin) for begin, stop in breaks]
        lengths = [round(60 * hours) for hours in self.shift_hours]
        for rule in self._break_rules:
            offsets = self._offsets(rule)
            if taken and taken[0][0] in offsets and taken[0][1] == rule.minutes:
                del taken[0]
            elif self.contract.named_shifts and not _fits(rule, end - start):
                continue
            elif not self.contract.fit_to_hours or not any(
                end - start <= offset + rule.minutes < max(lengths) for offset in offsets
            ):
                return False
        return not taken


def _spans(shift: DatedShift) -> list[Span]:
    """The shift's own, and then its breaks."""
    days = shift.start.isoweekday() % len(DAYS)
    sunday = datetime.combine(shift.start.date() - timedelta(days), datetime.min.time())
    minute = timedelta(minutes=1)
    spans = (shift.start, shift.end), *shift.breaks
    return [((start - sunday) // minute, (end - sunday) // minute) for start, end in spans]


def _fits(rule: Break, shift_minutes: float) -> bool:
    return round(60 * rule.after_hours) + rule.minutes < shift_minutes


def _several(value: Any) -> list[Any]:
    return list(value) if isinstance(value, list | tuple) else [value]


def _minute(start: str | int) -> int:
    """YAML reads 13:00 as 780, and a bare 9 is an hour."""
    if isinstance(start, str):
        return parse_clock(start)
    return start if start > 24 else 60 * start


def _in_words(rule: Break) -> str:
    window = f" to {rule.latest_hours:g}" if rule.latest_hours else ""
    return f"a break of {rule.minutes} minutes after {rule.after_hours:g}{window} hours"
