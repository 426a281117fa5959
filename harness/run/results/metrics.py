"""The numbers that are tracked with a run. docs/reference/tracking.md gives their meanings."""

from dataclasses import replace
from functools import lru_cache
from statistics import fmean

import numpy as np

from harness.run.results.accuracy import overhead_metrics
from harness.run.results.evaluation import Evaluation
from harness.run.sites.queue import SiteQueue
from harness.run.sites.queueing_site import QueueingSite
from harness.tracking import queue_metric
from models import Monitor, Problem, ServiceLevel
from models.goals.windows import kept_share, windows_kept
from models.plans.result import WeekPlan
from models.plans.stopwatch import Seconds
from models.queueing.cost_curves import implied_dissatisfaction_cost

_at_true_cost = lru_cache(8)(SiteQueue.at_true_cost)  # the approaches of a sweep share its curves


def of_outcome(site: QueueingSite, outcome: Evaluation) -> dict[str, float]:
    """Of a run that was simulated."""
    plan, problems = outcome.plan, outcome.plan.problems
    truth = {
        name: _at_true_cost(site.queues[name], problem)
        for name, problem in problems.items()
        if not plan.outcome
    }
    metrics = {
        **outcome.result.metrics(autocorrelated=site.demand.replay is not None),
        **outcome.metrics,
        **site.input_metrics,
        **overhead_metrics(site),
        **of_week(plan if plan.outcome or truth == problems else plan.repriced(truth)),
        **of_search(
            plan.monitor, Seconds(*np.mean([block.seconds for block in outcome.blocks], axis=0))
        ),
    }
    if goal := site.config.get("goal"):
        promise = site.week, goal["share"], goal.get("window", "week")
        kept = np.array([windows_kept(result, *promise) for result in outcome.by_queue])
        is_judged = ~np.isnan(kept).all(axis=0)
        metrics |= {
            "promise_kept_share": fmean(
                kept_share(result, *promise) for result in outcome.by_queue
            ),
            "promise_windows": int(is_judged.sum()),
            "promise_windows_kept": int((is_judged & (kept != 0).all(axis=0)).sum()),
        }
    if plan.price is not None:
        metrics["implied_cst"] = plan.price
    if len(problems) == 1:
        return metrics | (_implied_costs(site.service_level, *truth.values()) if truth else {})
    for name, result in zip(problems, outcome.by_queue, strict=True):
        own = result.metrics()
        metrics |= {
            queue_metric(key, name, problems): own[key]
            for key in ("service_level", "mean_wait_minutes", "abandoned_share")
        }
    return metrics


def of_week(plan: WeekPlan) -> dict[str, float]:
    """Of a week's staffing, on its cost curves."""
    by_queue, schedule = plan.queue_schedule, plan.schedule
    targets = np.array([problem.curves.target for problem in plan.problems.values()])
    surplus_hours = (by_queue.staff - targets) * by_queue.week.period_hours
    return {
        "expected_cost": plan.expected_cost,
        "lower_bound": plan.lower_bound,
        "employees": schedule.employees,
        "paid_hours": schedule.paid_hours,
        "shortage_hours": float(np.maximum(-surplus_hours, 0).sum()),
        "surplus_hours": float(np.maximum(surplus_hours, 0).sum()),
    } | ({"breaches": len(plan.breaches)} if plan.breaches else {})


def of_search(monitor: Monitor, seconds: Seconds) -> dict[str, float]:
    """Of an approach's work on one schedule."""
    metrics = {"schedule_seconds": float(seconds.cpu), "wall_seconds": float(seconds.wall)}
    return metrics | ({"solver_bound": monitor.bound} if np.isfinite(monitor.bound) else {})


@lru_cache(2)
def _implied_costs(service_level: ServiceLevel, problem: Problem) -> dict[str, float]:
    """The range of `cst` at which the staffing for a service level would be the cheapest.

    A service level knows nothing of the forecast's errors, so the curves here do not either.
    """
    problem = replace(problem, is_hedged=False) if problem.is_hedged else problem
    required, cost = service_level.required(problem), problem.facility.dissatisfaction_cost
    low, high = implied_dissatisfaction_cost(problem.curves, required, cost)
    return {"implied_cst_low": float(np.median(low)), "implied_cst_high": float(np.median(high))}
