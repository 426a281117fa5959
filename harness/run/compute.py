"""One run as its stages: instance, approach, referee, score. There is a kind for each instance."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from harness.config.catalog import Config
from harness.run.planner import PlannedWeek, Planner
from harness.run.results import artifacts, metrics
from harness.run.results.evaluation import evaluating
from harness.run.sites.queueing_site import QueueingSite
from harness.run.sites.site import Site
from models import Monitor

if TYPE_CHECKING:
    from harness.export.briefing import Briefing


class Score(NamedTuple):
    """What is tracked of a run."""

    metrics: dict[str, float]
    files: dict[str, str]  # text, by name
    monitor: Monitor  # of the schedule that the run shows
    breaches: Sequence[str] = ()  # of a given schedule


class Computation(ABC):
    """The work of one run. Building one raises an `InputError` if the run cannot start."""

    notes: Sequence[str]  # on how its files were read
    has_staff = False  # whether it rosters a team of the user's own

    def briefing(self) -> "Briefing | None":
        """The roster to hand over, where the instance has one for people to work."""
        return None

    @contextmanager
    def scoring(self, workers: int = 1) -> Iterator[Callable[[], Score]]:
        """Start what other processes can do meanwhile. Yields the function that gives the score."""
        yield self.score

    @abstractmethod
    def score(self) -> Score: ...


class SiteComputation(Computation):
    """A site with no customers to simulate, whose score is the cost of the weeks handed over."""

    def __init__(self, site: Site, config: Config) -> None:
        self.site, self.planner, self.has_staff = site, Planner(site, config), site.has_staff
        self.notes = [*site.notes, *self.planner.notes]

    @cached_property
    def weeks(self) -> list[PlannedWeek]:
        return self.planner.handed_over()

    def briefing(self) -> "Briefing":
        from harness.run.results.briefing import briefing_of  # a sweep of tours does without it

        return briefing_of(self.site, self.weeks, self.planner.staff)

    def score(self) -> Score:
        plans = [week.plan for week in self.weeks]
        by_week = [
            metrics.of_week(plan)
            | metrics.of_search(plan.monitor, plan.seconds)
            | {"labor_cost": plan.schedule.labor_cost}
            for plan in plans
        ]
        means = {key: sum(week.get(key, 0) for week in by_week) / len(plans) for key in by_week[0]}
        means["total_cost"], first = means["expected_cost"], plans[0]
        return Score(means, artifacts.of_week(first), first.monitor)


class SimulatedComputation(SiteComputation):
    """History, forecast, cost curves, schedule, simulation, result."""

    site: QueueingSite

    @contextmanager
    def scoring(self, workers: int = 1) -> Iterator[Callable[[], Score]]:
        def score() -> Score:
            outcome = finish()
            files = artifacts.of_outcome(self.site, outcome)
            return Score(metrics.of_outcome(self.site, outcome), files, outcome.plan.monitor)

        with evaluating(self.site, self.planner, workers) as finish:
            yield score

    def score(self) -> Score:
        with self.scoring() as score:
            return score()
