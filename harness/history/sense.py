"""Rows that are no customers: outbound calls, and the lines of one order."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from harness.history.columns import Columns, is_elapsed, saying, without
from harness.history.repeats import ids_of
from harness.history.rows import Rows
from harness.history.when import When
from harness.tables.times import DAY_SECONDS
from harness.tables.words import is_word, says, suggest, words
from models import InputError

_ONE_ORDER_SECONDS = 3 * 3600  # a table may order all evening
_NOTICED_SHARE = 0.02  # of rows


def require_inbound(columns: Columns) -> None:
    """Stop at rows that are no arrivals, unless the user has chosen among them."""
    where = str(columns.settings.where or "")
    chosen = {re.split("[!=]", condition)[0].strip().casefold() for condition in where.split(";")}
    flags = saying(columns.of_kind("number"), "inbound", "outbound")
    for name in columns.of_kind("text") + flags:
        if name.casefold() in chosen or columns.sample[name].nunique() > 20:
            continue
        values = columns.distinct(name)
        unwanted = _not_arrivals(name, values)
        if wanted := unwanted and [value for value in values if value not in unwanted]:
            kept = f"={wanted[0]}" if len(wanted) == 1 else f"!={'|'.join(unwanted)}"
            setting = suggest("arrivals.where", f"{where};{name}{kept}".lstrip(";"))
            raise InputError(
                f"Rows whose {name} is {' or '.join(unwanted)} do not seem to be arrivals. Leave "
                f"them out with {setting} (or list there all the values that should count)."
            )


def _not_arrivals(name: str, values: list[str]) -> list[str]:
    if len(values) == 2 and all(is_word(value, "yes", "no") for value in values):
        if says(name, "count", "answered", "lost") or not says(name, "outbound", "inbound"):
            return []
        return [value for value in values if is_word(value, "yes") == says(name, "outbound")]
    if any(is_word(value, "offered") and not says(value, "inbound") for value in values):
        return saying(values, "answered", "lost", "outbound")  # they are among the offered
    for pair in (values, values[::-1]) if says(name, "direction") else ():
        if is_word(" ".join(pair), "in and out"):
            return pair[1:]
    is_in_or_out = len(values) == 2 and any(is_word(value, "in") for value in values)
    has_directions = is_in_or_out or says(name, "direction") or saying(values, "inbound")
    shared = {word for value in saying(values, "inbound") for word in words(value)}
    rest = {
        v: " ".join(w for w in words(v) if w not in shared) for v in values
    }  # `OB` of `OB sales`
    unwanted = [v for v in values if has_directions and is_word(rest[v], "out", "internal")]
    if says(name, "direction") and saying(values, "inbound"):
        unwanted = without(values, "inbound", "lost", "total", "all")
    return [v for v in values if v in unwanted or (says(v, "outbound") and len(v) < 30)]


def require_one_row_each(rows: Rows, columns: Columns, when: When) -> None:
    """Stop where the rows of a log share order numbers, as a till's lines do."""
    seconds = rows.values.seconds.iloc[-20_000:]
    latest = replace(rows.table, cells=rows.table.cells.iloc[seconds.index])
    is_exact = (seconds % 60 > 0).any()
    spare = columns.of_kind("number", "text", "date", "epoch", but=when.names)
    spare = without(
        spare, "item", "not arrivals", "not demand", "count", "total", "time", "date", "label"
    )
    tills = without(saying(spare, "till"), "order")
    spare = [name for name in spare if says(name, "id") or not is_elapsed(name)]
    spare = [name for name in spare if columns.sample[name].nunique() > 10]
    is_a_till = bool(saying(columns.kinds, "item"))
    orders = saying(saying(spare, "order"), "id") + saying(spare, "order")
    unnamed = spare if is_exact or is_a_till else saying(spare, "id")
    items = [when.time[0]] if is_exact and is_a_till and not orders else []
    for name in dict.fromkeys([*orders, *unnamed, *items]):
        key = name
        extra, spans = _repeats(latest.cells[name], seconds)
        if extra and tills and name in orders:  # each till may number its own orders
            by_till = _repeats(ids_of(latest, [name, *tills]), seconds)
            if by_till[0] < extra:
                key, (extra, spans) = "+".join([name, *tills]), by_till
        is_one_visit = np.mean(spans <= (_ONE_ORDER_SECONDS if name in orders else 0)) > 0.9
        if extra > (0.2 if name in items else _NOTICED_SHARE) and is_one_visit:
            raise InputError(
                f"{extra:.0%} of the rows repeat an earlier {name}, like the lines of one order. "
                f"To count each order once, set {suggest('arrivals.id', key)} (and if every row "
                "is a customer, set it to none)."
            )
        if extra > _NOTICED_SHARE and says(name, "id") and np.mean(spans < 1800) > 0.9:
            rows.notes.append(
                f"  {extra:.0%} of the rows repeat an earlier {name}, and count as arrivals. To "
                f"merge them, set {suggest('arrivals.id', name)}"
            )


def _repeats(ids: pd.Series, seconds: pd.Series) -> tuple[float, np.ndarray]:
    """The share of rows that repeat an id of the same day, and the seconds that each id spans."""
    known = (ids.str.strip() != "").to_numpy()
    keys = pd.factorize(ids[known])[0] * 100_000 + seconds[known].to_numpy() // DAY_SECONDS
    visits = seconds[known].groupby(keys).agg(["size", "min", "max"])
    repeated = visits[visits["size"] > 1]
    if repeated.empty or 30 * len(visits) < known.sum():  # or it is a till, or a queue
        return 0, np.array([np.inf])
    return (known.sum() - len(visits)) / len(ids), (repeated["max"] - repeated["min"]).to_numpy()
