"""How a day's arrivals fall over its periods.

There are many fair guesses: the same weekday's past, with a short or a long memory, and that of
each other weekday. They are mixed in the proportions that would have forecast best.
"""

import numpy as np
from scipy import optimize

from models.arrays import Floats
from models.demand.forecasts.days import Days, fading, ratio

HALF_LIVES = 2, 8, 32  # of the guesses' memories, in weeks
PRIOR_WEIGHT = 10  # of the weekday's own longest memory, in squared standard errors


def shapes(days: Days) -> Floats:
    """Each week's profile from the weeks before it, at the mean week's daily volumes."""
    profile, counts = days.profile, np.nan_to_num(days.counts)
    exposure = days.seen * ratio(*days.totals())[..., None]
    memories = np.array([fading(len(counts), half_life) for half_life in HALF_LIVES])
    # By memory, week, weekday and time of day:
    pasts = ratio(np.tensordot(memories, counts, 1), np.tensordot(memories, exposure, 1), profile)
    is_open, result = days.seen.sum(axis=0) > 0, np.zeros(counts.shape)
    for day in np.flatnonzero(profile.any(axis=1)):
        hours = is_open[day]
        can_lend = is_open[:, hours].all(axis=1) & profile[:, hours].any(axis=1)
        lenders = sorted(np.flatnonzero(can_lend), key=lambda lender: lender == day)
        guesses = np.concatenate([pasts[:, :, lender] for lender in lenders]) * hours
        guesses *= ratio(profile[day].sum(), guesses.sum(axis=2, keepdims=True))
        errors = guesses * exposure[:, day] - counts[:, day]
        mix = _best_mix(errors, usual=profile[day] * exposure[:, day])
        result[:, day] = np.tensordot(mix, guesses, 1)
    return result


def _best_mix(errors: Floats, usual: Floats) -> Floats:
    """The proportions with the least squared error. The last guess is the one to beat."""
    trust = fading(len(usual))[-1]
    trust[0] = 0  # nothing came before the first week
    scaled = (errors * np.sqrt(trust[:, None] / (usual + 0.5))).reshape(len(errors), -1)
    noise = ratio((scaled[-1] ** 2).sum(), (trust @ (usual > 0)).sum()).clip(min=0.01)
    identity = np.eye(len(errors))
    rows = [scaled.T / np.sqrt(noise), np.sqrt(PRIOR_WEIGHT) * (identity - identity[:, -1:])]
    # Asking also for a sum of 1, however weakly, changes the solution only by a factor.
    system = np.vstack([np.ones(len(errors)), *rows])
    mix, _ = optimize.nnls(system, np.eye(1, len(system))[0], maxiter=100 * len(errors))
    return mix / mix.sum()
