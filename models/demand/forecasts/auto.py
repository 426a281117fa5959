"""The automatic forecast: each day's volume, times its intraday profile."""

from dataclasses import dataclass

import numpy as np

from models.demand.forecasts.days import Days
from models.demand.forecasts.forecast import Forecast
from models.demand.forecasts.holidays import holiday_effect
from models.demand.forecasts.shape import shapes
from models.demand.forecasts.spread import LARGEST, spread
from models.demand.forecasts.unusual import ceilings, far_below, usual_totals
from models.demand.forecasts.volume import volumes
from models.demand.history import History
from models.week import Week


@dataclass(frozen=True)
class AutoForecast:
    """The forecaster that follows level, trend, seasonal cycles and holidays. It has no settings.

    Closures, outages and holidays are left out of the history. Daily volumes are then forecast by a
    Gaussian process, and intraday profiles by a combination of exponentially weighted means. The
    spread comes from the errors that the method would have made on the past weeks.
    """

    def __call__(self, history: History, week: Week) -> Forecast:
        """Forecast the arrivals in each open period of the planned week, and their spread.

        Raises an `InputError` if the history has other periods than the week, or some period was
        never observed.
        """
        days = Days.of(history, week)
        usual, tolerance = usual_totals(days)
        unusual = far_below(days, usual, tolerance) | (days.is_holiday & days.seen.any(axis=2))
        ordinary = days.without(unusual)
        # Past weeks are forecast too, each from those before it, to measure the errors.
        forecasts = volumes(ordinary, ceilings(days, usual, tolerance))[..., None] * shapes(
            ordinary
        )
        mean, (spreads, together) = forecasts[-1], spread(ordinary.counts, forecasts)

        notes = [*days.cautions()]
        if unusual.any() and days.is_dated:
            notes.append(f"Unusual days, left out of the forecast: {days.describe(unusual)}")
        for weekday in np.flatnonzero(days.is_holiday[-1] & mean.any(axis=1)).tolist():
            factors, holiday_spread, note = holiday_effect(days, usual, weekday)
            mean[weekday] *= factors
            spreads[weekday] = np.minimum(np.hypot(spreads[weekday], holiday_spread), LARGEST)
            notes.append(note)
        mean, spreads = mean.ravel()[week.is_open], spreads.ravel()[week.is_open]
        return Forecast(mean, spreads, tuple(notes), together)
