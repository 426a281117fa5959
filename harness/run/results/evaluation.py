"""Judging an approach on a site's evaluation weeks: one plan for all, or a new one for each."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from harness.progress import progress_bar
from harness.run.planner import Planner
from harness.run.results.forking import side_by_side
from harness.run.sites.queueing_site import QueueingSite
from models import Result
from models.arrays import Floats
from models.demand.forecasts.rate_distribution import band
from models.plans.result import Problems, WeekPlan
from models.plans.stopwatch import Seconds
from models.simulation.feedback import WeeksWithFeedback
from models.simulation.queues import simulate_queues
from models.wording import counted

BAND = 0.9  # the share of periods whose arrivals should fall between `low` and `high`


class JudgedWeeks(NamedTuple):
    """Some weeks in a row under one plan, of which it keeps only what is tracked."""

    results: Sequence[Result]  # by queue
    forecast: Floats  # by period and over all the queues: the mean, the low and the high
    employees: int
    paid_hours: float
    seconds: Seconds

    @classmethod
    def of(cls, plan: WeekPlan, results: Sequence[Result], has_band: bool) -> "JudgedWeeks":
        problems, schedule = plan.problems.values(), plan.schedule
        mean = np.sum([problem.arrivals for problem in problems], axis=0)
        forecast = mean[None]
        if has_band:
            spreads = [problem.spread * problem.arrivals for problem in problems]
            spread = np.sum(spreads, axis=0) / np.maximum(mean, 1e-12)
            if len(spreads) == 1:
                spread = next(iter(problems)).spread
            forecast = np.array([mean, *band(mean, spread, BAND)])
        return cls(results, forecast, schedule.employees, schedule.paid_hours, plan.seconds)

    @property
    def weeks(self) -> int:
        return len(self.results[0].labor_costs)


@dataclass(frozen=True, eq=False)
class Evaluation:
    """What happened in the weeks that judge a run."""

    plan: WeekPlan  # the one that the run shows: the last of a replay, or else the first
    blocks: Sequence[JudgedWeeks]
    metrics: Mapping[str, float] = field(default_factory=dict)  # of feedback

    @property
    def by_queue(self) -> list[Result]:
        return [
            Result.joined(own)
            for own in zip(*(block.results for block in self.blocks), strict=True)
        ]

    @property
    def result(self) -> Result:
        """Of all the queues together."""
        parts = zip(*(vars(result).values() for result in self.by_queue), strict=True)
        return Result(*(sum(others, first) for first, *others in parts))


@contextmanager
def evaluating(
    site: QueueingSite, planner: Planner, workers: int
) -> Iterator[Callable[[], Evaluation]]:
    """Start on the weeks, in other processes if there may be several. Yields how to finish."""
    if site.feedback.strength:
        yield lambda: _with_feedback(site, planner)
        return
    replay, weeks = site.demand.replay, site.demand.future_weeks
    every = (replay and replay.replan_weeks) or weeks
    *earlier, last = [range(start, min(start + every, weeks)) for start in range(0, weeks, every)]

    def judged(block: range) -> tuple[WeekPlan, JudgedWeeks]:
        customers = [queue.evaluation_weeks.customers for queue in site.queues.values()]
        problems: Problems = {
            name: queue.problem_after(queue.evaluation_weeks.history_before(block.start))
            for name, queue in site.queues.items()
        }
        plan = planner.judged(problems, replay is not None)
        facilities = [queue.facility for queue in site.queues.values()]
        # Weeks that may be planned afresh are simulated one at a time, so that each starts empty.
        parts = [customers]
        if replay and replay.replan_weeks:
            parts = [[own.in_week(week) for own in customers] for week in block]
        seconds = site.service_level.seconds
        results = [
            simulate_queues(plan.queue_schedule, part, facilities, seconds) for part in parts
        ]
        by_queue = [Result.joined(own) for own in zip(*results, strict=True)]
        return plan, JudgedWeeks.of(plan, by_queue, replay is not None)

    def finish() -> Evaluation:
        with progress_bar(f"Replaying {counted(weeks, 'week')}", None if earlier else 1) as show:
            plan, final = judged(last)
            blocks = []
            for block in others():
                blocks.append(block)
                show(len(blocks) / (len(earlier) + 1))
        return Evaluation(plan, [*blocks, final])

    for queue in site.queues.values():
        _ = queue.evaluation_weeks  # its customers are drawn once, and not in each process
    with side_by_side(lambda block: judged(block)[1], earlier, workers) as others:
        yield finish


def _with_feedback(site: QueueingSite, planner: Planner) -> Evaluation:
    """Each week's service changes the demand that follows, so the weeks are taken in turn."""
    [(name, queue)] = site.queues.items()
    weeks, replay = WeeksWithFeedback(queue.evaluation_weeks, site.feedback), site.demand.replay
    plans, blocks = [], []
    with progress_bar(f"Planning {counted(len(weeks), 'week')}") as show:
        for week in range(len(weeks)):
            if week % site.feedback.rebuild_weeks == 0:
                problem = queue.problem_after(weeks.history_before(week))
                plans.append(planner.judged({name: problem}, replay is not None))
            result = weeks.simulate_week(week, plans[-1].schedule)
            blocks.append(JudgedWeeks.of(plans[-1], [result], replay is not None))
            show(len(blocks) / len(weeks))
    return Evaluation(plans[-1 if replay and replay.replan_weeks else 0], blocks, weeks.metrics())
