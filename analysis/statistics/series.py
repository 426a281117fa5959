"""The mean of weeks in a row, whose neighbors may be alike.

The error comes from the series' slowest cosine waves, which see what neighbors share: the
equal-weighted cosine estimator of Lazarus, Lewis, Stock and Watson (2018).
"""

import numpy as np
from scipy import fft

from analysis.statistics.estimate import Estimate
from models.arrays import Floats

WEEKS_A_WAVE = 5  # more would allow for longer spells, and widen the interval


def mean_over_weeks(values: Floats) -> Estimate:
    """One week has no error to show."""
    weeks = len(values)
    waves = min(max(weeks // WEEKS_A_WAVE, 2), weeks - 1)
    if not waves:
        return Estimate(float(values[0]), np.full((1, 1), np.nan), np.ones(1))
    errors = fft.dct(values, norm="ortho")[None, 1 : waves + 1] / np.sqrt(weeks * waves)
    return Estimate(float(values.mean()), errors, np.array([waves], dtype=float))
