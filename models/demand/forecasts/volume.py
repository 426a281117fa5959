"""Each day's volume: a Gaussian process on its logarithm.

The log is a sum of independent effects, each with its own memory: a trend, slow and quick
changes of level, the weekday, and the day of the month and of the year. How large each is gets
chosen by marginal likelihood, which is the product of the densities that the model gave each day
before seeing it. So an effect counts only as far as it has helped out of sample.
"""

import numpy as np
from scipy import linalg

from models.arrays import Floats, Ints
from models.demand.forecasts.days import Days
from models.week import DAYS

WEEKS = 78
ROUNDS = 8
PRIOR_VARIANCE = 0.03**2
PRIOR_DAYS = 0.5
OFF: tuple[str, ...] = ()
SMEAR = 0.5
MONTH_WIDTH_DAYS = 2
YEAR_DAYS = 365.25


def volumes(days: Days, ceilings: Floats) -> Floats:
    """Each day's arrivals over the mean week's, as forecast from the weeks before its own."""
    totals, means = days.totals()
    totals = np.minimum(totals, ceilings)
    used = slice(-WEEKS - 1, None)
    forecasts = np.full(totals.shape, np.nan)
    totals, means = totals[used], means[used]
    logs, known = np.log((totals + 0.5) / (means + 0.5)).ravel(), (means > 0).ravel()
    numbers = days.numbers[used].ravel()
    effects = _effects(days, numbers)
    fixed = (
        1.0
        + (numbers[:, None] % 7 == numbers % 7)
        + np.diag(1 / (np.maximum(totals, means / 4).ravel() + 0.5))
    )
    pick = np.ix_(known, known)
    sizes = _sizes(logs[known], fixed[pick], effects[:, known][:, :, known])
    signal = np.tensordot(sizes, effects, 1)
    covariance = fixed + signal
    factor = linalg.cholesky(covariance[pick], lower=True)
    surprises = linalg.solve_triangular(factor, logs[known], lower=True)
    weights = linalg.solve_triangular(factor, covariance[known], lower=True)
    week = np.arange(len(logs)) // len(DAYS)
    weights *= week[known, None] < week
    variance = 2 + signal.diagonal() - (weights**2).sum(axis=0)
    forecasts[used] = np.exp(
        surprises @ weights + SMEAR * np.minimum(variance, 2 * sizes[-1])
    ).reshape(totals.shape)
    forecasts[used][0] = np.nan
    return forecasts


def _effects(days: Days, numbers: Ints) -> Floats:
    """For each effect, its correlation between any two days."""
    apart = abs(numbers[:, None] - numbers)
    lag = np.arange(apart.max() + 1)
    by_lag = {
        "trend": (1 + lag / 120) * np.exp(-lag / 120),
        "level": np.exp(-lag / 60),
        "spell": np.exp(-lag / 4),
        "weekday": np.exp(-lag / 120) * (lag % len(DAYS) == 0),
    }
    if days.is_dated:
        by_lag["year"] = _cycle(lag / YEAR_DAYS, 10 / YEAR_DAYS) * (lag.max() > 365)
    effects = [v[apart] for k, v in by_lag.items() if k not in OFF]
    if days.is_dated and "month" not in OFF:
        dates = numbers.astype("datetime64[D]")
        months = dates.astype("datetime64[M]")
        phase = (dates - months) / ((months + 1).astype("datetime64[D]") - months)
        phases, index = np.unique(phase, return_inverse=True)
        effects.append(_cycle(phases[:, None] - phases, MONTH_WIDTH_DAYS / 30)[index][:, index])
    if days.holidays:
        after = np.isin(numbers - 1, list(days.holidays))
        effects.append(np.outer(after, after))
    return np.array([*effects, apart == 0], dtype=float)


def _cycle(turns: Floats, width: float) -> Floats:
    return np.exp(-0.5 * (np.sin(np.pi * turns) / (np.pi * width)) ** 2)


def _sizes(logs: Floats, fixed: Floats, effects: Floats) -> Floats:
    """The variance of each effect, by MacKay's fixed point for the marginal likelihood."""
    sizes = np.full(len(effects), PRIOR_VARIANCE)
    flat = effects.reshape(len(effects), -1)
    for _ in range(ROUNDS):
        precision = linalg.inv(fixed + (sizes @ flat).reshape(fixed.shape), assume_a="pos")
        pull = precision @ logs
        explained, determined = (
            sizes**2 * (effects @ pull @ pull),
            sizes * (flat @ precision.ravel()),
        )
        sizes = (explained + PRIOR_DAYS * PRIOR_VARIANCE) / (determined + PRIOR_DAYS)
    return sizes
