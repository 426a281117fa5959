"""Several queues that share their staff."""

from dataclasses import replace

import numpy as np
import pytest

from models import Customers, Problem, Schedule, simulate
from models.planning.queue_schedule import QueueSchedule
from models.simulation.queues import simulate_queues
from models.work.assignments import Assignment
from tests.support import facility, one_day, tours_of

WEEK = one_day(2)
TOURS = tours_of(WEEK, range(2))


def staffing(*queues):
    """An employee for each pair of queues, which are theirs in the first hour and the second."""
    problem = Problem(TOURS, np.ones(2), facility())
    assignments = [Assignment(TOURS.shifts[0], pair) for pair in queues]
    return QueueSchedule(
        {"a": problem, "b": problem}, Schedule(TOURS, np.array([len(queues)])), assignments
    )


def customers(*pairs):
    arrivals, services = np.array(pairs, dtype=float).reshape(-1, 2).T.copy()
    return replace(
        Customers.at(arrivals, 1, facility().service, Problem(TOURS, [1, 1], facility()).streams),
        service_minutes=services,
    )


def test_someone_who_changes_queue_first_finishes_the_customer_in_hand():
    results = simulate_queues(
        staffing((0, 1)), [customers((50, 25)), customers((61, 5))], [facility()] * 2, 20
    )
    assert [result.wait_minutes.sum() for result in results] == [0, 14]
    assert [result.overtime_hours.sum() for result in results] == [0, 0]
    assert [result.labor_costs.sum() for result in results] == [2, 0]


def test_queues_that_share_nobody_run_as_they_would_alone():
    shops = facility(tim=4), facility(tim=2, patience_minutes=3)
    crowds = [
        Customers.poisson(WEEK, [25, 30], shop.service, 30, seed) for seed, shop in enumerate(shops)
    ]
    together = simulate_queues(staffing((0, 0), (0, 0), (1, 1)), crowds, shops, 20)
    for result, crowd, shop, count in zip(together, crowds, shops, (2, 1), strict=True):
        alone = simulate(Schedule(TOURS, np.array([count])), crowd, shop)
        assert result.wait_minutes == pytest.approx(alone.wait_minutes)
        assert (result.dissatisfied == alone.dissatisfied).all()
