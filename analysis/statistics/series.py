"""The mean of consecutive weeks, with an error that allows for autocorrelation."""

from collections.abc import Hashable, Sequence

import numpy as np

from analysis.statistics.estimate import Estimate
from models.arrays import Floats
from models.simulation.standard_error import cosine_errors


def mean_over_weeks(values: Floats) -> Estimate:
    """The mean of a weekly series. With only one week, its error is unknown."""
    errors = cosine_errors(values) if len(values) > 1 else np.full(1, np.nan)
    return Estimate(float(values.mean()), errors[None], np.array([len(errors)], dtype=float))


def mean_over_series(estimates: Sequence[Estimate], weeks: Sequence[Hashable]) -> Estimate:
    """The mean of estimates from weekly series, given which weeks each one covers.

    Those of the same weeks are paired, as they may err together. Others are independent.
    """
    row_of = {span: row for row, span in enumerate(dict.fromkeys(weeks))}
    errors = np.zeros((len(row_of), max(estimate.errors.size for estimate in estimates)))
    degrees = np.zeros(len(row_of))
    for estimate, span in zip(estimates, weeks, strict=True):
        errors[row_of[span], : estimate.errors.size] += estimate.errors[0] / len(estimates)
        degrees[row_of[span]] = estimate.degrees[0]
    return Estimate(float(np.mean([estimate.value for estimate in estimates])), errors, degrees)
