"""What a history shows of its agents, and of how its customers fared."""

from itertools import pairwise

import numpy as np

from harness.export.html.chart import Bar, Chart
from harness.inspection.findings import Findings, TextTable, day_panel, text_table
from harness.readers.history.columns.agents import threshold_seconds
from harness.readers.history.records import Records
from models.arrays import Floats
from models.demand.forecasts.days import ratio
from models.demand.observed import Observed
from models.week import DAY_MINUTES, DAYS, FIRST_SUNDAY, clock

_SLOT_MINUTES = 30
_WAIT_SECONDS = 0, 10, 20, 30, 60, 120, 300, 600  # the edges of the table of waits


def service_findings(records: Records, answer_seconds: float) -> Findings:
    """For records that have `pools`."""
    whole = records.pools[None]
    headings = ["Joined", "Left the queue", f"Answered in {answer_seconds:g} s", "Mean wait"]
    figures = {name: _figures(pool, answer_seconds) for name, pool in records.pools.items()}
    notes = [
        "What happened to those who joined the queue",
        "  " + "; ".join(f"{a}: {b}" for a, b in zip(headings, figures[None], strict=True) if b),
    ]
    by_queue = [(name, *row) for name, row in figures.items() if name]
    tables = [text_table("Queues with their own agents", ["Queue", *headings], by_queue)]
    if whole.is_log:
        tables.append(_waits(whole))
    column, warnings = str(records.inferred.get("service_level", "")), []
    if (named := threshold_seconds(column)) and named != answer_seconds:
        warnings.append(
            f"WARNING: {column} seems to be for {named} s, and is taken to be for "
            f"{answer_seconds:g} s. Set service_level.seconds={named}, or arrivals.service_level="
            "none to use the mean wait."
        )
    return Findings("Agents and waits", notes, [_on_duty(whole), *tables], warnings)


def _figures(pool: Observed, answer_seconds: float) -> list[str]:
    """The customers, the shares lost and answered in time, and the mean wait; blank if unknown."""
    counts, lost, waits = pool.counts, pool.abandoned, pool.wait_minutes
    levels, timed = pool.service_levels, counts - np.nan_to_num(lost)
    if pool.is_log:
        in_time = np.where(np.isnan(waits), np.nan, 60 * waits <= answer_seconds + 1e-6)
        levels, timed = np.where(lost > 0, 0, in_time), counts
    return [
        f"{counts.sum():,.0f}",
        _mean("{:.1%}", ratio(lost, counts), counts),
        _mean("{:.1%}", levels, counts),
        _mean("{:,.0f} s", 60 * waits, timed),
    ]


def _mean(form: str, values: Floats, weights: Floats) -> str:
    known = np.isfinite(values) & (weights > 0)
    return form.format(np.average(values[known], weights=weights[known])) if known.any() else ""


def _waits(log: Observed) -> TextTable:
    edges = np.array(_WAIT_SECONDS)
    names = [
        "None",
        *(f"{low} to {high} s" for low, high in pairwise(edges)),
        "Longer",
        "Not recorded",
    ]
    place = np.searchsorted(edges, 60 * log.wait_minutes - 1e-6) + np.isnan(log.wait_minutes)
    outcomes = (
        np.bincount(place, counts, len(names))
        for counts in (log.counts - log.abandoned, log.abandoned)
    )
    rows = [
        (name, f"{answered:,.0f}", f"{lost:,.0f}")
        for name, answered, lost in zip(names, *outcomes, strict=True)
        if answered or lost
    ]
    return text_table("Waits and outcomes", ["Wait", "Answered", "Left the queue"], rows)


def _on_duty(pool: Observed) -> Chart:
    """The mean agents on duty at each time of the week, over the days that have any."""
    duty = pool.duty
    if not pool.is_log:  # without the time that is allowed for the queue to drain
        duty = duty._replace(ends=duty.starts + pool.interval_minutes)
    days = np.arange(duty.starts.min() // DAY_MINUTES, duty.ends.max() // DAY_MINUTES + 1)
    slots = len(days) * DAY_MINUTES // _SLOT_MINUTES
    agents = duty.by_slot(int(days[0]) * DAY_MINUTES, _SLOT_MINUTES, slots).reshape(len(days), -1)
    panels = []
    for weekday, name in enumerate(DAYS):
        worked = agents[((days - FIRST_SUNDAY) % len(DAYS) == weekday) & agents.any(axis=1)]
        means = worked.sum(axis=0) / max(len(worked), 1)
        bars = [
            Bar(start, _SLOT_MINUTES, mean, f"{name} {clock(start)}: {mean:,.1f} agents")
            for start, mean in zip(range(0, DAY_MINUTES, _SLOT_MINUTES), means, strict=True)
            if mean > 0
        ]
        panels.append(day_panel(name, bars))
    how = "From each one's first call to their last, less long gaps" if pool.is_log else "On duty"
    return Chart("Mean agents on duty", panels, {"counted": how})
