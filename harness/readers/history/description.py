"""Describes how a history was read, so that its owner can check it."""

import numpy as np

from harness.readers.history.opening.hours import OpeningEvidence, hours_text, telling_weeks
from harness.readers.history.opening.observed_weeks import minute_of_week
from harness.readers.history.records import Records
from harness.readers.tables.dates import date_span
from harness.readers.tables.times import DAY_SECONDS
from harness.readers.tables.words import suggest
from models import Week
from models.week import DAYS
from models.wording import counted

# Hours that differ from the inferred ones in more of the periods were set by the user.
_MAX_DIFFERING_SHARE = 0.02
_MAX_LEFT_OUT_SHARE = 0.1  # of the arrivals: a roster that ignores more is short of staff


def describe(
    records: Records, week: Week, is_one_queue: bool = False
) -> tuple[list[str], dict[str, float]]:
    """The records' totals and the opening hours, as lines to print and as metrics."""
    counts = np.nan_to_num(records.counts)
    shares = (
        f"{name} {np.nansum(queue.counts) / counts.sum():.1%}"
        for name, queue in records.queues.items()
    )
    days = np.unique(records.seconds[np.isfinite(records.counts)] // DAY_SECONDS)
    dates = date_span(days[0], days[-1])
    while_closed = _while_closed(records, week)
    closed_share = while_closed / counts.sum()
    never = records.never_joined
    notes = [
        *records.notes,
        f"  Customers: {counts.sum() + never:,.0f} on {counted(len(days), 'day')}"
        + (dates and f", {dates}"),
        *[f"  Never joined the queue, left out: {never:,.0f}"] * bool(never),
        *[f"  Queues: {', '.join(shares)}"] * bool(records.queues),
        f"  Open: {week.describe()}",
        f"  Arrivals while closed, left out: {while_closed:,.0f} ({closed_share:.1%})",
        *(_warning_on_hours(records, week) if while_closed and not is_one_queue else ()),
    ]
    metrics = {"input_arrivals": float(counts.sum() + never), "input_days": len(days)}
    if never:
        metrics["input_never_joined"] = never
    served = counts if records.served is None else records.served
    service = records.service_minutes
    if service is not None and (known := service * served > 0).any():
        mean = 60 * float(np.average(service[known], weights=served[known]))
        notes.append(f"  Service times: mean {mean:,.2f} s ({served[known].sum():,.0f} above zero)")
        metrics["input_service_seconds"] = mean
    return notes, metrics


def warning_on_left_out(records: Records, week: Week) -> list[str]:
    """A warning, if many of the arrivals are outside the hours or have no usable time."""
    untimed = records.unplaced_share
    closed = (1 - untimed) * _while_closed(records, week) / np.nansum(records.counts)
    if closed + untimed <= _MAX_LEFT_OUT_SHARE:
        return []
    advice = (
        "They came outside the opening hours. Set week.hours, or week=always if you never close."
        if closed > untimed
        else "Their rows have no usable date or time. Check arrivals.date and arrivals.time."
    )
    return [f"WARNING: {closed + untimed:.0%} of the arrivals are left out of the plan. {advice}"]


def _while_closed(records: Records, week: Week) -> float:
    middles = minute_of_week(records.seconds) + records.interval_minutes / 2
    return float(np.nansum(records.counts[week.period_at(middles) < 0]))


def _warning_on_hours(records: Records, week: Week) -> list[str]:
    """Lines of warning, if customers come on most days at times that we inferred to be closed."""
    calendar = telling_weeks(records, None)
    found = OpeningEvidence(calendar, calendar.served, week.period_minutes).is_open
    of_all_arrivals = OpeningEvidence(calendar, calendar.arrived, week.period_minutes)
    is_suspect = of_all_arrivals.is_regular & ~week.is_open
    if not is_suspect.any() or np.mean(found != week.is_open) > _MAX_DIFFERING_SHARE:
        return []
    by_day = is_suspect.reshape(len(DAYS), -1)
    day = int(by_day.sum(axis=1).argmax())
    hours = hours_text(week.is_open.reshape(len(DAYS), -1)[day])
    return [
        f"  Unsure of the hours: customers often try at times taken as closed, such as {DAYS[day]} "
        f"{hours_text(by_day[day])}.",
        f"    Check each day, and set it as in {suggest(f'week.hours.{DAYS[day].lower()}', hours)}"
        " (or week=always if you never close).",
    ]
