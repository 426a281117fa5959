"""A history as it was read: its columns, its mean week and its daily totals."""

from collections.abc import Mapping

import numpy as np

from harness.config.catalog import Config
from harness.export.html.chart import Bar, Chart, Panel, date_ticks
from harness.inspection.findings import Findings, TextTable, day_panel, text_table
from harness.readers.history import HistoryFile
from harness.readers.tables.times import DAY_SECONDS
from models import History, Week
from models.demand.forecasts.days import Days, ratio
from models.demand.forecasts.unusual import ceilings, far_below, usual_totals
from models.week import DAYS, FIRST_SUNDAY, clock

_DAY_KINDS = {
    "counted": "An ordinary day",
    "short": "Unusually quiet, all day or in part: forecast=auto leaves it out",
    "spike": "Unusually busy: forecast=auto caps it",
    "holiday": "A holiday",
    "unused": "Too old to be used",
    "missing": "No data",
}


def history_findings(
    file: HistoryFile, week: Week, latest: History, hours: Mapping[str, str]
) -> Findings:
    """`hours` holds the opening hours of the days for which they were inferred."""
    notes, warnings = file.remarks(week)
    kinds = _kinds_of_days(latest, week)
    figures: list[Chart | TextTable] = [_mean_week(file, week)]
    if latest.dates:
        figures += [_daily_totals(file, kinds, int(latest.dates.first_days[0]))]
        figures += [_marked_days(file, kinds)]
    if minutes := latest.patience_minutes:
        notes.append(f"  Patience in the latest weeks: mean {minutes:,.1f} minutes")
    notes += [f"  {adjustment.describe()}" for adjustment in file.adjustments]
    inferred: Config = {f"arrivals.{key}": value for key, value in file.inferred_settings().items()}
    inferred["week.period_minutes"] = week.period_minutes
    for day, text in hours.items():
        inferred[f"week.hours.{day}"] = text.replace("-00:00", "-24:00")
    figures += [_queue_shares(file), _holidays_ahead(file, latest)]
    return Findings("Arrivals", notes, figures, warnings, file.column_uses(), inferred)


def _mean_week(file: HistoryFile, week: Week) -> Chart:
    """The mean arrivals in every period, open or closed, over the times that it was observed."""
    calendar, minutes = file.calendar, week.period_minutes
    arrived, observed = (
        counts.sum(axis=0).reshape(len(DAYS), -1, minutes).sum(axis=2)
        for counts in (calendar.arrived, calendar.times_observed)
    )
    rates, is_open = 60 * ratio(arrived, observed), week.is_open.reshape(len(DAYS), -1)
    panels = []
    for day, name in enumerate(DAYS):
        bars, bands = [], []
        for period, rate in enumerate(rates[day].tolist()):
            start, kind = period * minutes, "counted" if is_open[day, period] else "short"
            label = f"{name} {clock(start)}: {rate:,.1f} an hour"
            bars += [Bar(start, minutes, rate, label, kind)] * (rate > 0)
            bands += [Bar(start, minutes, 0, label, "open")] * int(is_open[day, period])
        panels.append(day_panel(name if bands else f"{name} (closed)", bars, bands))
    legend = {"open": "Open", "counted": "Arrivals", "short": "Arrivals while closed, left out"}
    weeks = calendar.describe(range(len(calendar)))
    return Chart(f"Mean arrivals an hour, {weeks}", panels, legend)


def _kinds_of_days(latest: History, week: Week) -> dict[int, str]:
    """The days that the forecast treats apart, counted from 1970, each with its kind of bar."""
    days = Days.of(latest, week)
    usual, tolerance = usual_totals(days)
    flags = {
        "spike": days.totals()[0] > ceilings(days, usual, tolerance),
        "short": far_below(days, usual, tolerance),
        "holiday": days.is_holiday & days.seen.any(axis=2),
    }
    return {day: kind for kind, marked in flags.items() for day in days.numbers[marked].tolist()}


def _totals(file: HistoryFile) -> dict[int, float]:
    """The arrivals on each day that has data."""
    known = np.isfinite(file.records.counts)
    days = file.records.seconds[known] // DAY_SECONDS
    totals = np.bincount(days - days[0], file.records.counts[known])
    return {int(days[0] + n): totals[n] for n in np.flatnonzero(np.bincount(days - days[0]))}


def _daily_totals(file: HistoryFile, kinds: Mapping[int, str], first_used: int) -> Chart:
    totals = _totals(file)
    first, length = min(totals), max(totals) - min(totals) + 1
    bars, bands, after = [], [], first
    for day, total in totals.items():
        kind = kinds.get(day, "counted" if day >= first_used else "unused")
        bars.append(Bar(day - first, 1, total, f"{_day_text(day)}: {total:,.0f}", kind))
        if day > after:
            label = f"No data from {_day_text(after)} to {_day_text(day - 1)}"
            bands.append(Bar(after - first, day - after, 0, label, "missing"))
        if day in kinds:  # a day with next to no arrivals has no bar to show its color
            bands.append(bars[-1]._replace(kind=f"{kind} marked"))
        after = day + 1
    ticks = date_ticks(np.datetime64(first, "D").item(), length)
    shown = {bar.kind for bar in (*bars, *bands)}
    legend = {kind: text for kind, text in _DAY_KINDS.items() if kind in shown}
    return Chart("Arrivals each day", [Panel((0, length), ticks, bands=bands, bars=bars)], legend)


def _marked_days(file: HistoryFile, kinds: Mapping[int, str]) -> TextTable:
    totals, names = _totals(file), file.holiday_names
    rows = [
        (_day_text(day), f"{totals.get(day, 0):,.0f}", names.get(day) or _DAY_KINDS[kinds[day]])
        for day in sorted(kinds)
    ]
    return text_table("Unusual days and holidays", ["Date", "Arrivals", "Why"], rows)


def _holidays_ahead(file: HistoryFile, latest: History) -> TextTable:
    first = latest.dates.planned_day if latest.dates else 0
    holidays = sorted(file.holiday_names.items())
    ahead = [(_day_text(day), name) for day, name in holidays if first <= day < first + 365]
    return text_table("Holidays in the year after the history", ["Date", "Name"], ahead)


def _queue_shares(file: HistoryFile) -> TextTable:
    counts = {name: np.nansum(queue.counts) for name, queue in file.records.queues.items()}
    rows = [
        (name, f"{count:,.0f}", f"{count / sum(counts.values()):.1%}")
        for name, count in sorted(counts.items(), key=lambda item: -item[1])
    ]
    return text_table("Queues", ["Queue", "Arrivals", "Share"], rows)


def _day_text(day: int) -> str:
    return f"{DAYS[(day - FIRST_SUNDAY) % len(DAYS)]} {np.datetime64(day, 'D')}"
