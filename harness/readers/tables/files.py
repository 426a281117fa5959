"""Read any supported file as tables of text. Every reader opens its files through here."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

import pandas as pd

from harness.readers.tables.content import as_utf8, check_columns, doubtful_text, unpack
from harness.readers.tables.delimited import TOP_ROWS, FindHeader, Rows, read_text
from harness.readers.tables.markup import UNSAVED
from harness.readers.tables.words import says, suggest
from harness.readers.tables.workbooks import Worksheet, is_workbook, read_sheets
from models import InputError
from models.wording import counted

__all__ = ["Rows", "Table", "choose_sheet", "read_table", "read_tables", "unsaved_formula"]

MAX_BYTES = 2_000_000_000  # after decompression, since the whole file is held in memory

_MOSTLY_FORMULAS = 0.3  # of a column's cells: more than a few totals would account for
# A sheet competes with the largest one only if it is too big, and too numeric, to be notes.
_COMPETING_SIZE_RATIO = 5  # the largest sheet has less than this many times its cells
_LEAST_NUMERIC_ROWS, _SAMPLE_ROWS = 3, 100  # notes may well have a date or two


@dataclass(frozen=True)
class Table:
    """A text file or a worksheet: its cells as text, by column name and line number."""

    cells: pd.DataFrame
    above: Rows = ()  # the rows above the header, such as titles
    delimiter: str = ""  # empty for a worksheet
    sheet: str = ""  # the worksheet's name; empty for a text file
    is_hidden: bool = False
    from_1904: bool = False  # whether the workbook's serial dates count from 1904
    encoding: str | None = None  # None for a worksheet, and for ASCII
    doubtful: str = ""  # a word that is garbled if the encoding was guessed wrongly
    header: Sequence[str] = ()  # as written, with a blank for each column that has no name
    other_sheets: tuple[str, ...] = ()  # the workbook's others that hold data, each with its size

    def sheet_notes(self, setting: str | None) -> list[str]:
        """A note on which sheets were read and which not. `setting` is the key for one, if any."""
        note = f"Sheet: {self.sheet}. Not read: {', '.join(self.other_sheets)}."
        return [note + f" To read another, set {setting}." * bool(setting)] * bool(
            self.other_sheets
        )

    def encoding_notes(self, setting: str | None) -> list[str]:
        """A note if some text may be garbled. `setting` is the key for the encoding, if any."""
        fix = "save the file as CSV UTF-8" + f", or set {setting} to its code page" * bool(setting)
        note = f"Text not in UTF-8 is read as Windows-1252. If {self.doubtful} is wrong, {fix}."
        return [note] * bool(self.doubtful)

    def column(self, name: object, setting: str) -> str:
        """Return the column that a setting names, ignoring letter case if none matches exactly."""
        wanted = str(name).strip()
        for column in sorted(self.cells, key=lambda column: column != wanted):
            if column.casefold() == wanted.casefold():
                return column
        raise InputError(f"{setting}={name} is not a column. Choose from: {', '.join(self.cells)}.")

    def text(self, column: str) -> pd.Series:
        """Return a column's cells, stripped of surrounding spaces.

        A formula that was saved without its value is an error, except in a row of totals or means.
        """
        text = self.cells[column].str.strip()
        for line in text.index[text == UNSAVED] if self.sheet else ():
            if not says(" ".join(self.cells.loc[[line]].iloc[0]), "total", "mean"):
                raise unsaved_formula(f"Line {line}, {column}")
        return text

    @contextmanager
    def blaming_formulas(self) -> Iterator[None]:
        """Add a hint to any `InputError` if a column has many formulas with no saved value."""
        try:
            yield
        except InputError as error:
            for column in self.cells if self.sheet and "formula" not in str(error) else ():
                if (self.cells[column] == UNSAVED).mean() > _MOSTLY_FORMULAS:
                    raise InputError(f"{error}\n{unsaved_formula(column)}") from error
            raise


def unsaved_formula(where: str) -> InputError:
    """Return the error for a formula that was saved without its value."""
    return InputError(
        f"{where} is a formula that was saved without its value. Open the workbook in a "
        "spreadsheet program and save it again."
    )


def read_table(
    path: str,
    find_header: FindHeader,
    sheet: object = None,
    encoding: str | None = None,
    sheet_setting: str | None = "arrivals.sheet",
) -> Table:
    """Read one table: a text file, the sheet that is named, or a workbook's only sheet of data.

    Where no setting can name a sheet, the first of several is read.
    """
    tables = read_tables(path, find_header, encoding)
    shown = [table for table in tables if not table.is_hidden] or tables
    largest = max(shown, key=lambda table: table.cells.size)
    likely = [table for table in shown if table is largest or _competes_with(table, largest)]
    if not sheet_setting:
        return likely[0]
    likely.sort(key=lambda table: table is not largest)
    return choose_sheet(tables, likely, sheet, sheet_setting)


def read_tables(path: str, find_header: FindHeader, encoding: str | None = None) -> list[Table]:
    """Read a text file as one table, or a workbook as one table for each sheet that has rows."""
    try:
        content = unpack(Path(path).expanduser(), MAX_BYTES)
        if is_workbook(content):
            tables = [
                _worksheet_table(sheet, find_header) for sheet in read_sheets(content, MAX_BYTES)
            ]
        else:
            text, found = as_utf8(content, encoding)
            doubtful = doubtful_text(content, found, was_given=bool(encoding))
            content = text  # so that a large file is not held twice
            top, cells, delimiter = read_text(content, find_header)
            cells = _name_columns(cells, top)
            table = Table(cells, top[:-1], delimiter, encoding=found, doubtful=doubtful)
            tables = [replace(table, header=top[-1] if top else ())]
    except MemoryError as error:
        raise InputError("It does not fit in memory. Keep fewer rows or columns.") from error
    if not (tables := [table for table in tables if not table.cells.empty]):
        raise InputError("It has no rows of data.")
    return [
        replace(table, other_sheets=tuple(_size(other) for other in tables if other is not table))
        for table in tables
    ]


def choose_sheet(
    tables: Sequence[Table], likely: Sequence[Table], wanted: object, setting: str
) -> Table:
    """Return the sheet named `wanted`, or else the only likely one.

    If that leaves none or several, the error asks the user to name one with `setting`, and
    suggests the first of the `likely`.
    """
    chosen = likely
    if wanted is not None and tables[0].sheet:
        chosen = [table for table in tables if table.sheet.casefold() == str(wanted).casefold()]
    if len(chosen) != 1:
        raise InputError(
            f"Name the sheet to read, as in {suggest(setting, (likely or tables)[0].sheet)} (its "
            f"sheets are {', '.join(table.sheet for table in tables)})."
        )
    return chosen[0]


def _size(table: Table) -> str:
    rows = int((table.cells != "").any(axis=1).sum())
    return f"{table.sheet} ({'hidden, ' * table.is_hidden}{counted(rows, 'row')})"


def _worksheet_table(sheet: Worksheet, find_header: FindHeader) -> Table:
    check_columns(len(sheet.rows[0]) if sheet.rows else 0)
    header = find_header(sheet.rows[:TOP_ROWS]) if sheet.rows else None
    top = [] if header is None else sheet.rows[: header + 1]
    cells = _name_columns(pd.DataFrame(sheet.rows[len(top) :], dtype=str), top)
    table = Table(cells, top[:-1], "", sheet.name, sheet.is_hidden, sheet.from_1904)
    return replace(table, header=top[-1] if top else ())


def _competes_with(table: Table, largest: Table) -> bool:
    """Whether a sheet could hold the data too: it has the largest's columns, or many numbers."""
    numeric_rows = table.cells.head(_SAMPLE_ROWS).sum(axis=1).str.contains(r"\d").sum()
    is_large = _COMPETING_SIZE_RATIO * table.cells.size > largest.cells.size
    return list(table.cells) == list(largest.cells) or (
        numeric_rows >= _LEAST_NUMERIC_ROWS and is_large
    )


def _name_columns(cells: pd.DataFrame, top: Rows) -> pd.DataFrame:
    """Give the columns distinct names from the header, which is the last row of `top`.

    Rows are indexed by line number, and columns with neither a name nor content are dropped.
    """
    cells.index += len(top) + 1
    header = top[-1] if top else []
    names = [" ".join(name.split()) for name in header]
    for position in range(len(names), cells.shape[1] if header else 0):
        if (extra := cells[position].str.strip() != "").any():
            raise InputError(
                f"Line {extra.idxmax()} has more cells than the header. Is a delimiter inside a "
                "value, without quotes around it?"
            )
    columns: dict[str, pd.Series] = {}
    for position in cells:
        name = names[position] if position < len(names) else ""
        if name or (cells[position] != "").any():
            name = name or f"column{position + 1}"
            columns[f"{name}_{position + 1}" if name in columns else name] = cells[position]
    return pd.DataFrame(columns, copy=False)
