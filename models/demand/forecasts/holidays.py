"""A holiday in the planned week, forecast from earlier holidays."""

import numpy as np

from models.arrays import Floats
from models.demand.forecasts.days import Days, ratio

ALIKE = 2  # weekdays whose volumes are within this factor fare alike on a holiday
UNSURE = 0.1  # the least spread of a holiday's volume, since so few have been seen
PRIOR_ARRIVALS = 20  # that a period needs before its own share counts as much as the day's


def holiday_effect(days: Days, usual: Floats, weekday: int) -> tuple[Floats, float, str]:
    """Factors on an ordinary forecast by time of day, their spread, and a note on their source.

    `usual` is what each day would have brought. The same holiday in an earlier year is the best
    guide. Failing that, all are used that fell on a weekday about as busy.
    """
    name = days.holidays[days.numbers[-1, weekday]]
    what = f"{np.datetime64(int(days.numbers[-1, weekday]), 'D')} ({name or 'a holiday'})"
    volumes = days.profile.sum(axis=1)
    alike = (volumes <= ALIKE * volumes[weekday]) & (volumes[weekday] <= ALIKE * volumes)
    earlier = days.is_holiday & alike & (usual > 0)
    namesakes = [day for day, other in days.holidays.items() if name and other == name]
    if (same := earlier & np.isin(days.numbers, namesakes)).any():
        earlier = same
    if not earlier.any():
        note = (
            f"{what} is planned as an ordinary day, for want of data on a holiday like it. "
            "If you will be shut, close it in week.hours."
        )
        return np.ones(days.counts.shape[2]), 0, note

    totals, means = days.totals()
    would_have = (days.seen * days.profile * ratio(usual, means)[..., None])[earlier].sum(axis=0)
    whole = totals[earlier].sum() / usual[earlier].sum()
    came = np.nansum(days.counts[earlier], axis=0)
    factors = (came + PRIOR_ARRIVALS * whole) / (would_have + PRIOR_ARRIVALS)
    spread = np.std(totals[earlier] / usual[earlier]) / whole if whole else 0
    note = f"{what} is planned at {whole:.0%} of an ordinary day, from {days.describe(earlier, 4)}"
    return factors, max(float(spread), UNSURE), note
