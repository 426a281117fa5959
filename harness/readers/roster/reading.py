"""Read a roster file, in any supported layout, as people and their shifts."""

import datetime as dt
import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from harness.readers.instances.requirements import Requirement
from harness.readers.layouts.days import DateStyle
from harness.readers.layouts.records import Faults, UnknownLayout, examples, faults_of
from harness.readers.layouts.spans import (
    LONGEST_SHIFT_MINUTES,
    ClockConvention,
    find_spans,
)
from harness.readers.roster.cells import is_off, read_shift
from harness.readers.roster.entries import Entry
from harness.readers.roster.named_shifts import NamedShifts
from harness.readers.roster.sheets import read_entries
from harness.readers.tables.files import unsaved_formula
from harness.readers.tables.markup import UNSAVED
from models import InputError, Week
from models.week import DAY_MINUTES, DAYS, WEEK_MINUTES, clock
from models.work.dates import week_dates
from models.work.tours import Shift

_NOON = DAY_MINUTES // 2
_TEMPLATE = "name,date,start,end,break", "Ann,2027-01-04,09:00,17:00,12:00-12:30"
_ROUNDING_HOURS = 0.1  # by which a file's own total may be off


class Duty(NamedTuple):
    """One shift of one person, with the line of the file that gives it."""

    line: int
    date: dt.date | None  # of its start
    shift: Shift  # in minutes from Sunday 00:00
    loose_break_minutes: int = 0  # a break that is given only as a length, with no time of day
    meetings: tuple[tuple[int, int], ...] = ()  # away from customers, in the minutes of `shift`
    name: str = ""  # of the site's shift that has these times


class ParsedPerson(NamedTuple):
    """A person as a roster gives them. The name and the contract may be blank."""

    line: int
    name: str
    contract: str
    duties: tuple[Duty, ...]  # in order of time


@dataclass(frozen=True)
class ParsedRoster:
    """The people in a roster file, not yet checked against any week or contract."""

    people: tuple[ParsedPerson, ...]
    notes: tuple[str, ...]  # what the reader had to assume, to be shown to the user


def read_roster(
    path: str,
    sheet: object = None,
    one_week: bool = True,
    first_day: dt.date | None = None,
    date_format: str | None = None,
    may_number_weeks: bool = True,
    needs: Sequence[Requirement] = (),
) -> ParsedRoster:
    """Read a roster from a text file or a workbook, in which `sheet` may name the worksheet.

    If `one_week` is true and the dates span more, only the week from `first_day` is read. That date
    also gives a year to days like `Mon 17 March` and, if the file `may_number_weeks`, dates to
    weeks like `W1`. Where `needs` name shifts, a cell may hold only a name or its initials. All the
    faults are reported in one `InputError`.
    """
    with faults_of(path, _TEMPLATE) as faults:
        style = DateStyle(date_format, year=first_day.year if first_day else None)
        start = first_day if may_number_weeks else None
        named = NamedShifts(needs)
        entries, notes = read_entries(str(path), sheet, style, start, named, faults)
        convention = ClockConvention.infer(entry.text for entry in entries)
        notes += _compare_totals(entries, convention)
        dates = sorted(
            entry.day.date for entry in entries if entry.day.date and not is_off(entry.text)
        )
        if one_week and dates and (dates[-1] - dates[0]).days >= len(DAYS):
            week = week_dates(first_day) if first_day else []
            if not set(week) & set(dates):
                raise InputError(
                    f"It runs from {dates[0]} to {dates[-1]}. Choose one week, as in "
                    f"week.start={dates[0]}."
                )
            entries = [entry for entry in entries if entry.day.date in week]
            notes.append(f"Of {dates[0]} to {dates[-1]}, only the week from {first_day} is read")
        people = tuple(_people(entries, convention, named, faults))
        is_mostly_unread = len(faults) >= max(sum(len(person.duties) for person in people), 1)
        if is_mostly_unread and people and not any(person.name for person in people):
            raise UnknownLayout(
                f"No column names the people, and most of its cells are not shifts. {faults[0]}"
            )
    if not any(person.duties for person in people):
        raise InputError(f"{path} has no shifts.")
    return ParsedRoster(people, (*notes, *_assumptions(entries, convention, people)))


def _people(
    entries: list[Entry], convention: ClockConvention, named: NamedShifts, faults: Faults
) -> list[ParsedPerson]:
    """Group the entries by person, read their shifts, and refuse shifts that overlap."""

    def start(duty: Duty) -> int:
        """Count from the roster's first day, so its last night never overlaps its first morning."""
        if duty.date:
            return duty.date.toordinal() * DAY_MINUTES + duty.shift.start % DAY_MINUTES
        return (duty.shift.start - entries[0].day.weekday * DAY_MINUTES) % WEEK_MINUTES

    def clashes(duties: Sequence[Duty]) -> list[Duty]:
        pairs = pairwise(sorted(duties, key=start))
        return [b for a, b in pairs if start(a) + a.shift.end - a.shift.start > start(b)]

    by_person: dict[Hashable, list[Entry]] = defaultdict(list)
    for entry in entries:
        by_person[entry.who].append(entry)
    people: list[ParsedPerson] = []
    for own in by_person.values():
        line, _, name, contract, *_ = own[0]
        duties = []
        for entry in (entry for entry in own if not is_off(entry.text)):
            with faults.at(entry.line, entry.day):
                duties.append(_duty(entry, convention, named))
        for duty in clashes(duties):
            faults.append(f"Line {duty.line}: one shift starts before the one before it ends.")
        # Someone with two roles or with split shifts may have two rows together.
        is_same_person = own[0].may_continue and name and people and name == people[-1].name
        if is_same_person and not clashes([*people[-1].duties, *duties]):
            line, _, contract, earlier = people.pop()
            duties += earlier
        people.append(ParsedPerson(line, name, contract, tuple(_joined(sorted(duties, key=start)))))
    return people


def _compare_totals(entries: list[Entry], convention: ClockConvention) -> list[str]:
    """Return a note if rows state hours other than those that were read, with or without breaks."""
    rows, differing = defaultdict(list), []
    for entry in entries:
        if entry.stated_hours and not is_off(entry.text):
            rows[entry.line, entry.who].append(entry)
    for (line, _), own in rows.items():
        with suppress(InputError):  # a fault, which is reported with the others
            shifts = [read_shift(entry.text, convention) for entry in own]
            least = sum(s.shift.working_minutes - s.loose_break_minutes for s in shifts) / 60
            most = sum(s.shift.end - s.shift.start for s in shifts) / 60
            stated = own[0].stated_hours
            if not any(
                least - _ROUNDING_HOURS < hours < most + _ROUNDING_HOURS for hours in stated
            ):
                differing.append(
                    f"{own[0].name or f'line {line}'} has {stated[0]:g} and not {least:g}"
                )
    advice = "Any unpaid break must be written, like `09:00-17:30 (30 min break)`"
    note = f"The file's own hours differ from those read: {examples(differing)}. {advice}"
    return [note] * bool(differing)


def _joined(duties: Sequence[Duty]) -> Iterator[Duty]:
    """Make one shift of a day's duties that follow each other with no gap, like hourly slots."""
    whole = None
    for duty in duties:
        if whole and (whole.date, whole.shift.end) == (duty.date, duty.shift.start):
            shift = Shift(whole.shift.start, duty.shift.end, whole.shift.breaks + duty.shift.breaks)
            loose = whole.loose_break_minutes + duty.loose_break_minutes
            duty = Duty(whole.line, whole.date, shift, loose, whole.meetings + duty.meetings)
        elif whole:
            yield whole
        whole = duty
    yield from [whole] if whole else []


def _duty(entry: Entry, convention: ClockConvention, named: NamedShifts) -> Duty:
    """Read an entry's shift and place it in the week."""
    if UNSAVED in entry.text:
        raise unsaved_formula("it")
    try:
        shift, untimed, meetings, _ = read_shift(entry.text, convention)
    except InputError as error:
        raise InputError(f"cannot read {entry.text!r}. {error}") from error
    midnight = entry.day.weekday * DAY_MINUTES
    meetings = tuple((midnight + start, midnight + end) for start, end in meetings)
    name = named.name_of(shift, entry.day)
    return Duty(entry.line, entry.day.date, shift.moved(midnight), untimed, meetings, name)


def _assumptions(
    entries: list[Entry], convention: ClockConvention, people: Sequence[ParsedPerson]
) -> Iterator[str]:
    """Yield notes on what a user should check: inferred am or pm, days off, long shifts, names."""
    texts = dict.fromkeys(entry.text for entry in entries)
    written = {text: read_shift(text, convention) for text in texts if not is_off(text)}
    inferred = [
        f"{text!r} is taken as {clock(work.shift.start)}-{clock(work.shift.end)}"
        for text, work in written.items()
        for span in find_spans(text)[0][:1]
        if convention.is_twelve_hour(span) and work.shift.end > _NOON
    ]
    if inferred:
        yield f"With no am or pm, {examples(inferred)}"
    if off := [text for text in texts if is_off(text) and re.search(r"\w", text) and text != "off"]:
        yield f"Not worked: {examples(off)}"
    if away := [repr(text) for text, work in written.items() if work.meetings]:
        yield f"Meetings and training are paid, and serve nobody: {examples(away)}"
    if unread := [word for work in written.values() for word in work.unread]:
        yield f"These words beside shifts change nothing: {examples(unread)}"
    duties = [duty for person in people for duty in person.duties]
    if long := [duty for duty in duties if duty.shift.working_minutes > LONGEST_SHIFT_MINUTES]:
        yield f"Check line {long[0].line}: a shift has {long[0].shift.working_minutes / 60:g} hours"
    names = Counter(person.name for person in people if person.name and person.duties)
    if twice := [name for name, count in names.items() if count > 1]:
        yield f"Each row is one employee, though these names repeat: {examples(twice)}"


def with_break(duty: Duty, week: Week) -> Shift:
    """Return a duty's shift, placing any break that was given only as a length.

    The break is rounded down to whole periods, and goes in the middle of the longest stretch of
    work.
    """
    shift, step = duty.shift, week.period_minutes
    if not (length := duty.loose_break_minutes // step * step):
        return shift
    stretches = zip(shift.edges[::2], shift.edges[1::2], strict=True)
    first, last = max(stretches, key=lambda stretch: stretch[1] - stretch[0])
    start = (first + last - length) // 2 // step * step
    return shift._replace(breaks=tuple(sorted([*shift.breaks, (start, start + length)])))
