"""Find the columns of a team file that tell when people can work, and gather what they say."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from harness.readers.layouts.days import DATE, Day, DayLists, read_ranges
from harness.readers.layouts.grid import Grid
from harness.readers.layouts.header import subject
from harness.readers.layouts.joining import join_cells
from harness.readers.layouts.records import is_among, is_majority
from harness.readers.layouts.sheets import Layout
from harness.readers.layouts.spans import has_span
from harness.readers.tables.clock import is_time, read_time
from harness.readers.tables.names import is_weekday, month, weekdays
from harness.readers.tables.words import is_word, says, words
from harness.readers.team.cells import BLANK, is_no, is_yes
from models import InputError
from models.week import DAYS, clock

_EXTREMES = {"earliest": "start", "latest": "end", "open": "start", "close": "end"}
_OTHER_TIMES = re.compile("prefer|break|lunch (start|end)|year|pay", re.I)
_MARKS = " :(),;.|\n"
_CLOCK_TIME = re.compile(r"\d\d?(?::\d\d){1,2}(?: ?[ap]m)?|\d\d? ?[ap]m", re.I)
_HOURS_ALONE = re.compile(r"[\d:. apm]+(-|to)[\d:. apm]+", re.I)
_GROUPS_OF_DAYS = "working days", "weekend days", "all days"
_WORDS_OF_HEADINGS = (
    "ignored beside a weekday", "heading for availability", "unavailable", "between days",
    "part of a day's name", *_GROUPS_OF_DAYS,
)  # fmt: skip


class Statement(NamedTuple):
    """What one row says of when someone can work on one day."""

    line: int
    day: Day
    text: str
    hours: str = ""  # those that a `yes` stands for, from the heading or the row
    is_negative: bool = False  # whether it tells when they cannot work
    heading: str = ""  # empty if the row, and not the heading, names the day


class _AvailabilityColumn(NamedTuple):
    """A column whose heading could be about availability."""

    place: int
    heading: str
    cells: list[str]  # those that are filled
    edge: str  # `start` or `end` if it gives one of a span's, or else empty
    slot: str  # the part of a day that its heading gives, if any
    is_negative: bool

    @property
    def has_dates(self) -> bool:
        return is_majority(map(DATE.search, self.cells))

    @property
    def has_days(self) -> bool:
        """Whether its cells name weekdays, or its heading says that they should."""
        texts = [
            days for cell, parts in self.split().items() for days, times in parts if times != cell
        ]
        named = read_ranges(texts, is_strict=True)
        return any(named) or bool(self.cells and is_word(self.heading, "weekday", "day"))

    def split(self) -> dict[str, list[tuple[str, str]]]:
        """Each cell as days, with their times. Among weekdays, `Fri` is not Danish for `off`."""
        cells = [*dict.fromkeys(self.cells)]
        return {
            cell: [(cell, "")] if cell.isalpha() and day is not None else _days_and_times(cell)
            for cell, day in zip(cells, weekdays(cells), strict=True)
        }

    def has_hours(self, is_beside_a_day: bool) -> bool:
        """Whether it gives times. Beside a row's day, it may also give a shift, or yes or no."""
        if not self.cells or self.has_dates:
            return False
        if says(self.heading, "hours") and not self.edge:  # `20-30` may be hours a week
            return any(has_span(c) and (is_beside_a_day or ":" in c) for c in self.cells)
        if is_beside_a_day and (
            self.edge or re.search("(?i)avail|time|shift|slot|status", self.heading)
        ):
            return True
        return any(map(is_time if self.edge else has_span, self.cells))


class DayColumns:
    """The columns that tell when people can work, among those that have no other meaning.

    The days may head columns, or be named in cells like `Monday` and `Mon-Fri 9-5; Sat 10-2`.
    Other columns may give hours that hold for all the days of their row.
    """

    def __init__(self, layout: Layout, free: Iterable[int]) -> None:
        self._layout = layout
        columns = {column.place: column for column in _columns(layout, free)}
        groups = layout.header.columns if isinstance(layout, Grid) else []
        by_day = ((day, [columns[c] for c in group if c in columns]) for day, group in groups)
        self._by_day = [(day, group) for day, group in by_day if group]
        rest = [
            c for c in columns.values() if c.heading and (c.place in layout.spare or not groups)
        ]
        # A column of dates may well be of something else, like starting the job.
        is_asked = not groups and any(
            "avail" in c.heading.lower() or c.has_hours(False) for c in rest
        )
        dated = [c for c in rest if is_asked and c.has_dates and not (c.edge or c.is_negative)]
        self._lists = dated[:1] or [c for c in rest if not c.has_dates and c.has_days]
        self._are_rows_days = any(is_word(c.heading, "day", "weekday") for c in self._lists)
        self._hours = [c for c in rest if c not in self._lists and c.has_hours(self._are_rows_days)]
        self._parts = {cell: parts for c in self._lists for cell, parts in c.split().items()}
        self._days = DayLists((d for parts in self._parts.values() for d, _ in parts), layout.style)
        headed = (column for _, group in self._by_day for column in group)
        self.used = {column.place for column in (*headed, *self._lists, *self._hours)}
        self.may_take_several_rows = bool(self._lists or (self._hours and self._by_day))

    def statements(self, index: int) -> Iterator[Statement]:
        """Yield all that one of the layout's rows says."""
        row, is_turned = (
            self._layout.rows[index],
            isinstance(self._layout, Grid) and self._layout.is_transposed,
        )
        hours, is_negative = _joined(row, self._hours), any(c.is_negative for c in self._hours)
        for day, group in self._by_day:
            are_apart = len({(column.slot, column.is_negative) for column in group}) > 1
            for part in [[column] for column in group] if are_apart else [group]:
                place, heading, _, _, slot, is_against = part[0]
                line = 1 + (place if is_turned else index)
                yield Statement(line, day, _joined(row, part), slot or hours, is_against, heading)
        for column in self._lists:
            for days, times in self._parts.get(row[column.place], ()):
                text = times or column.slot or (hours if self._hours else "yes")
                for day in self._days(days):
                    yield Statement(index + 1, day, text, "", column.is_negative or is_negative)
        if hours and not self._by_day and not any(row[column.place] for column in self._lists):
            if self._are_rows_days:
                raise InputError("It has hours, but no day.")
            for day in map(Day, range(len(DAYS))):
                yield Statement(index + 1, day, hours, "", is_negative)


def _columns(layout: Layout, places: Iterable[int]) -> Iterator[_AvailabilityColumn]:
    """Yield those of these columns whose headings speak only of days, times or availability.

    A `yes` under `Sunday pay` does not mean that someone can work.
    """
    titles = " ".join(cell for row in layout.cells[: layout.top] for cell in row).lower()
    slots = _slots(layout.headings)
    for place in places:
        said = words(heading := layout.headings[place])
        cells = [row[place] for row in layout.rows.values() if row[place]]
        edges = [edge for edge in ("start", "end") if says(heading, edge) and not has_span(heading)]
        edges += [edge for word, edge in _EXTREMES.items() if word in said]
        others = (word for word in said if word[1:] and not is_among(word, *_WORDS_OF_HEADINGS))
        is_plain = all(word.isdigit() or is_weekday(word) or month(word) for word in others)
        is_question = re.search(r"(?is)(availab|can.* work).*[?[]", heading)
        is_edge = (
            edges and "in" not in said and (any(map(is_weekday, said)) or says(heading, "time"))
        )
        is_timed = is_edge and any(is_time(cell) or is_no(cell) for cell in cells)
        is_about_days = is_plain or is_question or is_timed or is_word(heading, "weekday", "day")
        if not is_about_days or _OTHER_TIMES.search(heading):
            continue
        asked = re.sub(r"(?is)(\?|\bif\b).*", "", re.sub("(?i)can['\u2019]?t\\b", "not", heading))
        is_negative = any(is_among(word, "unavailable") for word in words(asked))
        edge = edges[-1] if edges else ""
        yield _AvailabilityColumn(
            place, heading, cells, edge, slots[place], is_negative or "unavailability" in titles
        )


def _slots(headings: Sequence[str]) -> list[str]:
    """Return the part of a day in each heading: `9-13`, `Morning`, or a start like `9:00`."""
    slots, starts = [], {}
    for place, heading in enumerate(DATE.sub("", subject(heading)) for heading in headings):
        named = [word for word in words(heading) if is_among(word, "part of a day's name")]
        time = _CLOCK_TIME.search(heading)
        if has_span(heading) and (time or named or not any(map(is_weekday, words(heading)))):
            named = [re.sub(r"^\D*|\)$", "", heading)]  # but `Mon 4-1` may be a date
        elif time and (start := read_time(time[0])):
            starts[place] = start.minutes
        slots.append(named[0] if named else "")
    step = min((b - a for a, b in pairwise(sorted({*starts.values()}))), default=0)
    for place, at in starts.items() if step else ():
        slots[place] = f"{clock(at)}-{clock(at + step)}"
    return slots


def _joined(row: Sequence[str], columns: Sequence[_AvailabilityColumn]) -> str:
    """Join a row's cells into one text. A start or an end that stands alone is open-ended."""
    cells = [(column.edge, row[column.place]) for column in columns]
    times = [(edge, cell) for edge, cell in cells if edge and is_time(cell)]
    rest = [cell for edge, cell in cells if cell and (edge, cell) not in times]
    if any(map(is_no, rest)):
        return "no"
    if not times or not all(is_yes(cell) or is_among(cell, "opening", "closing") for cell in rest):
        return join_cells(cells)
    [(edge, time), *others] = times
    return join_cells(times) if others else f"{'from' if edge == 'start' else 'until'} {time}"


def _days_and_times(cell: str) -> list[tuple[str, str]]:
    """Split a cell like `Mon-Fri 9-5; Sat` into its days, each with any times that follow them."""
    if BLANK.fullmatch(cell):
        return []
    if DATE.search(cell) or is_among(cell, *_GROUPS_OF_DAYS) or cell.isdigit():
        return [(cell, "")]
    if is_yes(cell) or is_no(cell) or _HOURS_ALONE.fullmatch(cell):
        return [("daily", cell)]
    parts = [["", ""]]
    for token in re.findall(r"[^\W\d]+|\d[\d:.]*|\W", re.sub(r"\bM ?- ?F\b", "Mon-Fri", cell)):
        word = token.lower()
        is_day = is_weekday(word) or is_among(word, *_GROUPS_OF_DAYS)
        if is_day and word[2:] and parts[-1][1]:  # a shorter word is more often `to` or `am`
            parts.append(["", ""])
        is_link = not word.isalnum() or is_among(word, "between days") or word in ("to", "through")
        are_days_over = parts[-1][1] or (parts[-1][0] and not (is_day or is_link))
        parts[-1][bool(are_days_over)] += token
    return [(days.strip(_MARKS), times.strip(_MARKS).removeprefix("only")) for days, times in parts]
