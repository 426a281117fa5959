"""Find a file's roster and its legend, and read its entries with their codes spelled out."""

import re
from dataclasses import replace
from datetime import date, timedelta

from harness.readers.layouts.days import DateStyle, Day
from harness.readers.layouts.grid import Grid
from harness.readers.layouts.listing import Listing
from harness.readers.layouts.records import Faults, UnknownLayout, examples, is_among, is_majority
from harness.readers.layouts.sheets import Layout, Sheet, read_sheet
from harness.readers.layouts.spans import has_span
from harness.readers.roster.cells import is_off
from harness.readers.roster.entries import (
    ANOTHER_WEEK,
    NUMERIC,
    Entry,
    grid_entries,
    list_entries,
    person_key,
)
from harness.readers.roster.legend import Legend, describe, expand_codes, split_legend
from harness.readers.roster.named_shifts import NamedShifts
from harness.readers.tables.words import is_word, words
from models import InputError
from models.week import DAYS
from models.work.dates import week_dates, weekday

_HALF_YEAR = 26  # weeks
_HOURS = re.compile(r"(\d+(?:[.,]\d+)?)(?::(\d\d)(?::00)?)? ?h?")
_NEEDS = (
    f"A roster needs a header with the days ({', '.join(DAYS)}, or dates), or a row for each shift "
    "under name, date, start and end. Dates like 17 March need their weekdays, or their year in a "
    "title above them."
)


def read_entries(
    path: str,
    wanted_sheet: object,
    style: DateStyle,
    week_start: date | None,
    named: NamedShifts,
    faults: Faults,
) -> tuple[list[Entry], list[str]]:
    """Return a roster's entries with their codes expanded, and notes on its sheet and codes.

    Weeks that have numbers and no dates are dated from `week_start`. The file's own legend comes
    before the site's `named` shifts.
    """
    wanted = "mdl.sheet", wanted_sheet
    sheet = read_sheet(path, _lists_shifts, _NEEDS, style, None, wanted, _size)
    layout, legend = split_legend(sheet)
    if not legend and (labelled := _with_labels_spelled_out(sheet)):
        layout, legend = labelled
    if isinstance(layout, Grid):
        entries = grid_entries(layout, bool(legend))
    else:
        entries = list(list_entries(layout, faults))
    _check_rows_are_people(entries)
    entries, of_weeks = _with_numbered_weeks(entries, layout, week_start)
    entries = _with_totals(entries, layout)
    for place, entry in enumerate(entries):
        with faults.at(entry.line, entry.day):
            entries[place] = entry if entry.text.casefold() in legend else named.spelled_out(entry)
    legend = legend or _initials_for_off(entries)
    notes = sheet.notes("mdl.sheet", None) + of_weeks + describe(legend)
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


def _check_rows_are_people(entries: list[Entry]) -> None:
    """Refuse a grid in which most people have a second row, with no name, of anything but times."""
    named = {entry.line for entry in entries if entry.name}
    odd = [e for e in entries if not e.name and not is_off(e.text) and not has_span(e.text)]
    odd = [entry for entry in odd if entry.line - 1 in named]
    if named and 2 * len({entry.line for entry in odd}) > len(named):
        raise UnknownLayout(
            f"The rows with no name were not understood, like line {odd[0].line}, which has "
            f"{odd[0].text!r}. Give each person one row."
        )


def _with_numbered_weeks(
    entries: list[Entry], layout: Layout, start: date | None
) -> tuple[list[Entry], list[str]]:
    """Date the entries if a column gives each row's week, like `W2`, and note how.

    The week from `start` is the one with its number in the calendar, or else the first.
    """
    columns = [column for column, name in layout.spare.items() if is_among(name, "week")]
    label = ""
    labels = {
        i + 1: (label := row[c] or label) for c in columns[:1] for i, row in layout.rows.items()
    }
    used = {labels.get(entry.line, "") for entry in entries}
    if len({*labels.values()} - {""}) < 2 or all(entry.day.date for entry in entries):
        return entries, []
    found = {label: re.fullmatch(r"(?:\d{4}\b)?\D*(\d\d?)", label) for label in used}
    if not all(found.values()) or (isinstance(layout, Grid) and layout.is_transposed):
        raise InputError(ANOTHER_WEEK)
    if not start:
        raise InputError(
            f"Its weeks, {examples(sorted(used))}, have no dates. Give the days dates or, with "
            "mdl=given, choose one week, as in week.start=2027-01-04."
        )
    numbers = {label: int(match[1]) for label, match in found.items() if match}
    # Two days on, a week that starts at a weekend is in the calendar week that it mostly covers.
    near = range(-_HALF_YEAR, _HALF_YEAR)
    offsets = {(start + timedelta(2, weeks=n)).isocalendar().week: n for n in near}
    weeks = {label: offsets.get(number, _HALF_YEAR) for label, number in numbers.items()}
    if 0 not in weeks.values():
        if max(numbers.values()) - min(numbers.values()) < _HALF_YEAR:  # no year ends among them
            weeks = numbers
        weeks = {label: n - min(weeks.values()) for label, n in weeks.items()}
    dates = {weekday(day): day for day in week_dates(start)}
    dated = []
    for entry in entries:
        day = Day.on(dates[entry.day.weekday] + timedelta(weeks=weeks[labels[entry.line]]))
        is_a_row = isinstance(layout, Grid) and entry.name
        dated.append(entry._replace(day=day, who=person_key(entry.name) if is_a_row else entry.who))
    return dated, [
        f"{min(weeks, key=lambda label: abs(weeks[label]))} is taken as the week from {start}"
    ]


def _with_totals(entries: list[Entry], layout: Layout) -> list[Entry]:
    """Give each entry the hours that its row states, in columns like `Total` or `Hours`."""
    if isinstance(layout, Grid) and layout.is_transposed:
        return entries
    days = layout.header.days if isinstance(layout, Grid) else {}
    columns = [
        column
        for column, name in enumerate(layout.headings)
        if column not in days
        and words(name)
        and all(is_word(w, "total", "hours", "paid") for w in words(name))
    ]
    stated = {
        index + 1: tuple(
            float(match[1].replace(",", ".")) + int(match[2] or 0) / 60
            for column in columns
            if (match := _HOURS.fullmatch(row[column]))
        )
        for index, row in layout.rows.items()
    }
    return [entry._replace(stated_hours=stated.get(entry.line, ())) for entry in entries]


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
    is_timed = any(map(has_span, legend.values()))
    if not is_timed or not isinstance(rest, Grid) or any(map(has_span, rest.texts())):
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
