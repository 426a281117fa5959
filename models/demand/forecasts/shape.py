"""How a day's arrivals fall over its periods.

There are many fair guesses: the same weekday's past, with a short or a long memory, and that of
each other weekday. They are mixed in the proportions that would have forecast best.
"""

import numpy as np
from scipy import optimize

from models.arrays import Floats
from models.demand.forecasts.days import Days, ratio
from models.week import DAYS

HALF_LIVES = 1, 4, 16, 64  # in weeks
TRIAL_HALF_LIFE = 26
PRIOR = 10


def shapes(days: Days) -> Floats:
    """Each week's profile, at the mean week's daily volumes, from the weeks before it."""
    profile, seen, counts = days.profile, days.seen, np.nan_to_num(days.counts)
    volumes = ratio(*days.totals())
    exposure = seen * volumes[..., None]
    age = np.subtract.outer(*[np.arange(len(counts))] * 2)
    memory = np.where(age > 0, 0.5 ** (abs(age) / np.reshape(HALF_LIVES, (-1, 1, 1))), 0)
    # By memory, week, weekday and time of day:
    pasts = ratio(np.tensordot(memory, counts, 1), np.tensordot(memory, exposure, 1), profile)
    is_open, result = seen.sum(axis=0) > 0, np.zeros(counts.shape)
    for day in np.flatnonzero(profile.any(axis=1)).tolist():
        others = [
            other
            for other in range(len(DAYS))
            if other != day
            and is_open[other, is_open[day]].all()
            and profile[other, is_open[day]].any()
        ]
        guesses = np.concatenate([pasts[:, :, one] for one in [*others, day]]) * is_open[day]
        guesses *= ratio(profile[day].sum(), guesses.sum(axis=2, keepdims=True))
        trust = 0.5 ** (age[-1] / TRIAL_HALF_LIFE) * (age[0] < 0)
        mix = _best_mix(
            guesses * exposure[:, day], counts[:, day], profile[day] * exposure[:, day], trust
        )
        result[:, day] = np.tensordot(mix, guesses, 1)
    return result


def _best_mix(guesses: Floats, counts: Floats, usual: Floats, trust: Floats) -> Floats:
    """Proportions, by least squares. They stay near to the last guess unless the data object."""
    scale = np.sqrt(trust[:, None] / (usual + 0.5))
    errors = ((guesses - counts) * scale).reshape(len(guesses), -1)
    noise = (errors[-1] ** 2).sum() / max((trust @ (usual > 0)).sum(), 1e-9)
    prior = np.eye(len(guesses)) - np.eye(len(guesses))[-1][:, None]
    rows = np.vstack(
        [errors.T / np.sqrt(max(noise, 0.01)), np.sqrt(PRIOR) * prior, np.ones(len(guesses))]
    )
    # With errors that are linear in the mix, scaling this solution to sum to 1 is exact.
    mix = optimize.nnls(rows, np.eye(1, len(rows), len(rows) - 1)[0], maxiter=100 * len(guesses))[0]
    return mix / mix.sum()
