"""What was understood of a file, for its owner to check."""

import numpy as np

from harness.history.calendar import minute_of_week
from harness.history.records import Records
from harness.tables.dates import date_span
from harness.tables.times import DAY_SECONDS
from models import Week


def describe(records: Records, week: Week) -> tuple[list[str], dict[str, float]]:
    """What was understood, as lines to print and as metrics."""
    counts = np.nan_to_num(records.counts)
    days = np.unique(records.seconds[np.isfinite(records.counts)] // DAY_SECONDS)
    dates = date_span(days[0], days[-1])
    middles = minute_of_week(records.seconds) + records.interval_minutes / 2
    strays = counts[week.period_at(middles) < 0].sum()
    notes = [
        *records.notes,
        f"  Customers: {counts.sum():,.0f} on {len(days):,} days" + (dates and f", {dates}"),
        f"  Open: {week.describe()}",
        f"  Arrivals while closed, left out: {strays:,.0f} ({strays / counts.sum():.1%})",
    ]
    if (
        records.service_minutes is not None
        and (known := records.service_minutes * counts > 0).any()
    ):
        mean = np.average(records.service_minutes[known], weights=counts[known])
        notes.append(
            f"  Service times: mean {60 * mean:,.2f} s ({counts[known].sum():,.0f} above zero)"
        )
    return notes, {"input_arrivals": float(counts.sum()), "input_days": len(days)}
