"""Detecting outlying days, such as closures and outages, which a forecast should leave out.

Each day is compared with running medians of the days around it. A lasting change soon moves those
medians, and then stops being unusual.
"""

import numpy as np
from scipy import ndimage, special

from models.arrays import Bools, Floats
from models.demand.forecasts.days import Days

LEVEL_DAYS = 29  # in the median for the level: it follows a change that has lasted 8 days
ALIKE_WEEKS = 9  # in the median for one weekday: it follows a change that has lasted 3 weeks
DEVIATIONS = 3.5  # robust standard deviations, as Iglewicz and Hoaglin (1993) advise for outliers
LEAST_GAP = np.log(1.25)  # a day this near to the usual is ordinary, however steady the rest are
ANY_GAP = np.log(1e6)  # a tolerance so wide that no day is an outlier
LEAST_MISSED_ARRIVALS = 12  # the chance that none of so many come is exp(-12): 6 in a million
OUTAGE_SHARE = 0.1  # of the usual arrivals, which may still get through in an outage
LEAST_OUTAGE = 0.05  # of a day's usual arrivals


def usual_totals(days: Days) -> tuple[Floats, Floats]:
    """Each day's expected arrivals had it been ordinary, and its tolerance on the log scale."""
    totals, means = days.totals()
    informative = (means > 0) & ~days.is_holiday & ~_is_shut(totals, means)
    if informative.sum() <= 2 * informative.any(axis=0).sum():  # too few to tell an outlier
        expected = (days.seen * days.without(~informative).profile).sum(axis=2)
        return expected, np.full(means.shape, ANY_GAP)
    logs, usual = np.log((totals + 0.5) / (means + 0.5)), np.zeros(totals.shape)
    for _ in range(2):  # median polish
        level = _median_nearby(logs - usual, days.numbers, informative, LEVEL_DAYS)
        by_weekday = zip((logs - level).T, days.numbers.T, informative.T, strict=True)
        usual = np.transpose([_median_nearby(*weekday, ALIKE_WEEKS) for weekday in by_weekday])
    expected = means * np.exp(level + usual)
    # Residuals from running medians understate the noise, so weekly differences give the scale.
    changes = np.diff(np.where(informative, logs - level, np.nan), axis=0)
    scale = np.nanmedian(np.append(abs(changes), 0)) / (special.ndtri(0.75) * np.sqrt(2))
    return expected, np.maximum(DEVIATIONS * np.hypot(scale, (expected + 0.5) ** -0.5), LEAST_GAP)


def far_below(days: Days, usual: Floats, tolerance: Floats) -> Bools:
    """Days on which the site was shut, or far quieter than usual, for all or a part of the day."""
    totals, _ = days.totals()
    quiet = totals + 0.5 < usual * np.exp(-tolerance)
    return quiet | _is_shut(totals, usual) | _has_outage(days, usual)


def ceilings(days: Days, usual: Floats, tolerance: Floats) -> Floats:
    """The level at which each day's total is winsorized.

    A single spike is capped. One on the same weekday two weeks running counts in full.
    """
    limits = usual * np.exp(tolerance)
    is_spike = days.totals()[0] > limits
    again = is_spike & np.roll(is_spike, 1, axis=0)  # the planned week wraps round, with no spike
    return np.where(again | np.roll(again, -1, axis=0), np.inf, limits)


def _is_shut(totals: Floats, usual: Floats) -> Bools:
    """Whether each day had next to no arrivals, although enough were expected to tell."""
    return (totals <= OUTAGE_SHARE**2 * usual) & (usual >= LEAST_MISSED_ARRIVALS / 2)


def _has_outage(days: Days, usual: Floats) -> Bools:
    """Whether each day has a run of nearly empty periods that are busy in the weeks around it."""
    counts = days.counts[:-1]
    filled = np.where(np.isnan(counts), days.profile, counts)
    rates = ndimage.median_filter(filled, ALIKE_WEEKS, mode="mirror", axes=0)
    missed, most = np.zeros((2, *usual.shape))
    for time in range(counts.shape[2]):
        is_empty = counts[..., time] <= OUTAGE_SHARE * rates[..., time]
        missed[:-1] = is_empty * (missed[:-1] + rates[..., time])
        most = np.maximum(most, missed)
    return most >= np.maximum(LEAST_MISSED_ARRIVALS, LEAST_OUTAGE * usual)


def _median_nearby(values: Floats, when: np.ndarray, known: Bools, size: int) -> Floats:
    """For every day, the median of the `size` known values nearest to it."""
    if not known.any():
        return np.zeros(values.shape)
    order = np.argsort(when[known])
    medians = ndimage.median_filter(values[known][order], size, mode="mirror")
    return np.interp(when, when[known][order], medians)
