"""Several rows of a log that share an id, such as an order's lines or a call's legs."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from harness.readers.history.columns.arrival_time import ArrivalTimeColumns
from harness.readers.history.columns.names import names_a_duration, saying, without
from harness.readers.history.columns.sample import SampledColumns
from harness.readers.history.rows.abandonment import outcome_columns
from harness.readers.history.rows.parsed import ParsedRows
from harness.readers.tables.files import Table
from harness.readers.tables.times import DAY_SECONDS
from harness.readers.tables.words import says, suggest
from models import InputError

_SAME_CUSTOMER_SECONDS = 12 * 3600  # after a longer gap, the id is reused or the customer is back
_ONE_ORDER_SECONDS = 3 * 3600  # a restaurant's table may order all evening
_RETRY_SECONDS = 1800  # a caller who tries again, or is transferred, does so within this time
_RING_SECONDS = 60  # the next telephone rings within this time, sooner than most callers try again
_NEARLY_ALL = 0.9  # of repeated ids must fit those times, since a few recur by chance

_NOTICED_SHARE = 0.02  # of rows: fewer repeats would hardly change the demand
_SHARED_SECOND_SHARE = 0.2  # of rows: higher, since customers at two tills may share a second
_CLUSTERED = 1.5  # times as many pairs of rows share a minute as lie a minute apart: 1 by chance
_BOUND_SHARE = 0.3  # how much more often an order's figure repeats within a minute than across two
_FEW_PAIRS = 20  # of rows, which may share their minutes by chance
_MAX_LABELS = 10  # a column with so few distinct values is a category, and not an id
_MAX_ROWS_PER_ID = 30  # a day, on average: with more, the id is that of a till or a queue
_CHECKED_ROWS = 20_000  # the last ones, which keeps the check quick on a large file
_MAX_DAYS = 100_000  # since 1970, for packing an id and a day into one integer


def require_one_row_each(
    rows: ParsedRows, columns: SampledColumns, arrival_time: ArrivalTimeColumns
) -> None:
    """Raise if a log seems to have several rows per customer, as a till has a line per item.

    The sign is a column whose values repeat at the same time, or within a meal's length if it is
    named like an order number, or within seconds, as a call rings at one telephone after another.
    An id that repeats within minutes may be a caller who tried again, which only earns a note.
    """
    seconds = rows.values.seconds.iloc[-_CHECKED_ROWS:]
    latest = replace(rows.table, cells=rows.table.cells.iloc[seconds.index])
    is_exact = (seconds % 60 > 0).any()
    spare = columns.of_kind("number", "text", "date", "epoch", but=arrival_time.names)
    spare = without(
        spare, "item", "not arrivals", "not demand", "count", "total", "time", "date", "label"
    )
    tills = without(saying(spare, "till"), "order")
    spare = [name for name in spare if says(name, "id") or not names_a_duration(name)]
    spare = [name for name in spare if columns.sample[name].nunique() > _MAX_LABELS]
    is_a_till = bool(saying(columns.kinds, "item"))
    orders = saying(saying(spare, "order"), "id") + saying(spare, "order")
    unnamed = spare
    if not (is_exact or is_a_till):  # rows with one rounded time also share, say, the weather
        varies = latest.cells[spare].groupby(seconds.to_numpy()).nunique().max() > 1
        unnamed = [name for name in spare if says(name, "id") or varies[name]]
    # A till without order numbers still gives the lines of one order the same exact time.
    items = [arrival_time.time[0]] if is_exact and is_a_till and not orders else []
    for name in dict.fromkeys([*orders, *unnamed, *items]):
        key, (extra, spans) = name, _repeats(latest.cells[name], seconds)
        if extra and tills and name in orders:  # each till may number its own orders
            by_till = _repeats(ids_of(latest, [name, *tills]), seconds)
            if by_till[0] < extra:
                key, (extra, spans) = "+".join([name, *tills]), by_till
        is_one_order = np.mean(spans <= (_ONE_ORDER_SECONDS if name in orders else 0)) > _NEARLY_ALL
        are_close = extra > _NOTICED_SHARE and np.mean(spans < _RETRY_SECONDS) > _NEARLY_ALL
        may_be_calls = are_close and (says(name, "id") or outcome_columns(columns))
        if may_be_calls and _usual_gap(latest.cells[name], seconds) <= _RING_SECONDS:
            raise _rows_or_customers(extra, key)
        if extra > (_SHARED_SECOND_SHARE if name in items else _NOTICED_SHARE) and is_one_order:
            raise _rows_or_customers(extra, key)
        if are_close and says(name, "id"):
            rows.notes.append(
                f"  {extra:.0%} of the rows repeat an earlier {name}, and count as arrivals. To "
                f"merge them, set {suggest('arrivals.id', name)}"
            )
    if is_a_till and not (is_exact or saying(orders, "id")) and (seconds % 300 > 0).any():
        _require_no_shared_minutes(latest, seconds, arrival_time)


def _require_no_shared_minutes(till: Table, seconds: pd.Series, time: ArrivalTimeColumns) -> None:
    """Raise if a till's rows share a minute, or a figure within one, more than by chance."""
    seconds = pd.Series(seconds.to_numpy()).sort_values(kind="stable")
    cells = till.cells.iloc[seconds.index].drop(columns=time.names)
    cells = cells[without(cells, "item", "time", "date")]
    is_same_time, repeats = (seconds.diff() == 0).to_numpy(), cells == cells.shift()
    if is_same_time.sum() < _FEW_PAIRS:
        return
    excess = repeats[is_same_time].mean() - repeats[~is_same_time].mean()
    bound = list(excess.index[excess > _BOUND_SHARE])  # such as the total of the bill
    sizes = seconds.value_counts()
    apart = (sizes * sizes.rename(lambda second: second + 60)).sum()
    if bound or (sizes * (sizes - 1)).sum() > _CLUSTERED * apart:
        key = [*time.time, *bound]
        raise _rows_or_customers(till.cells.duplicated([*time.names, *bound]).mean(), "+".join(key))


def _rows_or_customers(repeating_share: float, key: str) -> InputError:
    return InputError(
        f"{repeating_share:.0%} of the rows repeat an earlier {key}, like the lines of one order "
        f"or the legs of one call. To count each once, set {suggest('arrivals.id', key)} (and if "
        "every row is a customer, set it to none)."
    )


def _usual_gap(ids: pd.Series, seconds: pd.Series) -> float:
    """The median of the seconds from a row to the next with the same id."""
    rows = pd.DataFrame({"id": ids.str.strip().to_numpy(), "seconds": seconds.to_numpy()})
    return float(rows[rows.id != ""].sort_values("seconds").groupby("id").seconds.diff().median())


def _repeats(ids: pd.Series, seconds: pd.Series) -> tuple[float, np.ndarray]:
    """The share of rows that repeat an id of the same day, and the seconds that each id spans."""
    known = (ids.str.strip() != "").to_numpy()
    keys = pd.factorize(ids[known])[0] * _MAX_DAYS + seconds[known].to_numpy() // DAY_SECONDS
    groups = seconds[known].groupby(keys).agg(["size", "min", "max"])
    repeated = groups[groups["size"] > 1]
    if repeated.empty or _MAX_ROWS_PER_ID * len(groups) < known.sum():
        return 0, np.array([np.inf])
    return (known.sum() - len(groups)) / len(ids), (repeated["max"] - repeated["min"]).to_numpy()


def merge_customers(rows: ParsedRows, names: Sequence[str]) -> None:
    """Merge the rows of one id into one customer, who arrives with the first of them.

    Service times are summed, and waits that overlap count once. A customer who was served in any
    row did not hang up, however many telephones rang in vain.
    """
    rows.use(names, "id")
    ids = ids_of(rows.table, names).iloc[rows.values.index]
    values = rows.values.assign(id=pd.factorize(ids)[0], blank=(ids == "").to_numpy())
    values = values.sort_values(["id", "seconds"])
    first = (
        values.blank | (values.id.diff() != 0) | (values.seconds.diff() > _SAME_CUSTOMER_SECONDS)
    )
    rows.note_aside((~first).sum(), f"merged with an earlier row of the same {'+'.join(names)}")
    customer = first.cumsum()
    if "waited" in values:
        starts = (values.seconds - values.seconds.groupby(customer).transform("min")) / 60
        covered = (starts + values.waited).groupby(customer).cummax().groupby(customer).shift()
        values["waited"] = (values.waited - (covered - starts).clip(lower=0).fillna(0)).clip(
            lower=0
        )
    parts = values.filter(["service", "waited", "abandoned", "served", "lost"])
    groups = parts.groupby(customer)
    merged = groups.sum(min_count=1)
    for name in merged.columns.intersection(["abandoned", "served", "lost"]):
        merged[name] = groups[name].max()
    if "abandoned" in merged:
        # A leg that met a busy line is not marked as lost, so a service time is the surer sign.
        by_outcome = merged.get("served", 1 - groups["abandoned"].min()) > 0
        was_served = merged.service > 0 if merged.service.notna().any() else by_outcome
        merged["abandoned"] *= ~(was_served & by_outcome)
        if "lost" in merged:
            merged["lost"] *= ~(was_served & by_outcome)
        if "served" in merged:
            merged["served"] *= merged.abandoned == 0
    merged["never_joined"] = values.never_joined.groupby(customer).min()
    if "agent" in values:
        merged["agent"] = values.agent.groupby(customer).first()
        # The wait ends at the first answer, and a later one is part of a transfer.
        until = (values.seconds - values.seconds.groupby(customer).transform("min")) / 60
        until += values.wait
        answered = until.where(values.service > 0).groupby(customer).min()
        merged["wait"] = answered.fillna(until.groupby(customer).max())
    rows.values = values[first].assign(**{name: merged[name].to_numpy() for name in merged})


def ids_of(table: Table, names: Sequence[str]) -> pd.Series:
    """Each row's id, joined from columns like a receipt and its till. Blank where the first is."""
    first, *rest = map(table.text, names)
    return first.str.cat(rest, sep="\t").where(first != "", "") if rest else first
