"""Which columns count the arrivals, or whether each row is one customer."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from harness.readers.history.columns.fit import can_count, sums_of_outcomes
from harness.readers.history.columns.formulas import Formula, formula_text, only_formula
from harness.readers.history.columns.names import (
    ELAPSED,
    names_a_duration,
    names_outcome_and_place,
    saying,
    with_outcome,
    without,
)
from harness.readers.history.columns.sample import SampledColumns
from harness.readers.tables.markup import UNSAVED
from harness.readers.tables.numbers import NUMBER
from harness.readers.tables.words import is_word, meanings, says, suggest, words
from models import InputError
from models.arrays import Floats

_COUNTS = "count", "offered", "answered", "lost"  # keys of words.yaml

_MAX_QUEUES = 12  # a label with more distinct values is more likely to name customers
_RECURRING_SHARE = 0.1  # of values: more repeats than an id has by accident
_CHANCE_GRID_ROWS = 50  # a log as short as this may have only round times by chance
_MIN_SHARE_OF_ANSWERED = 0.9  # arrivals are at least the answered, less some carried over
_ANSWERED_PER_LOST = 3  # a site seldom loses more than a quarter of its customers
_MIN_NUMBER_SHARE = 0.3  # of cells: low, since a quiet site's zeros may be blanks or dashes
_ROW_NUMBER_ROWS = 1000  # the top of a column is enough to show that it numbers the rows
_CHANCE_STEPS = 5  # real counts may go up by one this many times in a row


def find_count(
    columns: SampledColumns, taken: Sequence[str], on_a_grid: bool, repeats: bool
) -> Formula:
    """The columns that add up to an interval's arrivals. Empty where each row is one customer.

    `taken` are the columns of the date and time. `on_a_grid` says that the times fall at regular
    steps, and `repeats` that many rows share a time. Where the rows could be either customers or
    intervals, an error asks the user which.
    """
    settings = columns.settings
    if settings.queue_counts:
        return [(columns.table.column(name, "arrivals.queue"),) for name in settings.queue_counts]
    if settings.count is not None:
        return columns.formula("count") if settings.counts_by_column else []
    if settings.customer_id:
        return []
    numbers = countable_columns(columns, taken)
    if repeats or not on_a_grid:  # in a log, a column of 0 and 1 is a flag and not a count
        numbers = [name for name in numbers if _values(columns, name).max(initial=0) > 1]
    if len(numbers) > 1 and saying(numbers, *_COUNTS):
        # A running total adds nothing beside a column of the counts themselves.
        plain = [name for name in numbers if not columns.is_running_total(name)]
        numbers = plain if saying(plain, *_COUNTS) and not settings.running_totals else numbers
    choices = _by_name(columns, numbers)
    # Appointments lie on a grid too. Names or ids show that the rows may be customers, and then
    # a column of numbers may be something like an age.
    names = [name for name in columns.of_kind("text") if _has_many_values(columns, name)]
    ids = without(saying(columns.kinds, "id"), "date", "time", "label")
    ids = [name for name in ids if not _may_count(name) and _has_many_values(columns, name)]
    # An interval has a number of hang-ups, where a customer has a yes or a no.
    flags = [
        name
        for name in saying(columns.of_kind("text"), "lost", "answered")
        if {"yes", "no"} <= meanings(" ".join(columns.categories(name)))
    ]
    may_be_customers = bool(repeats or names or ids or flags)
    if on_a_grid and not choices and not (repeats and ids):
        choices = [[(name,)] for name in saying(numbers, "quantity")]
    is_unnamed = on_a_grid and not choices
    if is_unnamed:
        # `No. of people` is named like an id, but its values recur, as those of an id do not.
        numeric_ids = [name for name in ids if name in columns.of_kind("number") and not repeats]
        recurring = [name for name in numeric_ids if _recurs(columns, name)]
        choices = [[(name,)] for name in _by_content(columns, numbers) or recurring]
    is_in_doubt = len(choices) == 1 and on_a_grid and not sums_of_outcomes(columns, numbers)
    if is_in_doubt and not _is_understood(name := choices[0][0][0]):
        # A column with an unfamiliar name may count only those who were served.
        choices[:0] = [[(name,), (lost,)] for lost in with_outcome(numbers, "lost")]
    if choices and (not on_a_grid or (is_unnamed and may_be_customers)):
        raise _customers_or_counts(
            formula_text(choices[0]), likely_counts=on_a_grid and not (repeats or flags)
        )
    is_surely_a_grid = on_a_grid and len(columns.table.cells) > _CHANCE_GRID_ROWS
    if is_surely_a_grid and not choices and not may_be_customers:
        raise InputError(
            "The rows look like intervals, but no column counts arrivals. Name one with "
            "arrivals.count, or set arrivals.count to none if each row is one customer."
        )
    return only_formula(choices, "count", "the number of arrivals") if choices else []


def countable_columns(columns: SampledColumns, taken: Sequence[str]) -> list[str]:
    """The columns that could count customers of some kind."""
    spare = [name for name in columns.kinds if name not in [*taken, *columns.event_times]]
    spare = [name for name in spare if not names_a_duration(name)]
    spare = without(spare, "share", "extreme", "not arrivals", "not demand", "wrap", "talk")
    spare = [
        name for name in spare if names_outcome_and_place(name) or not says(name, "wait", "hold")
    ]
    named = [name for name in spare if _may_count(name) or not says(name, "id", *ELAPSED)]
    numbers = [name for name in named if _holds_amounts(columns, name)]
    return [name for name in numbers if can_count(columns, name, numbers)]


def _by_name(columns: SampledColumns, numbers: list[str]) -> list[Formula]:
    """The formulas that could count arrivals, going by the columns' names, the likeliest first.

    A column of all offered calls is best, then one that equals the answered plus the lost, then
    a plain count, then that sum itself.
    """
    answered, lost = with_outcome(numbers, "answered"), with_outcome(numbers, "lost")
    outbound = without(saying(numbers, "outbound"), "answered", "lost")
    plain = without(numbers, "answered", "lost", "hung up", "outbound", "subset")
    answered_sum = max((_values(columns, name).sum() for name in answered), default=0)
    plain = [
        name
        for name in plain
        if _values(columns, name).sum() >= _MIN_SHARE_OF_ANSWERED * answered_sum
    ]
    if offered := saying(plain, "offered") or [name for name in plain if is_word(name, "in")]:
        return [[(name,)] for name in saying(offered, "total") or offered]
    if sums := sums_of_outcomes(columns, numbers):
        return [[(sums[0],)]]
    if counts := saying(plain, "count"):
        counts = saying(counts, "total") or counts
        inbound: list[Formula] = [
            [(counts[0], name)] for name in outbound if says(counts[0], "total")
        ]
        return inbound + [[(name,)] for name in counts]
    choices: list[Formula] = [[(name,) for name in (served, *lost)] for served in answered]
    if len(answered) == 1 and sum(_values(columns, n).sum() for n in lost) > 2 * answered_sum > 0:
        choices.insert(0, choices[0][:1])  # so many can hardly be customers, so the user is asked
    if len(answered) == 1 and not lost:
        # A lone small count beside the answered may be of the lost, in words that we do not know.
        rest = without(numbers, "answered", "outbound", "subset", "label", "date", "time", "item")
        is_lone_count = len(rest) == 1 and _by_content(columns, rest)
        if is_lone_count and _could_be_the_lost(columns, rest[0], answered_sum):
            choices.insert(0, [*choices[0], (rest[0],)])
    return [*choices, choices[0][:2]] if choices and len(lost) > 1 else choices


def _could_be_the_lost(columns: SampledColumns, name: str, answered: float) -> bool:
    """Whether a column holds varying whole numbers, with a sum well below that of the answered."""
    values = _values(columns, name)
    are_few = values.sum() < answered / _ANSWERED_PER_LOST
    return bool((values % 1 == 0).all() and np.ptp(values) > 1 and are_few)


def _has_many_values(columns: SampledColumns, name: str) -> bool:
    return bool(columns.sample[name].nunique() > _MAX_QUEUES)


def _recurs(columns: SampledColumns, name: str) -> bool:
    return bool(columns.sample[name].duplicated().mean() > _RECURRING_SHARE)


def _may_count(name: str) -> bool:
    return says(name, *_COUNTS) or is_word(name, "tally")


def _is_understood(name: str) -> bool:
    """Whether a name leaves no doubt about which customers its column counts."""
    known = "count", "total", "filler", "id", "time", "telephone", "mean", "in"
    return says(name, "offered", "answered") or all(says(word, *known) for word in words(name))


def _by_content(columns: SampledColumns, numbers: list[str]) -> list[str]:
    """The columns that could be counts, largest first. Those of whole numbers are preferred."""
    parts = "label", "year", "month", "day", "hour", "minute", "weekday"
    found = [name for name in numbers if len(name) == 1 or not says(name, *parts)]
    values = {name: _values(columns, name) for name in without(found, "lost", "outbound")}
    whole = [name for name in values if (values[name] % 1 == 0).all()] or [*values]
    return sorted(whole, key=lambda name: -values[name].sum())


def _customers_or_counts(name: str, likely_counts: bool) -> InputError:
    """The error that asks whether rows are customers or intervals, suggesting the likelier."""
    if likely_counts:
        return InputError(
            f"Does {name} count the arrivals? If so, set {suggest('arrivals.count', name)} (and "
            "if each row is one customer, set it to none)."
        )
    return InputError(
        f"Is each row one customer? If so, set arrivals.count=none (and if {name} counts the "
        "customers, set it to that name)."
    )


def _values(columns: SampledColumns, name: str) -> Floats:
    values = columns.numbers(name)
    return values[np.isfinite(values)]


def _holds_amounts(columns: SampledColumns, name: str) -> bool:
    """Whether a column holds numbers, other than row numbers that go up by one."""
    top = columns.table.cells[name].head(_ROW_NUMBER_ROWS)
    steps = pd.to_numeric(top, errors="coerce").diff().dropna()
    counts_rows = len(steps) > _CHANCE_STEPS and (steps == 1).all()
    sample = columns.sample[name]
    is_number = sample.str.fullmatch(NUMBER) | (sample == UNSAVED)
    # A column that is named like a count may leave its zeros blank.
    if says(name, *_COUNTS) and len(name) > 1:
        return is_number[sample.str.contains(r"\w")].mean() > _MIN_NUMBER_SHARE
    return is_number.mean() > _MIN_NUMBER_SHARE and not counts_rows
