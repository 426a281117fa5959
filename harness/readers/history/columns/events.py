"""Which columns tell what happened to which call, in a log that has a row for each event."""

from dataclasses import dataclass

import pandas as pd

from harness.readers.history.columns.formulas import columns_in
from harness.readers.history.columns.names import WORK, saying, without
from harness.readers.history.columns.sample import MAX_CATEGORIES, SampledColumns
from harness.readers.tables.words import says

_CHECKED_ROWS = 20_000  # the first ones, which keeps the search quick on a large file
_FOLLOWING_SHARE = 0.8  # of answers and ends have an arrival: the rest are outbound, or cut off


def step_of(event: str) -> str:
    """What an event means for a customer: `arrival`, `answer`, `end`, or nothing."""
    if says(event, "ring", "outbound", "hold"):
        return ""
    if says(event, "lost", "hung up", "leaves", "end"):
        return "end"
    if says(event, "answered", "picks up") or (says(event, "start") and says(event, *WORK)):
        return "answer"
    return "arrival" if says(event, "arrival", "joins", "start") else ""


@dataclass(frozen=True)
class EventColumns:
    """The column that names each row's event, and those that together name its call."""

    event: str
    call: tuple[str, ...]

    @classmethod
    def find(cls, columns: SampledColumns) -> "EventColumns | None":
        """None unless some column has arrivals and answers, and another one pairs them up."""
        settings, cells = columns.settings, columns.table.cells.head(_CHECKED_ROWS)
        is_declined = settings.id is not None and not settings.customer_id
        if is_declined or (settings.count is not None and settings.counts_by_column):
            return None
        for event in columns.of_kind("text"):
            known = {value: step_of(value) for value in columns.categories(event)}
            if {"arrival", "answer"} <= {*known.values()}:
                steps = cells[event].str.strip().map(known)
                ids = columns.of_kind("text", "number", "epoch", "date", but=[event])
                call = columns_in(columns.formula("id")) if settings.customer_id else ()
                pairing = [name for name in call[:1] or ids if _pairs_up(cells[name], steps)]
                if pairing := saying(pairing, "id") or pairing:
                    return cls(event, call or (max(pairing, key=lambda n: cells[n].nunique()),))
        return None


def _pairs_up(ids: pd.Series, steps: pd.Series) -> bool:
    """Whether a column has a value for each arrival, which that customer's later events repeat."""
    arrivals, later = ids[steps == "arrival"], ids[steps.isin(["answer", "end"])]
    names = without(saying([str(ids.name)], "id", "order"), "employee", "site", "till", "count")
    # Numbers that start again each day are fewer than the arrivals, so their name must tell.
    least = min(len(arrivals) / 2, MAX_CATEGORIES) if names else len(arrivals) / 2
    are_enough = len(arrivals) > _FOLLOWING_SHARE * (steps == "answer").sum()
    are_repeated = later.isin(arrivals).mean() > _FOLLOWING_SHARE
    return bool(arrivals.nunique() > max(least, 1) and are_enough and are_repeated)
