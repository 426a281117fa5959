"""The paper's forecast."""

from dataclasses import dataclass

import numpy as np

from models.demand.forecasts.forecast import Forecast
from models.demand.history import History


@dataclass(frozen=True)
class MeanForecast:
    """Each period's mean over the history."""

    def __call__(self, history: History) -> Forecast:
        return Forecast(np.nanmean(history.counts, axis=0))
