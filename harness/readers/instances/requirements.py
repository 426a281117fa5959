"""Read a table of how many people are needed, by day and time."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from itertools import pairwise, permutations
from typing import NamedTuple

from harness.readers.layouts.days import DateStyle, Day, read_ranges
from harness.readers.layouts.grid import Grid
from harness.readers.layouts.listing import Listing
from harness.readers.layouts.moments import find_moments
from harness.readers.layouts.records import (
    Faults,
    examples,
    faults_of,
    is_among,
    is_majority,
    text_of,
)
from harness.readers.layouts.sheets import Layout, all_records, not_understood, read_sheet
from harness.readers.layouts.spans import ClockConvention, find_spans, has_span, read_spans
from harness.readers.tables.clock import TIME, is_time, read_time
from harness.readers.tables.words import is_word, says, suggest, words
from models import InputError
from models.week import DAY_MINUTES, DAYS, WEEK_MINUTES, clock

_NEEDS = (
    "It needs a header like day,start,end,required, or a grid with days along one side and times "
    "along the other."
)
_TEMPLATE = "day,start,end,required", "Mon-Fri,09:00,17:00,3", "Sat,10:00,14:00,2"
_NUMBER = re.compile(r"\d{1,6}(?:[.,]\d+)?(?:[eE][-+]0?[0-3])?|[.,]\d+")
_TIMES = re.compile(rf"[(\[]?\s*{TIME}\s*(?:[-\u2010-\u2015]+|to)\s*{TIME}\s*[)\]]?", re.I)
_NOON = DAY_MINUTES // 2
_SHORTEST_SHIFT_MINUTES = 3 * 60  # a shorter span, like `Lunch 12-2`, is a part of the day


class Requirement(NamedTuple):
    """How many people one queue needs through one span of a day."""

    day: date | str  # a date, or `Sun` to `Sat`
    start: int  # minutes from 00:00
    end: int  # which may be on the next day
    people: int
    queue: str  # empty if the table has only one
    line: int
    shift: str = ""  # its name, if the needs are for each shift and not for each time of day


class _WrittenNeed(NamedTuple):
    """A requirement as it is written."""

    line: int
    day: Day
    times: str
    people: str
    queue: str
    shift: str


def read_requirements(
    path: str,
    sheet: object = None,
    encoding: str | None = None,
    date_format: str | None = None,
    column: object = None,
    has_team: bool = True,
) -> tuple[list[Requirement], list[str]]:
    """Return the requirements in a list or a grid, and notes on what was assumed or left unread.

    `column` names the one column of a list that has the head counts. A blank or `closed` gives no
    requirement. Either all of them name a shift, or none does. Unless the site `has_team`, names
    that may be mere labels are dropped. All the faults are reported in one `InputError`.
    """
    found, notes, rounded = list[Requirement](), list[str](), list[int]()
    closed = list[int]()
    with faults_of(path, _TEMPLATE) as faults:
        style = DateStyle(date_format, "instance.date_format")
        found_sheet = read_sheet(
            path,
            _lists_requirements,
            _NEEDS,
            style,
            encoding,
            ("instance.sheet", sheet),
            _size,
            find_moments,
        )
        layout = found_sheet.layout
        notes += found_sheet.notes("instance.sheet", "instance.encoding")
        cells = [*_cells(layout, column, faults, notes)]
        convention = ClockConvention.infer(cell.times for cell in cells)
        from_starts = _spans_from_steps(cells, layout.headings, notes)
        for cell in cells:
            if not cell.people.strip("-\u2013\u2014") or is_word(cell.people, "off"):
                closed += [cell.line] * (
                    isinstance(layout, Listing) and cell.people.lower() != "closed"
                )
                continue
            with faults.at(cell.line):
                times = cell.times
                if re.search(r"[^\W\d] ?\d$", cell.shift):  # the 2 of `Night 2` is no time
                    times = times.replace(cell.shift, "", 1)
                start, end = from_starts.get(cell) or _span(times, convention, notes)
                if not _NUMBER.fullmatch(cell.people):
                    raise InputError(f"{cell.people!r} is not a number of people, like 3.")
                people = round(float(cell.people.replace(",", ".")), 9)
                rounded += [cell.line] * (not people.is_integer())
                need = cell.day.date_or_name, start, end, math.ceil(people), cell.queue
                found.append(Requirement(*need, cell.line, cell.shift * (not from_starts)))
        found = _with_shifts_settled(found, bool(_shift_columns(layout)), has_team, faults, notes)
        if not found and not faults:
            raise InputError(f"It has no requirements. {_NEEDS}")
    if rounded:
        notes.append(f"Fractions of a person are rounded up, on line {examples(rounded)}.")
    if closed:
        notes.append(f"Times with no number of people are left out, on line {examples(closed)}.")
    return found, notes


def _lists_requirements(listing: Listing) -> bool:
    """Whether a header has head counts and times. With a queue, times may head the counts."""
    if any(map(_is_timed, listing.headings)):
        return bool(listing.day_columns) and any(says(name, "task") for name in listing.headings)
    counts = [listing.headings[column] for column in _count_columns(listing)]
    return bool(listing.time_columns and counts) and not any(read_ranges(counts, is_strict=True))


def _size(layout: Layout) -> int:
    """Whether a sheet has both times and head counts, as one of people or of events has not."""
    if isinstance(layout, Grid):
        return any(map(_NUMBER.fullmatch, layout.texts()))
    counts = (row[c] for c in _count_columns(layout) for row in layout.rows.values())
    has_names = any(is_word(heading, "name") for heading in layout.headings)
    return any(map(_NUMBER.fullmatch, counts)) and bool(layout.days or not has_names)


def _is_timed(text: str) -> bool:
    return is_time(text) or has_span(text)


def _shift_columns(layout: Layout) -> list[int]:
    """Return the column headed like `shift` or `shift name`, if there is one."""
    said = ([w for w in words(h) if not is_among(w, "beside shift")] for h in layout.headings)
    return [c for c, rest in enumerate(said) if is_among(" ".join(rest), "heading for a shift")][:1]


def _shift_name(text: str) -> str:
    """Return a cell without its times: `Early` for `Early (07:00-15:00)`."""
    if has_span(text):
        text = _TIMES.sub(" ", text)
    return " ".join(text.split()).strip(" :,-\u2013\u2014") * (not has_span(text))


def _count_columns(listing: Listing) -> list[int]:
    """Return the columns of head counts: those that say so, or else all that hold numbers."""
    spare, rows = listing.spare, listing.rows.values()
    spare = {c: name for c, name in spare.items() if name and not says(name, "id", "task")}
    spare = {c: spare[c] for c in spare if c not in _shift_columns(listing)} or spare
    named = [column for column, heading in spare.items() if says(heading, "required")]
    numeric = [c for c in spare if is_majority(_NUMBER.fullmatch(r[c]) for r in rows if r[c])]
    others = [c for c in numeric if not says(spare[c], "count", "label", "duration")]
    columns = [c for c in named if c in numeric] or named or others
    return [c for c in columns if not says(spare[c], "total", "extreme")] or columns


def _chosen_columns(listing: Listing, wanted: object) -> list[int]:
    """Return the column that is `wanted`, or else the head counts of all the queues.

    Two are versions of one need if a heading only adds to the other, or speaks of an allowance.
    """
    names = {c: listing.headings[c] for c in _count_columns(listing)}
    if wanted is not None:
        found = [c for c, name in listing.spare.items() if words(name) == words(str(wanted))]
        if not found:
            raise InputError(
                f"instance.column={wanted} is not a column. "
                f"Choose from: {examples(names.values())}."
            )
        return found[:1]
    said = [words(name) for name in names.values() if not _is_timed(name)]
    is_extended = any(
        {*a} < {*b} and says(" ".join(a), "required") for a, b in permutations(said, 2)
    )
    is_qualified = any(is_among(word, "version of a need") for name in said for word in name)
    if is_extended or (said[1:] and is_qualified):
        choices = " or ".join(suggest("instance.column", name) for name in names.values())
        raise InputError(
            f"Which column has the people needed? Remove the others, or set {choices}. If they "
            "are different queues, head each with its queue's name alone."
        )
    return [*names]


def _cells(
    layout: Layout, wanted: object, faults: Faults, notes: list[str]
) -> Iterator[_WrittenNeed]:
    """Yield each requirement as it is written, and add notes on how the columns were taken."""
    spare, rows = layout.spare, layout.rows.values()
    queue = [column for column, heading in spare.items() if says(heading, "task")][:1]
    if isinstance(layout, Grid):
        used = [c for c in spare if is_majority(_is_timed(r[c]) for r in rows)]
        is_label = {
            c: c < min(layout.header.days) or says(spare[c], "time", "start", "end") for c in used
        }
        used = [c for c in used if is_label[c] and c not in queue]
        if not used:
            raise not_understood(layout.cells, _NEEDS)
    else:
        used = _chosen_columns(layout, wanted)
        are_queues = bool(used[1:]) and not any(_is_timed(spare[c]) for c in used)
        if are_queues:
            notes.append(f"Each of these columns is a queue: {examples(spare[c] for c in used)}.")
        if not layout.days:
            notes.append("The table names no days, so it holds for every day.")
    shift = _shift_columns(layout)
    if unread := [spare[c] for c in spare if spare[c] and c not in used + queue + shift]:
        notes.append(f"These columns are not read: {examples(unread)}.")
    task = ""
    for line, row, day, text in all_records(layout, faults):
        task = text_of(row, queue) or task  # a queue may be named once, above its other rows
        if len(set(row) - {""}) == 1 or any(is_word(cell, "total") for cell in row):
            continue
        for weekday in [day] if day else map(Day, range(len(DAYS))):
            if isinstance(layout, Grid):
                times = layout.text(row, used)
                name = _shift_name(text_of(row, shift) or times)
                yield _WrittenNeed(line, weekday, times, text, task, name)
                continue
            for column in used:
                times = spare[column] if _is_timed(spare[column]) else text
                yield _WrittenNeed(
                    line,
                    weekday,
                    times,
                    row[column],
                    f"{task} {spare[column] * are_queues}".strip(),
                    _shift_name(text_of(row, shift) or times),
                )


def _span(text: str, convention: ClockConvention, notes: list[str]) -> tuple[int, int]:
    """Read one span, with a note on the first whose am or pm had to be inferred."""
    if len(written := find_spans(text)[0]) != 1:
        raise InputError(f"{text!r} is not one span. Give a start and an end, like 08:00-12:00.")
    [(start, end)] = read_spans(text, may_have_words=True, among=convention)
    is_moved = (start, end - start) != (written[0].start.minutes, written[0].minutes)
    if is_moved and written[0].is_ambiguous and not any("am or pm" in note for note in notes):
        notes.append(
            f"With no am or pm, {text!r} is taken as {clock(start)}-{clock(end)}, and so on."
        )
    return start, end


def _spans_from_steps(
    cells: Sequence[_WrittenNeed], headings: Sequence[str], notes: list[str]
) -> dict[_WrittenNeed, tuple[int, int]]:
    """If the table gives single times at a regular step, return the span that each cell covers."""
    times = {cell: time for cell in cells if (time := read_time(cell.times))}
    if not times or any(has_span(cell.times) for cell in cells):
        return {}
    are_numbered = any(re.fullmatch("(?i)period|slot|interval|shift", name) for name in headings)
    if are_numbered and all(cell.times.isdigit() and not cell.times[2:] for cell in times):
        raise InputError("Its periods have numbers, but no times. Give each a start, like 08:00.")
    is_12_hours = all(time.is_ambiguous and not time.has_leading_zero for time in times.values())
    starts, by_day = dict[_WrittenNeed, int](), defaultdict[object, list[int]](list)
    for cell, time in times.items():
        earlier, start = by_day[cell.day, cell.queue], time.minutes
        start += _NOON * bool(is_12_hours and earlier and start < earlier[-1])  # 11, 12, 1, 2
        if start <= DAY_MINUTES:
            starts[cell] = start
            earlier.append(start)
    steps = [b - a for day in by_day.values() for a, b in pairwise(sorted(set(day)))]
    step = min(steps, default=0)
    if not is_majority(gap == step for gap in steps) or any(gap % step for gap in steps):
        raise InputError("Its times are starts with no regular step. Add a column `end`.")
    are_ends = says(" ".join(headings), "end") and not says(" ".join(headings), "start")
    if are_ends and min(starts.values()) < step:
        raise InputError(
            "Its times are ends, of which one is on the next day. Add a column `start`."
        )
    notes.append(f"Each time is taken as the {'end' if are_ends else 'start'} of {step} minutes.")
    starts = {cell: at - step * are_ends for cell, at in starts.items()}
    return {cell: (at, at + step) for cell, at in starts.items() if at < DAY_MINUTES}


def _with_shifts_settled(
    needs: Sequence[Requirement], has_column: bool, has_team: bool, faults: Faults, notes: list[str]
) -> list[Requirement]:
    """Keep the rows' names if they are those of shifts, spelled alike, and else drop them.

    Names are shifts if their times overlap, or if they are headed so, are long enough, and are for
    a team with one task. They are only labels if some rows have none, or if one covers several rows
    of a day, as `Morning` may.
    """
    spelled = {need.shift.casefold(): need.shift for need in reversed(needs)}
    named = [need._replace(shift=spelled[need.shift.casefold()]) for need in needs]
    overlaps, lines, unfit = [*_overlaps(needs)], dict[object, int](), list[str]()
    for need in named:
        key = need.day, need.queue, need.shift
        if not need.shift:
            unfit.append(f"Line {need.line} names no shift. Give it a name, as the others have.")
        elif key in lines:
            unfit.append(
                f"Lines {lines[key]} and {need.line} both give {need.shift} on {need.day}. Give "
                "each shift one row for a day, and a name of its own."
            )
        lines[key] = need.line
    names = [*dict.fromkeys(need.shift for need in named if need.shift)]
    are_long = all(need.end - need.start >= _SHORTEST_SHIFT_MINUTES for need in needs)
    is_ward = has_column and has_team and are_long and len({need.queue for need in needs}) == 1
    if names and not unfit and (overlaps or is_ward):
        notes.append(f"These are the only shifts: {', '.join(names)}.")
        return named
    if names and has_column:
        notes.append(f"These are taken as labels of times, and not as shifts: {examples(names)}.")
    faults += unfit if overlaps and names and has_column else overlaps
    return [need._replace(shift="") for need in needs]


def _overlaps(requirements: Sequence[Requirement]) -> Iterator[str]:
    """Yield a fault for each two requirements of one queue that cover the same time."""
    spans: dict[str, list[tuple[int, int, Requirement]]] = defaultdict(list)
    for need in requirements:
        if isinstance(need.day, date):
            midnights = [need.day.toordinal() * DAY_MINUTES]
        else:  # a week repeats, so Saturday night runs into Sunday morning
            midnights = [DAYS.index(need.day) * DAY_MINUTES + lap for lap in (0, WEEK_MINUTES)]
        spans[need.queue] += [(at + need.start, at + need.end, need) for at in midnights]
    for queue in spans.values():
        for (_, end, first), (start, _, second) in pairwise(sorted(queue, key=lambda s: s[:2])):
            if start < end:
                yield (
                    f"Lines {first.line} and {second.line} both cover {second.day} "
                    f"{clock(second.start)}. Give each time one row, or add a column `queue` or "
                    "`shift`."
                )
