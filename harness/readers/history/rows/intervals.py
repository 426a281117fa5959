"""Rows that stand for intervals: their length, their start, and several rows for one interval."""

import datetime as dt
from zoneinfo import ZoneInfo, available_timezones

import numpy as np
import pandas as pd

from harness.readers.history.rows.parsed import ParsedRows
from harness.readers.tables.dates import date_text
from harness.readers.tables.markup import UNSAVED
from harness.readers.tables.times import DAY_SECONDS
from harness.readers.tables.words import is_word, says
from models import InputError
from models.arrays import Ints

MIN_GRID_MINUTES = 5  # a finer step is more likely a log whose times are rounded to the minute
MAX_INTERVAL_MINUTES = 60  # the longest planning period

_SHARED_TIME_SHARE = 0.05  # of rows: more repeated times than clock changes or copies explain
_STEP_ROWS = 10_000  # the top of a file is enough to show its step
_FEW_GAPS = 20  # too few for the commonest gap to be trusted as the step
_USUAL_GAP_SHARE = 0.7  # of gaps, since nights and missing rows leave longer ones
_FEW_DAILY_GAPS = 3  # a day with no more may just have missing rows
_SUMMED_SHARE = 0.95  # of a label's intervals: a report may round, or omit a row here and there
_MAX_LABELS, _CHECKED_INTERVALS = 100, 1000  # keep the search for sums quick
_FEW_COUNTS = 3  # distinct ones: too few to show that a sum is no chance


def interval_minutes(seconds: Ints) -> int:
    """The regular step between these times, or 0 if it is not a whole number of minutes."""
    step = int(np.gcd.reduce(seconds - seconds[0]))
    if 0 < step < 60 * MIN_GRID_MINUTES:
        # A few rows may be off the grid, such as a last one at 23:59.
        gaps, counts = np.unique(np.diff(np.unique(seconds[:_STEP_ROWS])), return_counts=True)
        if counts.sum() > _FEW_GAPS and counts.max() > _USUAL_GAP_SHARE * counts.sum():
            step = int(gaps[counts.argmax()])
    return 0 if step % 60 else step // 60


def share_times(rows: ParsedRows) -> bool:
    """Whether many rows repeat another's time, as with a row for each queue, or rounded times."""
    return bool(rows.values.seconds.duplicated().mean() > _SHARED_TIME_SHARE)


def require_one_interval(rows: ParsedRows, minutes: int) -> None:
    """Raise if the intervals are too long, or are longer on some days than on others.

    Hourly counts among quarter-hourly ones would be read as four times the demand.
    """
    if minutes > MAX_INTERVAL_MINUTES:
        raise InputError(
            f"Its intervals are {minutes:,} minutes long, and the most is {MAX_INTERVAL_MINUTES}."
        )
    if rows.values["count"].min() == 1:  # the file may omit zeros, which makes steps uneven
        return
    times = rows.values.seconds.drop_duplicates().sort_values()
    steps = times.groupby(times // DAY_SECONDS).diff().groupby(times // DAY_SECONDS)
    coarser = (steps.count() > _FEW_DAILY_GAPS) & (steps.min() > 60 * minutes)
    if coarser.any():
        raise InputError(
            f"Its intervals are {minutes} minutes long on some days, and longer on others such as "
            f"{date_text(coarser.idxmax())}. Keep the rows of one length."
        )


def move_to_starts(rows: ParsedRows, time: str, minutes: int) -> None:
    """Move times that mark the ends of intervals back to their starts.

    They are ends if the column `time` is named so, or if they run from one interval to 24:00.
    """
    seconds, of_day = rows.values.seconds, rows.values.of_day
    if says(time, "end") and not says(time, "start"):
        # The 00:00 that follows 23:00 of the same date ends that day.
        is_last = (of_day == 0) & (seconds.diff() == 60 * minutes - DAY_SECONDS)
        seconds = seconds + DAY_SECONDS * is_last
        short = -seconds % (60 * minutes)  # an hour may be said to end at 09:59
        seconds += short * (short <= 60)
    elif not (of_day.min() == 60 * minutes and of_day.max() == DAY_SECONDS):
        return
    rows.values["seconds"] = seconds - 60 * minutes
    rows.notes.append(f"  Times: {time} is taken to be the end of each interval")


def drop_repeats(
    rows: ParsedRows,
    spare_columns: list[str],
    queue_columns: list[str],
    minutes: int,
    zone: str | None,
) -> list[str]:
    """Leave one row for each queue and interval, by dropping totals and copies.

    Queues are told apart by `queue_columns`, and by those `spare_columns` that have few distinct
    values. The hour that comes twice when the clocks go back keeps both of its rows, as two
    `occurrence`s. Any other two counts for one queue and time are an error. Returns the spare
    columns that told rows apart.
    """
    if not rows.values.seconds.duplicated().any():
        return []
    few_labels = rows.values.seconds.nunique() / 2 if share_times(rows) else 0
    cells = rows.table.cells.iloc[rows.values.index]
    labels = [
        n for n in spare_columns if cells[n].nunique() < few_labels and UNSAVED not in set(cells[n])
    ]
    times = rows.values.seconds.to_numpy()
    spare = [name for name in labels if cells[name].groupby(times).nunique().max() > 1]
    labels = spare + queue_columns
    for name in labels:
        is_total = rows.passing(name, _is_a_total)
        rows.set_aside(is_total & ~is_total.all(), "totals")
        if sums := _sums_of_others(rows, name):
            reason = f"sums of other rows, whose {name} is {' or '.join(map(repr, sums))}"
            rows.set_aside(rows.text(name).isin(sums), reason)
    queues = {f"by {name}": rows.text(name).to_numpy() for name in labels}
    values, key = rows.values.assign(**queues), ["seconds", *queues]

    twice = _times_shown_twice(values.seconds[values.duplicated(key)], minutes, zone)
    values["occurrence"] = values.groupby(key).cumcount().where(values.seconds.isin(twice), 0)
    copies = values.duplicated([*key, "occurrence", "count"])
    if (clash := values.duplicated([*key, "occurrence"]) & ~copies).any():
        raise InputError(
            f"Line {rows.line(clash.idxmax())} gives another count for a time that an earlier "
            "line has. Remove one, or choose rows with arrivals.where."
        )
    rows.note_aside(copies.sum(), "copies of an earlier row")
    rows.values = values[~copies]
    if rows.values.duplicated(["seconds", "occurrence"]).any():
        rows.notes.append(f"  Rows for one interval are added up, over {', '.join(labels)}")
    return spare


def added_up(values: pd.DataFrame) -> pd.DataFrame:
    """One row for each interval, from the rows that `drop_repeats` left."""
    if "occurrence" not in values:
        return values
    weights = values.get("served", values["count"])
    values = values.assign(work=weights * values.service, timed=weights[values.service.notna()])
    amounts = values.filter(["count", "work", "timed", "waited", "abandoned", "served"])
    sums = amounts.groupby([values.seconds, values.occurrence]).sum(min_count=1)
    return sums.assign(service=sums.work / sums.timed).reset_index()


def _sums_of_others(rows: ParsedRows, column: str) -> list[str]:
    """The labels whose count is, in nearly every interval, the sum of some others' counts.

    Least squares finds which others, so that subtotals are found as well as the total.
    """
    labels = rows.text(column)
    if not 2 < labels.nunique() <= _MAX_LABELS:
        return []
    counts = rows.values["count"].groupby([rows.values.seconds, labels.to_numpy()]).sum()
    table = counts.unstack(fill_value=0).head(_CHECKED_INTERVALS)
    parts: list[str] = []
    for label in table.sum().sort_values().index:
        own, smaller = table[label].to_numpy(), table[parts].to_numpy(float)
        is_part = np.linalg.lstsq(smaller, own)[0] > 0.5
        total = smaller @ is_part
        can_tell = is_part.sum() > 1 and len(np.unique(own)) > _FEW_COUNTS
        if not (can_tell and np.isclose(total, own)[own + total > 0].mean() > _SUMMED_SHARE):
            parts.append(label)
    return [label for label in table if label not in parts]


def _is_a_total(label: str) -> bool:
    return is_word(label, "total", "mean", "all") or (says(label, "total") and says(label, "all"))


def _times_shown_twice(repeated: pd.Series, minutes: int, zone: str | None) -> list[int]:
    """Those of the `repeated` starts of intervals that came twice as the clocks went back.

    They lie within one hour of a night, and the clocks of the `zone` or of any zone repeat their
    start or their end.
    """
    nights = repeated.groupby((repeated + DAY_SECONDS // 2) // DAY_SECONDS)
    times = repeated[nights.transform("max") - nights.transform("min") < 3600].unique().tolist()
    zones = [*map(ZoneInfo, [zone] if zone else available_timezones())] if times else []

    def is_ambiguous(seconds: int) -> bool:
        shown = dt.datetime(1970, 1, 1) + dt.timedelta(seconds=seconds)
        first, second = shown, shown.replace(fold=1)
        return any(
            first.replace(tzinfo=zone).timestamp() < second.replace(tzinfo=zone).timestamp()
            for zone in zones
        )

    return [time for time in times if is_ambiguous(time) or is_ambiguous(time + 60 * minutes)]
