"""Reads how long customers were in the queue, whether or not they stayed to be served."""

import numpy as np
import pandas as pd

from harness.readers.history.columns.duration_roles import DurationColumns
from harness.readers.history.columns.formulas import (
    Difference,
    Formula,
    columns_in,
    formula_text,
    only_formula,
)
from harness.readers.history.rows.abandonment import outcome_columns
from harness.readers.history.rows.durations import DurationReader
from harness.readers.tables.times import DAY_SECONDS
from harness.readers.tables.words import says
from models.arrays import Floats

_MIN_TIMED_SHARE = 0.1  # of abandoned calls: if fewer have a wait, the column is not meant for them

_MAX_STEP_SECONDS = 5  # if waits are rounded more coarsely, one of 0 is ordinary


def read_waits(reader: DurationReader, roles: DurationColumns) -> None:
    """Give each row its `wait` and, if it has `abandoned`, the total minutes that were `waited`.

    Those who left without waiting are taken out of `abandoned`, as they tell nothing of patience.
    """
    rows, arrival = reader.rows, reader.arrival_time.time[0]
    counts, lost = np.nan_to_num(rows.values.reindex(columns=["count", "abandoned"]).to_numpy().T)
    if not (formula := _find(reader, roles)):
        return
    reader.remarks.clear()
    of_lost = waits = np.sum([reader.minutes(part, counts, "wait") for part in formula], axis=0)
    # A speed of answer is blank for those who hung up, so their waits must be found elsewhere.
    omits_lost = reader.is_log and np.sum(waits[lost > 0] > 0) < _MIN_TIMED_SHARE * np.sum(lost > 0)
    lost_waits: list[Difference] = [(name,) for name in roles.parts["lost"]]
    if omits_lost:
        lost_waits += [(end, arrival) for end in roles.ends]
    is_estimated = omits_lost and not lost_waits
    if lost_waits and "abandoned" in rows.values and (omits_lost or not reader.is_log):
        of_lost = reader.minutes(lost_waits[0], lost, "wait")
        rows.use(lost_waits[0][:1], "wait of those who left")
        reader.remarks.insert(0, f"{formula_text(lost_waits[:1])} for those who left")
    elif omits_lost:
        # Only the same day's waits are used, so that no week tells anything of an earlier one.
        days = rows.values.seconds.to_numpy() // DAY_SECONDS
        of_lost = pd.Series(waits).where(lost == 0).groupby(days).transform("mean").to_numpy()
        reader.remarks.append("those who left are taken to have waited as long as others that day")
    waited = np.nan_to_num(waits) * (counts - lost) + np.nan_to_num(of_lost) * lost
    waited[rows.values.never_joined > 0] = 0
    # Someone who left without waiting never joined the queue.
    did_wait = of_lost > 0 if reader.is_log else np.isfinite(np.fmax(waits, of_lost))
    if not reader.is_log:  # an interval in which nobody was answered has no speed of answer
        did_wait |= lost == counts
    if "abandoned" in rows.values:
        rows.values["waited"], rows.values["abandoned"] = waited, lost * did_wait
        rows.values["lost"] = lost
    if reader.is_log:
        if not (waits[lost == 0] == 0).any():  # then a blank is how the file writes no wait
            waits = np.nan_to_num(waits)
        waits = np.where(lost > 0, np.nan if is_estimated else of_lost, waits)
        are_timed = np.sum(waits[lost > 0] > 0) > _MIN_TIMED_SHARE * np.sum(lost > 0)
        if are_timed and not are_coarse(waits):
            rows.values.loc[(lost > 0) & ~did_wait, "never_joined"] = 1.0
    rows.values["wait"] = waits
    rows.use(columns_in(formula), "wait")
    rows.inferred["wait"] = formula_text(formula)
    rows.notes.append("; ".join([f"  Waits: {formula_text(formula)}", *reader.remarks]))


def read_phantoms(reader: DurationReader) -> None:
    """Mark the rows whose outcome says that there was no caller as `never_joined`."""
    rows = reader.rows
    for name in outcome_columns(reader.columns):
        rows.values.loc[rows.passing(name, lambda t: says(t, "phantom")), "never_joined"] = 1.0


def are_coarse(wait_minutes: Floats) -> bool:
    """Whether waits are rounded to more than a few seconds."""
    seconds = (60 * wait_minutes[wait_minutes > 0]).round().astype(int)
    return bool(np.gcd.reduce(seconds) > _MAX_STEP_SECONDS)


def _find(reader: DurationReader, roles: DurationColumns) -> Formula:
    """The formula of the wait: the user's, a column of waits, or the start minus the arrival."""
    if reader.columns.settings.wait is not None:
        return reader.columns.formula("wait")
    choices: list[Formula] = [[(name,)] for name in roles.parts["wait"] or roles.parts["ring"]]
    choices = choices or [[(start, reader.arrival_time.time[0])] for start in roles.starts]
    return only_formula(choices, "wait", "the wait") if choices else []
