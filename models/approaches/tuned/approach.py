"""MDL8: simulation optimization, which sees the transient queues that steady-state curves miss."""

from dataclasses import dataclass, field, replace

import numpy as np

from models.approaches.near_optimal.approach import MOST_TOURS, NearOptimal
from models.approaches.tuned.tuning import Tuner
from models.checks import check_number
from models.demand.customers import Customers
from models.monitor import Monitor
from models.planning.problem import Approach, Problem
from models.planning.solver import as_solver
from models.queueing.facility import Absence
from models.work.tours import Schedule

MOST_WEEKS = 500
ROUGH = 0.1  # the first, rough search's share of the sample
# With a time limit:
START_SHARE = 0.2  # of the time, for the first schedule
LARGEST_SAMPLE = 2  # times the full sample, which bounds the memory
PASSES = 60  # how often a fine search simulates its sample, at the default `work`
MOST_OPTIMISM = 64  # standard errors, at which practically every move has been simulated


@dataclass(frozen=True)
class Tuned:
    """MDL8: improve another approach's schedule on weeks simulated from the forecast.

    This is a sample average approximation in two stages. A rough search on a small sample makes the
    many obvious moves cheaply. A fine search on a fresh, full sample decides the close ones.

    With a time limit on the problem's monitor, the clock replaces `work`, and the samples grow with
    the time, up to twice `sample_customers`.

    Parameters
    ----------
    start
        The approach that makes the first schedule.
    sample_customers
        The size of the full sample, in customers. It is held to between 2 and 500 weeks.
    work
        The budget of the whole search, in simulated customers.

    Raises
    ------
    InputError
        If an argument is outside its range.
    """

    start: Approach = field(default_factory=NearOptimal)
    sample_customers: int = 2_400_000
    work: int = 240_000_000

    def __post_init__(self) -> None:
        check_number("sample_customers", self.sample_customers, least=1)
        check_number("work", self.work, least=0)

    def __call__(self, problem: Problem) -> Schedule:
        """Schedule one week. Raises any `InputError` that the `start` approach does."""
        foreseen = replace(
            problem.facility, absence=Absence(problem.facility.absence.planned_share)
        )
        start, curves = self._start(problem), problem.curves
        by_period = curves.at(start.staff + 1) - curves.at(start.staff)
        prices = problem.tours.cover @ by_period + problem.tours.extra_costs
        cheapest = np.argsort(prices.round(6), kind="stable")[:MOST_TOURS]
        searched = np.union1d(cheapest, np.flatnonzero(start.counts))

        narrowed = replace(problem, tours=problem.tours.take(searched), facility=foreseen)
        weeks = min(self.sample_customers / max(problem.arrivals.sum(), 1), MOST_WEEKS)
        tune = self._tune_by_count if problem.monitor.time_limit is None else self._tune_by_clock
        tuned = tune(narrowed, Schedule(narrowed.tours, start.counts[searched]), weeks)

        counts = np.zeros_like(start.counts)
        counts[searched] = tuned.counts
        schedule = Schedule(problem.tours, counts)
        # The search lowers a simulated cost, so only its result has a cost to report.
        problem.monitor.report(problem.expected_cost(schedule))
        return schedule

    def _start(self, problem: Problem) -> Schedule:
        """The first schedule, made in a share of the time. Its bound holds for the result too."""
        monitor = problem.monitor
        seconds = monitor.time_limit and START_SHARE * monitor.time_limit
        own = problem.with_monitor(Monitor(seconds, effort=monitor.effort))
        schedule = self.start(own)
        if as_solver(self.start).costing(own) is own:  # or else the bound is on other curves
            monitor.report(bound=own.monitor.bound)
        return schedule

    def _tune_by_count(self, problem: Problem, schedule: Schedule, weeks: float) -> Schedule:
        work = self.work * problem.monitor.effort
        rough = _tuner(problem, schedule, ROUGH * weeks, "rough")
        schedule = rough.run(lambda tuner: tuner.work >= work / 3)
        fine = _tuner(problem, schedule, weeks, "fine")
        return fine.run(lambda tuner: tuner.work >= work - rough.work)

    def _tune_by_clock(self, problem: Problem, schedule: Schedule, weeks: float) -> Schedule:
        """Tune on a rough sample, and then on the largest that its speed says there is time for.

        Any time that is then left goes on moves that looked less and less promising.
        """
        monitor = problem.monitor
        started, left = monitor.seconds, monitor.seconds_left
        if not left:
            return schedule
        tuner = _tuner(problem, schedule, ROUGH * weeks, "rough")
        schedule = tuner.run(lambda _: monitor.seconds_left <= left * 2 / 3)
        work_left = tuner.work / (monitor.seconds - started) * monitor.seconds_left
        affordable = work_left / (PASSES * max(problem.arrivals.sum(), 1))
        if affordable > ROUGH * weeks:
            tuner = _tuner(problem, schedule, min(affordable, LARGEST_SAMPLE * weeks), "fine")
        while monitor.seconds_left and tuner.optimism <= MOST_OPTIMISM:
            schedule = tuner.run(lambda _: not monitor.seconds_left)
            tuner.optimism *= 2
        return schedule


def _tuner(problem: Problem, start: Schedule, weeks: float, stage: str) -> Tuner:
    """A search on its own sample of simulated weeks. The stage's name is part of the seed."""
    streams, service = problem.streams.child("rehearsal", stage), problem.facility.service
    sample = Customers.poisson(
        problem.week, problem.arrivals, service, max(round(weeks), 2), streams
    )
    return Tuner(problem, start, sample)
