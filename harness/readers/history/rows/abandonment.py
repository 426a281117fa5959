"""Reads how many customers were served, and how many abandoned the queue."""

import numpy as np

from harness.readers.history.columns.arrival_count import countable_columns
from harness.readers.history.columns.duration_roles import DurationColumns
from harness.readers.history.columns.fit import can_count
from harness.readers.history.columns.formulas import columns_in, only_column
from harness.readers.history.columns.layout import passes_filter
from harness.readers.history.columns.names import names_a_duration, saying, with_outcome, without
from harness.readers.history.columns.sample import MAX_CATEGORIES, SampledColumns
from harness.readers.history.rows.parsed import ParsedRows
from harness.readers.history.rows.volumes import holds_shares, read_numbers, read_shares
from harness.readers.tables.words import is_word
from models import InputError
from models.arrays import Floats

Abandoned = tuple[str, Floats] | None  # the source in words, and the number in each row

_MIN_SERVED_SHARE = 0.2  # of customers: fewer say nothing of the opening hours or of the service
_MAX_UNANSWERED_SHARE = 0.8  # of rows: a column that is emptier records some rarer event
_MAX_OUTCOME_CHARACTERS = 39  # a longer value is a remark, and not an outcome


def read_outcomes(
    rows: ParsedRows, columns: SampledColumns, roles: DurationColumns, is_log: bool
) -> str:
    """Give the rows their `served` and `abandoned`, as far as the file tells them.

    Returns the source of `abandoned` in words for the user, or a blank if there is none.
    """
    counts = np.nan_to_num(rows.values["count"].to_numpy())
    numbers = [] if is_log else countable_columns(columns, ())
    found = _named(rows, columns) or _counted(rows, columns, numbers, is_log)
    found = found or (_unanswered(rows, columns, roles) if is_log else None)
    if len(answered := with_outcome(numbers, "answered")) == 1:
        rows.use(answered, "answered")
        served = read_numbers(rows, columns, answered[0])
        rows.values["served"] = served = np.where(np.isnan(served), counts, served)
        if not found and (served < counts).any():
            found = f"those not {answered[0]}", counts - served
    if found and np.nansum(found[1]) > counts.sum():
        raise InputError(
            f"By {found[0]}, {np.nansum(found[1]):,.0f} customers hung up, and only "
            f"{counts.sum():,.0f} came. Name the right column with arrivals.abandoned."
        )
    if found:
        rows.values["abandoned"] = lost = np.clip(np.nan_to_num(found[1]), 0, counts)
        rows.values["served"] = rows.values.get("served", counts - lost)
    if rows.values.get("served", counts).sum() < _MIN_SERVED_SHARE * counts.sum():
        del rows.values["served"]
    return found[0] if found else ""


def outcome_columns(columns: SampledColumns) -> list[str]:
    """The columns of categories that include a value like `abandoned`.

    A value like `hangup` counts only in a column named like an outcome, since a call that was
    served ends with a hang-up too.
    """
    few = [
        name for name in columns.of_kind("text") if columns.sample[name].nunique() <= MAX_CATEGORIES
    ]
    found = [name for name in few if _lost_values(columns, name)]
    clear = [name for name in found if saying(_lost_values(columns, name), "lost")]
    found = clear or without(saying(found, "outcome"), "end")
    return saying(found, "outcome") or found


def _lost_values(columns: SampledColumns, name: str) -> list[str]:
    values = [value for value in columns.categories(name) if len(value) <= _MAX_OUTCOME_CHARACTERS]
    return saying(values, "lost") or saying(values, "hung up")


def _named(rows: ParsedRows, columns: SampledColumns) -> Abandoned:
    """Abandonments from the columns or the filter that the user gave in `arrivals.abandoned`."""
    if (setting := columns.settings.abandoned) is None:
        return None
    if "=" in str(setting):
        chosen = passes_filter(rows.table, setting, "arrivals.abandoned")[rows.values.index]
        return setting, chosen * rows.values["count"].to_numpy()
    names = columns_in(columns.formula("abandoned"))
    return setting, np.nansum([_lost(rows, columns, name) for name in names], axis=0)


def _counted(
    rows: ParsedRows, columns: SampledColumns, numbers: list[str], is_log: bool
) -> Abandoned:
    """Abandonments from a column that holds their number, their share, a flag or an outcome."""
    spare = [name for name in columns.of_kind("number", "text") if not names_a_duration(name)]
    named = with_outcome(without(spare, "extreme", "not arrivals", "not demand", "hung up"), "lost")
    named = [
        name
        for name in named
        if _is_a_flag(columns, name)
        or (not is_log and (holds_shares(columns, name) or can_count(columns, name, numbers)))
    ]
    if not (found := with_outcome(numbers, "lost") or named or outcome_columns(columns)):
        return None
    name = only_column(found, "abandoned", "those who left the queue")
    lost, rows.inferred["abandoned"] = _lost(rows, columns, name), name
    return name, lost


def _unanswered(rows: ParsedRows, columns: SampledColumns, roles: DurationColumns) -> Abandoned:
    """Abandonments as the rows of a log that are flagged as unanswered, or have no answer time."""
    flags = [name for name in saying(columns.kinds, "answered") if _is_a_flag(columns, name)]
    for name in *flags, *roles.starts:
        is_no = (lambda text: is_word(text, "no")) if name in flags else _is_no_time
        if 0 < (chosen := rows.passing(name, is_no)).mean() < _MAX_UNANSWERED_SHARE:
            rows.use([name], "answered")
            return f"those not {name}", chosen * rows.values["count"].to_numpy()
    return None


def _is_no_time(text: str) -> bool:
    return set(text).isdisjoint("123456789")


def _is_a_flag(columns: SampledColumns, name: str) -> bool:
    values = set(columns.sample[name].str.removesuffix(".0")) - {""}
    return all(is_word(value, "yes", "no") for value in values)


def _lost(rows: ParsedRows, columns: SampledColumns, name: str) -> Floats:
    """How many of each row's customers abandoned, according to the column `name`."""
    rows.use([name], "abandoned")
    counts = rows.values["count"].to_numpy()
    if holds_shares(columns, name):
        return counts * read_shares(rows, name)
    if columns.kinds[name] == "number":
        return read_numbers(rows, columns, name)
    if _is_a_flag(columns, name):
        return counts * rows.passing(name, lambda value: is_word(value, "yes"))
    if not (values := _lost_values(columns, name)):
        raise InputError(f"Say which value of {name} marks those who left, with {name}=value.")
    return counts * rows.text(name).isin(values).to_numpy()
