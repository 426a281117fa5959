"""The windows in which a promise of service is judged: whole weeks, or single days."""

import numpy as np

from models.arrays import Floats, Ints
from models.simulation.result import Result
from models.week import DAY_MINUTES, Week

WINDOWS = "week", "day"


def window_of(week: Week, window: str) -> Ints:
    """The window of each open period, counted from 0. A day runs from midnight to midnight."""
    days = week.starts // DAY_MINUTES
    return np.unique(days * (window == "day"), return_inverse=True)[1]


def totals_by_window(values: Floats, windows: Ints) -> Floats:
    """Add up the last axis, which is by open period, within each window."""
    return np.add.reduceat(values, np.flatnonzero(np.diff(windows, prepend=-1)), axis=-1)


def windows_kept(result: Result, week: Week, share: float, window: str) -> Floats:
    """By window of a simulation: 1 if `share` were answered in time, or NaN if nobody came."""
    windows = window_of(week, window)
    came = totals_by_window(result.arrivals, windows)
    is_kept = totals_by_window(result.answered_in_time, windows) >= share * came - 1e-9
    return np.where(came > 0, is_kept, np.nan).ravel()


def kept_share(result: Result, week: Week, share: float, window: str = "week") -> float:
    """The share of the windows with customers that were kept. With none, it is 1."""
    kept = windows_kept(result, week, share, window)
    return 1 if np.isnan(kept).all() else float(np.nanmean(kept))
