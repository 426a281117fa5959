"""How much of an error in the arrival rate a queue feels, given how long the error lasts.

A steady-state formula takes a period's rate to last for ever. A real queue follows a change of rate
with a lag, its relaxation time, and so smooths the errors that pass sooner. Treating it as a
first-order filter gives the share of the errors' variance that gets through.
"""

import numpy as np
from scipy import linalg

from models.arrays import Floats
from models.demand.forecasts.correlation import Correlations
from models.queueing.cost_curves import MAX_LOAD
from models.queueing.facility import Facility
from models.week import Week


def felt_share(
    week: Week, arrivals: Floats, facility: Facility, correlations: Correlations
) -> float:
    """The share of the variance of the rate's error that the queue feels.

    The correlation of two periods' errors falls geometrically with their distance, from 1 through
    that of neighbors to that of the whole day. The share is its mean over an exponential lag.
    """
    neighbors, same_day, _ = correlations
    if neighbors >= 1 or not arrivals.any():
        return 1
    typical = np.average(arrivals, weights=arrivals)  # as the average customer finds it
    lags = week.period_minutes / relaxation_minutes(typical / week.period_minutes, facility)
    persistence, decay = (neighbors - same_day) / (1 - same_day), np.exp(-lags)
    return float(1 - (1 - neighbors) * (1 - decay) / lags / (1 - persistence * decay))


def relaxation_minutes(arrivals_per_minute: float, facility: Facility) -> float:
    """The time in which the queue forgets its past: one over the spectral gap of its generator.

    It is taken at square-root staffing, `load + sqrt(load)`, where it depends neither on the
    schedule nor much on the load. If nobody gives up, it is 1 / (sqrt(s mu) - sqrt(lambda))^2, or
    four to six service times. If patience is as long as a service, it is one service time.
    """
    service = facility.busy_minutes
    load = min(arrivals_per_minute * service, MAX_LOAD)
    root = np.sqrt(load)
    staff = max(load + root, 1)
    # The chain is cut off where the number of customers present is all but impossible.
    present = np.arange(max(int(load - 10 * root), 0), load + 100 * (root + 1))
    impatience = service / facility.patience_minutes if facility.patience_minutes else 0
    leaving = np.minimum(present, staff) + impatience * (present - staff).clip(0)
    # This symmetric matrix has the generator's eigenvalues, other than its zero, negated.
    [gap] = linalg.eigvalsh_tridiagonal(
        load + leaving[1:], np.sqrt(load * leaving[1:-1]), select="i", select_range=(0, 0)
    )
    return float(service / gap)
