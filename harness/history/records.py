"""A file's rows as arrivals in time."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from harness.history import repeats, timing
from harness.history.columns import ENDING, Columns, name_words
from harness.history.layout import find_header, keep_wanted, unfold_grid
from harness.history.rows import Rows
from harness.history.settings import Settings
from harness.tables.files import Table, read_table
from harness.tables.numbers import parse_durations, parse_numbers, unreadable
from models import InputError
from models.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class Records:
    """Arrivals in order of time: one customer each, or a count for an interval."""

    seconds: Ints  # on the wall clock, since 1970
    counts: Floats  # NaN where blank
    interval_minutes: int  # 0 for exact times
    is_log: bool  # of single customers
    service_minutes: Floats | None  # a customer's, or an interval's mean; NaN where unknown
    notes: tuple[str, ...]  # what was understood
    waited_minutes: Floats | None = None  # by all of a row's customers together
    abandoned: Floats | None = None  # how many of them left the queue unserved


def read_records(settings: Settings) -> Records:
    try:
        table = read_table(str(settings.path), find_header, settings.sheet, settings.encoding)
        return _records(table, settings)
    except InputError as error:
        raise InputError(f"{settings.path}: {error}") from error


def _records(whole: Table, settings: Settings) -> Records:
    wanted = keep_wanted(whole, settings.where) if settings.where else whole
    table, settings = unfold_grid(wanted, settings) or (wanted, settings)
    columns = Columns(table, settings)
    rows = Rows(table, pd.DataFrame(index=range(len(table.cells))))
    rows.note_aside(len(whole.cells) - len(wanted.cells), f"not {settings.where}")

    time = columns.time()
    date = columns.date(time)
    timing.read_times(rows, date, time, columns.kinds[time] not in ("time", "moment"), settings)
    interval = timing.interval_minutes(rows.values.seconds.to_numpy())
    repeated = bool(interval) and rows.values.seconds.duplicated().mean() > 0.05
    count = columns.count([date, time], interval >= 5, repeated)
    service = _read_service(rows, columns, [date, time, count or ""], settings)
    rows.values["count"] = _counts(rows, count, settings) if count else 1.0
    roles = {"date": date, "time": time, "count": count, "service": service}

    if is_log := not (count and interval):
        interval = interval if 5 <= interval <= 60 and repeated else 0  # its times are rounded
        if settings.id is not None:
            repeats.merge_visits(rows, table.column(settings.id, "arrivals.id"))
    else:
        timing.require_one_interval(rows, interval)
        if ENDING.search(name_words(time)):
            rows.values["seconds"] -= 60 * interval
            rows.notes.append(f"  Times: {time} is taken to be the end of each interval")
        repeats.merge_intervals(rows, [name for name in table.cells if name not in roles.values()])

    values = rows.values
    if not values.seconds.is_monotonic_increasing:
        values = values.sort_values("seconds", kind="stable")
    if not values["count"].sum():
        raise InputError("It holds no arrivals.")
    shape = "one row per customer" if is_log else f"counts per {interval} minutes"
    used = ", ".join(f"{role} = {name}" for role, name in roles.items() if name)
    return Records(
        values.seconds.to_numpy(),
        values["count"].to_numpy(),
        interval,
        is_log,
        values.service.to_numpy() if service else None,
        (f"Read {settings.path}: {shape}", f"  Columns: {used}", *rows.notes),
    )


def _counts(rows: Rows, column: str, settings: Settings) -> Floats:
    text = rows.text(column)
    counts = parse_numbers(text, rows.table.delimiter, settings.decimal_mark, whole=True)
    valid = np.isfinite(counts) & (counts >= 0)
    garbled = unreadable(text, counts)
    example = rows.require_few(garbled, [column], "Check arrivals.count and arrivals.decimal.")
    rows.note_aside(garbled.sum(), f"unreadable count, as on {example}")
    rows.note_aside((~valid & ~garbled).sum(), "no count, which is unknown and not zero")
    return np.where(valid, counts, np.nan)


def _read_service(rows: Rows, columns: Columns, taken: list[str], settings: Settings) -> str | None:
    """Only `tim=data` needs service times, so a doubt about them does not stop other runs."""
    rows.values["service"] = np.nan
    if not (found := columns.services(taken)):
        return None
    try:
        if len(found) > 1:
            raise InputError(f"Choose with arrivals.service from {', '.join(found)}.")
        text, unit = rows.text(found[0]), columns.unit(found[0])
        minutes = parse_durations(text, unit, rows.table.delimiter, settings.decimal_mark)
        rows.require_few(unreadable(text, minutes), found, "Write numbers, or h:mm:ss.")
    except InputError as doubt:
        rows.notes.append(f"  Service times are not read. {doubt}")
        return None
    served = (minutes > 0) & np.isfinite(minutes)
    rows.values["service"] = np.where(served, minutes, np.nan)
    return found[0]
