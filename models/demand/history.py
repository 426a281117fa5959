"""Demand: the weeks that a schedule is planned from, and the weeks that it is judged on."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Protocol

import numpy as np

from models.arrays import Floats
from models.streams import Streams
from models.week import Week


@dataclass(frozen=True, eq=False)
class History:
    """All that an approach may know of the customers."""

    counts: Floats  # arrivals by week and period; NaN where nothing was observed
    service_minutes: Floats | None = None  # a sample of recorded service times

    @property
    def forecast(self) -> Floats:
        """Mean arrivals by period, for library programs. A run asks a `Forecaster`."""
        return np.nanmean(self.counts, axis=0)


@dataclass(frozen=True, eq=False)
class Demand:
    """A history and the future weeks that follow it."""

    history: History
    future_minutes: Floats  # sorted arrival times in open periods, from the first Sunday 00:00
    future_weeks: int
    rates: Floats  # the best known mean arrivals by period, for drawing further customers
    streams: Streams  # where everything else about these customers is drawn from
    future_service_minutes: Floats | None = None  # as recorded; NaN where there is no record
    latest: History | None = None  # a newer history, for the roster that is handed over
    notes: tuple[str, ...] = ()  # lines for the run's summary
    metrics: Mapping[str, float] = field(default_factory=dict)  # tracked with the run


class Arrivals(Protocol):
    """A source of demand."""

    def demand(self, week: Week, streams: Streams) -> Demand: ...
