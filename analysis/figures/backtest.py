"""Figures of replayed weeks: what they cost, and how good the forecast was."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
from matplotlib.figure import Figure

from analysis.figures.style import INK, canvas

SHOWN_DAYS = 14  # the days drawn period by period; more would blur


def weekly_costs_figure(costs: pd.DataFrame, colors: Mapping[str, str]) -> Figure:
    """A line of weekly costs for each column of `costs`, whose index holds the dates."""
    figure, axes = canvas(1, 1, 3.4)
    ax = axes[0, 0]
    for (name, column), marker in zip(costs.items(), "osD^v", strict=False):
        ax.plot(
            pd.to_datetime(costs.index), column, marker=marker, ms=4, c=colors[name], label=name
        )
    _span_weeks(ax, pd.to_datetime(costs.index))
    _label_axes(ax, "Cost (hours of wages)")
    return figure


def forecast_figure(
    weeks: pd.DataFrame, periods: pd.DataFrame, period_hours: float, color: str
) -> Figure:
    """The forecast against the actual arrivals: by week above, and by period below."""
    figure, axes = canvas(2, 1, 5.6, height_ratios=[2, 3])
    by_week, by_period = axes.flat
    dates = pd.to_datetime(weeks.index)
    by_week.plot(dates, weeks.forecast, color=color, marker="s", ms=3, label="Forecast")
    by_week.plot(dates, weeks.arrivals, "o", color=INK, ms=4, label="Came")
    _span_weeks(by_week, dates)
    _label_axes(by_week, "Customers a week")
    plot_band(periods, period_hours, color, by_period)
    return figure


def validation_figure(days: pd.DataFrame, label: str) -> Figure:
    """The `predicted` and the `actual` service, by the dates in the index."""
    figure, axes = canvas(1, 1, 3.4)
    ax, dates = axes[0, 0], pd.to_datetime(days.index)
    ax.plot(dates, days.predicted, color="#0077BB", marker="s", ms=2, label="Predicted")
    ax.plot(dates, days.actual, "o", color=INK, ms=4, label="Actual")
    _span_weeks(ax, dates)
    _label_axes(ax, label)
    return figure


def plot_band(periods: pd.DataFrame, period_hours: float, color: str, ax: Axes) -> None:
    """The last days' forecast and its band, over the counts. Closed periods are left blank."""
    periods = periods.set_index(pd.to_datetime(periods.date + " " + periods.start))
    times = pd.date_range(
        end=periods.index.max(),
        periods=round(24 * SHOWN_DAYS / period_hours),
        freq=pd.Timedelta(hours=period_hours),
    )
    shown = periods.reindex(times[times >= periods.index.min()])
    ax.fill_between(shown.index, shown.low, shown.high, color=color, alpha=0.25, lw=0, label="Band")
    ax.plot(shown.index, shown.forecast, color=color, lw=1, label="Forecast")
    ax.plot(shown.index, shown.arrivals, ".", color=INK, ms=3, label="Came")
    _label_axes(ax, f"Customers in {60 * period_hours:g} minutes")


def _span_weeks(ax: Axes, dates: pd.DatetimeIndex) -> None:
    """Leave half a week at each end. Matplotlib would give a single date years of room."""
    ax.set_xlim(dates.min() - pd.Timedelta(days=3.5), dates.max() + pd.Timedelta(days=3.5))


def _label_axes(ax: Axes, label: str) -> None:
    ax.xaxis.set_major_locator(locator := AutoDateLocator(minticks=3))
    ax.xaxis.set_major_formatter(ConciseDateFormatter(locator))
    ax.yaxis.set_major_formatter("{x:,.0f}")
    ax.set_ylim(0, 1.05 * np.max(ax.get_ylim()))
    ax.set_ylabel(label)
    ax.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=4)
