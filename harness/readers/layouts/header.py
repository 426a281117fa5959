"""Find the header of a grid: its row of days, and any rows of dates or subheadings."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from itertools import groupby, pairwise, product

from harness.readers.layouts.days import DateStyle, Day, read_days, read_ranges
from harness.readers.layouts.records import HEADER_ROWS, Cells, is_majority
from harness.readers.layouts.spans import has_span
from harness.readers.tables.clock import is_time
from harness.readers.tables.names import month, weekdays
from harness.readers.tables.words import is_word, says, word_list, words
from models.week import DAYS
from models.work.dates import weekday

_SPLIT_DAY_COLUMNS = 1.5  # with more columns a day than this, most days have two or more
_FEWEST_DAYS = 4  # most of a week: fewer cells could look like dates by chance
_FEWEST_DATES = 5  # a working week: fewer numbers could count up by chance
_LONGEST_INITIALS = 3  # letters: `D` is a person, though `d'ouverture` has it too


@dataclass(frozen=True)
class Header:
    """The rows that head a grid, and the day that each column belongs to."""

    rows: Cells
    top: int  # the index of its first row
    body: int  # the index of the first row below the header
    days: dict[int, Day]  # by column

    @cached_property
    def headings(self) -> list[str]:
        """Each column's heading, joined from all the rows of the header."""
        return [" ".join(dict.fromkeys(cells)).strip() for cells in zip(*self.rows, strict=True)]

    @property
    def weekday_count(self) -> int:
        return len({day.weekday for day, _ in self.columns})

    @cached_property
    def columns(self) -> list[tuple[Day, list[int]]]:
        """Each day with its columns.

        A day's columns are adjacent, unless all the starts come before all the ends. A column like
        `Mon-Fri` is listed under each of its days.
        """
        columns, days = [*self.days], [*self.days.values()]
        headings = {self.headings[column] for column in columns}
        if len(headings) == len(columns) and all(
            says(heading, "start", "end") for heading in headings
        ):
            columns.sort(key=lambda column: days.index(self.days[column]))
        groups = [(day, [*group]) for day, group in groupby(columns, self.days.__getitem__)]
        ranges = _ranges(self.rows[0])
        return [
            (each_day, group) for day, group in groups for each_day in ranges.get(group[0], [day])
        ]

    def cells_of(self, row: Sequence[str]) -> dict[int, str]:
        """Return a row's filled cells under the days, by column."""
        return {column: row[column] for column in self.days if row[column]}


def find_header(cells: Cells, style: DateStyle) -> Header | None:
    """Find the header, which starts at the first row that names the most weekdays.

    It includes the rows below that give the days' dates, or subheadings like `start` and `end`.
    Returns None if no row names a day.
    """
    found: list[dict[int, Day]] = []
    style = style._replace(setting="")  # days side by side are close together
    for index, row in enumerate(cells[:HEADER_ROWS]):
        found.append(_days_in(row, _title(cells, index), style))
        has_shifts = sum(map(has_span, row)) > 1 and not found[-1]
        if (has_shifts and any(len(days) > 1 for days in found)) or (
            found[-1] and heads_people(row)
        ):
            break
    counts = [len({day.weekday for day in days.values()}) for days in found]
    if not any(counts):
        return None
    top = counts.index(max(counts))
    days, rows, body = found[top], [cells[top]], top + 1
    wide = _extend_over_blanks(days, cells[top])
    for index, row in enumerate(cells[body:HEADER_ROWS], start=body):
        below = [row[column] for column in wide if row[column]]
        if not any(row) or is_remark(row[: min(days)], below):
            continue
        is_timed = any(is_time(cell) or has_span(cell) for cell in row[: min(days)])
        is_split = len({cells[top][c] for c in wide} - {""}) < len(wide)
        are_labels = is_split and _are_subheadings(below, len(wide) / counts[top])
        if not is_timed and (are_labels or are_days(below, counts[top])):
            rows, body = [*rows, row], index + 1
        elif rows[1:] or not _is_above_dates(cells, top, index, wide):
            break
    if above := [row for row in cells[:top][-1:] if are_days([row[c] for c in wide if row[c]])]:
        rows, top = rows + above, top - 1
    for row in rows[1:]:  # a weekday over `17 March` is one day
        both = [f"{rows[0][c]} {row[c]}" * (c in days and bool(row[c])) for c in range(len(row))]
        for texts in both, row:
            dated = _days_in(texts, _title(cells, top), style).items()
            days = days | {column: day for column, day in dated if day.date and column in days}
    if len({*days.values()}) < len([*groupby(days.values())]):  # a weekday comes again
        days = _dated_by_month(days, rows, _title(cells, top), style.year) or days
    return Header(rows, top, body, _extend_over_blanks(days, rows[0]))


def subject(heading: str) -> str:
    """Return what a heading is about. A form writes one like `Can you work? [Monday]`."""
    return re.sub(r"(?s).*\[(.+)\]$", r"\1", heading)


def heads_people(row: Sequence[str]) -> bool:
    """Whether a row has a heading for people's names."""
    return any(is_word(cell, "person") for cell in row)


def is_remark(labels: Sequence[str], cells: Iterable[str]) -> bool:
    """Whether a row with these labels and these cells under the days is notes or opening hours."""
    label = " ".join(distinct := dict.fromkeys(filter(None, labels)))
    said = words(label)
    is_worded = any(len(word) > _LONGEST_INITIALS for word in said)
    is_opening = is_worded and {*said} <= {*word_list("label of opening hours")}
    is_hours = (
        len(distinct) == 1
        and not says(label, "shift")
        and (said[-1:] in (["hours"], ["times"]) or {"open", "opening"} & {*said})
    )
    are_times = is_majority(has_span(cell) or is_time(cell) for cell in cells)
    return is_word(label, "remark") or bool((is_opening or is_hours) and are_times)


def are_days(cells: Sequence[str], day_count: int = len(DAYS)) -> bool:
    """Whether cells name the days of a header, or count up as `17`, `17/3` or `17 Mar` do."""
    fewest = min(day_count, _FEWEST_DAYS) if day_count > 1 else _FEWEST_DAYS
    are_shifts = any(re.fullmatch(r".{0,5}:.*|\d+ ?- ?\d\d?", cell) for cell in cells)
    if are_shifts or len(set(cells)) < fewest:
        return False
    numbers = [[*map(int, re.findall(r"\d+", cell))] for cell in dict.fromkeys(cells)]
    steps = [
        any(new - old == 1 for old, new in zip(earlier, later, strict=False))
        for earlier, later in pairwise(numbers)
    ]
    are_named = any(len(w) > 2 and w.isalpha() and not month(w) for c in cells for w in words(c))
    if len(numbers) < _FEWEST_DATES:
        counts_up = all(steps) and not any(map(str.isdigit, cells))
    else:
        counts_up = steps.count(False) <= 1  # at a month's end
    return (counts_up and not are_named) or len({*read_days(cells, DateStyle())} - {None}) >= fewest


def _dated_by_month(
    days: dict[int, Day], rows: Cells, title: str, year: int | None
) -> dict[int, Day]:
    """Date weekdays that stand with days of the month, like `4th`, by a month in the title.

    Returns nothing unless every date falls on its weekday and has its number.
    """
    numbers = {c: re.findall(r"\d+", " ".join(row[c] for row in rows)) for c in days}
    if any(len(found) != 1 or len(found[0]) > 2 for found in numbers.values()):
        return {}
    wanted = [(int(numbers[c][0]), day.weekday) for c, day in days.items()]
    run = [*dict.fromkeys(wanted)]
    years = [*map(int, re.findall(r"\b20\d\d\b", title))] or ([year, year - 1] if year else [])
    for its_year, its_month in product(years, filter(None, map(month, words(title)))):
        first = date(its_year, its_month, 1) + timedelta(run[0][0] - 1)
        dates = (first + timedelta(n) for n in range(2 * len(run)))  # some days may be left out
        found = {(day.day, weekday(day)): Day.on(day) for day in [*dates][::-1]}
        if found.keys() >= {*run}:
            return {column: found[key] for column, key in zip(days, wanted, strict=True)}
    return {}


def _is_above_dates(cells: Cells, top: int, index: int, columns: Iterable[int]) -> bool:
    """Whether a row lies between a header's bare weekdays and their dates, as opening hours may."""
    below = [row[c] for row in cells[index + 1 : index + 2] for c in columns if row[c]]
    is_bare = not any(re.search(r"\d", cells[top][column]) for column in columns)
    return is_bare and all(re.search(r"\d\D|\D\d", cell) for cell in below) and are_days(below)


def _title(cells: Cells, index: int) -> str:
    """The text above a row and in its first cell, which may give the year."""
    return " ".join([*(cell for above in cells[:index] for cell in above), cells[index][0]])


def _days_in(row: Sequence[str], title: str, style: DateStyle) -> dict[int, Day]:
    """Return the day that each cell of a row names, by column. A range gives its first day."""
    row = [*map(subject, row)]
    days = {column: day for column, day in enumerate(read_days(row, style, title)) if day}
    if not days:  # initials like `M T W T F` repeat, so they must be read by position
        days = {column: Day(day) for column, day in enumerate(weekdays(row)) if day is not None}
    if len(days) == 1 and ":" in row[min(days)]:  # a moment, in a row of data
        return {}
    return {column: some[0] for column, some in _ranges(row).items()} or days


def _ranges(row: Sequence[str]) -> dict[int, list[Day]]:
    """Return each column's days if some heading is a range like `Mon-Fri` and no day repeats."""
    headings = [cell * (not re.search(r"\d", cell) and not says(cell, "total")) for cell in row]
    ranges = {column: days for column, days in enumerate(read_ranges(headings)) if days}
    days = [day for some in ranges.values() for day in some]
    return ranges if len(set(days)) == len(days) > len(ranges) else {}


def _are_subheadings(cells: list[str], columns_a_day: float) -> bool:
    """Whether cells are labels like `start` and `end`, which tell a day's columns apart."""
    is_data = any(has_span(c) or is_time(c) or is_word(c, "leave", "yes", "no") for c in cells)
    return (
        not is_data
        and columns_a_day > _SPLIT_DAY_COLUMNS
        and 1 < len(set(cells)) <= columns_a_day + 1
    )


def _extend_over_blanks(days: dict[int, Day], top: Sequence[str]) -> dict[int, Day]:
    """Assign each day the blank header cells to its right, which it also heads."""
    columns = sorted(days)
    widths = [later - column for column, later in pairwise(columns)]
    wide = {}
    for first, width in zip(columns, [*widths, max(widths, default=1)], strict=True):
        for column in range(first, min(first + width, len(top))):
            if column > first and top[column]:
                break
            wide[column] = days[first]
    return wide
