"""Simulating a schedule on individual customers, whichever approach made it."""

from typing import NamedTuple

import numpy as np

from models.arrays import Bools, Floats, Ints
from models.checks import InputError
from models.demand.customers import Customers
from models.queueing.facility import Facility
from models.simulation.kernel import serve
from models.simulation.result import Result
from models.work.tours import Schedule, Tours


def simulate(
    schedule: Schedule, customers: Customers, facility: Facility, answer_seconds: float = 20
) -> Result:
    """Simulate the queue under a schedule, which repeats in each of the customers' weeks.

    Parameters
    ----------
    schedule
        The employees on each tour.
    customers
        The customers, with their arrival and service times.
    facility
        The queue's rules and costs.
    answer_seconds
        The longest wait that counts as answered in time for the service level, in seconds.

    Returns
    -------
    result
        The costs of each week, and what happened to the customers of each period.

    Raises
    ------
    InputError
        If a customer arrives while the facility is closed.
    """
    queue = Queue(schedule.tours, customers, facility)
    run = queue.run(schedule.shift_counts)
    return costed(run, queue.arrivals, schedule.labor_cost, customers, facility, answer_seconds)


class QueueRun(NamedTuple):
    """What one run of the queue gives, before it is costed."""

    wait_minutes: Floats  # by customer
    lost: Bools  # gave up, or found nobody at work by closing time
    overtime_minutes: Floats  # by week


def costed(
    run: QueueRun,
    arrivals: Floats,
    labor_cost: float,
    customers: Customers,
    facility: Facility,
    answer_seconds: float,
) -> Result:
    """The result of a run, given how many customers arrived in each week and period."""
    waits, lost, overtime_minutes = run
    who = facility.at_risk(waits)
    waits, lost = waits[who], lost[who]
    unhappy = lost | (customers.satisfaction[who] < facility.chance_dissatisfied(waits))
    late = lost | (waits > answer_seconds / 60)
    wait_minutes, dissatisfied, abandoned, missed = totals(
        arrivals, who, waits, unhappy, lost, late
    )
    return Result(
        labor_costs=labor_cost + facility.overtime_wage * overtime_minutes / 60,
        dissatisfaction_costs=facility.dissatisfaction_cost * dissatisfied.sum(axis=1),
        overtime_hours=overtime_minutes / 60,
        arrivals=arrivals,
        wait_minutes=wait_minutes,
        dissatisfied=dissatisfied,
        abandoned=abandoned,
        answered_in_time=arrivals - missed,
    )


def totals(arrivals: Floats, who: Ints, *columns: Floats | Bools) -> Floats:
    """Sum each column, which has a value for each customer in `who`, by week and period."""
    edges = np.searchsorted(who, np.cumsum(arrivals, dtype=np.int64))
    counts = np.diff(edges, prepend=0)
    sums = np.zeros((len(columns), len(counts)))
    for row, column in zip(sums, columns, strict=True):
        row[counts > 0] = np.add.reduceat(column, (edges - counts)[counts > 0], dtype=float)
    return sums.reshape(-1, *arrivals.shape)


class Queue:
    """A queue with fixed customers, which can be run under any staffing of the shifts.

    It covers the given open periods, or by default all of them.
    """

    def __init__(
        self, tours: Tours, customers: Customers, facility: Facility, periods: Ints | None = None
    ) -> None:
        week, self.customers, self.facility = tours.week, customers, facility
        periods = np.arange(len(week)) if periods is None else periods
        self.arrivals = week.count(customers.arrival_minutes, customers.weeks)[:, periods]
        if self.arrivals.sum() != len(customers):
            raise InputError("Some customers arrive while the facility is closed.")
        self._period_minutes, self._closes = float(week.period_minutes), week.closes[periods]
        timeline = week.timeline(customers.weeks).reshape(customers.weeks, -1)
        self._slot_starts = np.ascontiguousarray(timeline[:, periods], dtype=float)
        by_period = tours.shift_cover.tocsc()[:, periods]
        self._period_starts, self._shifts = by_period.indptr, by_period.indices
        shift_starts = np.array([shift.start for shift in tours.shifts], dtype=np.int64)
        period_starts = np.repeat(week.starts[periods], np.diff(self._period_starts))
        self._weeks_back = (period_starts < shift_starts[self._shifts]).astype(np.int64)
        self._busy_minutes = customers.service_minutes + facility.overhead_seconds / 60
        mean = facility.patience_minutes
        self._patience = customers.patience * mean if mean else np.empty(0)
        self._all_shifts, self._attendance = tours.shifts, dict[tuple[int, int], Bools]()

    def run(self, shift_counts: Ints) -> QueueRun:
        """Serve the customers with this many employees on each shift."""
        # Number the servers shift by shift, and list each period's.
        counts = shift_counts[self._shifts]
        ends = np.concatenate([[0], np.cumsum(counts)])
        first_servers = np.cumsum(shift_counts) - shift_counts
        duty = np.repeat(first_servers[self._shifts] - ends[:-1], counts) + np.arange(ends[-1])
        return QueueRun(
            *serve(
                self.customers.arrival_minutes,
                self._busy_minutes,
                self._patience,
                np.array([0, len(self.customers)]),
                self._slot_starts,
                self._period_minutes,
                self._closes,
                ends[self._period_starts],
                duty,
                np.repeat(self._weeks_back, counts),
                self._present(shift_counts),
                self.facility.handover == "headcount",
            )
        )

    def _present(self, shift_counts: Ints) -> Bools:
        """Whether each server comes to work, by week and server.

        The n-th employee on a shift is absent in the same weeks under every schedule (common random
        numbers).
        """
        weeks, absent = self.customers.weeks, self.facility.absence.share
        if not absent or not shift_counts.any():
            return np.ones((weeks, shift_counts.sum()), dtype=bool)
        staffed = [(shift, shift_counts[shift]) for shift in np.flatnonzero(shift_counts).tolist()]
        for shift, count in set(staffed) - set(self._attendance):
            rng = self.customers.streams.child(self._all_shifts[shift]).rng("absence")
            self._attendance[shift, count] = rng.random((count, weeks)) >= absent
        return np.ascontiguousarray(np.vstack([self._attendance[key] for key in staffed]).T)
