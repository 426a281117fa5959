"""Find a file's roster and its legend, and read its entries with their codes spelled out."""

from dataclasses import replace

from harness.readers.layouts.days import DateStyle
from harness.readers.layouts.grid import Grid
from harness.readers.layouts.listing import Listing
from harness.readers.layouts.records import Faults, examples, is_among, is_majority
from harness.readers.layouts.sheets import Layout, Sheet, read_sheet
from harness.readers.layouts.spans import has_span
from harness.readers.roster.cells import is_off
from harness.readers.roster.entries import ANOTHER_WEEK, NUMERIC, Entry, grid_entries, list_entries
from harness.readers.roster.legend import Legend, describe, expand_codes, split_legend
from harness.readers.tables.words import is_word
from models import InputError
from models.week import DAYS

_NEEDS = (
    f"A roster needs a header with the days ({', '.join(DAYS)}, or dates), or a row for each shift "
    "under name, date, start and end. Dates like 17 March need their weekdays, or their year in a "
    "title above them."
)


def read_entries(
    path: str, wanted_sheet: object, year: int | None, faults: Faults
) -> tuple[list[Entry], list[str]]:
    """Return a roster's entries with their codes expanded, and notes on its sheet and codes."""
    style, wanted = DateStyle(year=year), ("mdl.sheet", wanted_sheet)
    sheet = read_sheet(path, _lists_shifts, _NEEDS, style, None, wanted, _size)
    layout, legend = split_legend(sheet)
    if not legend and (labelled := _with_labels_spelled_out(sheet)):
        layout, legend = labelled
    if isinstance(layout, Grid):
        entries = grid_entries(layout, bool(legend))
    else:
        entries = list(list_entries(layout, faults))
    for column in (column for column, name in layout.spare.items() if is_among(name, "week")):
        weeks = {row[column] for row in layout.rows.values()} - {""}
        if len(weeks) > 1 and not all(entry.day.date for entry in entries):
            raise InputError(ANOTHER_WEEK)
    legend = legend or _initials_for_off(entries)
    notes = (
        [f"Sheet: {sheet.name}"] * bool(sheet.name) + sheet.encoding_notes(None) + describe(legend)
    )
    if isinstance(layout, Grid) and not layout.is_transposed:
        read, first = {entry.line for entry in entries}, min(layout.header.days)
        rows = enumerate(layout.cells[layout.top + 1 :], start=layout.top + 2)
        timed = [
            row[0] or f"line {n}"
            for n, row in rows
            if n not in read and any(map(has_span, row[first : layout.width]))
        ]
        notes += [f"Rows that are not people: {examples(timed)}"] * bool(timed)
    if unfilled := {entry.name for entry in entries if is_among(entry.name, "unfilled")}:
        notes.append(f"Shifts that nobody has taken are left out: {examples(sorted(unfilled))}")
    entries = [entry for entry in entries if entry.name not in unfilled]
    return [entry._replace(text=expand_codes(entry.text, legend)) for entry in entries], notes


def _with_labels_spelled_out(sheet: Sheet) -> tuple[Grid, Legend] | None:
    """If a legend defines the labels of a grid's rows, like `Early`, put their times in place."""
    if not isinstance(grid := sheet.layout, Grid):
        return None
    timed = {
        index: sum(has_span(record.text) for record in grid.records(index)) for index in grid.rows
    }
    if max(timed.values(), default=0) > 1:  # a row of a legend has only one span
        return None
    first = min(grid.header.days)
    untimed = (row for i, row in grid.rows.items() if not timed[i] and not any(map(has_span, row)))
    labels = (cell for row in untimed for cell in row[:first])
    rest, legend = split_legend(sheet, labels)
    if not legend or not isinstance(rest, Grid) or any(map(has_span, rest.texts())):
        return None
    cells = [[*(expand_codes(c, legend) for c in row[:first]), *row[first:]] for row in rest.cells]
    return replace(rest, cells=cells), legend


def _lists_shifts(listing: Listing) -> bool:
    """Whether a list has columns for times, people and days."""
    has_people = any(listing.spare.values()) or 0 in listing.spare
    is_a_grid = sum(map(has_span, listing.headings)) > 1
    return bool(listing.time_columns and has_people and not is_a_grid and listing.days)


def _size(layout: Layout) -> int:
    """Count the rows of a list or the cells of a grid that could be shifts, as no number can."""
    if isinstance(layout, Grid):
        return sum(":" in cell or not NUMERIC.fullmatch(cell) for cell in layout.texts())
    return len(layout.rows)


def _initials_for_off(entries: list[Entry]) -> Legend:
    """Make a legend in which letters like R or V mean a day off, if shifts are mostly times."""
    texts = [entry.text for entry in entries if not is_off(entry.text)]
    if is_majority(not has_span(text) for text in texts):
        return {}
    return {text.casefold(): "off" for text in texts if is_word(text, "initial for off")}
