"""The solver as a whole: cycles of column generation, rounding and annealing; then fairness.

Each cycle goes on with the relaxation, which raises the bound, and rounds a copy of it. The cycles
grow longer, so that a first roster comes early and the slowest rounding gets most of the budget.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import cycle

import numpy as np

from models.approaches.column_generation.annealing import Cooling, anneal
from models.approaches.column_generation.arrays import RosterArrays
from models.approaches.column_generation.bounds import Bounds
from models.approaches.column_generation.budget import Budget, round_work
from models.approaches.column_generation.model import SearchModel
from models.approaches.column_generation.paths import ANY_PAY, NEAR_PAY, own_prices
from models.approaches.column_generation.relaxation import Relaxation
from models.approaches.column_generation.task_changes import with_fewer_task_changes
from models.checks import NoSolution
from models.monitor import Monitor
from models.rostering.instance import RosterInstance, RosterSolution, SequencePenalties

FIRST_CYCLE, GROWTH, LONGEST_CYCLE, SHORT_CYCLE = 120, 2.5, 2000, 300  # in rounds
NEIGHBORHOOD_CYCLE, NEIGHBORHOODS = 100, 3  # in rounds, and all of them beside a long cycle
FREED = 0.4, 0.8  # the least and the most of the people who may change in a neighborhood
RELAXING = 0.35  # the share of a cycle that goes to the relaxation
# With that share, the first and the last rounding penalty, as shares of the ADMM penalty.
UNHURRIED, HURRIED = (RELAXING, (0.02, 1.2)), (0.1, (0.12, 1.2))
FEW_ROUNDS = 400  # a cycle of partial pricing with fewer is hurried
POLISHING = 0.1  # the share of such a last cycle that is kept for annealing
TOO_FEW_ROUNDS = 15  # with time for no more, annealing alone does better
MANY_ROUNDS = 1000  # of partial pricing: with time for more, only the first cycle uses it
FIRST_PASSES = 3  # over the people, for a first roster that meets the minimums
MOVE_WORK = 12  # a cycle has one annealing move for this much of the work of its rounds
TEMPERATURES = 0.4, 3, 20  # of the cycles' annealing in turn, in units of `CoverCosts.scale`
NEAR_BOUND = 0.5  # in that unit for each person: annealing finds little in a roster so good
CLOSE = 1e-4  # to the bound, as a share of it: nothing is left to gain
# For each person and day, at an effort of 1: to even out penalties, and nights and weekends too.
FAIRNESS_MOVES = 1500, 6000
FAIRNESS_WEIGHT = 4  # what a unit of burden is worth, in one person's part of the fairness budget
PROBE_MOVES = 2000  # that are timed, to learn how many more fit in a time limit


def solve(instance: RosterInstance) -> RosterSolution:
    """The best roster found. Costs and Lagrangian bounds go to the instance's monitor."""
    search = _RosterSearch(instance)
    search.run()
    if not search.model.meets_minimum(search.best):
        raise NoSolution("No roster was found that meets the minimum of every row.")
    return RosterSolution(*with_fewer_task_changes(search.model, search.shared_fairly()))


def lagrangian_bound(instance: RosterInstance, effort: float = 1) -> float:
    """A cost that no legal roster goes below, from the relaxation alone."""
    search = _RosterSearch(replace(instance, monitor=Monitor(effort=effort)))
    search.relax(until=RELAXING)
    return search.bounds.best


def improve(instance: RosterInstance, solution: RosterSolution, effort: float) -> RosterSolution:
    """Polish a solution. Anyone whose shifts in it are illegal is first given others."""
    model = SearchModel.of(instance)
    start = model.nobody()
    start.shifts[:] = solution.shifts
    start.tasks[:] = start.tasks if solution.tasks is None else solution.tasks
    roster = model.best_responses(start, ANY_PAY)
    if (roster.shifts != start.shifts).any() and model.cost(roster) < np.inf:
        moves = round(effort * FIRST_CYCLE * round_work(model) / MOVE_WORK)
        temperature = TEMPERATURES[0] * model.cover.scale(np.zeros(len(model.cover)))
        roster = anneal(model, roster, Cooling(moves, temperature), instance.streams.rng("team"))
    return RosterSolution(*model.best_responses(roster))


class _RosterSearch:
    """The relaxation, with the best roster and the best bound so far."""

    def __init__(self, instance: RosterInstance) -> None:
        self.instance, self.monitor = instance, instance.monitor
        self.model, self.rng = SearchModel.of(instance), instance.streams.rng("team")
        self.cost, started = np.inf, self.monitor.seconds
        self.is_partial = self.model.block > 1  # whether pricing is, for now
        self.best = self._first = self._first_roster()
        self._offer(self.best)
        self.bounds = Bounds(self.model, self.monitor, self.best, self.monitor.seconds - started)
        self.relaxation = Relaxation(self.model, self.best, self.bounds.first_prices)
        self.budget = Budget(self.monitor, self.model)

    def run(self) -> None:
        temperatures = cycle(TEMPERATURES)
        for share in self._cycles():
            if self.budget.is_timed and self.budget.share_for(TOO_FEW_ROUNDS) > 1:
                self._offer(self._polished(self.best, LONGEST_CYCLE, TEMPERATURES[0]))
                self.relax(until=0)
                return
            start = self.budget.used
            is_hurried = self.is_partial and share < self.budget.share_for(FEW_ROUNDS)
            relaxing, penalties = HURRIED if is_hurried else UNHURRIED
            self.relax(until=start + relaxing * share)
            end = 1 - POLISHING * share * (self.is_partial and self.budget.is_timed)
            roster, rounds = self._round_off(min(start + share, end), penalties)
            self._offer(roster)
            if not self._is_optimal():
                self._offer(self._polished(roster, rounds, next(temperatures)))
            if self._is_optimal():
                break
            if self.is_partial:  # exact pricing finds better columns, if there is time for it
                self.is_partial = self.budget.is_timed and self.budget.share_for(MANY_ROUNDS) > 1

    def relax(self, until: float) -> None:
        """Go on with column generation, and prove a bound from its prices."""
        prices, late_prices = self.relaxation.balance.prices, []
        for progress in self.budget.rounds_until(until):
            self.relaxation.improve(self.rng, is_partial=self.is_partial)
            if progress > 0.75:
                late_prices.append(prices.copy())
        # The prices circle around their optimum, so their mean is often nearer to it than the last.
        self.bounds.raise_by([prices, np.mean(late_prices, axis=0)] if late_prices else [prices])

    def shared_fairly(self) -> RosterArrays:
        """The best roster, with its burdens evened out within the fairness budget."""
        people, budget = self.instance.people, self.instance.fairness_budget
        if not budget:
            return self.best
        weight = FAIRNESS_WEIGHT * budget / len(people)
        counts_patterns = all(person.sequence_penalties == SequencePenalties() for person in people)
        cooling = Cooling(
            moves=round(
                FAIRNESS_MOVES[counts_patterns]
                * self.best.shifts.size
                * min(self.monitor.effort, 1)
            ),
            temperature=weight / 4,
            trades=0.85,
            fairness_weight=weight,
            counts_patterns=counts_patterns,
            budget=budget,
        )
        fairer = self._annealed(self.best, cooling)  # a large budget could pay for a shortfall
        return fairer if self.model.meets_minimum(fairer) else self.best

    def _first_roster(self) -> RosterArrays:
        """Each person in turn takes the best shifts that are left."""
        model = self.model
        roster = self._responded(model.nobody(), ANY_PAY)
        for place, person in enumerate(self.instance.people):
            if own_prices(model.catalog, model.people, place, roster.shifts[place])[0] == np.inf:
                if not self.monitor.seconds_left:
                    raise NoSolution("No roster was found in time.")
                if model.is_long or model.people.cap_count[place]:
                    raise NoSolution(f"No roster was found within the limits of {person.name}.")
                raise NoSolution(f"The limits of {person.name} allow no roster at all.")
        for _ in range(1, FIRST_PASSES):
            roster = roster if model.meets_minimum(roster) else self._responded(roster)
        return roster

    def _cycles(self) -> Iterator[float]:
        """The share of the budget for each cycle. The last takes all that the next would leave."""
        next(self.budget.rounds_until(1), None)
        self.relaxation.improve(self.rng, is_partial=self.is_partial)  # to learn a round's cost
        lengths = self._cycle_lengths()
        while (left := 1 - self.budget.used) > 1e-9:
            rounds, following = next(lengths)
            is_last = self.budget.share_for(round(rounds + following)) > left
            yield left if is_last else self.budget.share_for(round(rounds))

    def _cycle_lengths(self) -> Iterator[tuple[float, float]]:
        """The rounds of each cycle, and of the one that is likely to follow it.

        The roundings of one relaxation tend to the same roster. So a long cycle that gains
        nothing is followed by short ones: on a new relaxation, and then on neighborhoods of the
        best roster, in which some people keep their shifts.
        """
        rounds, lasting = float(FIRST_CYCLE), self.relaxation
        while True:
            before, following = self.cost, min(GROWTH * rounds, LONGEST_CYCLE)
            yield rounds, following
            if self.cost == before and rounds > SHORT_CYCLE:
                self.relaxation = Relaxation(self.model, self._first, self.bounds.first_prices)
                yield from [(SHORT_CYCLE, SHORT_CYCLE)] * int(rounds / SHORT_CYCLE)
                for _ in range(int(NEIGHBORHOODS * rounds / NEIGHBORHOOD_CYCLE)):
                    self.relaxation = self._neighborhood(lasting)
                    yield NEIGHBORHOOD_CYCLE, NEIGHBORHOOD_CYCLE
            rounds, self.relaxation = following, lasting

    def _neighborhood(self, whole: Relaxation) -> Relaxation:
        """The relaxation of some people around the best roster, from the prices of the whole."""
        people = len(self.best.shifts)
        count = math.ceil(people * self.rng.uniform(*FREED))
        free = self.rng.choice(people, count, replace=False)
        return Relaxation(self.model, self.best, whole.balance.prices, free)

    def _round_off(self, until: float, penalties: tuple[float, float]) -> tuple[RosterArrays, int]:
        """Penalty rounding of a copy of the relaxation: its best roster, and how many rounds."""
        rounded, (first, last) = self.relaxation.copy(), penalties
        best, lowest, rounds = rounded.heaviest(), np.inf, 0
        for progress in self.budget.rounds_until(until):
            rounded.improve(self.rng, first * (last / first) ** progress, self.is_partial)
            roster, rounds = rounded.heaviest(), rounds + 1
            if (cost := self.model.cost(roster)) < lowest:
                best, lowest = roster, cost
                self._offer(roster)
            if self._is_optimal():
                break
        return self._responded(best), rounds

    def _responded(self, roster: RosterArrays, leeway: int = NEAR_PAY) -> RosterArrays:
        def has_time() -> bool:
            return self.monitor.seconds_left > 0

        return self.model.best_responses(roster, leeway, has_time, self.is_partial)

    def _polished(self, roster: RosterArrays, rounds: int, temperature: float) -> RosterArrays:
        moves, scale = rounds * self.budget.work_in_a_round // MOVE_WORK, self.relaxation.scale
        if self.model.cost(roster) - self.bounds.best < NEAR_BOUND * scale * len(roster.shifts):
            moves, temperature = moves // 30, TEMPERATURES[0] / 2
        roster = self._annealed(roster, Cooling(moves, temperature * scale))
        return self._responded(roster)

    def _annealed(self, roster: RosterArrays, cooling: Cooling) -> RosterArrays:
        """With a time limit, annealing takes at most three quarters of the time left."""
        if self.budget.is_timed and self.budget.has_time():
            started = self.monitor.seconds
            anneal(self.model, roster, cooling._replace(moves=PROBE_MOVES), self.rng)
            speed = PROBE_MOVES / max(self.monitor.seconds - started, 1e-6)
            most = int(speed * self.monitor.seconds_left * 0.75)
            cooling = cooling._replace(moves=min(cooling.moves, most))
        return anneal(self.model, roster, cooling, self.rng) if self.budget.has_time() else roster

    def _offer(self, roster: RosterArrays) -> None:
        """Keep a roster if it is as good as any so far. Equal ones lead to other neighborhoods."""
        if (cost := self.model.cost(roster)) <= self.cost:
            self.best, self.cost = roster, cost
            if self.model.meets_minimum(roster):
                self.monitor.report(cost=cost)

    def _is_optimal(self) -> bool:
        # Large charges that no roster avoids would make a share of the bound too lax on its own.
        size = min(abs(self.bounds.best), 100 * self.relaxation.scale * len(self.best.shifts))
        return self.cost - self.bounds.best <= CLOSE * size + 1e-7
