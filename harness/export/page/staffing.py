"""The page's staffing chart: x is minutes after midnight, and y is employees."""

from datetime import date, timedelta

import numpy as np

from harness.export.coverage import Coverage
from harness.export.html.chart import Bar, Chart, Panel, Polyline, hour_ticks, round_ticks
from models.arrays import Ints
from models.week import DAYS, clock
from models.work.dates import day_text, is_dated

_TARGET_LEGEND = {
    "staff": "Employees at work",
    "needed": "Target: the best staffing for the period alone",
    "short": "Short of the target",
    "workload": "Demand: employees that the forecast customers keep busy",
}
_REQUIRED_LEGEND = {
    "staff": "Employees at work",
    "needed": "Required",
    "short": "Short of what is required",
}


def staffing_chart(coverage: Coverage) -> Chart:
    """A panel for each day, all over the same hours."""
    last = int(coverage.times.max()) + coverage.problem.week.period_minutes
    panels = [_panel(coverage, day, (int(coverage.times.min()), last)) for day in range(len(DAYS))]
    most = max(height for panel in panels for height in panel.heights())
    is_required = coverage.arrivals is None
    return Chart(
        f"Employees at work and {'required' if is_required else 'needed'}, by day and hour",
        panels,
        _REQUIRED_LEGEND if is_required else _TARGET_LEGEND,
        round_ticks(0, most, finest=1),
    )


def short_date(day: date) -> str:
    """Like `Mon 22 Mar`, or `Mon` in a week without dates."""
    return day_text(day)[:3] + (f" {day.day} {day:%b}" if is_dated(day) else "")


def _panel(coverage: Coverage, day: int, span: tuple[int, int]) -> Panel:
    periods = coverage.periods_of(day)
    starts, length = coverage.times[periods], coverage.problem.week.period_minutes
    is_new = (
        (np.diff(starts) != length)
        | (np.diff(coverage.staff[periods]) != 0)
        | (np.diff(coverage.needed[periods]) != 0)
    )
    runs = np.split(periods, np.flatnonzero(is_new) + 1)
    return Panel(
        span,
        hour_ticks(*span),
        short_date(coverage.first_day + timedelta(day)),
        note="" if len(periods) else "closed",
        bars=[bar for run in runs if len(run) for bar in _bars(coverage, run)],
        lines=[
            Polyline(list(zip(starts, series[periods], strict=True)), kind, step=length)
            for kind, series in (("workload", coverage.workload), ("needed", coverage.needed))
            if series is not None
        ],
    )


def _bars(coverage: Coverage, periods: Ints) -> list[Bar]:
    """The staff of consecutive periods with the same staffing and need, and any shortage on top."""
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
    shortage = [Bar(start, minutes, needed, label, "short", staff)] if needed > staff else []
    return [Bar(start, minutes, staff, label, "staff"), *shortage]
