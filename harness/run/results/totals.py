"""A plan's figures, as a manager is told them."""

from statistics import fmean

from harness.export.comparison import Totals
from models.planning.service import expected_service_level
from models.plans.result import WeekPlan


def service_levels(plan: WeekPlan, seconds: float | None) -> dict[str, float]:
    """The expected share answered within `seconds`, by queue. None is for a site with no queue."""
    return {
        name: max(0.0, expected_service_level(plan.problems[name], staff, seconds))
        for name, staff in plan.staff.items()
        if seconds is not None
    }


def totals_of(plan: WeekPlan, seconds: float | None, has_goal: bool) -> Totals:
    """The charges for going below the minimum are left out, as they are not money."""
    by_queue, levels = plan.queue_schedule, service_levels(plan, seconds)
    short = sum(
        (plan.problems[name].curves.target - staff).clip(0).sum()
        for name, staff in plan.staff.items()
    )
    customers = [plan.problems[name].arrivals.sum() + 1e-12 for name in levels]
    return Totals(
        plan.paid_hours,
        plan.schedule.labor_cost,
        short * by_queue.week.period_hours,
        None if has_goal else plan.expected_cost - by_queue.charges,
        sum(customers),
        fmean(levels.values(), customers) if levels else None,
    )
