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

_MIN_TIMED_SHARE = 0.1  # of abandoned calls: if fewer have a wait, the column is not meant for them


def read_waits(reader: DurationReader, roles: DurationColumns) -> None:
    """Give each row the total minutes that its customers `waited`.

    Those who left without waiting are taken out of `abandoned`, as they tell nothing of patience.
    """
    rows, arrival = reader.rows, reader.arrival_time.time[0]
    counts, lost = (np.nan_to_num(rows.values[name].to_numpy()) for name in ("count", "abandoned"))
    if not (formula := _find(reader, roles)):
        return
    reader.remarks.clear()
    of_lost = waits = np.sum([reader.minutes(part, counts, "wait") for part in formula], axis=0)
    # A speed of answer is blank for those who hung up, so their waits must be found elsewhere.
    omits_lost = reader.is_log and np.sum(waits[lost > 0] > 0) < _MIN_TIMED_SHARE * np.sum(lost > 0)
    lost_waits: list[Difference] = [(name,) for name in roles.parts["lost"]]
    if omits_lost:
        lost_waits += [(end, arrival) for end in roles.ends]
    if lost_waits and (omits_lost or not reader.is_log):
        of_lost = reader.minutes(lost_waits[0], lost, "wait")
        rows.use(lost_waits[0][:1], "wait of those who left")
        reader.remarks.insert(0, f"{formula_text(lost_waits[:1])} for those who left")
    elif omits_lost:
        # Only the same day's waits are used, so that no week tells anything of an earlier one.
        days = rows.values.seconds.to_numpy() // DAY_SECONDS
        of_lost = pd.Series(waits).where(lost == 0).groupby(days).transform("mean").to_numpy()
        reader.remarks.append("those who left are taken to have waited as long as others that day")
    waited = np.nan_to_num(waits) * (counts - lost) + np.nan_to_num(of_lost) * lost
    for name in outcome_columns(reader.columns):
        waited[rows.passing(name, lambda text: says(text, "phantom"))] = 0
    # Someone who left without waiting never joined the queue.
    did_wait = of_lost > 0 if reader.is_log else np.isfinite(np.fmax(waits, of_lost))
    if not reader.is_log:  # an interval in which nobody was answered has no speed of answer
        did_wait |= lost == counts
    rows.values["waited"], rows.values["abandoned"] = waited, lost * did_wait
    rows.use(columns_in(formula), "wait")
    rows.inferred["wait"] = formula_text(formula)
    rows.notes.append("; ".join([f"  Waits: {formula_text(formula)}", *reader.remarks]))


def _find(reader: DurationReader, roles: DurationColumns) -> Formula:
    """The formula of the wait: the user's, a column of waits, or the start minus the arrival."""
    if reader.columns.settings.wait is not None:
        return reader.columns.formula("wait")
    choices: list[Formula] = [[(name,)] for name in roles.parts["wait"] or roles.parts["ring"]]
    choices = choices or [[(start, reader.arrival_time.time[0])] for start in roles.starts]
    return only_formula(choices, "wait", "the wait") if choices else []
