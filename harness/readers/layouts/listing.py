"""The list layout, which has a row for each shift, event or requirement, as `shifts.csv` does."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from statistics import median_high

from harness.readers.layouts.days import DATE, DateStyle, Day, DayLists, read_ranges
from harness.readers.layouts.header import subject
from harness.readers.layouts.joining import join_cells
from harness.readers.layouts.records import HEADER_ROWS, Cells, DayRecord, is_majority
from harness.readers.layouts.spans import ClockConvention, find_spans, has_span
from harness.readers.tables.clock import is_time
from harness.readers.tables.names import month, weekdays
from harness.readers.tables.words import is_word, meanings, says
from models import InputError
from models.week import DAY_MINUTES, clock

_DATE_AND_TIME = re.compile(r".*\d{4}.*?[T ](?=\d\d?:\d\d)|\d+[/.]\d+[/.]\d\d (?=\d\d?:)")
_OF_PAPERWORK = re.compile(
    "requested|submit|created|modified|updated|approv|stamp|birth|hire", re.I
)
_MOST_DATES_IN_A_TITLE = 2  # the first and the last
# An absence that starts before the first of these, or ends after the second, takes the whole day.
_MIDDAY = 11 * 60, 14 * 60
_TWO_TIMES = re.compile(r"^(\d\d?)(:\d\d)(?::00)?-(\d\d?)(:\d\d)(?::00)?")
_WHOLE_NUMBER = re.compile(r"(\d+)(?:[.,]0*|st|nd|rd|th)?")


@dataclass(frozen=True)
class Listing:
    """A sheet whose rows give their own days and times, under headings like date, start and end."""

    cells: Cells
    body: int  # the index of the first row below the header
    style: DateStyle

    @classmethod
    def find(
        cls, cells: Cells, style: DateStyle, fits: Callable[["Listing"], object]
    ) -> "Listing | None":
        """Find the first header that makes a listing that `fits`, or return None."""
        widest = median_high([len({*row} - {""}) for row in cells[:HEADER_ROWS] if any(row)] or [1])
        for index, headings in enumerate(cells[:HEADER_ROWS]):
            dates = {cell for cell in headings if DATE.search(cell)}
            ranges = {str(days) for days in read_ranges(headings, is_strict=True) if days}
            named = set(weekdays([*map(subject, headings)])) - {None}
            if len(named) > 1 or len(ranges) > 1 or len(dates) > _MOST_DATES_IN_A_TITLE:
                break  # days across the top make it a grid
            is_title = len({*headings} - {""}) < min(2, widest)
            if not is_title and not dates and fits(listing := cls(cells, index + 1, style)):
                below = cls(cells, index + 2, style)
                return below if _groups(headings, below) and fits(below) else listing
        return None

    @property
    def top(self) -> int:
        """The index of the header's row."""
        return self.body - 1

    @property
    def width(self) -> int:
        """The index of the first column to the right of the times."""
        return max(self.time_columns, default=len(self.headings)) + 1

    @property
    def headings(self) -> Sequence[str]:
        return self.cells[self.top]

    @cached_property
    def spare(self) -> dict[int, str]:
        """The headings of the columns that give neither days nor times."""
        taken = {*self.time_columns, *self.day_columns, *self._end_dates, *self._month_and_year}
        return {column: name for column, name in enumerate(self.headings) if column not in taken}

    @cached_property
    def rows(self) -> dict[int, Sequence[str]]:
        """The rows below the header, by their index, except blank ones and repeated headers."""
        rows = enumerate(self.cells[self.body :], start=self.body)
        return {index: row for index, row in rows if any(row) and row != self.headings}

    def texts(self) -> list[str]:
        """Return the text of each row's times."""
        return [*map(self.text, self.rows.values())]

    def text(self, row: Sequence[str]) -> str:
        """Join a row's times into one text."""
        if self.style.setting and sum(bool(DATE.fullmatch(row[c])) for c in self.time_columns) > 1:
            return ""  # whole days, in columns that may also hold times
        return join_cells([(self.headings[c], _time_part(row[c])) for c in self.time_columns])

    def records(self, index: int, is_absence: bool = False) -> Iterator[DayRecord]:
        """Yield a record for each day that one of the `rows` covers, or one with no day.

        Times with an end date must be of one night, unless the row `is_absence`.
        """
        text = self.text(row := self.rows[index])
        days: Sequence[Day | None] = [None]
        if self.days and (cell := self.days[0][index]):
            days = self.days[1](cell)
        if has_span(text) and any(row[column] for column in self._end_dates) and days[1:]:
            span = find_spans(text)[0][0]
            if not days[2:] and span.is_ambiguous and span.end.minutes <= span.start.minutes:
                text = _TWO_TIMES.sub(_with_am_or_pm, text)  # the dates settle `12:00-02:00`
            start, end = ClockConvention.infer([text]).resolve(find_spans(text)[0][0])
            is_a_night = not days[2:] and end >= DAY_MINUTES
            if is_absence and not (is_a_night and start):
                parts = zip(days, _parts_of_days(start, end, len(days)), strict=False)
                return (DayRecord(index + 1, row, day, part) for day, part in parts)
            if not is_a_night:
                raise InputError(
                    f"It has times, and runs over several days, from {days[0]} to {days[-1]}. "
                    "Give each day a row, of at most 24 hours."
                )
            days = days[:1]
        return (DayRecord(index + 1, row, day, text) for day in days)

    @cached_property
    def time_columns(self) -> list[int]:
        """The columns that give times: a start and an end, or a span or code, and any breaks."""
        breaks = self._columns_meaning("break", "meal", "meeting")
        rest = [column for column in range(len(self.headings)) if column not in breaks]
        edges = [column for column in rest if self._holds_times(column)]
        if sum(":" in "".join(self._column(c)) for c in edges) > 1:  # then `Till` holds no times
            edges = [c for c in edges if not re.fullmatch(r"\d+", "".join(self._column(c)))]
        whole = [c for c in self._columns_meaning("shift", "legend", "time", "hours") if c in rest]
        whole = [c for c in whole if c not in edges and not says(self.headings[c], "date", "id")]
        whole += [c for c in self._columns_meaning("legend") if c not in whole]
        spanned = [c for c in rest if is_majority(map(has_span, filter(None, self._column(c))))]
        spanned = [c for c in spanned if not says(self.headings[c], "date", "remark", "id")]
        whole = (
            [c for c in whole if c in spanned]
            or whole
            or spanned * (len(spanned) == 1 and bool(self.day_columns or self.style.setting))
        )

        def filled(columns: list[int]) -> int:
            return sum(any(row[column] for column in columns) for row in self.rows.values())

        # Starts and ends that fill under half as many rows as the codes do are their legend.
        are_legend = 2 * filled(edges) < filled(whole) and not self.style.setting
        work = edges if len(edges) > 1 and not are_legend else whole
        if len(edges) == 1 and not any(has_span(cell) for c in whole for cell in self._column(c)):
            work = sorted({*edges, *self._columns_meaning("hours", "duration")})  # and a length
        elif len(work) == 2 and says(self.headings[work[0]], "end"):
            return work[::-1] + breaks
        if not work and len(dated := self.day_columns) == 1:  # its dates may have times
            work = dated * is_majority(map(_DATE_AND_TIME.match, self._column(dated[0])))
        return work and sorted(work + breaks)

    @cached_property
    def day_columns(self) -> list[int]:
        """The columns that may give each row's day or days."""
        starts = [c for c in self._columns_meaning("start") if self._holds_dates(c)]
        named = self._columns_meaning("date", "weekday", "days")
        found = [c for c in dict.fromkeys(named + starts) if c not in self._end_dates]
        found = [c for c in found if not _OF_PAPERWORK.search(self.headings[c])] or found
        if any(map(self._holds_dates, found)):
            return found
        # No date or weekday is dropped for want of a heading that says so.
        rest = [c for c, name in enumerate(self.headings) if name and c not in self._end_dates]
        tops = {
            c: self._column(c)[:HEADER_ROWS]
            for c in rest
            if not _OF_PAPERWORK.search(self.headings[c])
        }
        stamped = [c for c in tops if is_majority(map(_DATE_AND_TIME.match, tops[c]))]
        if found or stamped:
            return found + stamped[:1]
        dated = [
            c
            for c in tops
            if is_majority(map(DATE.fullmatch, tops[c])) and not "".join(tops[c]).isdigit()
        ]
        return (dated or [c for c in tops if is_majority(read_ranges(tops[c], is_strict=True))])[:1]

    @cached_property
    def days(self) -> tuple[dict[int, str], DayLists] | None:
        """The text that gives each row's days, and a reader of those texts. None if there are none.

        They come from a column or from section titles, and dates are preferred to weekdays. A blank
        cell has the day above it.
        """
        title = " ".join(cell for row in self.cells[: self.body] for cell in row)
        titles = [row[0] * (len(set(row) - {""}) == 1) for row in self.rows.values()]
        best, choices = (0, 0), None
        for cells in *map(self._whole_dates, self.day_columns), titles:
            texts = _fill_down([*map(_date_part, cells)])
            for ends in map(self._column, self._end_dates[:1]):
                texts = [_range(*pair) for pair in zip(texts, ends, strict=True)]
            read, found = DayLists(texts, self.style, title), dict[str, Day]()
            for text in set(texts):
                with suppress(InputError):
                    found[text] = read(text)[0]
            is_asked = self.style.setting and cells is not titles and any(cells)
            is_read = is_majority(text in found for text in texts)
            score = is_read + any(day.date for day in found.values()) * is_read, bool(is_asked)
            if score > best:
                best, choices = score, (dict(zip(self.rows, texts, strict=True)), read)
        return choices

    def check_days_are_clear(self) -> None:
        """Refuse columns that may change a row's days, like `Half day` or a second date."""
        columns = [
            c for c in self.day_columns if not all(is_word(x, "no") for x in self._column(c) if x)
        ]
        others = [
            c
            for c in columns
            if not any(read_ranges([*{*self._column(c)}], is_strict=True)) or self._holds_dates(c)
        ]
        if self._end_dates:  # the number of days follows from the dates
            others = [c for c in others if not is_word(self.headings[c], "days")]
        if others[1:] or (others and columns[1:] and not self._holds_dates(others[0])):
            raise InputError(
                f"The columns {' and '.join(self.headings[c] for c in columns)} all give days. "
                "Keep one `date`, or a `start date` and an `end date`, with `start` and `end` "
                "times for part of a day."
            )

    @cached_property
    def _end_dates(self) -> list[int]:
        ends = self._columns_meaning("end", "until")
        ends += [
            c for c, name in enumerate(self.headings) if re.match("(?i)last.?(day|date)", name)
        ]
        return [c for c in ends if self._holds_dates(c) or says(self.headings[c], "date")]

    @cached_property
    def _month_and_year(self) -> list[int]:
        """The columns of months and of years, if there are both."""
        found = [
            [c for c, name in enumerate(self.headings) if is_word(name, part)]
            for part in ("month", "year")
        ]
        return [columns[0] for columns in found] if all(found) else []

    def _whole_dates(self, column: int) -> list[str]:
        """A column's cells, with each day of a month joined to its row's month and year."""
        if not self._month_and_year:
            return self._column(column)
        months, years = (_fill_down(self._column(c)) for c in self._month_and_year)
        return [*map(_joined_date, self._column(column), months, years)]

    def _holds_dates(self, column: int) -> bool:
        return is_majority(map(DATE.search, filter(None, self._column(column))))

    def _holds_times(self, column: int) -> bool:
        """Whether a column holds starts or ends, by its heading and its cells."""
        heading = self.headings[column]
        times = [cell for cell in self._column(column) if is_time(_time_part(cell))]
        has_colons = any(":" in cell for cell in times)
        if says(heading, "start", "end") or is_word(heading, "until", "off"):
            is_of_dates = says(heading, "date") or self._holds_dates(column)
            return has_colons or (bool(times or self.style.setting) and not is_of_dates)
        if is_word(heading, "filler"):  # like `On` or `At`
            has_colons = is_majority(":" in cell for cell in self._column(column) if cell)
            return bool(times) and (has_colons or not says(heading, "date"))
        return has_colons and bool(heading) and not meanings(heading) - {"time", "shift", "span"}

    def _column(self, column: int) -> list[str]:
        return [row[column] for row in self.rows.values()]

    def _columns_meaning(self, *meanings: str) -> list[int]:
        return [column for column, heading in enumerate(self.headings) if says(heading, *meanings)]


def _groups(row: Sequence[str], below: Listing) -> bool:
    """Whether a row only groups the headings under it, as `When` does `day`, `start` and `end`."""
    if below.body >= len(below.cells) or re.search(r"\d", "".join(below.headings)):
        return False
    extra = len({*below.headings} - {""}) - len({*row} - {""})
    return extra > 0 or (extra == 0 and any(is_word(c, "time", "date") for c in below.headings))


def _joined_date(day: str, its_month: str, year: str) -> str:
    """Write a date that is given in three cells as one. If they are no date, return the first."""
    parts = year, str(month(its_month.lower()) or its_month), day
    numbers = [match[1] for part in parts if (match := _WHOLE_NUMBER.fullmatch(part))]
    return "20" * (len(numbers[0]) == 2) + "-".join(numbers) if numbers[2:] else day


def _with_am_or_pm(span: re.Match[str]) -> str:
    """Write two times from 1:00 to 12:59 so that they are read on a 24-hour clock."""
    times = span.group(1, 2), span.group(3, 4)
    return "-".join(f"{hour}{minutes}{'pm' if hour == '12' else 'am'}" for hour, minutes in times)


def _parts_of_days(start: int, end: int, days: int) -> list[str]:
    """Return the times of each day of an absence. A blank is the whole day."""
    first = f"{clock(start)}-24:00" * (start >= _MIDDAY[0])
    last = f"00:00-{clock(end)}" * (0 < end % DAY_MINUTES <= _MIDDAY[1])
    return [first, *[""] * (days - 2), last]


def _range(start: str, end: str) -> str:
    """Write the dates in two cells as a range. If either has none, return the first cell."""
    first, last = DATE.search(start), DATE.search(end)
    return f"{first[0]}..{last[0]}" if first and last else start


def _fill_down(cells: list[str]) -> list[str]:
    """Give each blank cell the value above it."""
    above = ""
    return [above := cell or above for cell in cells]


def _date_part(cell: str) -> str:
    """Return the date from a cell with a date and a time. Other cells are unchanged."""
    match = _DATE_AND_TIME.match(cell)
    return match[0][:-1] if match and not DATE.search(cell, match.end()) else cell


def _time_part(cell: str) -> str:
    """Return the time of day from a cell with a date and a time. Other cells are unchanged."""
    if match := _DATE_AND_TIME.match(cell):
        return re.sub(r"(?:\.0+)?(?:Z|[+-]\d\d:\d\d)?$", "", cell[match.end() :])
    return "00:00" if re.fullmatch(r"\d{4}-\d\d-\d\d", cell) else cell  # a workbook omits 00:00
