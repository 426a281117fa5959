"""Individual customers, with every random quantity drawn in advance of the simulation."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from models.arrays import Bools, Floats, Ints
from models.checks import InputError, check_number
from models.demand.history import Demand
from models.demand.poisson import poisson_arrivals
from models.demand.service import Recorded, Service
from models.streams import Streams
from models.week import DAY_MINUTES, DAYS, WEEK_MINUTES, Week

_COLUMNS = ("arrival_minutes", "service_minutes", "satisfaction", "patience")


@dataclass(frozen=True, eq=False)
class Customers:
    """The customers of some weeks, in order of arrival. `len(customers)` is their number.

    All their random quantities are drawn in advance, so that every schedule meets the same
    customers. `poisson` and `at` do the drawing.

    Parameters
    ----------
    weeks
        The number of weeks in which they arrive.
    arrival_minutes
        The sorted arrival times, in minutes from Sunday 00:00 of the first week.
    service_minutes
        Each customer's service time, in minutes.
    satisfaction
        A uniform number from 0 to 1 for each. The customer is dissatisfied if it is below the
        dissatisfaction curve at their wait.
    patience
        How long each will wait, in multiples of `Facility.patience_minutes`.
    streams
        The random numbers for all else in these weeks, such as absences.

    Raises
    ------
    InputError
        If the arrays differ in length, or the arrival times are not sorted.
    """

    weeks: int
    arrival_minutes: Floats
    service_minutes: Floats
    satisfaction: Floats
    patience: Floats
    streams: Streams

    def __post_init__(self) -> None:
        if any(len(getattr(self, column)) != len(self) for column in _COLUMNS):
            raise InputError("Every customer needs one of each value.")
        if not (np.diff(self.arrival_minutes) >= 0).all():
            raise InputError("Customers must be in order of arrival.")

    @classmethod
    def at(cls, minutes: Floats, weeks: int, service: Service, streams: Streams) -> "Customers":
        """Draw customers who arrive at given times.

        Parameters
        ----------
        minutes
            The sorted arrival times, in minutes from Sunday 00:00 of the first week.
        weeks
            The number of weeks in which they arrive.
        service
            The distribution of service times.
        streams
            The source of all their random quantities.

        Returns
        -------
        customers
            One customer for each time, with an exponential patience.

        Raises
        ------
        InputError
            If the times are not sorted.
        """
        size = len(minutes)
        return cls(
            weeks,
            minutes,
            service.draw(streams.rng("service"), size),
            streams.rng("satisfaction").random(size),
            streams.rng("patience").standard_exponential(size),
            streams,
        )

    @classmethod
    def poisson(
        cls, week: Week, arrivals: ArrayLike, service: Service, weeks: int, seed: int | Streams = 0
    ) -> "Customers":
        """Draw customers from a Poisson process whose rate is constant within each period.

        Parameters
        ----------
        week
            The opening hours and periods.
        arrivals
            The mean number of customers in a period: one number, one for each open period, or one
            for each week (row) and open period (column).
        service
            The distribution of service times.
        weeks
            The number of weeks to draw.
        seed
            A seed, or the random streams to draw from.

        Returns
        -------
        customers
            The customers of all those weeks.

        Raises
        ------
        InputError
            If more than 50 million customers are expected.
        """
        streams = seed if isinstance(seed, Streams) else Streams(seed)
        means = np.broadcast_to(np.asarray(arrivals, dtype=float), (weeks, len(week))).ravel()
        rng = streams.rng("arrivals")
        minutes = poisson_arrivals(week.timeline(weeks), week.period_minutes, means, rng)
        return cls.at(minutes, weeks, service, streams)

    @classmethod
    def future(cls, demand: Demand, service: Service) -> "Customers":
        """The customers of a demand's future weeks, on whom a schedule is evaluated.

        If `service` resamples recorded times, a customer whose own time was recorded keeps it.
        """
        drawn = cls.at(demand.future_minutes, demand.future_weeks, service, demand.streams)
        own = demand.future_service_minutes
        if own is None or not isinstance(service, Recorded):
            return drawn
        return replace(drawn, service_minutes=np.where(np.isnan(own), drawn.service_minutes, own))

    def __len__(self) -> int:
        return len(self.arrival_minutes)

    def take(self, chosen: Bools | Ints | slice) -> "Customers":
        """Some customers, over the same weeks. `chosen` is flags, rising indices or a slice."""
        return replace(self, **{column: getattr(self, column)[chosen] for column in _COLUMNS})

    def in_week(self, index: int) -> "Customers":
        """The week with this index, from 0, with its times counted from its own Sunday 00:00."""
        start = index * WEEK_MINUTES
        part = self.take(
            slice(*np.searchsorted(self.arrival_minutes, [start, start + WEEK_MINUTES]))
        )
        return replace(
            part,
            weeks=1,
            arrival_minutes=part.arrival_minutes - start,
            streams=self.streams.child("week", index),
        )

    def scaled(self, levels: ArrayLike, week: Week, rates: Floats, service: Service) -> "Customers":
        """Multiply each day's volume by a factor, by thinning these customers or adding more.

        The customers at a lower level are among those at a higher one, so that runs stay paired.

        Parameters
        ----------
        levels
            The factor on the volume: one number, or one for each day of all the weeks.
        week
            The opening hours and periods.
        rates
            The mean arrivals in each open period at a level of 1. A level above 1 adds Poisson
            customers in proportion to these.
        service
            The distribution of the added customers' service times.

        Returns
        -------
        customers
            The customers who remain and those added, in order of arrival.
        """
        by_day = np.broadcast_to(np.asarray(levels, dtype=float), self.weeks * len(DAYS))
        layers = [self] + [
            Customers.poisson(week, rates, service, self.weeks, self.streams.child("layer", layer))
            for layer in range(1, int(np.ceil(by_day.max())))
        ]
        kept = []
        for height, layer in enumerate(layers):
            marks = height + layer.streams.rng("thinning").random(len(layer))
            kept.append(
                layer.take(marks < by_day[layer.arrival_minutes.astype(int) // DAY_MINUTES])
            )
        merged = np.hstack([[getattr(part, name) for name in _COLUMNS] for part in kept])
        in_order = np.take(merged, np.argsort(merged[0], kind="stable"), axis=1)
        return replace(self, **dict(zip(_COLUMNS, in_order, strict=True)))


@dataclass(frozen=True)
class ForecastError:
    """Each future day's volume is its forecast times a gamma variable with mean 1."""

    cv: float = 0

    def __post_init__(self) -> None:
        check_number("cv", self.cv, least=0, below=3)

    def apply(self, customers: Customers, week: Week, rates: Floats, service: Service) -> Customers:
        """The customers with each day's volume scaled by its random error, whose size is `cv`."""
        if not self.cv:
            return customers
        ranks = customers.streams.rng("forecast error").random(customers.weeks * len(DAYS))
        levels = special.gammaincinv(self.cv**-2, ranks) * self.cv**2
        return customers.scaled(levels, week, rates, service)
