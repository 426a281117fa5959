"""Any roster, as people and their shifts."""

import datetime as dt
import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from harness.roster.cells import is_off, read_shift
from harness.roster.entries import Cells, Entry
from harness.roster.grid import Grid
from harness.roster.legend import codes_in, legend_rows, read_legend, spelled_out
from harness.roster.listing import Listing
from harness.roster.spans import LONGEST_MINUTES, Clock, find_spans, has_span
from harness.tables.files import Table, choose_sheet, read_tables, unsaved_formula
from harness.tables.markup import UNSAVED
from harness.tables.words import is_word
from models import InputError
from models.week import DAY_MINUTES, DAYS, WEEK_MINUTES, clock
from models.work.tours import Shift

MAX_CELLS = 1_000_000  # a larger sheet is something else


class Duty(NamedTuple):
    line: int
    date: dt.date | None  # of its start
    shift: Shift  # on its weekday
    loose_break_minutes: int = 0  # given as a length, with no time


class Person(NamedTuple):
    line: int
    name: str
    contract: str
    duties: tuple[Duty, ...]  # in order


@dataclass(frozen=True)
class Roster:
    people: tuple[Person, ...]
    notes: tuple[str, ...]  # what had to be assumed


def read_roster(path: str, sheet: object = None, one_week: bool = True) -> Roster:
    try:
        entries, notes = _entries(read_tables(str(path), lambda rows: None), sheet)
        if one_week:
            _require_one_week(entries)
        times = Clock.of(entry.text for entry in entries)
        people = tuple(_people(entries, times))
    except InputError as error:
        raise InputError(f"{path}: {error}") from error
    if not any(person.duties for person in people):
        raise InputError(f"{path} has no shifts.")
    return Roster(people, (*notes, *_assumptions(entries, times, people)))


def _entries(tables: list[Table], sheet: object) -> tuple[list[Entry], list[str]]:
    """Those of the sheet that holds the roster, with their codes spelled out."""
    sheets = {one.sheet: _cells(one) for one in tables if one.cells.size <= MAX_CELLS}
    layouts = {one.sheet: _layout(sheets.get(one.sheet, []), one.from_1904) for one in tables}
    likely = [table for table in tables if layouts[table.sheet] and not table.is_hidden]
    if len(likely) > 1:  # notes may name a day too
        sizes = {table.sheet: _size(layouts[table.sheet]) for table in likely}
        likely = [table for table in likely if 3 * sizes[table.sheet] >= max(sizes.values())]
    table = choose_sheet(tables, likely or tables[:1], sheet, "mdl.sheet")
    if len(table.cells) == 1:
        raise InputError("It has no shifts.")
    if not (layout := layouts[table.sheet]):
        raise InputError(
            f"A roster needs a header with the days ({', '.join(DAYS)}, or dates with their year), "
            "or a row for each shift under name, date, start and end."
        )
    cells = sheets[table.sheet]
    rows = legend_rows(cells, layout.body, codes_in(layout.texts()))
    rest = [[""] * len(row) if index in rows else row for index, row in enumerate(cells)]
    layout = (rows and _layout(rest, table.from_1904)) or layout
    top = 0 if isinstance(layout, Grid) and layout.is_turned else layout.body - 1
    areas = [cells[:top], [cells[index] for index in rows], [row[layout.width :] for row in rest]]
    areas += [
        sheets[name] for name in sheets if not _size(layouts[name]) > 20 and name != table.sheet
    ]
    legend = read_legend(areas, codes_in(layout.texts()))
    entries = [e._replace(text=spelled_out(e.text, legend)) for e in layout.entries(bool(legend))]
    if not legend:
        entries = _with_initials_off(entries)
    notes = [f"Sheet: {table.sheet}"] * (len(tables) > 1)
    codes = ", ".join(f"{code.upper()} = {text}" for code, text in legend.items())
    return entries, notes + [f"Codes: {codes}"] * bool(legend)


def _with_initials_off(entries: list[Entry]) -> list[Entry]:
    """Among written times, a letter like R or V is no shift."""
    if 2 * sum(has_span(entry.text) for entry in entries) < sum(
        not is_off(e.text) for e in entries
    ):
        return entries
    return [
        e._replace(text=f"off ({e.text})") if is_word(e.text, "initial for off") else e
        for e in entries
    ]


def _cells(table: Table) -> Cells:
    return [[cell.strip() for cell in row] for row in table.cells.to_numpy().tolist()]


def _layout(cells: Cells, from_1904: bool) -> Grid | Listing | None:
    return Listing.find(cells, from_1904) or Grid.find(cells, from_1904)


def _size(layout: Grid | Listing | None) -> int:
    return layout.size if layout else 0


def _require_one_week(entries: list[Entry]) -> None:
    dates = [entry.day.date for entry in entries if entry.day.date and not is_off(entry.text)]
    if dates and (max(dates) - min(dates)).days >= len(DAYS):
        raise InputError(f"It runs from {min(dates)} to {max(dates)}. A roster covers one week.")


def _people(entries: list[Entry], times: Clock) -> list[Person]:
    def start(duty: Duty) -> int:
        """On one line of time: a roster's last night does not run into its own first morning."""
        if duty.date:
            return duty.date.toordinal() * DAY_MINUTES + duty.shift.start % DAY_MINUTES
        return (duty.shift.start - entries[0].day.weekday * DAY_MINUTES) % WEEK_MINUTES

    def clashes(duties: Sequence[Duty]) -> list[Duty]:
        pairs = pairwise(sorted(duties, key=start))
        return [b for a, b in pairs if start(a) + a.shift.end - a.shift.start > start(b)]

    by_person: dict[Hashable, list[Entry]] = defaultdict(list)
    for entry in entries:
        by_person[entry.who].append(entry)
    people: list[Person] = []
    for own in by_person.values():
        line, _, name, contract, *_ = own[0]
        duties = [_duty(entry, times) for entry in own if not is_off(entry.text)]
        for duty in clashes(duties):
            raise InputError(f"Line {duty.line}: one shift starts before the one before it ends.")
        # Someone with two roles or with split shifts may have two rows together.
        is_again = own[0].may_go_on and name and people and name == people[-1].name
        if is_again and not clashes([*people[-1].duties, *duties]):
            line, _, contract, earlier = people.pop()
            duties += earlier
        people.append(Person(line, name, contract, tuple(sorted(duties, key=start))))
    return people


def _duty(entry: Entry, times: Clock) -> Duty:
    where = f"Line {entry.line}, {entry.day}"
    if UNSAVED in entry.text:
        raise unsaved_formula(where)
    try:
        (start, end, breaks), loose = read_shift(entry.text, times)
    except InputError as error:
        raise InputError(f"{where}: cannot read {entry.text!r}. {error}") from error
    midnight = entry.day.weekday * DAY_MINUTES
    moved = tuple((midnight + begin, midnight + finish) for begin, finish in breaks)
    return Duty(entry.line, entry.day.date, Shift(midnight + start, midnight + end, moved), loose)


def _assumptions(entries: list[Entry], times: Clock, people: Sequence[Person]) -> Iterator[str]:
    texts = dict.fromkeys(entry.text for entry in entries)
    for text in (text for text in texts if has_span(text) and not is_off(text)):
        span, (start, end, _) = find_spans(text)[0][0], read_shift(text, times)[0]
        if times.guesses(span) and times.place(span) != Clock().place(span):
            yield f"With no am or pm, {text!r} is taken as {clock(start)}-{clock(end)}, and so on"
            break
    if off := [text for text in texts if is_off(text) and re.search(r"\w", text) and text != "off"]:
        yield f"Not worked: {', '.join(off[:12])}"
    duties = [duty for person in people for duty in person.duties]
    if long := [duty for duty in duties if duty.shift.working_minutes > LONGEST_MINUTES]:
        yield f"Check line {long[0].line}: a shift has {long[0].shift.working_minutes / 60:g} hours"
    names = Counter(person.name for person in people if person.name and person.duties)
    if twice := [name for name, count in names.items() if count > 1]:
        yield f"Each row is one employee, though these names repeat: {', '.join(twice[:12])}"
