"""Simulating several queues that share their staff, each with the people who are on it."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from models.checks import InputError
from models.demand.customers import Customers
from models.planning.queue_schedule import QueueSchedule
from models.queueing.facility import Facility
from models.simulation.kernel import serve
from models.simulation.queue import QueueRun, costed, simulate
from models.simulation.result import Result


def simulate_queues(
    by_queue: QueueSchedule,
    customers: Sequence[Customers],
    facilities: Sequence[Facility],
    answer_seconds: float,
) -> list[Result]:
    """A result for each queue. The first has all the labor and the overtime.

    Someone who moves to another queue finishes the customer in hand before they start on it.
    """
    if len(customers) == 1:
        return [simulate(by_queue.schedule, customers[0], facilities[0], answer_seconds)]
    if facilities[0].handover == "headcount":
        raise InputError("handover=headcount is for one queue. Leave it out, or pool the queues.")
    week, weeks, count = by_queue.week, customers[0].weeks, len(customers)
    entries = [
        (period * count + queue, server, week.starts[period] < shift.start)
        for server, (shift, queues) in enumerate(by_queue.assignments)
        for period, queue in zip(shift.working_periods(week).tolist(), queues, strict=True)
    ]
    places, servers, weeks_back = np.array(sorted(entries), dtype=np.int64).reshape(-1, 3).T.copy()
    draws = customers[0].streams.rng("absence").random((weeks, len(by_queue.assignments)))
    patience = [
        own.patience * (facility.patience_minutes or np.inf)
        for own, facility in zip(customers, facilities, strict=True)
    ]
    busy = [
        own.service_minutes + facility.overhead_seconds / 60
        for own, facility in zip(customers, facilities, strict=True)
    ]
    firsts = np.cumsum([0, *map(len, customers)])
    waits, lost, overtime_minutes = serve(
        np.concatenate([own.arrival_minutes for own in customers]),
        np.concatenate(busy),
        np.concatenate(patience),
        firsts,
        week.timeline(weeks).reshape(weeks, -1).astype(float),
        float(week.period_minutes),
        week.closes,
        np.searchsorted(places, np.arange(len(week) * count + 1)),
        servers,
        weeks_back,
        draws >= facilities[0].absence.share,
        False,
    )
    results: list[Result] = []
    for first, own, facility in zip(firsts, customers, facilities, strict=False):
        part = slice(first, first + len(own))
        run = QueueRun(waits[part], lost[part], overtime_minutes)
        arrivals = week.count(own.arrival_minutes, weeks)
        result = costed(run, arrivals, by_queue.schedule.labor_cost, own, facility, answer_seconds)
        none = np.zeros(weeks)
        results.append(
            replace(result, labor_costs=none, overtime_hours=none) if results else result
        )
    return results
