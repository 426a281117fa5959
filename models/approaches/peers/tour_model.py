"""The exact integer model of `Problem.expected_cost`, on the true curves and not their envelope."""

from dataclasses import replace

import numpy as np

from models.approaches.near_optimal.approach import NearOptimal
from models.approaches.peers.program import Builder, Linear, total
from models.arrays import Floats, Ints
from models.checks import InputError
from models.monitor import Monitor
from models.planning.bound import envelope
from models.planning.lp import SHORTAGE, Deviation, Program
from models.planning.problem import Problem
from models.work.tours import Schedule

_TOLERANCE = 1e-6  # relative: the LP's objective and reduced costs are no more exact than this


class TourModel:
    """A problem as an integer program that starts from MDL7's schedule.

    It has a head count for each tour and for each shift. Tours that cannot be part of a schedule
    as cheap as the start are left out, which changes neither the optimum nor any bound on it.
    """

    def __init__(self, problem: Problem) -> None:
        self._tours = tours = problem.tours
        start = _good_schedule(problem)
        counts = np.zeros(len(tours), dtype=int) if start is None else start.counts
        most, self.bound = _most_employees(problem, start)
        most = np.maximum(most, counts)
        self._kept = np.flatnonzero(most)
        builder = Builder(problem.monitor)
        for tour in self._kept:  # these are the first variables
            employees = builder.variable(most[tour], start=counts[tour])
            builder.charge(tours.extra_costs[tour], employees)
        for capped, cap in zip(tours.capped[:, self._kept], tours.caps.values(), strict=True):
            builder.require(_sum_of(np.flatnonzero(capped)), most=cap)

        most_on_shift = (most @ tours.tour_shifts).astype(int)
        on_shift = [
            builder.define(_sum_of(members), upper)
            for members, upper in zip(
                tours.tour_shifts[self._kept].T.tolil().rows, most_on_shift, strict=True
            )
        ]
        most_staff = (most_on_shift @ tours.shift_cover).astype(int)
        for period, shifts in enumerate(tours.shift_cover.T.tolil().rows):
            staff = total(on_shift[shift] for shift in shifts)
            builder.charge_curve(staff, *_curve(problem, period, most_staff[period]))
        self.program = self.elastic = builder.build(has_start=start is not None)

    def solution(self, values: Ints) -> Schedule:
        """The schedule that the values of the variables stand for."""
        counts = np.zeros(len(self._tours), dtype=np.int64)
        counts[self._kept] = values[: len(self._kept)]
        return Schedule(self._tours, counts)


def _sum_of(variables: Ints) -> Linear:
    return Linear(dict.fromkeys(map(int, variables), 1))


def _good_schedule(problem: Problem) -> Schedule | None:
    """MDL7's schedule, unless the caps or the tours keep it from staffing every minimum."""
    try:
        return NearOptimal()(replace(problem, monitor=Monitor(effort=problem.monitor.effort)))
    except InputError:
        return None


def _most_employees(problem: Problem, start: Schedule | None) -> tuple[Ints, float]:
    """The most employees on each tour in some optimal schedule, and a bound on its cost.

    Past the end of the curves' table, one more only adds a wage. And each adds the tour's reduced
    cost to the LP's bound, which must stay within the cost of the start (reduced-cost fixing).
    """
    curves = problem.curves
    most = np.full(len(problem.tours), max(curves.table.shape[1], curves.minimum.max()))
    if start is None:
        return most, -np.inf
    deviations = [envelope(curves)]
    if problem.has_queue:
        missing = np.maximum(curves.minimum[:, None] - np.arange(curves.minimum.max()), 0)
        rises = curves.at(curves.minimum - missing.T).T - curves.at(curves.minimum)[:, None]
        slopes = np.where(missing, rises / missing.clip(1), np.inf).min(axis=1, initial=np.inf)
        price = problem.below_minimum_cost + np.where(curves.minimum, slopes, 0)
        deviations.append(Deviation(SHORTAGE, price, limit=curves.minimum))
    relaxed = Program(problem.tours, curves.minimum, deviations).relax()
    cost, bound = problem.expected_cost(start), curves.at(curves.minimum).sum() + relaxed.objective
    gap = cost - bound + _TOLERANCE * max(abs(cost), 1)
    return np.minimum(most, gap / relaxed.reduced_costs.clip(gap / most)).round(6).astype(
        int
    ), bound


def _curve(problem: Problem, period: int, most: int) -> tuple[Ints, Floats]:
    """The staffing levels at which a period's cost may bend, and the cost at each."""
    curves, minimum = problem.curves, problem.curves.minimum[period]
    least, last = problem.hard_minimum[period], curves.table.shape[1] - 1
    levels = np.union1d(np.arange(least, min(max(last, minimum), most) + 1), [max(most, least)])
    listed = levels.clip(max=last)
    costs = curves.table[period, listed] + (levels - listed) * curves.period_hours
    return levels, costs + problem.below_minimum_cost * (minimum - levels).clip(0)
