"""The service level that a staffing can be expected to give."""

import numpy as np

from models.arrays import Floats, Ints
from models.planning.problem import Problem
from models.queueing.cost_curves import late_shares


def expected_service_level(problem: Problem, staff: Ints, seconds: float) -> float:
    """The share of the week's customers that this staffing should answer within `seconds`.

    Each period is a steady-state queue, averaged over the forecast's spread and over planned
    absence, whether or not the problem is hedged. A week with no customers has a level of 1.
    """
    late = problem.arrivals @ at_staffing(expected_late_shares(problem, seconds), staff)
    return max(0.0, float(1 - late / (problem.arrivals.sum() or 1)))


def expected_late_shares(problem: Problem, seconds: float) -> Floats:
    """The share of customers who are not answered within `seconds`, by period and staffing."""
    spread = problem.felt_spread
    return late_shares(problem.week, problem.arrivals, problem.facility, seconds, spread)


def at_staffing(table: Floats, staff: Ints) -> Floats:
    """Each period's entry in a table by period and staffing, whose last column holds beyond it."""
    return table[np.arange(len(table)), np.clip(staff, 0, table.shape[1] - 1)]
