"""Brings a sheet into plain columns: finds its header and table, filters, and unfolds a grid."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from harness.readers.history.columns.sample import kind_of
from harness.readers.history.settings import Settings
from harness.readers.tables.clock import AM_OR_PM, O_CLOCK
from harness.readers.tables.files import Table
from harness.readers.tables.names import date_words, is_weekday, month, weekdays
from harness.readers.tables.words import any_of, is_word, says, suggest
from models import InputError
from models.arrays import Bools

_DATE_OR_TIME = re.compile(rf"\d+[-/.:h]\s?\d|\d{{5,}}|\d+\s*(?:{AM_OR_PM}|{O_CLOCK}\b)", re.I)
_ROW_OF_UNITS = re.compile(rf"(?:[-\s#]|\(\w*\)|\[\w*\]|{any_of('row of units')})*", re.I)

_TIMED_COLUMN_SHARE = 0.8  # the first column with nearly the most times marks the data rows
_SURELY_DATA_ROWS = 5  # a title block may hold a date or two, but not so many rows of them
_MAX_DATE_CHARACTERS = 59  # a longer cell is a sentence, even if it starts with a month
_LEADING_WORDS = 3  # a month or weekday comes among them, as in `3 de marzo`
_DATE_WORDS = 5  # a date has a number among them, even after a weekday, a month and fillers
_MIN_GRID_SHARE = 1 / 3  # of a grid's headers are days or times; the rest are labels and totals
_TOTAL_ROWS = 2  # under some of a table's columns, which makes them that much longer


def find_header(rows: Sequence[Sequence[str]]) -> int | None:
    """The index of the header row, or None if the table has none.

    Data rows are those that hold a date or a time. Of the rows just above data, the header is
    the one whose cells look least like those below them.
    """
    filled = [(index, row) for index, row in enumerate(rows) if any(map(str.strip, row))]
    width = max((len(row) for _, row in filled), default=0)
    timed = np.zeros((len(filled), width), dtype=bool)
    for flags, (_, row) in zip(timed, filled, strict=True):
        flags[: len(row)] = [_is_timed(cell.strip()) for cell in row]
    if timed.sum(axis=0).max(initial=0) < min(len(filled) / 2, 2) or not timed.any():
        return filled[0][0] if filled else None
    times = timed.sum(axis=0)
    is_data = timed[:, (times >= _TIMED_COLUMN_SHARE * times.max()).argmax()]
    candidates = []
    for position, (index, row) in enumerate(filled[:-1]):
        if is_data[position : position + _SURELY_DATA_ROWS].all():
            break
        following = is_data[position + 1 : position + 3]  # a row of units may come between
        if not is_data[position] and following.any() and not _ROW_OF_UNITS.fullmatch("".join(row)):
            below = filled[position + 1 + following.argmax()][1]
            pairs = [(a, b) for a, b in zip(row, below, strict=False) if a.strip()]
            if 2 * len(pairs) >= sum(map(bool, below)):  # a title fills fewer than half the cells
                candidates.append(
                    (sum(_shape(a) != _shape(b) for a, b in pairs), len(pairs), index)
                )
    return max(candidates)[-1] if candidates else None


def _is_timed(cell: str) -> bool:
    """Whether a cell starts with a date, a time or a weekday."""
    if _DATE_OR_TIME.match(cell):
        return True
    parts = date_words(cell)[:_DATE_WORDS] if len(cell) <= _MAX_DATE_CHARACTERS else []
    named = [
        part
        for part in parts[:_LEADING_WORDS]
        if not part.isdigit() and not is_word(part, "filler")
    ]
    if not any(map(str.isdigit, parts)):
        # A weekday counts only if it stands nearly alone, and is longer than a header like `Mo`.
        is_alone = len(named) == 1 and len(parts) < _LEADING_WORDS
        return is_alone and len(named[0]) > 2 and is_weekday(named[0])
    return bool(named) and bool(month(named[0]) or is_weekday(named[0]))


def _shape(cell: str) -> str:
    """A cell's pattern of words and numbers: `3 May 2025` is `0 a 0`."""
    return re.sub(r"\d+", "0", re.sub(r"[^\W\d]+", "a", cell.strip()))


def main_table(sheet: Table, time: str | None) -> Table:
    """Of tables that stand side by side, the one with the column `time`, or else the longest.

    Empty columns part them. What lies beyond one is another table if it has a different length,
    or repeats several of the headings.
    """
    blocks: list[dict[str, str]] = [{}]  # the columns' names, each with its heading as written
    names = iter(sheet.cells)
    for place, heading in enumerate(sheet.header, 1):
        if not heading.strip() and f"column{place}" not in sheet.cells:
            blocks.append({})
        elif name := next(names, ""):
            blocks[-1][name] = heading
    if len(blocks := [block for block in blocks if block]) < 2:
        return sheet
    filled = [(sheet.cells[list(block)] != "").any(axis=1).to_numpy() for block in blocks]
    is_named = [str(time).casefold() in map(str.casefold, block) for block in blocks]
    main = max(range(len(blocks)), key=lambda n: (is_named[n], filled[n].sum()))
    apart: list[str] = []
    for block, rows in zip(blocks, filled, strict=True):
        # A column that only some customers have is blank here and there, not from some row on.
        is_unbroken = rows.any() and rows[rows.argmax() :][: rows.sum()].all()
        differs = is_unbroken and abs(rows.sum() - filled[main].sum()) > _TOTAL_ROWS
        repeats = 1 < len({*block.values()} & {*blocks[main].values()}) < len(block)
        apart += list(block) * bool(differs or repeats)
    return replace(sheet, cells=sheet.cells.drop(columns=apart))


def filtered(table: Table, where: str) -> Table:
    """The table with only the rows that pass `arrivals.where`."""
    if not (keep := passes_filter(table, where, "arrivals.where")).any():
        raise InputError(f"No row passes arrivals.where={where}.")
    return replace(table, cells=table.cells[keep])


def narrowed(where: str | None, condition: str) -> str:
    """The setting `arrivals.where`, ready to paste, with one more condition."""
    return suggest("arrivals.where", f"{where};{condition}" if where else condition)


def passes_filter(table: Table, conditions: str, setting: str) -> Bools:
    """Whether each row passes a filter like `outcome=AGENT|HANG; type!=test`."""
    keep = np.ones(len(table.cells), dtype=bool)
    for condition in re.split(";(?=[^;]*=)", str(conditions).rstrip("; ")):  # a value may hold a ;
        if not (match := re.fullmatch(r"(.+?)(!=|==?)(.*)", condition)):
            raise InputError(f"{setting} takes column=value or column!=value, not {conditions!r}.")
        values = table.text(table.column(match[1], setting)).str.lower()
        wanted = [match[3].strip(), *(part.strip(" '\"") for part in match[3].split("|"))]
        listed = values.isin([*map(str.lower, wanted)]).to_numpy()
        keep &= ~listed if match[2] == "!=" else listed
    return keep


def unfold_grid(table: Table, settings: Settings) -> tuple[Table, Settings] | None:
    """Turn a grid of days by times of day, either way up, into a table with one row per cell.

    Returns that table and settings that name its new columns, or None if this is no grid.
    """
    names = pd.Series(list(table.cells), dtype=str)
    hours = names.str.fullmatch(r"(?:[01]?\d|2[0-4])(?:[0-5]\d)?|0[.,]\d+")
    kinds = names.map(lambda name: kind_of(pd.Series([name], dtype=str)) if _is_timed(name) else "")
    for across, flags in (
        ("date", (kinds == "date") | pd.Series(weekdays(names.tolist())).notna()),
        ("time", (kinds == "time") | hours),
    ):
        if flags.sum() >= 2 and flags.sum() >= _MIN_GRID_SHARE * len(names):
            others = [name for name in names[~flags] if not says(name, "count", "total", "mean")]
            long = table.cells.melt(
                others, names[flags], f"{across} across", "count in grid", ignore_index=False
            )
            named: dict[str, Any] = {across: f"{across} across", "count": "count in grid"}
            return replace(table, cells=long.astype(str)), replace(settings, **named)
    return None
