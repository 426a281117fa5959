"""The files that are tracked with each run. docs/reference/tracking.md gives their formats."""

import math
import pickle
import re
from functools import lru_cache

import numpy as np
import yaml

from harness.config.catalog import Config
from harness.config.references import escaped
from harness.export.csv_text import to_csv
from harness.run.results.accuracy import validation_files
from harness.run.results.evaluation import Evaluation
from harness.run.results.replayed import replay_files
from harness.run.sites.queueing_site import QueueingSite
from models import Monitor, Problem, Result, Schedule, Week
from models.plans.result import WeekPlan
from models.week import clock, day_name
from models.work.tours import Shift


class _Dumper(getattr(yaml, "CSafeDumper", yaml.SafeDumper)):  # type: ignore[misc]
    """It quotes text like `1e3`, which OmegaConf reads as a number. The C one is much faster."""


_Dumper.add_implicit_resolver(
    "tag:yaml.org,2002:float", re.compile(r"[-+]?\d[\d_]*(\.[\d_]*)?[eE][-+]?\d+$"), "-+0123456789"
)


def of_outcome(site: QueueingSite, outcome: Evaluation) -> dict[str, str]:
    """The files of a run that was simulated."""
    replays = [queue.demand.replay for queue in site.queues.values()]
    busiest = max(outcome.plan.problems.values(), key=lambda problem: problem.arrivals.sum())
    return {
        **of_week(outcome.plan),
        "periods.csv": periods_csv(site.week, outcome.result),
        "cost_curves.csv": cost_curves_csv(busiest),
        **validation_files(site),
        **(replay_files([*filter(None, replays)], outcome) if any(replays) else {}),
    }


def of_week(plan: WeekPlan) -> dict[str, str]:
    """The files of one week's staffing."""
    return {
        "schedule.csv": schedule_csv(plan.schedule),
        "staffing.csv": staffing_csv(plan),
        **of_search(plan.monitor),
    }


def of_search(monitor: Monitor) -> dict[str, str]:
    """`trace.csv`, if the approach reported anything. What is not yet known is left blank."""
    rows = [
        [f"{value:.12g}" * math.isfinite(value) for value in (round(seconds, 4), cost, bound + 0)]
        for seconds, cost, bound in monitor.trace
    ]
    return {"trace.csv": to_csv(["seconds", "cost", "bound"], rows)} if rows else {}


def config_yaml(config: Config) -> str:
    return "".join(_yaml(pickle.dumps({key: value})) for key, value in config.items())


@lru_cache(256)
def _yaml(pickled: bytes) -> str:
    """Most of a config is the same from run to run. Pickling makes a part of it hashable."""
    return yaml.dump(
        escaped(pickle.loads(pickled)), Dumper=_Dumper, sort_keys=False, allow_unicode=True
    )


def schedule_csv(schedule: Schedule) -> str:
    rows = (
        (index + 1, count, *_cells(shift))
        for index, tour, count in schedule.staffed()
        for shift in tour.shifts
    )
    return to_csv(["tour", "employees", "day", "start", "end", "breaks"], rows)


@lru_cache(4096)
def _cells(shift: Shift) -> tuple[str, ...]:
    return day_name(shift.start), clock(shift.start), clock(shift.end), shift.breaks_text


def staffing_csv(plan: WeekPlan) -> str:
    """The sums over the queues. A table of requirements has no arrivals."""
    problems = plan.problems.values()
    arrivals = [problem.arrivals for problem in problems if problem.has_queue]
    return _by_period(
        plan.queue_schedule.week,
        **({"arrivals": np.sum(arrivals, axis=0)} if arrivals else {}),
        minimum=np.sum([problem.curves.minimum for problem in problems], axis=0),
        target=np.sum([problem.curves.target for problem in problems], axis=0),
        scheduled=plan.schedule.staff,
    )


def periods_csv(week: Week, result: Result) -> str:
    customers = np.maximum(result.arrivals.sum(axis=0), 1)
    return _by_period(
        week,
        first_week_arrivals=result.arrivals[0].astype(int),
        mean_wait_minutes=(result.wait_minutes.sum(axis=0) / customers).round(4),
        dissatisfied_share=(result.dissatisfied.sum(axis=0) / customers).round(4),
    )


def cost_curves_csv(problem: Problem) -> str:
    """The curves of a quiet, a middling and the busiest period, for the paper's Tables 4 and 5."""
    curves, by_demand = problem.curves, np.argsort(problem.arrivals, kind="stable")
    rows = []
    for period in dict.fromkeys(by_demand[[len(by_demand) // 4, len(by_demand) // 2, -1]]):
        costs = curves.table[period].round(6).tolist()
        label = problem.week.labels[period]
        rows += [(*label, s, costs[s]) for s in range(curves.minimum[period], len(costs))]
    return to_csv(["day", "start", "staff", "cost"], rows)


def _by_period(week: Week, **columns: np.ndarray) -> str:
    values = zip(week.labels, *(column.tolist() for column in columns.values()), strict=True)
    return to_csv(["day", "start", *columns], ((*label, *row) for label, *row in values))
