"""Work out whose shift each record of a roster is, and leave out the rows that hold no shifts."""

import re
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import product
from typing import NamedTuple
from unicodedata import normalize

from harness.readers.layouts.days import DAY_AND_MONTH, Day, read_days
from harness.readers.layouts.grid import Grid
from harness.readers.layouts.header import are_days, is_remark
from harness.readers.layouts.listing import Listing
from harness.readers.layouts.records import (
    Cells,
    Faults,
    is_majority,
    name_columns,
    names_in,
    text_of,
)
from harness.readers.layouts.sheets import is_total
from harness.readers.layouts.spans import Span, find_spans, has_span
from harness.readers.roster.cells import is_a_sum, is_off, is_week_label
from harness.readers.tables.names import is_weekday
from harness.readers.tables.words import is_word, says, word_list
from models import InputError
from models.week import DAYS

NUMERIC = re.compile(r"\W?[\d.,:]+ ?\w*%?|#FORMULA!|-")
_NAME_AND_TIMES = re.compile(r"\s*([^\W\d][^\d(]*?)[\s:(-]+(\d[^)]*)\)?")  # like `Ann (9-5)`
_SHIFT_STEP_MINUTES = 15  # shifts start and end on quarter hours, and telephone numbers seldom do
ANOTHER_WEEK = (
    "Its weekdays come more than once. Keep one week, or give the days dates like 2027-01-04 and "
    "choose a week with week.start."
)
_LONGEST_INITIALS = 3  # letters: in a spare column, `PTO` may be a department and not leave


class Entry(NamedTuple):
    """What a roster says of one person on one day."""

    line: int
    who: Hashable  # identifies the person, since names may be missing or shared
    name: str
    contract: str
    day: Day
    text: str
    may_continue: bool = False  # whether the same name in the row above may be the same person
    stated_hours: tuple[float, ...] = ()  # the file's own totals for the entry's line


def list_entries(listing: Listing, faults: Faults) -> Iterator[Entry]:
    """Yield an entry for each person and day that a row of a list covers.

    A row may cover a range of days, a list of people, or, in `schedule.csv`, a number of unnamed
    employees on one tour.
    """
    rows, spare = listing.rows, listing.spare
    tour, copies = ([c for c in spare if spare[c].casefold() == n] for n in ("tour", "employees"))
    names = [] if tour and copies else name_columns(spare, list(rows.values()))
    ids = [c for c, heading in spare.items() if says(heading, "id") and says(heading, "person")]
    contract = [column for column, heading in spare.items() if is_word(heading, "contract")][:1]
    if not (names or tour):
        raise InputError("It has a row for each shift, but no column says whose it is.")
    listed = [text_of(row, names) for row in rows.values() if text_of(row, names)]
    # If no name repeats, each is written once, above the blank cells of its other shifts.
    fills_down = len(set(listed)) == len(listed)
    are_lists, name = _are_lists_of_people(listed), ""
    for index, row in rows.items():
        if len(set(row) - {""}) == 1 or is_total(listing, row):  # a section's title, or its sums
            continue
        name = text_of(row, names) or (name if fills_down else "")
        marks = [row[c] for c in spare if c not in names + contract and row[c][_LONGEST_INITIALS:]]
        leave = next((mark for mark in marks if is_word(mark, "leave")), "")
        meeting = "".join(f"{mark} " for mark in marks if is_word(mark, "meeting"))
        number = text_of(row, ids[:1] if names else tour)
        count = "1" if names else text_of(row, copies)
        people = names_in(name) if name and are_lists else [name]
        with faults.at(index + 1):
            for (line, _, day, text), written_name in product(listing.records(index), people):
                if not day:
                    if has_span(text):
                        raise InputError("It has a shift, but no day that can be read.")
                    continue
                if not count.isdigit():
                    raise InputError("A tour needs a whole number of employees.")
                who, text = (number, *person_key(written_name)), leave or meeting + text
                for copy in range(int(count)):
                    key = (who if any(who) else line, count, copy)
                    yield Entry(line, key, written_name, text_of(row, contract), day, text)


def grid_entries(grid: Grid, has_legend: bool) -> list[Entry]:
    """Return an entry for each person and day of a grid, and of any later weeks below it."""
    if calendar := _calendar_entries(grid):
        return calendar
    first = min(grid.header.days)
    rows = {i: [*grid.header.cells_of(row).values()] for i, row in grid.rows.items()}
    headers = [[*grid.header.cells_of(row).values()] for row in grid.header.rows]
    end = next((i for i, cells in rows.items() if cells not in headers and _head_a_week(cells)), 0)
    if not end:
        labels = [tuple(row[:first]) for row in _shift_rows(grid).values()]
        is_headed_again = grid.header.rows[0] in grid.cells[grid.header.body :]
        if is_headed_again and 2 * len(set(labels)) <= len(labels):  # twice each, or more
            raise InputError(ANOTHER_WEEK)
        return [*_week_entries(grid, has_legend)]
    end -= [*grid.header.cells_of(grid.cells[end - 1]).values()] in headers
    rest = Grid.find([*grid.cells[: grid.header.top], *grid.cells[end:]], grid.style)
    if not rest or grid.is_transposed or end <= grid.header.body:
        raise InputError(ANOTHER_WEEK)
    entries = [*_week_entries(replace(grid, cells=grid.cells[:end]), has_legend)]
    skipped = end - grid.header.top
    entries += [
        entry._replace(line=entry.line + skipped) for entry in grid_entries(rest, has_legend)
    ]
    if not all(entry.day.date for entry in entries):
        raise InputError(ANOTHER_WEEK)
    return [entry._replace(who=person_key(entry.name) or entry.line) for entry in entries]


def _calendar_entries(grid: Grid) -> list[Entry]:
    """Return the entries of one person's calendar, where each day has its date beside its shift.

    The list is empty unless every row that holds shifts has dates that fit their weekdays.
    """
    title, entries = " ".join(cell for row in grid.cells[: grid.top] for cell in row), []
    dates = []
    for index, row in _shift_rows(grid).items():
        for day, columns in grid.header.columns:
            dated = [c for c in columns if DAY_AND_MONTH.fullmatch(row[c])]
            if len(dated) != 1 or not columns[1:] or any(row[: min(grid.header.days)]):
                return []
            entries.append(
                Entry(
                    index + 1,
                    "",
                    "",
                    "",
                    day,
                    grid.text(row, [c for c in columns if c not in dated]),
                )
            )
            dates.append(f"{DAYS[day.weekday]} {row[dated[0]]}")
    days = read_days(dates, grid.style, title)
    if not all(
        day and day.date and day.weekday == entry.day.weekday
        for day, entry in zip(days, entries, strict=True)
    ):
        return []
    return [entry._replace(day=day) for entry, day in zip(entries, days, strict=True) if day]


def _week_entries(grid: Grid, has_legend: bool) -> Iterator[Entry]:
    """Yield the entries under one header, with any shift codes still as written.

    With a row for each person, the cells hold shifts. With a row for each shift, they hold ticks or
    names. With a row for each role, they hold names with times.
    """
    rows, first = _shift_rows(grid), min(grid.header.days)
    timing = _shift_columns(grid, rows)
    _check_no_shift_is_lost(grid, [*rows.values()], timing, has_legend)
    left = {
        c: heading for c, heading in grid.spare.items() if c < first or is_word(heading, "person")
    } or grid.spare
    names = name_columns({c: left[c] for c in left if c not in timing}, [*rows.values()])
    contract = [column for column, name in grid.spare.items() if is_word(name, "contract")][:1]
    heading = text_of(grid.headings, names)
    may_continue = bool(names) and (says(heading, "person") or not heading)
    are_roles = says(heading, "task", "shift") and not says(heading, "person")
    shift = ""
    for index, row in grid.rows.items():
        shift = grid.text(row, timing) or shift  # a shift may head several rows of names
        if index not in rows or (not timing and not has_legend and _holds_roles(grid, index)):
            continue
        name = text_of(row, names)
        for line, _, day, text in grid.records(index):
            assert day
            entry = Entry(line, index, name, text_of(row, contract), day, text, may_continue)
            named = [_NAME_AND_TIMES.fullmatch(part) for part in re.split(r"[,;\n]", text)]
            if shift and name and (is_word(text, "yes", "at work") or text in word_list("tick")):
                yield entry._replace(text=shift)
            elif shift and not text.isdigit() and not is_off(text):
                yield from (Entry(line, person_key(n), n, "", day, shift) for n in names_in(text))
            elif are_roles and has_span(text) and all(named):
                for who, times in (match.groups() for match in filter(None, named)):
                    yield Entry(line, person_key(who), who, "", day, times)
            elif are_roles and says(heading, "shift") and not (has_span(text) or is_off(text)):
                raise InputError(
                    f"Add a line that gives each shift's times, like `{name} = 06:00-14:00`."
                )
            else:
                yield entry


def _shift_columns(grid: Grid, rows: Mapping[int, Sequence[str]]) -> list[int]:
    """Return the columns that give each row's shift, if rows are shifts and not people."""
    left = range(min(grid.header.days))
    labelled = [row for i, row in grid.rows.items() if i in rows or any(map(has_span, row))]
    spanned = [c for c in left if is_majority(has_span(row[c]) for row in labelled if row[c])]
    edges = [c for c in left if says(grid.headings[c], "start", "end", "break", "meal")]
    if any(has_span(cell) for row in rows.values() for cell in grid.header.cells_of(row).values()):
        return []
    return sorted({*spanned[:1], *edges}) if spanned or edges[1:] else []


def _shift_rows(grid: Grid) -> dict[int, Sequence[str]]:
    """Return the rows that hold shifts, and not a title, a note, totals or the header again."""
    first, texts = min(grid.header.days), set(grid.texts())
    labels = {cell for row in grid.rows.values() for cell in row[:first]}

    def has_shifts(index: int, row: Sequence[str]) -> bool:
        label, cells = " ".join(dict.fromkeys(row[:first])).strip(), grid.header.cells_of(row)
        if not cells or is_remark(row[:first], cells.values()):
            return False
        if any(
            span.start != span.end for span in _spans(record.text for record in grid.records(index))
        ):
            return True
        rest = [cell for cell in cells.values() if not is_a_sum(cell)]
        is_of_sums = 0 < len(rest) < len(cells) and all(map(NUMERIC.fullmatch, rest))
        if is_of_sums or all(map(is_week_label, cells.values())):
            return False
        if says(label, "in charge") and {*cells.values()} <= labels:  # it names others' rows
            return False
        is_merged = first and len({*cells.values(), row[first - 1]}) == 1
        if is_merged or any(cells == grid.header.cells_of(top) for top in grid.header.rows):
            return False
        is_summary = says(label, "total", "summary") and not re.search(r"\d$", label)
        are_numeric = all(map(NUMERIC.fullmatch, cells.values()))
        return not (are_numeric and (not label or is_summary or label in texts))

    return {index: row for index, row in grid.rows.items() if has_shifts(index, row)}


def _holds_roles(grid: Grid, index: int) -> bool:
    """Whether a row only annotates the shifts above it: it has no name, and only words."""
    row, above = grid.cells[index], grid.cells[index - 1]
    return not any(row[: min(grid.header.days)]) and all(
        has_span(above[column]) and not re.search(r"\d", cell)
        for column, cell in grid.header.cells_of(row).items()
    )


def _check_no_shift_is_lost(grid: Grid, rows: Cells, timing: list[int], has_legend: bool) -> None:
    """Refuse a grid that has a day twice, or shifts under a heading that is not a day."""
    days = grid.header.days
    if len({day for day, _ in grid.header.columns}) < len(grid.header.columns):
        raise InputError(ANOTHER_WEEK)
    codes = {text for text in grid.texts() if not is_off(text) and not NUMERIC.fullmatch(text)}
    known = "remark", "legend", "contract", "person", "time", "start", "end", "shift", "total"
    for column, heading in grid.spare.items():
        if column in timing or says(heading, *known) or "avail" in heading.lower():
            continue
        cells = [row[column] for row in rows]
        is_beside = heading and column and (column + 1 in days or column - 1 in days)
        has_codes = is_beside and is_majority(cell in codes for cell in cells)
        has_shifts = any(
            not any(time.minutes % _SHIFT_STEP_MINUTES for time in (span.start, span.end))
            for span in _spans(cells)
        )
        if has_codes or (has_shifts and not has_legend):
            raise InputError(
                f"Column {heading or column + 1} holds shifts, but its heading is not a day. "
                f"Name it one of {', '.join(DAYS)}, or remove it."
            )


def person_key(name: str) -> tuple[str, ...]:
    """Return what identifies a person, however the case, width and spacing of their name vary."""
    return tuple(normalize("NFKC", name).casefold().rstrip(".").split())


def _spans(texts: Iterable[str]) -> list[Span]:
    return [span for text in texts for span in find_spans(text)[0]]


def _head_a_week(cells: Sequence[str]) -> bool:
    """Whether a row's cells are the days of another week. Plain numbers may be hours or codes."""
    are_shifts = any(is_off(cell) and not is_weekday(cell.split()[0].lower()) for cell in cells)
    return not are_shifts and not all(map(str.isdigit, cells)) and are_days(cells)


def _are_lists_of_people(cells: list[str]) -> bool:
    """Whether cells like `Ann, Bob` list several people, and are not names like `Smith, Ann`.

    People in lists turn up in different positions, while the parts of a name keep theirs.
    """
    split = [names_in(cell) for cell in set(cells)]
    positions = {(name, place, len(names)) for names in split for place, name in enumerate(names)}
    position_counts = Counter(name for name, *_ in positions)
    listed = {name for names in split if len(names) > 1 for name in names}
    return is_majority(position_counts[name] > 1 for name in listed)
