"""The paper's synthetic demand, whose rate follows a sinusoid over each day."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from models.arrays import Floats, Ints
from models.checks import InputError, check_number
from models.demand.history import Demand, History
from models.demand.poisson import poisson_arrivals
from models.streams import Streams
from models.week import DAY_MINUTES, DAYS, WEEK_MINUTES, Week


@dataclass(frozen=True)
class Sinusoid:
    """The paper's demand: Poisson arrivals whose rate follows a sinusoid over each day.

    Within a day the rate is proportional to `sin(pi t)^taper * (1 - amplitude * cos(2 pi peaks
    t))`, where `t` runs from 0 to 1 over the opening hours.

    Parameters
    ----------
    per_hour
        The mean number of customers in an open hour, on a day whose factor is 1.
    peaks
        The number of peaks in a day, at least 1.
    day_factors
        Seven factors on the rate, from Sunday to Saturday.
    amplitude
        The height of the peaks as a share of the mean rate, from 0 to 1.
    history_weeks
        The number of weeks drawn to plan from.
    future_weeks
        The number of weeks drawn to evaluate on.
    taper
        The exponent that lowers the rate near opening and closing: 0 for none, and below 100.

    Raises
    ------
    InputError
        If an argument is outside its range.
    """

    per_hour: float
    peaks: int
    day_factors: Sequence[float]
    amplitude: float
    history_weeks: int
    future_weeks: int
    taper: float = 0

    def __post_init__(self) -> None:
        check_number("per_hour", self.per_hour, least=0)
        check_number("peaks", self.peaks, least=1, whole=True)
        check_number("amplitude", self.amplitude, least=0)
        check_number("taper", self.taper, least=0, below=100)
        check_number("history_weeks", self.history_weeks, least=1, whole=True)
        check_number("future_weeks", self.future_weeks, least=1, whole=True)
        if self.amplitude > 1:
            raise InputError(
                "amplitude must be at most 1, or the rate turns negative.", about=["amplitude"]
            )
        if np.shape(self.day_factors) != (len(DAYS),):
            raise InputError(
                "day_factors needs seven numbers, from Sunday to Saturday.", about=["day_factors"]
            )
        for day, factor in enumerate(self.day_factors):
            check_number(f"day_factors[{day}]", factor, least=0)

    def demand(self, week: Week, streams: Streams) -> Demand:
        """Draw the counts of the past weeks, and the arrival times of the future ones.

        Raises an `InputError` if more than 50 million customers are expected in either.
        """
        streams = streams.child(self.peaks, *map(float, self.day_factors))
        minutes = (week.starts[:, None] + np.arange(week.period_minutes)).ravel()
        day = minutes // DAY_MINUTES
        means = self.per_hour / 60 * np.take(self.day_factors, day) * self._shape(day)

        def draw(name: str, weeks: int) -> Floats:
            starts = (np.arange(weeks)[:, None] * WEEK_MINUTES + minutes).ravel()
            return poisson_arrivals(starts, 1, np.tile(means, weeks), streams.rng(name))

        past = draw("history", self.history_weeks)
        return Demand(
            history=History(week.count(past, self.history_weeks)),
            future_minutes=draw("future", self.future_weeks),
            future_weeks=self.future_weeks,
            rates=means.reshape(len(week), -1).sum(axis=1),
            streams=streams,
        )

    def _shape(self, day: Ints) -> Floats:
        """The rate in each open minute, given its day, as a multiple of that day's mean."""
        elapsed = np.arange(len(day)) - np.searchsorted(day, day) + 0.5
        length = np.bincount(day)[day]
        wave = 1 - self.amplitude * np.cos(2 * np.pi * self.peaks * elapsed / length)
        tapered = wave * np.sin(np.pi * elapsed / length) ** self.taper
        return tapered * (np.bincount(day, wave)[day] / np.bincount(day, tapered)[day])
