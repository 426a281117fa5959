"""What customers and employees can expect of each period, at a given staffing."""

from typing import NamedTuple

import numpy as np

from models.arrays import Floats, Ints
from models.queueing.erlang import ErlangA, ErlangC, stable_staff
from models.queueing.facility import Facility


class Performance(NamedTuple):
    """Steady-state figures, by period."""

    wait_minutes: Floats  # the mean over all who join; infinite where the queue grows without end
    occupancy: Floats  # the share of their time in which employees serve; NaN if there are none


def performance(load: Floats, staff: Ints, facility: Facility) -> Performance:
    """At exactly these loads, in erlangs, with all the staff present."""
    minutes, patience = facility.busy_minutes, facility.patience_minutes
    wait, served = np.where(load > 0, patience or np.inf, 0.0), load.astype(float)
    steady = (load > 0) & (staff >= (1 if patience else stable_staff(load)))
    offered, servers = load[steady], staff[steady]
    if patience:  # those who wait give up at the rate 1 / patience, so P(give up) = E[W] / patience
        abandoned = ErlangA(offered, servers, minutes, patience).abandoned.clip(0)
        wait[steady], served[steady] = abandoned * patience, offered * (1 - abandoned)
    else:
        wait[steady] = ErlangC(offered, servers, minutes).delayed * minutes / (servers - offered)
    return Performance(wait, np.minimum(served / np.where(staff > 0, staff, np.nan), 1))
