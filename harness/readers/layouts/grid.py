"""The grid layout, which has a column for each day, or else a row for each day."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from harness.readers.layouts.days import DateStyle
from harness.readers.layouts.header import Header, find_header, heads_people
from harness.readers.layouts.joining import join_cells
from harness.readers.layouts.multirow import merge_person_rows
from harness.readers.layouts.records import Cells, DayRecord

_MOST_ROWS_OF_DAYS = 1000  # a week of quarter hours, or years of days
_SIDE_COLUMNS = 6  # days that run down the side are in one of the first few columns


@dataclass(frozen=True)
class Grid:
    """A sheet with the days along one side, and people, shifts or times along the other."""

    cells: Cells
    header: Header
    style: DateStyle
    is_transposed: bool  # whether the days run down the sheet, in which case `cells` is transposed

    @classmethod
    def find(cls, cells: Cells, style: DateStyle) -> "Grid | None":
        """Read a sheet as a grid, in the direction that shows more weekdays, or return None."""
        transposed = [*zip(*cells, strict=True)] if len(cells) <= _MOST_ROWS_OF_DAYS else []
        across, down = (
            find_header(cells, style),
            find_header(transposed[:_SIDE_COLUMNS], style),
        )
        is_across = across and heads_people(across.rows[0])
        if down and not is_across and down.weekday_count > (across.weekday_count if across else 1):
            return cls(transposed, down, style, True)
        return cls(merge_person_rows(cells, across), across, style, False) if across else None

    @property
    def top(self) -> int:
        """The index in the sheet of the header's first row."""
        if self.is_transposed:
            return max(min(self.header.days) - 1, 0)
        return self.header.top

    @property
    def body(self) -> int:
        """The index in the sheet of the first row in which a legend below the grid could start."""
        return max(self.header.days) + 1 if self.is_transposed else self.header.body

    @property
    def width(self) -> int:
        """The index in the sheet of the first column to the right of the grid."""
        return len(self.cells) if self.is_transposed else max(self.header.days) + 1

    @property
    def headings(self) -> Sequence[str]:
        return self.header.headings

    @cached_property
    def spare(self) -> dict[int, str]:
        """The headings of the columns that are not under a day."""
        return {c: heading for c, heading in enumerate(self.headings) if c not in self.header.days}

    @cached_property
    def rows(self) -> dict[int, Sequence[str]]:
        """The rows below the header, by their index, except blank ones and repeated headers."""
        rows = enumerate(self.cells[self.header.body :], start=self.header.body)
        return {index: row for index, row in rows if any(row) and row not in self.header.rows}

    def texts(self) -> list[str]:
        """Return the text of each record that has one."""
        return [record.text for index in self.rows for record in self.records(index) if record.text]

    def text(self, row: Sequence[str], columns: Sequence[int]) -> str:
        """Join a row's cells in these columns into one text."""
        return join_cells([(self.headings[column], row[column]) for column in columns])

    def records(self, index: int) -> Iterator[DayRecord]:
        """Yield a record for each day of one of the `rows`."""
        for day, columns in self.header.columns:
            line = 1 + (columns[0] if self.is_transposed else index)
            yield DayRecord(line, self.rows[index], day, self.text(self.rows[index], columns))
