"""A week's forecast, and the protocol of the methods that make one."""

from dataclasses import dataclass
from typing import Protocol

from models.arrays import Floats
from models.demand.forecasts.correlation import WHOLE_DAYS, Correlations
from models.demand.history import History
from models.week import Week


@dataclass(frozen=True, eq=False)
class Forecast:
    """The arrivals to expect in each open period, and the uncertainty of their rate.

    Parameters
    ----------
    mean
        The expected number of customers in each open period.
    spread
        The coefficient of variation of the arrival rate, which excludes Poisson noise: one number,
        or one for each open period.
    notes
        Sentences that a planner should read, such as which days were left out.
    correlations
        How the errors of the rate move together: their correlation in neighboring periods, in any
        two periods of one day, and on different days of one week. By default each day has one
        error, which lasts all through it.
    """

    mean: Floats
    spread: Floats | float = 0
    notes: tuple[str, ...] = ()
    correlations: Correlations = WHOLE_DAYS


class Forecaster(Protocol):
    """The protocol of a forecasting method: a callable from a `History` to a `Forecast`."""

    def __call__(self, history: History, week: Week) -> Forecast:
        """Forecast the arrivals in each open period of the planned week, and their spread.

        `week` has the opening hours and periods in which the history was counted.
        """
