"""Tells which queue each row's customers joined, from `arrivals.queue` and `arrivals.join`."""

from collections.abc import Callable, Mapping

import numpy as np
import pandas as pd

from harness.readers.history.columns.layout import narrowed
from harness.readers.history.columns.names import ELAPSED, saying
from harness.readers.history.columns.sample import SampledColumns
from harness.readers.history.rows.parsed import ParsedRows
from harness.readers.history.rows.volumes import read_numbers
from harness.readers.tables.markup import UNSAVED
from harness.readers.tables.words import says, suggest
from models import InputError
from models.demand.adjustments import queue_key

MAX_QUEUES = 50  # each is forecast, costed and simulated on its own
BLANK_QUEUE = "unnamed"

_ROWS_PER_LABEL = 3  # on average: a value that recurs less is a name or a remark
_LISTED_LABELS = 4  # the likeliest columns, which fit on one line
# Keys of words.yaml, for columns whose values are figures or parts of a date, and not labels
_AMOUNTS = "count", "total", "mean", "share", "extreme", "span", "duration", "quantity"
_NO_LABELS = "item", "outcome", "time", "year", "month", "day", "weekday"
_FIGURES = *_AMOUNTS, *ELAPSED, "offered", "answered", "lost", "not arrivals", "not demand"

# A queue's part of each row's customers, by the row's position in the table: 0 or 1 where a
# column names the queues, and any fraction where each queue has a column of counts.
Shares = dict[str, pd.Series]


def note_labels(rows: ParsedRows, columns: SampledColumns, spare: list[str]) -> None:
    """Tell the user which columns could part the rows into sites or queues, and how to do that.

    Any of the `spare` columns could if it holds a few recurring labels, whatever its name,
    unless they are those of employees.
    """
    found = {}
    sample = columns.sample[columns.sample.index.isin(rows.table.cells.index[rows.values.index])]
    for name in (column for column in columns.of_kind("text", "number") if column in spare):
        tally = sample[name].value_counts().drop(["", UNSAVED], errors="ignore")
        is_text = columns.kinds[name] == "text"
        is_site = says(name, "site", "till") and (is_text or not says(name, *_AMOUNTS))
        is_code = tally.index.str.isdigit().all() and (
            says(name, "id") or not says(name, *_FIGURES)
        )
        is_label = (
            (is_text or is_code) and not says(name, *_NO_LABELS) and not columns.settings.queue
        )
        are_few = len(tally) <= min(MAX_QUEUES, len(columns.sample) / _ROWS_PER_LABEL)
        is_site &= is_text or len(tally) <= len(sample) / 2  # a coordinate seldom recurs
        is_staff = says(name, "employee") or 2 * len(saying(tally.index, "employee")) > len(tally)
        if len(tally) > 1 and (is_site or (is_label and are_few and not is_staff)):
            is_many = len(tally) > MAX_QUEUES
            found[name] = is_many, not is_site, not is_text, len(tally), tally.index[0]
    if names := sorted(found, key=lambda name: found[name][:-1])[:_LISTED_LABELS]:
        *_, count, commonest = found[names[0]]
        split = f" or staff each with {suggest('arrivals.queue', names[0])}"
        where = narrowed(columns.settings.where, f"{names[0]}={commonest}")
        rows.notes[:0] = [
            f"  All rows are added together, whatever their {', '.join(names)}.",
            f"    If these are separate sites or queues, plan one with {where}"
            + split * (count <= MAX_QUEUES and not columns.settings.queue),
        ]


def read_queues(rows: ParsedRows, columns: SampledColumns) -> Shares:
    """Each queue's share of the rows, in order of name. A queue with no customers is left out."""
    settings = columns.settings
    if not settings.queue:
        return {}
    if settings.queue_counts:
        names = [rows.table.column(name, "arrivals.queue") for name in settings.queue_counts]
        _require_few(len(names))
        counts = np.nan_to_num([read_numbers(rows, columns, name) for name in names])
        shares = counts / np.where(counts.any(axis=0), counts.sum(axis=0), 1)
        return _joined(rows, names, lambda members: shares[members].sum(axis=0), settings.join)
    first, *rest = map(rows.text, columns.queue_labels)
    codes, labels = pd.factorize(first.str.cat(rest, sep=" ").str.strip() if rest else first)
    _require_few(len(labels))
    names = [" ".join(label.split()) or BLANK_QUEUE for label in labels]
    return _joined(rows, names, lambda members: np.isin(codes, members), settings.join)


def _require_few(count: int) -> None:
    if count > MAX_QUEUES:
        raise InputError(
            f"arrivals.queue gives {count:,} queues, and the most is {MAX_QUEUES}. Name a column "
            "with fewer values, or choose some of them with arrivals.where."
        )


def _joined(
    rows: ParsedRows,
    names: list[str],
    share_of: Callable[[list[int]], np.ndarray],
    join: Mapping[str, str] | None,
) -> Shares:
    """Group the names that are spelled alike or are joined, and give each group its share."""
    spelling = {queue_key(name): name for name in reversed(names)}
    for name in [*(join or {}), *(join or {}).values()]:
        if queue_key(name) not in spelling:
            raise InputError(
                f"arrivals.join names {name}, which is no queue. The queues are "
                f"{', '.join(sorted(spelling.values()))}."
            )
    targets = {
        queue_key(a): queue_key(b) for a, b in (join or {}).items() if queue_key(a) != queue_key(b)
    }
    groups: dict[str, list[int]] = {}
    for place, name in enumerate(names):
        path = [queue_key(name)]
        while path[-1] in targets:
            if targets[path[-1]] in path:
                raise InputError(f"arrivals.join goes in a circle from {name}. Remove one step.")
            path.append(targets[path[-1]])
        groups.setdefault(path[-1], []).append(place)
    has_customers = rows.values["count"].to_numpy() > 0
    shares = {spelling[key]: share_of(groups[key]) for key in sorted(groups)}
    return {
        name: pd.Series(share, rows.values.index)[share > 0]
        for name, share in shares.items()
        if share[has_customers].any()
    }


def part_of(values: pd.DataFrame, share: pd.Series) -> pd.DataFrame:
    """The rows' values for one queue, which has this share of their customers."""
    part = values[values.index.isin(share.index)]
    amounts = part.columns.intersection(["count", "waited", "abandoned", "served", "left_out"])
    return part.assign(**{name: part[name] * share.reindex(part.index) for name in amounts})
