"""How far the rate strays from a forecast, from that forecast's own past errors.

An error has a part that the whole day shares, and a part that is the period's own. The first
shows in the day's total, where Poisson noise hides little of it. Each is measured by weekday,
the second also by time of day, and drawn toward the common value where the evidence is thin.
"""

import numpy as np

from models.arrays import Floats
from models.demand.forecasts.days import ratio

HALF_LIFE_WEEKS = 26
PRIOR_ERRORS = 20  # how many of its own a group needs to count as much as the common value
LARGEST = 1


def spread(counts: Floats, forecasts: Floats) -> Floats:
    """By weekday and time of day. Both arrays are also by week, and NaN where unknown."""
    known = np.isfinite(counts) & (forecasts > 0)
    counts, forecasts = np.where(known, counts, 0), np.where(known, forecasts, 0)
    age = np.arange(len(counts))[::-1, None, None]
    # A forecast from n weeks carries 1 / n of their Poisson noise, which will not recur.
    noise = 1 + 1 / np.maximum(np.arange(len(counts)), 1)[:, None, None]
    totals, expected = (array.sum(axis=2, keepdims=True) for array in (counts, forecasts))
    shared = _variance(totals, expected, noise, age)
    within = forecasts * ratio(totals, expected)
    own = _variance(counts, within, noise * (1 - ratio(forecasts, expected)), age)
    return np.minimum(np.sqrt((1 + shared) * (1 + own) - 1), LARGEST)


def _variance(counts: Floats, means: Floats, noise: Floats, age: np.ndarray) -> Floats:
    """The squared relative error, less the Poisson part, by weekday and time of day."""
    excess = ratio((counts - means) ** 2 - noise * means, means**2)
    poisson, recent = ratio(noise, means), 0.5 ** (age / HALF_LIFE_WEEKS) * (means > 0)
    variance = np.maximum(ratio((excess * recent * means).sum(), (recent * means).sum()), 0)
    for pooled in (0, 1, 2), (0, 1), (0,):
        # An error tells of the rate as far as Poisson noise does not drown it.
        weights = recent * ratio(variance, variance + poisson) ** 2
        prior = PRIOR_ERRORS if len(pooled) < 3 else 1e-9
        total = (weights * excess).sum(axis=pooled) + prior * variance
        variance = np.maximum(total / (weights.sum(axis=pooled) + prior), 0)
    return variance
