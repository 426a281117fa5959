"""The paper's forecast: each period's mean over the recent weeks."""

from dataclasses import dataclass

import numpy as np

from models.demand.forecasts.days import Days, ratio
from models.demand.forecasts.forecast import Forecast
from models.demand.forecasts.spread import spread
from models.demand.forecasts.unusual import far_below, usual_totals
from models.demand.history import History
from models.week import Week


@dataclass(frozen=True)
class MeanForecast:
    """The forecaster that takes each period's mean over `History.recent`, unusual days included."""

    def __call__(self, history: History, week: Week) -> Forecast:
        """Forecast the arrivals in each open period of the planned week, and their spread.

        Raises an `InputError` if the history has other periods than the week, or some period was
        never observed.
        """
        days, recent = Days.of(history, week), history.recent
        size = len(days.counts)
        window = np.tri(size, k=-1) - np.tri(size, k=-1 - len(recent))  # each week's recent weeks
        sums, weeks = (np.tensordot(window, a, 1) for a in (np.nan_to_num(days.counts), days.seen))
        counts, notes = days.counts, [*days.cautions()]
        if days.is_dated:
            unusual = far_below(days, *usual_totals(days))
            counts = days.without(unusual).counts
            unusual[: recent.start] = False
            if unusual.any():
                listed = days.describe(unusual)
                notes.append(
                    f"Unusual days lower this mean; AutoForecast leaves them out: {listed}"
                )
        spreads, together = spread(counts, ratio(sums, weeks), memory=len(recent))
        return Forecast(history.forecast, spreads.ravel()[week.is_open], tuple(notes), together)
