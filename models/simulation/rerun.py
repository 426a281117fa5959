"""Simulating real days again: their own customers, and the agents who were really on duty."""

import numpy as np

from models.arrays import Bools, Floats, Ints
from models.demand.observed import Observed
from models.simulation.kernel import serve
from models.streams import Streams
from models.week import DAY_MINUTES

MEASURES = IN_TIME, ABANDONED, WAITED = range(3)  # totals of customers, customers and minutes
SLOT_MINUTES = 5  # in which the number of agents is constant
ENOUGH_CUSTOMERS = 20_000  # to simulate, by doing the days several times


class RecordedDays:
    """Some days in a row of one pool's record. Figures by day have the days on their last axis."""

    def __init__(self, observed: Observed, days: range, answer_seconds: float) -> None:
        self._observed, self._days, self._answer_minutes = observed, days, answer_seconds / 60
        start, end = days.start * DAY_MINUTES, days.stop * DAY_MINUTES
        rows = np.arange(*np.searchsorted(observed.minutes, [start, end]))
        self._rows = rows[observed.counts[rows] > 0]
        self._day = (observed.minutes[self._rows] - start).astype(int) // DAY_MINUTES
        agents = observed.duty.by_slot(start, SLOT_MINUTES, (end - start) // SLOT_MINUTES)
        self._staff = _whole(agents)
        self.calls = self._by_day(observed.counts[self._rows])
        has_agents = agents.reshape(len(days), -1).any(axis=1)
        self.calls *= has_agents & (self._by_day(observed.service_minutes[self._rows] > 0) > 0)

    def actual(self) -> Floats:
        """Each measure by day, or NaN if the record lacks it."""
        record, rows = self._observed, self._rows
        counts, lost, waits = record.counts[rows], record.abandoned[rows], record.wait_minutes[rows]
        in_time = record.service_levels[rows]
        if record.is_log:
            in_time = np.where(
                lost > 0, 0, np.where(np.isnan(waits), np.nan, waits <= self._answer_minutes + 1e-9)
            )
        return self.calls * np.array(
            [
                self._mean_by_day(in_time, counts),
                self._mean_by_day(lost / counts, counts),
                self._mean_by_day(waits, counts if record.is_log else counts - lost),
            ]
        )

    def predicted(
        self,
        overheads_seconds: Floats,
        patience_minutes: float | None,
        streams: Streams,
        most_times: int,
    ) -> Floats:
        """Each measure by overhead and day. What the record leaves open is drawn, several times."""
        totals = np.zeros((len(MEASURES), len(overheads_seconds), len(self._days)))
        if not self.calls.any():
            return totals
        count = int(np.clip(ENOUGH_CUSTOMERS // self.calls.sum(), 1, most_times))
        rng = streams.child(self._days.start).rng("rerun")
        for _ in range(count):
            arrivals, service, day = self._customers(rng)
            patience = rng.standard_exponential(len(day)) * (patience_minutes or np.inf)
            edges = np.searchsorted(day, np.arange(len(self._days) + 1))
            for column, overhead in enumerate(overheads_seconds):
                waits, lost = self._served(arrivals, service + overhead / 60, patience)
                is_timed = ~lost | self._observed.is_log
                sums = _sums(
                    edges, ~lost & (waits <= self._answer_minutes), lost, waits * is_timed, is_timed
                )
                customers = np.diff(edges)
                totals[:, column] += sums[:3] / np.array([customers, customers, sums[3]]).clip(1)
        return totals * self.calls / count

    def _customers(self, rng: np.random.Generator) -> tuple[Floats, Floats, Ints]:
        """The arrival, service time and day of each. One who hung up gets another's time."""
        record, rows = self._observed, self._rows
        row = np.repeat(
            np.arange(len(rows)), (record.counts[rows] + rng.random(len(rows))).astype(int)
        )
        arrivals = record.minutes[rows][row] + record.interval_minutes * rng.random(len(row))
        service, day = record.service_minutes[rows][row], self._day[row]
        is_known = service > 0
        if (known := np.flatnonzero(is_known)).size:  # of the same day, which tells of no later one
            first, stop = np.searchsorted(day[known], [day[~is_known], day[~is_known] + 1])
            drawn = first + (rng.random(len(first)) * (stop - first)).astype(int)
            service[~is_known] = service[known[drawn.clip(max=len(known) - 1)]]
        if not record.is_log:  # exponential times, scaled to their interval's mean
            draws = rng.standard_exponential(len(row))
            service *= draws * (np.bincount(row) / np.bincount(row, draws).clip(1e-12))[row]
        order = np.argsort(arrivals, kind="stable")
        return arrivals[order] - self._days.start * DAY_MINUTES, service[order], day

    def _served(self, arrivals: Floats, service: Floats, patience: Floats) -> tuple[Floats, Bools]:
        """Each customer's wait, and whether they left unserved."""
        staff = self._staff
        starts = np.append(0, staff.cumsum())
        duty = np.arange(starts[-1]) - np.repeat(starts[:-1], staff)
        waits, lost, _ = serve(
            arrivals,
            service,
            patience,
            np.array([0, len(arrivals)]),
            SLOT_MINUTES * np.arange(len(staff), dtype=float)[None],
            float(SLOT_MINUTES),
            (staff > 0) & (np.roll(staff, -1) == 0),
            starts,
            duty,
            np.zeros_like(duty),
            np.ones((1, staff.max()), dtype=bool),
            False,
        )
        return waits, lost

    def _by_day(self, values: Floats | Bools) -> Floats:
        return np.bincount(self._day, values, len(self._days)).astype(float)

    def _mean_by_day(self, values: Floats, weights: Floats) -> Floats:
        """Over the rows that have a value. It is NaN on a day on which most have none."""
        known = self._by_day(weights * np.isfinite(values))
        means = self._by_day(weights * np.nan_to_num(values)) / known.clip(1e-12)
        return np.where((known > self._by_day(weights) / 2) | (self.calls == 0), means, np.nan)


def _whole(agents: Floats) -> Ints:
    """Whole numbers of agents, each rounded up or down so that no time is gained or lost."""
    return np.diff(np.floor(agents.cumsum() + 0.5), prepend=0).astype(np.int64)


def _sums(edges: Ints, *columns: Floats | Bools) -> Floats:
    """The sums of each column between the edges."""
    return np.diff([np.append(0, column.cumsum())[edges] for column in columns])
