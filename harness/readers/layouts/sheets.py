"""Open a file as sheets of cells, and find the layout of the sheet that is wanted."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple
from unicodedata import normalize

from harness.readers.layouts.days import DateStyle
from harness.readers.layouts.grid import Grid
from harness.readers.layouts.listing import Listing
from harness.readers.layouts.records import (
    Cells,
    DayRecord,
    Faults,
    UnknownLayout,
    examples,
    text_of,
)
from harness.readers.layouts.spans import has_span
from harness.readers.tables.files import Table, choose_sheet, read_tables, unsaved_formula
from harness.readers.tables.markup import UNSAVED
from harness.readers.tables.words import says
from models import InputError

Layout = Grid | Listing

MAX_CELLS = 1_000_000  # a larger sheet is data of some other kind, and slow to search

# Control characters, a terminal's colors, marks of no width, and the fence around pasted code
_INVISIBLE = re.compile(r"\x1b\[[\d;]*m|[\0-\x08\x0e-\x1f\u200b\u200e\u200f\ufeff]|^```\w*$")
_TIME = re.compile(r"(?<![\d:+])(\d\d?):(\d\d)(?::(\d\d))?")
_LONG_ROWS, _TOP_ROWS = 1000, 400  # a grid with its days down the side is never long
_QUOTED_LETTERS = 30  # of each heading, in a message
_NOTES_SIZE_RATIO = 3  # a sheet is only notes if another is over this many times its size


class Sheet(NamedTuple):
    """The sheet of a file that holds its table."""

    cells: Cells
    layout: Layout
    others: list[Cells]  # the file's other sheets
    find: Callable[[Cells], Layout | None]  # finds the layout again, once cells have been changed
    table: Table

    def notes(self, sheet_setting: str | None, encoding_setting: str | None) -> list[str]:
        """Notes on the sheets that were not read, and on text that may be garbled."""
        return self.table.sheet_notes(sheet_setting) + self.table.encoding_notes(encoding_setting)


def read_sheet(
    path: str,
    fits: Callable[[Listing], object],
    needs: str,
    style: DateStyle,
    encoding: str | None = None,
    wanted: tuple[str, object] = ("", None),
    size: Callable[[Layout], int] = lambda layout: 1,
    find_first: Callable[[Cells, DateStyle], Layout | None] = lambda cells, style: None,
) -> Sheet:
    """Read a file's table, as a list if some header `fits`, or else as a grid.

    `needs` tells the user what a sheet must have, if it is neither. `wanted` is the config key that
    names a sheet, with its value. Without one, the sheet of by far the greatest `size` is taken.
    `find_first` looks for a layout that only this kind of file has.
    """

    def find(table: Table, cells: Cells) -> Layout | None:
        dated = style._replace(from_1904=table.from_1904)
        return (
            find_first(cells, dated) or Listing.find(cells, dated, fits) or Grid.find(cells, dated)
        )

    tables = read_tables(str(path), lambda rows: None, encoding)
    # A long sheet is searched only if its top shows a layout, so that a log is refused quickly.
    cells, logs = dict[str, Cells](), set[str]()
    for table in tables:
        is_long = len(table.cells) > _LONG_ROWS
        top = _cells(table, _TOP_ROWS) if is_long else []
        if _is_a_log(top):
            logs.add(table.sheet)
        is_refused = is_long and (table.sheet in logs or not find(table, top))
        cells[table.sheet] = [] if is_refused else _cells(table)
    layouts = {table.sheet: find(table, cells[table.sheet]) for table in tables}
    sizes = {name: size(layout) for name, layout in layouts.items() if layout}
    shown = [table for table in tables if table.sheet in sizes and not table.is_hidden]
    most = max((sizes[table.sheet] for table in shown), default=0)
    likely = [table for table in shown if _NOTES_SIZE_RATIO * sizes[table.sheet] >= most]
    likely.sort(key=lambda table: (isinstance(layouts[table.sheet], Grid), -sizes[table.sheet]))
    if likely[1:] and not wanted[0]:
        raise InputError(
            f"Keep only one of its sheets {examples(candidate.sheet for candidate in likely)}."
        )
    table = choose_sheet(tables, likely or tables[:1], wanted[1], wanted[0])
    if table.cells.size > MAX_CELLS:
        raise InputError(f"It is over the limit of {MAX_CELLS:,} cells.")
    if not (layout := layouts[table.sheet]):
        if table.sheet in logs:
            raise InputError(
                f"It looks like a log of customers, which goes in arrivals.path. {needs}"
            )
        raise not_understood(_cells(table, _TOP_ROWS), needs)
    own = cells.pop(table.sheet)
    return Sheet(
        own,
        layout,
        [*cells.values()],
        partial(find, table),
        table,
    )


def not_understood(cells: Cells, needs: str) -> UnknownLayout:
    """Return the error for a sheet that lacks what it `needs`, quoting its likeliest header."""
    rows = [[cell[:_QUOTED_LETTERS] for cell in row if cell] for row in cells[:_TOP_ROWS]]
    widest = max(map(len, rows), default=0)
    header = next((row for row in rows if 2 * len(set(row)) > widest), [])
    return UnknownLayout(
        f"Its headings were not understood: {examples(header)}. " * bool(header) + needs
    )


def all_records(
    layout: Layout, faults: Faults, is_absence: Callable[[Sequence[str]], bool] = lambda row: False
) -> Iterator[DayRecord]:
    """Yield the records of each row but sums. Unreadable days are added to `faults`.

    Only a row that `is_absence` may run from a time on one date to a time on a later one.
    """
    if isinstance(layout, Listing):
        layout.check_days_are_clear()
    for index, row in layout.rows.items():
        if is_total(layout, row):
            continue
        records: list[DayRecord] = []
        with faults.at(index + 1):
            if UNSAVED in row:
                raise unsaved_formula("A cell")
            records += (
                layout.records(index, is_absence(row))
                if isinstance(layout, Listing)
                else layout.records(index)
            )
        yield from records


def is_total(layout: Layout, row: Sequence[str]) -> bool:
    """Whether a row of a list holds sums: it says so where its day should be, or has no day."""
    if not isinstance(layout, Listing) or has_span(layout.text(row)):
        return False
    days = text_of(row, layout.day_columns)
    return any(says(cell, "total") for cell in ([days] if days else row))


def _is_a_log(rows: Cells) -> bool:
    """Whether most rows have several times to the second, and none an hour or more from the rest.

    Times in the first hour of the day are passed over, since they may be durations.
    """

    def is_one_visit(row: Sequence[str]) -> bool:
        times = {
            3600 * int(hours) + 60 * int(minutes) + int(seconds or 0)
            for hours, minutes, seconds in _TIME.findall(" ".join(row))
            if int(hours)
        }
        return sum(time % 60 > 0 for time in times) > 1 and max(times) - min(times) < 3600

    return 2 * sum(map(is_one_visit, rows)) > len(rows)


def _cells(table: Table, most_rows: int | None = None) -> Cells:
    """Return a table's cells without invisible characters, or none if there are too many."""
    rows = table.cells.iloc[:most_rows].to_numpy().tolist() if table.cells.size <= MAX_CELLS else []
    return [
        [normalize("NFC", _INVISIBLE.sub("", cell)).replace("\xa0", " ").strip() for cell in row]
        for row in rows
    ]
