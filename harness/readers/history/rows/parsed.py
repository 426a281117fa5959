"""What has been read of each row so far, with notes on the rows that were set aside."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from harness.readers.tables.files import Table
from harness.readers.tables.numbers import decimal_mark, placeholders
from models import InputError
from models.arrays import Bools, Floats

UNREADABLE_SHARE = 0.01  # of rows; any more suggests that the file is being misread
_TOLERATED_ROWS = 2  # in a small file, where that share would not allow a single typing error


@dataclass
class ParsedRows:
    """The rows of a table that have not been set aside. Each step of reading adds to `values`.

    Its columns are `seconds` (local time since 1970), `of_day` (seconds since midnight), `count`,
    `served` and `abandoned` (customers), `service` (mean minutes) and `waited` (total minutes).
    `wait` is a customer's own, or the mean of those served. `never_joined` is 1 for a caller who
    left before the queue, and `lost` is `abandoned` with those who left at once.
    `agent`, `on_duty` and `level` are read in `agents.py`.
    """

    table: Table
    values: pd.DataFrame  # what has been read of each row, indexed by its position in the table
    notes: list[str] = field(default_factory=list)  # lines that tell the user how it was read
    uses: dict[str, str] = field(default_factory=dict)  # what is taken from each column
    inferred: dict[str, object] = field(default_factory=dict)  # settings that read it the same way
    unplaced: int = 0  # rows that may be arrivals, but were set aside for want of a time
    _decimal_marks: set[str] = field(default_factory=set)

    def use(self, columns: Iterable[str], role: str) -> None:
        """Record what is taken from these columns."""
        for name in columns:
            self.uses[name] = f"{self.uses[name]} and {role}" if name in self.uses else role

    def decimal_mark(self, text: pd.Series, given: str | None, whole: bool = False) -> str:
        """A column's decimal mark. It becomes an inferred setting while all the columns agree."""
        if mark := given or decimal_mark(text, self.table.delimiter, whole):
            self._decimal_marks.add(mark)
            name = "point" if mark == "." else "comma"
            self.inferred["decimal"] = name if len(self._decimal_marks) == 1 else None
        return mark or "."

    def placeholders(self, column: str, amounts: Floats) -> Bools:
        """Flag and note the codes like -1 that stand for no value, among a column's amounts."""
        if (flags := placeholders(amounts)).any():
            codes = " or ".join(f"{code:.0f}" for code in np.unique(amounts[flags]))
            self.notes.append(f"  Taken as blank: {column} of {codes}, in {flags.sum():,} rows")
        return flags

    def text(self, column: str) -> pd.Series:
        """A column's cells in the remaining rows."""
        text = self.table.text(column)
        return text if len(text) == len(self.values) else text.iloc[self.values.index]

    def passing(self, column: str, test: Callable[[str], bool]) -> Bools:
        """Whether each of a column's cells passes a test, which runs once per distinct value."""
        codes, values = pd.factorize(self.text(column))
        return np.array([*map(test, values)], dtype=bool)[codes]

    def line(self, position: int) -> int:
        """The line of the file that holds the table's row at this position."""
        return self.table.cells.index[position]

    def set_aside(self, chosen: ArrayLike, reason: str, are_arrivals: bool = False) -> None:
        """Drop the chosen rows, and note how many they were and why."""
        if count := int(np.sum(chosen)):
            self.note_aside(count, reason)
            self.values = self.values[~np.asarray(chosen)]
            self.unplaced += count * are_arrivals

    def note_aside(self, count: int, reason: str) -> None:
        if count:
            self.notes.append(f"  Set aside: {count:,} row{'' if count == 1 else 's'} ({reason})")

    def require_few_unreadable(self, unreadable: ArrayLike, columns: list[str], hint: str) -> str:
        """Raise if many rows are `unreadable`. Otherwise return a quote of the first, if any."""
        positions = self.values.index[np.asarray(unreadable)]
        if positions.empty:
            return ""
        row = self.table.cells.iloc[positions[0]]
        example = f"line {row.name}: {' '.join(row[columns])!r}"
        tolerated = max(UNREADABLE_SHARE * len(self.values), _TOLERATED_ROWS)
        if len(positions) > min(tolerated, len(self.values) - 1):
            raise InputError(
                f"{len(positions):,} values of {' and '.join(columns)} are unreadable, as on "
                f"{example}. {hint}"
            )
        return example
