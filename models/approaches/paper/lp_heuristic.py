"""The paper's six approaches: model M2, then the heuristic."""

from dataclasses import dataclass

import numpy as np

from models.approaches.paper.deviation_costs import DeviationCosts
from models.approaches.paper.heuristic import Heuristic
from models.arrays import Ints
from models.checks import check_choice
from models.planning.lp import SHORTAGE, SURPLUS, Deviation, Program
from models.planning.problem import Problem
from models.work.tours import Schedule


@dataclass(frozen=True)
class LpHeuristic:
    """The paper's approaches MDL1 to MDL6: solve its LP (model M2), round, and improve greedily.

    Parameters
    ----------
    floor
        The staffing that no period may fall below: `"target"`, the cheapest level, for at-least
        staffing, or `"minimum"`, the lowest acceptable level, for target staffing.
    costs
        The prices of shortage and surplus, such as `FixedCosts` or `SpecificCosts`.

    Raises
    ------
    InputError
        If `floor` is neither of those words.
    """

    floor: str
    costs: DeviationCosts

    def __post_init__(self) -> None:
        check_choice("floor", self.floor, ("target", "minimum"))

    def __call__(self, problem: Problem) -> Schedule:
        """Schedule one week.

        Raises an `InputError` if the caps on headcount do not allow the staffing that it requires.
        """
        curves = problem.curves
        floor = curves.target if self.floor == "target" else curves.minimum
        return cover(problem, self.costs, curves.target, floor)


def cover(problem: Problem, costs: DeviationCosts, target: Ints, floor: Ints) -> Schedule:
    """A schedule that staffs each period near its target, and never below its floor."""
    curves, tours = problem.curves, problem.tours
    shortage, surplus = costs.bounded(curves, target, floor)
    # The paper has no use for unbounded shortage. A cap on headcount can force some.
    forced = target - floor - np.asarray(shortage.limit) if tours.caps else 0
    deviations = [
        Deviation(SHORTAGE, problem.below_minimum_cost, limit=forced),  # unbounded shortage, uu
        shortage,  # bounded shortage, bu
        surplus,  # bounded surplus, bo
        Deviation(SURPLUS, curves.period_hours),  # unbounded surplus, uo
    ]
    fractions = Program(tours, target, deviations).relax().counts
    counts = np.floor(fractions + 0.5 + 1e-9).astype(np.int64)
    return Heuristic(tours, costs.exact(curves, target), floor, target, counts).run()
