"""Checks what a column's name says against its values, and those of the columns beside it."""

from itertools import product

import numpy as np

from harness.readers.history.columns.names import saying, with_outcome, without
from harness.readers.history.columns.sample import SampledColumns
from harness.readers.tables.numbers import parse_numbers, placeholders
from harness.readers.tables.words import says
from models import InputError
from models.arrays import Floats

_NEARLY_ALL = 0.95  # of rows, since a call may be counted in two intervals
_SECONDS_EACH = 5  # a total of seconds is at least this many times the number of its calls
_FEW_ROWS = 5  # may agree by chance


def can_count(columns: SampledColumns, name: str, numbers: list[str]) -> bool:
    """Whether a column that is named for the answered or the lost can hold their number.

    It cannot if it has fractions where the other `numbers` that count have none, if more are lost
    than were offered, or if it is always many times a column with the same outcome, as the seconds
    of those calls would be.
    """
    outcome = ("lost", "hung up") if says(name, "lost", "hung up") else ("answered",)
    if not says(name, *outcome):
        return True
    own = _amounts(columns, name)
    rest = without([other for other in numbers if other != name], "subset", "outbound")
    counts = [_amounts(columns, other) for other in saying(rest, "offered", "answered", "count")]
    if (
        counts
        and np.mean(own[own > 0] % 1 > 0 if own.any() else 0) > 0.5
        and not np.any(np.mod(counts, 1))
    ):
        return False
    offered = [_amounts(columns, other).sum() for other in saying(rest, "offered")]
    if "lost" in outcome and offered and own.sum() > sum(offered):
        return False
    alike = saying(rest, *outcome) if "lost" in outcome else with_outcome(rest, "answered")
    return not any(_is_a_multiple(own, _amounts(columns, other)) for other in alike)


def sums_of_outcomes(columns: SampledColumns, numbers: list[str]) -> list[str]:
    """The columns that equal the answered plus the lost, and so count arrivals by any name."""
    pairs = product(with_outcome(numbers, "answered"), with_outcome(numbers, "lost"))
    sums = [_amounts(columns, served) + _amounts(columns, lost) for served, lost in pairs]
    return [
        name
        for name in without(numbers, "answered", "lost", "hung up")
        if any(np.mean(_amounts(columns, name) == total) > _NEARLY_ALL for total in sums)
    ]


def follows(columns: SampledColumns, name: str, arrival: str) -> bool:
    """Whether a column of times mostly comes after the arrival, as a customer's later events do."""
    later, first = columns.moments(name), columns.moments(arrival)
    hours = (later.seconds - first.seconds) / 3600
    dated = hours + 24 * (later.days - first.days)
    hours = np.where(np.isnan(dated), (hours + 12) % 24 - 12, dated)[later.seconds > 0]
    return bool(np.sum(hours < -1) <= np.sum(hours >= -1) / 2)  # clocks may differ by an hour


def _is_a_multiple(amounts: Floats, counts: Floats) -> bool:
    """Whether the amounts are many times the counts, and are zero in just the same rows."""
    either = (amounts > 0) | (counts > 0)
    if either.sum() <= _FEW_ROWS or np.sum(~either) <= _FEW_ROWS:
        return False
    agree = np.mean(((amounts > 0) & (counts > 0))[either]) > _NEARLY_ALL
    return bool(agree and amounts.sum() > _SECONDS_EACH * counts.sum())


def _amounts(columns: SampledColumns, name: str) -> Floats:
    """A column's sampled numbers, with blanks as zero. An unclear mark separates thousands."""
    text, mark = columns.sample[name], columns.settings.decimal_mark
    try:
        numbers = parse_numbers(text, columns.table.delimiter, mark, whole=True)
    except InputError:
        numbers = parse_numbers(text.str.replace("[.,]", "", regex=True))
    return np.where(numbers > 0, numbers, 0) * ~placeholders(numbers)
