"""Reads a history file into records of arrivals, by running each step of reading in order."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from harness.readers.history.columns.agents import agent_columns, service_level_column
from harness.readers.history.columns.arrival_count import find_count
from harness.readers.history.columns.arrival_time import ArrivalTimeColumns
from harness.readers.history.columns.duration_roles import DurationColumns
from harness.readers.history.columns.events import EventColumns
from harness.readers.history.columns.formulas import columns_in, formula_text
from harness.readers.history.columns.layout import filtered, find_header, main_table, unfold_grid
from harness.readers.history.columns.sample import SampledColumns
from harness.readers.history.rows import intervals
from harness.readers.history.rows.abandonment import outcome_columns, read_outcomes
from harness.readers.history.rows.agents import read_calls, read_on_duty, read_service_level
from harness.readers.history.rows.durations import DurationReader
from harness.readers.history.rows.events import read_events
from harness.readers.history.rows.outbound import require_inbound
from harness.readers.history.rows.parsed import ParsedRows
from harness.readers.history.rows.pools import Pools, pools_of_log, pools_of_report
from harness.readers.history.rows.queues import note_labels, part_of, read_queues
from harness.readers.history.rows.service_times import read_service
from harness.readers.history.rows.shared_ids import merge_customers, require_one_row_each
from harness.readers.history.rows.timestamps import read_times, set_aside_midnights
from harness.readers.history.rows.volumes import read_count
from harness.readers.history.rows.waits import are_coarse, read_phantoms, read_waits
from harness.readers.history.settings import Settings
from harness.readers.tables.files import Table, read_table
from harness.readers.tables.times import DAY_SECONDS
from models import InputError
from models.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class Records:
    """Arrivals in order of time: one customer each, or a count for an interval."""

    seconds: Ints  # since 1970, in the site's local time
    counts: Floats  # customers; NaN where blank
    interval_minutes: int  # 0 for exact times
    is_log: bool  # whether each row is a single customer
    service_minutes: Floats | None  # a customer's, or an interval's mean; NaN where unknown
    notes: tuple[str, ...]  # lines that tell the user how the file was read
    waited_minutes: Floats | None = None  # by all of a row's customers together
    abandoned: Floats | None = None  # how many of them left the queue unserved
    served: Floats | None = None  # how many of them reached an employee
    queues: Mapping[str, "Records"] = field(default_factory=dict)  # each one's part of the rows
    unplaced_share: float = 0  # of the rows, which were set aside for want of a time
    inferred: Mapping[str, object] = field(default_factory=dict)  # settings that read it this way
    uses: Mapping[str, str] = field(default_factory=dict)  # what is taken from each column, if any
    never_joined: float = 0  # callers who left before the queue, and are not in the counts
    pools: Pools = field(default_factory=dict)  # what happened, if the file has agents and waits

    def before(self, day: int) -> "Records":
        """The records as they would be if the file ended before this day, counted from 1970."""
        stop = np.searchsorted(self.seconds, day * DAY_SECONDS)
        cut = {
            key: array[:stop] for key, array in vars(self).items() if isinstance(array, np.ndarray)
        }
        queues = {name: queue.before(day) for name, queue in self.queues.items()}
        return replace(self, queues=queues, **cut)  # type: ignore[arg-type]

    @classmethod
    def of(cls, values: pd.DataFrame, interval_minutes: int, is_log: bool) -> "Records":
        """Records with no notes, from the `values` of `ParsedRows`."""
        values = intervals.added_up(values)
        if not values.seconds.is_monotonic_increasing:
            values = values.sort_values("seconds", kind="stable")
        waited, abandoned, served = (
            np.nan_to_num(values[name].to_numpy(float)) if name in values else None
            for name in ("waited", "abandoned", "served")
        )
        seconds, counts = values.seconds.to_numpy(), values["count"].to_numpy()
        service = values.service.to_numpy() if values.service.notna().any() else None
        records = cls(
            seconds, counts, interval_minutes, is_log, service, (), waited, abandoned, served
        )
        return replace(records, never_joined=float(np.sum(values.get("left_out", 0))))


def read_records(settings: Settings, joined_only: bool = False) -> Records:
    """Read the file at `settings.path`. An `InputError` names the file and what to change."""
    sheets: list[str] = []
    try:
        table = read_table(str(settings.path), find_header, settings.sheet, settings.encoding)
        sheets = table.sheet_notes("arrivals.sheet")
        with table.blaming_formulas():
            return _records(table, settings, joined_only)
    except InputError as error:
        raise InputError("\n".join([f"{settings.path}: {error}", *sheets])) from error


def _records(sheet: Table, given: Settings, joined_only: bool) -> Records:
    """Read the times, decide whether rows are customers or intervals, then read the rest."""
    whole = main_table(sheet, given.time)
    wanted = filtered(whole, given.where) if given.where else whole
    table, settings = unfold_grid(wanted, given) or (wanted, given)
    columns = SampledColumns(table, settings)
    rows = ParsedRows(table, pd.DataFrame(index=range(len(table.cells))))
    rows.note_aside(len(whole.cells) - len(wanted.cells), f"not {settings.where}")
    if beside := [name for name in sheet.cells if name not in whole.cells]:
        rows.notes.append(f"  Not read: the table beside it, with {', '.join(beside)}")

    if events := EventColumns.find(columns):
        columns.kinds |= dict.fromkeys(events.call, "text")  # an id may look like a Unix time
    arrival_time = ArrivalTimeColumns.find(columns)
    read_times(rows, columns, arrival_time)
    interval = intervals.interval_minutes(rows.values.seconds.to_numpy())
    repeated = bool(interval) and intervals.share_times(rows)
    on_a_grid = interval >= intervals.MIN_GRID_MINUTES
    if not events:
        require_inbound(rows, columns, repeated)
        if settings.id is None and not settings.counts_by_column and (repeated or not on_a_grid):
            require_one_row_each(rows, columns, arrival_time)
    rows.use(labels := columns.queue_labels, "queue")
    rows.inferred["count"] = "none"
    count = [] if events else find_count(columns, arrival_time.names + labels, on_a_grid, repeated)
    rows.values["count"] = read_count(rows, columns, count) if count else 1.0
    rows.values["never_joined"] = 0.0
    is_log = not (count and interval)
    reader = DurationReader(rows, columns, arrival_time, is_log)
    lost_by = _read_events(reader, events) if events else _read_durations(reader, whole)

    # A column of outcomes may itself tell an interval's rows apart.
    spare = [name for name in table.cells if rows.uses.get(name, "abandoned") == "abandoned"]
    if is_log:
        are_rounded = on_a_grid and repeated and interval <= intervals.MAX_INTERVAL_MINUTES
        interval = interval if are_rounded else 0
        if not interval:
            set_aside_midnights(rows)
    calls = None
    with _optional(rows, "Agents"):
        calls = _read_agents(reader, interval)
    if len(units := {*reader.units.values()}) == 1 and not events:
        rows.inferred["service_unit"] = units.pop()
    if is_log:
        if events or settings.customer_id:
            merge_customers(rows, events.call if events else columns_in(columns.formula("id")))
    else:
        intervals.require_one_interval(rows, interval)
        intervals.move_to_starts(rows, arrival_time.time[0], interval)
        spare = intervals.drop_repeats(rows, spare, labels, interval, settings.timezone)
    if lost_by:
        rows.notes.append(f"  Left the queue: {rows.values.abandoned.sum():,.0f}, by {lost_by}")
    note_labels(rows, columns, [name for name in spare if name not in rows.uses])

    if joined_only and is_log:
        _leave_out_never_joined(rows)
    if not rows.values["count"].sum():
        raise InputError("It holds no arrivals.")
    shape = "one row per customer" if is_log else f"counts per {interval} minutes"
    roles = {
        "date": "+".join(arrival_time.date) or "headings",
        "time": "+".join(arrival_time.time),
        "count": formula_text(count),
    }
    named = ", ".join(f"{role} = {name}" for role, name in roles.items() if name)
    source = f"{settings.path}, sheet {table.sheet}" if table.sheet else settings.path
    shares = read_queues(rows, columns)
    queues = {
        name: Records.of(part_of(rows.values, share), interval, is_log)
        for name, share in shares.items()
    }
    pools = {} if calls is None else pools_of_log(rows.values, calls, shares)
    if "on_duty" in rows.values and rows.values.on_duty.notna().any():
        pools = pools_of_report(rows.values, interval, shares)
    if pools and len(queues) > 1:
        whose = "each queue has its own" if len(pools) > 1 else "the queues share them"
        rows.notes.append(f"  Pools of agents: {whose}")
    if pools and len(wanted.cells) < len(whole.cells):
        rows.notes.append("  Any work of these agents that arrivals.where leaves out is overhead")
    of_file = whole.sheet_notes("arrivals.sheet") + whole.encoding_notes("arrivals.encoding")
    rows.notes += [f"  {note}" for note in of_file]
    notes = f"Read {source}: {shape}", f"  Columns: {named}", *rows.notes
    inferred = {"sheet": table.sheet, "encoding": table.encoding, **rows.inferred}
    # An unfolded grid's new columns are not in the file, and are made again whenever it is read.
    new = {name for name, value in settings.given.items() if value != given.given.get(name)}
    return replace(
        Records.of(rows.values, interval, is_log),
        notes=tuple(dict.fromkeys(notes)),
        queues=queues,
        pools=pools,
        unplaced_share=rows.unplaced / (rows.unplaced + len(rows.values)),
        inferred={key: value for key, value in inferred.items() if value and key not in new}
        | given.given,
        uses={name: rows.uses.get(name, "") for name in table.cells},
    )


def _read_events(reader: DurationReader, events: EventColumns) -> str:
    """Like `_read_durations`, for a log with a row for each event."""
    if reader.columns.settings.service is not None:
        with _optional(reader.rows, "Service times"):
            read_service(reader, DurationColumns.find(reader.columns, reader.arrival_time, True))
    read_events(reader.rows, events)
    return events.event


def _read_durations(reader: DurationReader, whole: Table) -> str:
    """Read abandonments, service times and waits. Returns the source of the first, if any."""
    rows, columns, settings = reader.rows, reader.columns, reader.columns.settings
    roles = DurationColumns.find(columns, reader.arrival_time, reader.is_log)
    rows.values["service"], source = np.nan, ""
    with _optional(rows, "Hang-ups"):
        source = read_outcomes(rows, columns, roles, reader.is_log)
        if settings.where and not source and outcome_columns(SampledColumns(whole, settings)):
            raise InputError("arrivals.where leaves them out, though they are demand too.")
    with _optional(rows, "Service times"):
        read_service(reader, roles)
    if source:
        read_phantoms(reader)
        with _optional(rows, "Waits"):
            read_waits(reader, roles)
    return source


def _read_agents(reader: DurationReader, interval: int) -> pd.DataFrame | None:
    """Read the agents, if the file also tells how customers fared. Returns a log's calls."""
    rows, columns = reader.rows, reader.columns
    spare = [name for name in columns.kinds if name not in rows.uses]
    if not (names := agent_columns(columns, spare, reader.is_log)):
        return None
    has_service = rows.values.service.notna().any()
    if has_service and "wait" not in rows.values and "abandoned" not in rows.values:
        with _optional(rows, "Waits"):
            read_waits(reader, DurationColumns.find(columns, reader.arrival_time, reader.is_log))
    if has_service and not reader.is_log:
        with _optional(rows, "Service levels"):
            if level := service_level_column(columns, spare):
                read_service_level(rows, columns, level)
    if not has_service or rows.values.filter(["wait", "level"]).isna().all(axis=None):
        if columns.settings.agent is None:
            return None
        raise InputError("They are of use only with service times, and waits or a service level.")
    if not reader.is_log:
        read_on_duty(rows, columns, names[0], interval)
        return None
    if interval or are_coarse(rows.values.wait.to_numpy()):
        raise InputError("The times are rounded too much to show who was answered in time.")
    return read_calls(rows, names)


def _leave_out_never_joined(rows: ParsedRows) -> None:
    """Their rows stay with a count of 0, since they still show that a day was recorded."""
    values, gone = rows.values, rows.values.never_joined > 0
    values["left_out"] = values["count"].where(gone, 0)
    values.loc[gone, values.columns.intersection(["count", "served", "abandoned"])] = 0.0
    values.loc[gone, "service"] = np.nan


@contextmanager
def _optional(rows: ParsedRows, what: str) -> Iterator[None]:
    """Turn an error into a note, for data that only `tim=data` and `patience=data` need."""
    try:
        yield
    except InputError as error:
        rows.notes.append(f"  {what} are not read. {error}")
