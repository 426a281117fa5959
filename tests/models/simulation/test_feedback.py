"""Demand that grows or shrinks with the quality of service."""

from dataclasses import replace

import numpy as np
import pytest

from models import Customers, Result, simulate
from models.demand.history import Demand, History
from models.simulation.feedback import Feedback, WeeksWithFeedback
from models.simulation.weeks import EvaluationWeeks
from models.streams import Streams
from tests.support import constant_staff, facility, one_day, same


def with_feedback(feedback, servers, weeks, tim):
    """An hour a week of 2,000 customers, with a fixed staff. Also returns the forecasts made."""
    shop, schedule, forecasts = facility(tim=tim, cst=2), constant_staff(servers, hours=1), []
    rates = np.array([2000.0])
    customers = Customers.poisson(one_day(1), rates, shop.service, weeks)
    demand = Demand(History(np.array([rates])), customers.arrival_minutes, weeks, rates, Streams())

    responsive = WeeksWithFeedback(EvaluationWeeks(demand, customers, shop), feedback)
    results = []
    for week in range(weeks):
        if week % feedback.rebuild_weeks == 0:
            forecasts.append(responsive.history_before(week).counts.mean())
        results.append(responsive.simulate_week(week, schedule))
    result = Result.joined(results)
    return result, responsive.metrics(), simulate(schedule, customers, shop), forecasts


def test_feedback_of_strength_zero_changes_nothing():
    result, metrics, plain, forecasts = with_feedback(Feedback(0), 170, weeks=6, tim=5)
    assert result.metrics() == pytest.approx(plain.metrics())
    assert metrics == same({"final_demand_level": 1, "lost_demand_cost": 0})
    assert forecasts == same([2000, plain.arrivals[3, 0]])


def test_two_weeks_of_no_service_halve_demand_twice_and_save_nothing():
    feedback = Feedback(strength=np.log(2), neutral_share=0, rebuild_weeks=1)
    result, metrics, plain, forecasts = with_feedback(feedback, servers=0, weeks=2, tim=5)
    (first, would_come), came = plain.arrivals.ravel(), result.arrivals[1, 0]
    assert came == pytest.approx(would_come / 2, abs=4 * np.sqrt(would_come / 4))
    assert metrics["final_demand_level"] == pytest.approx(0.25)
    assert forecasts == same([2000, first])
    # Week 2 costs all that it would have, and each lost customer costs CST again.
    lost = would_come - came
    assert result.dissatisfaction_costs == pytest.approx([2 * first, 2 * would_come + 2 * lost])


def test_good_service_raises_demand_at_no_penalty():
    feedback = replace(Feedback(strength=2), neutral_share=0.1)
    result, _, plain, _ = with_feedback(feedback, servers=50, weeks=2, tim=0.1)
    growth = result.arrivals[1, 0] / plain.arrivals[1, 0]
    assert growth == pytest.approx(np.exp(0.2), rel=0.04)
    assert result.labor_costs == pytest.approx([50, 50 / growth])
