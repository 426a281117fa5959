"""The geometry of the page's staffing chart: x is minutes after midnight, and y is employees."""

import math
from datetime import date, timedelta
from typing import NamedTuple

import numpy as np

from harness.export.coverage import Coverage
from harness.export.page.axes import round_ticks
from models.arrays import Floats, Ints
from models.week import DAY_MINUTES, DAYS, clock


class Bar(NamedTuple):
    """Consecutive periods with the same staffing and need, and the text of their tooltip."""

    start: int
    minutes: int
    staff: int
    needed: int
    label: str


class Panel(NamedTuple):
    """One day of the chart. `needed` and `workload` are SVG paths, and the second may be empty."""

    day: date
    bars: list[Bar]
    needed: str
    workload: str


class Chart(NamedTuple):
    """A panel for each day, and the axes that they share."""

    panels: list[Panel]
    first: int  # the minute of the day at which the x axis starts
    width: int  # in minutes
    levels: range  # the head counts that have a grid line, up to the top of the chart
    hours: range  # the hours that have a label


def chart_of(coverage: Coverage) -> Chart:
    """Lay out the chart, with a few round levels on its y axis and a few hours on its x axis."""
    first = int(coverage.times.min())
    last = int(coverage.times.max()) + coverage.problem.week.period_minutes
    heights = coverage.staff, coverage.needed, coverage.workload
    hour_step = next(hours for hours in (1, 2, 3, 4, 6) if last - first <= 4 * 60 * hours)
    return Chart(
        [_panel(coverage, day) for day in range(len(DAYS))],
        first,
        last - first,
        round_ticks(0, max(series.max() for series in heights if series is not None)),
        # A label at the very end would run into the next day's first.
        range(math.ceil(first / 60), math.ceil(last / 60 - hour_step / 2), hour_step),
    )


def _panel(coverage: Coverage, day: int) -> Panel:
    periods, workload = coverage.periods_of(day), coverage.workload
    starts, length = coverage.times[periods], coverage.problem.week.period_minutes
    is_new = (
        (np.diff(starts) != length)
        | (np.diff(coverage.staff[periods]) != 0)
        | (np.diff(coverage.needed[periods]) != 0)
    )
    runs = np.split(periods, np.flatnonzero(is_new) + 1)
    return Panel(
        coverage.first_day + timedelta(day),
        [_bar(coverage, run) for run in runs if len(run)],
        _steps(starts, length, coverage.needed[periods]),
        "" if workload is None else _steps(starts, length, workload[periods]),
    )


def _bar(coverage: Coverage, periods: Ints) -> Bar:
    start, staff, needed = (
        int(series[periods[0]]) for series in (coverage.times, coverage.staff, coverage.needed)
    )
    minutes = len(periods) * coverage.problem.week.period_minutes
    need = (
        f"{needed} required"
        if coverage.arrivals is None
        else f"target {needed}, {coverage.arrivals[periods].sum():,.0f} customers"
    )
    label = f"{clock(start)}-{clock(start + minutes)}: {staff} at work, {need}"
    return Bar(start, minutes, staff, needed, label)


def _steps(starts: Ints, length: int, heights: Floats | Ints) -> str:
    """The SVG path of a step function, with gaps where the site is closed."""
    joined = np.diff(starts, prepend=-DAY_MINUTES) == length
    return "".join(
        (f"V{height:.4g}" if follows else f"M{start} {height:.4g}") + f"h{length}"
        for start, height, follows in zip(starts, heights, joined, strict=True)
    )
