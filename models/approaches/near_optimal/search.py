"""The steps of the search for a schedule: the LP, annealing, and branch and bound."""

import math
from functools import cached_property
from itertools import count

import numpy as np

from models.approaches.near_optimal.annealing import TourArrays, anneal
from models.approaches.near_optimal.lp_estimate import estimate_lp
from models.approaches.paper.deviation_costs import SpecificCosts
from models.approaches.paper.lp_heuristic import LpHeuristic
from models.arrays import Floats, Ints
from models.planning.bound import envelope
from models.planning.lp import LpSolution, Program
from models.planning.problem import Problem
from models.work.tours import Schedule

MDL6 = LpHeuristic("minimum", SpecificCosts())
TEMPERATURE = 0.01  # at the start of an annealing run, as a share of a tour's wage
TOLERANCE = 1e-7  # a cost this near to the bound, relative to its size, is optimal
NEAR = 0.001  # the same, for a schedule that is good enough for a quick search
IDLE_RUNS = 3  # in a row that together gain less than that, after which it restarts no more

# With a time limit:
LP_SHARE = 0.6  # of the time left, after which annealing goes on without the LP
RUN_SHARE = 0.08  # of the limit, for one annealing run, which cannot be interrupted
PILOT_MOVES = 50  # of the run that measures the speed of annealing
TRIAL_SHARE = 0.15  # of the time left, for a first try of branch and bound
ROOT_LPS = 20  # HiGHS may take as long as this many LPs before it looks at its clock


class Search:
    """The best schedule and bound so far for one problem, and the steps that improve them.

    It starts by solving the LP. Annealing then works on the `most_tours` tours with the lowest
    reduced costs, and on those in use. Each improvement is reported to the problem's monitor.

    A search that `is_quick` does without MDL6's schedule. Where there are more tours than it
    searches, it also makes do with an estimate of the LP, and stops once it is `NEAR` its bound, or
    restarts gain next to nothing.
    """

    def __init__(self, problem: Problem, most_tours: int, *, is_quick: bool) -> None:
        self._problem, self._monitor = problem, problem.monitor
        tours, curves = problem.tours, problem.curves
        self._rng = problem.streams.rng("search")
        self._best: Schedule | None = None
        self._cost, self._bound = math.inf, -math.inf
        self._cost_at_minimum = curves.at(curves.minimum).sum()  # the LP counts from here
        self._moves_per_second = 0.0

        started = self._monitor.seconds
        can_estimate = is_quick and len(tours) > most_tours and not tours.caps
        estimate = estimate_lp(tours, curves) if can_estimate else None
        self._relaxed = estimate or self._relax()
        self._tolerance, self._idle_runs = (NEAR, IDLE_RUNS) if estimate else (TOLERANCE, 0)
        self._lp_seconds = self._monitor.seconds - started
        self._take_bound(self._relaxed)
        if not is_quick and self._monitor.seconds_left > 2 * self._lp_seconds:
            self._offer(MDL6(problem).counts)

        counts, reduced_costs = self._relaxed.counts, self._relaxed.reduced_costs.round(6)
        if estimate:  # it spreads a trace of an employee over many tours
            self._searched = np.sort(np.lexsort([reduced_costs, -counts])[:most_tours])
        else:
            promising = np.argsort(reduced_costs, kind="stable")[:most_tours]
            in_use = counts + (self._best.counts if self._best else 0)
            self._searched = np.union1d(promising, np.flatnonzero(in_use))
        self._arrays = TourArrays.of(tours, curves, self._searched)

    @cached_property
    def _program(self) -> Program:
        curves = self._problem.curves
        return Program(self._problem.tours, curves.minimum, [envelope(curves)])

    @property
    def best(self) -> Schedule:
        """The cheapest schedule found, or MDL6's if tight caps kept all others below a minimum."""
        if self._best is None:
            self._offer(MDL6(self._problem).counts)
        assert self._best is not None
        return self._best

    def anneal(self, restarts: int, moves: int) -> None:
        """Anneal from several roundings of the LP's solution, and then from the best schedule."""
        starts = [_round(self._relaxed.counts, self._rng) for _ in range(restarts - 1)]
        costs = [math.inf] * self._idle_runs  # the best, after each run
        for start in starts:
            if self._best is not None and self._is_over():
                break
            self._anneal_from(start, moves)
            costs.append(self._cost)
            if self._idle_runs and costs[-1 - self._idle_runs] < self._cost + NEAR * abs(
                self._cost
            ):
                break
        if self._best is None and not starts:
            self._anneal_from(_round(self._relaxed.counts, self._rng), moves)
        elif not self._is_over():
            self._anneal_from(self.best.counts, moves)

    def branch(self, nodes: int) -> None:
        """Look for a cheaper schedule by branch and bound, over at most this many nodes."""
        cutoff = self._cost - self._cost_at_minimum
        self._offer(self._program.solve_integer(nodes=nodes, below=cutoff))

    def use_the_time_left(self, moves: int) -> None:
        """Search until the time is up, or the best schedule is proved optimal.

        Branch and bound settles small problems, and gains nothing on large ones. So it gets a
        short trial, and the last half of the time only if that trial halved the gap.
        """
        gap = self._cost - self._bound
        self._branch_for(TRIAL_SHARE * self._monitor.seconds_left)
        if self._cost - self._bound < gap / 2:
            self._anneal_until(self._monitor.seconds_left / 2, moves)
            self._branch_for(0.9 * self._monitor.seconds_left)
        self._anneal_until(0, moves)

    def _is_over(self, seconds_left: float = 0) -> bool:
        is_optimal = self._bound >= self._cost - self._tolerance * abs(self._cost)
        return is_optimal or self._monitor.seconds_left <= seconds_left

    def _offer(self, counts: Ints | None) -> None:
        """Keep the schedule with these counts if it staffs every minimum, and is the cheapest."""
        if counts is None:
            return
        schedule = Schedule(self._problem.tours, counts)
        cost = self._problem.expected_cost(schedule)
        if cost < self._cost and (schedule.staff >= self._problem.curves.minimum).all():
            self._best, self._cost = schedule, cost
            self._monitor.report(cost)

    def _relax(self) -> LpSolution:
        """The LP's solution. If that takes too long, a greedy schedule stands in for it."""
        problem, curves = self._problem, self._problem.curves
        try:
            return self._program.relax(LP_SHARE * self._monitor.seconds_left)
        except TimeoutError:
            nobody = np.zeros(len(problem.tours), dtype=np.int64)
            arrays = TourArrays.of(problem.tours, curves, np.arange(len(nobody)))
            counts = anneal(arrays, nobody, 0, 0.0, self._rng)
            self._offer(counts)
            staff = Schedule(problem.tours, counts).staff
            prices = curves.at(staff) - curves.at(staff + 1)
            reduced_costs = problem.tours.extra_costs - problem.tours.cover @ prices
            return LpSolution(counts.astype(float), -math.inf, reduced_costs, prices)

    def _take_bound(self, relaxed: LpSolution) -> None:
        problem, curves = self._problem, self._problem.curves
        self._bound = self._cost_at_minimum + relaxed.objective
        # The LP keeps every minimum, but under a cap it may be cheaper to pay the penalty.
        excess = relaxed.dual_prices - (problem.below_minimum_cost - curves.period_hours)
        saving = excess.clip(0) @ curves.minimum if self._may_go_below_minimum else 0
        self._monitor.report(bound=self._bound - saving)

    @property
    def _may_go_below_minimum(self) -> bool:
        """Whether an optimal schedule may leave a period below its minimum."""
        return bool(self._problem.tours.caps) and self._problem.has_queue

    def _anneal_from(self, start: Ints, moves: int) -> None:
        """Make one annealing run, with fewer moves if the time limit calls for that."""
        counts = np.zeros(len(start), dtype=np.int64)
        temperature = TEMPERATURE * self._problem.tours.wages.mean()
        if limit := self._monitor.time_limit:
            if not self._moves_per_second:
                self._timed(start, PILOT_MOVES, temperature, self._problem.streams.rng("pilot"))
            seconds = min(RUN_SHARE * limit, self._monitor.seconds_left)
            moves = min(moves, int(seconds * self._moves_per_second) + 1)
        counts[self._searched] = self._timed(start, moves, temperature, self._rng)
        self._offer(counts)

    def _timed(self, start: Ints, moves: int, temperature: float, rng: np.random.Generator) -> Ints:
        started = self._monitor.seconds
        counts = anneal(self._arrays, start[self._searched], moves, temperature, rng)
        self._moves_per_second = max(moves, 1) / max(self._monitor.seconds - started, 1e-6)
        return counts

    def _anneal_until(self, seconds_left: float, moves: int) -> None:
        """Make ever longer runs, by turns from a new rounding and from the best schedule."""
        for run in count():
            if self._is_over(seconds_left):
                return
            start = self.best.counts if run % 2 else _round(self._relaxed.counts, self._rng)
            self._anneal_from(start, max(moves, PILOT_MOVES) * 2 ** min(1 + run // 2, 20))

    def _branch_for(self, seconds: float) -> None:
        """Run branch and bound, unless the seconds are too few for it to start."""
        if self._is_over() or seconds < ROOT_LPS * self._lp_seconds or self._best is None:
            return
        # Each employee adds the tour's reduced cost to the LP's bound (reduced-cost fixing).
        gap = self._cost - self._cost_at_minimum - self._relaxed.objective
        most = np.floor(gap / self._relaxed.reduced_costs.clip(1e-12) + 1e-6)
        counts, bound = self._program.solve_integer_within(
            seconds, np.where(most < 1e6, most, np.inf)
        )
        self._offer(counts)
        self._bound = max(self._bound, min(self._cost_at_minimum + bound, self._cost))
        if not self._may_go_below_minimum:
            self._monitor.report(bound=self._bound)


def _round(fractions: Floats, rng: np.random.Generator) -> Ints:
    """Randomized rounding by systematic sampling, which keeps the total within 1 of its value."""
    order = rng.permutation(len(fractions))
    counts = np.empty(len(fractions), dtype=np.int64)
    counts[order] = np.diff(np.floor(np.cumsum(fractions[order].clip(0)) + rng.random()), prepend=0)
    return counts
