"""The prices that the paper's approaches put on shortage and surplus (Tables 3 and 5).

Prices and thresholds are in LHE for an employee-hour, so they hold for any period length.
"""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from models.arrays import Floats, Ints
from models.checks import check_choice, check_number
from models.planning.lp import SHORTAGE, SURPLUS, Deviation
from models.queueing.cost_curves import CostCurves


class DeviationCosts(Protocol):
    """The protocol of the prices on shortage and surplus that an `LpHeuristic` works with."""

    def bounded(self, curves: CostCurves, target: Ints, floor: Ints) -> tuple[Deviation, Deviation]:
        """Price deviations from the target for the first phase, the LP.

        Parameters
        ----------
        curves
            The problem's cost curves.
        target
            The employees wanted in each open period.
        floor
            The fewest employees allowed in each open period.

        Returns
        -------
        shortage, surplus
            The LP's bounded shortage and bounded surplus variables, with their prices and limits.
        """

    def exact(self, curves: CostCurves, target: Ints) -> CostCurves:
        """Price every staffing level of each open period for the second phase, the heuristic.

        `target` is the employees wanted in each open period, and the costs are in LHE.
        """


@dataclass(frozen=True)
class FixedCosts:
    """The paper's problem-independent prices: a surplus costs its wage, and a shortage a constant.

    Parameters
    ----------
    shortage
        The cost of being one employee short for one hour, in LHE: at least 0.

    Raises
    ------
    InputError
        If an argument is outside its range.
    """

    shortage: float = 0

    def __post_init__(self) -> None:
        check_number("shortage", self.shortage, least=0)

    def bounded(self, curves: CostCurves, target: Ints, floor: Ints) -> tuple[Deviation, Deviation]:
        """Give the LP a shortage down to the floor at the fixed price, and no bounded surplus."""
        shortage = Deviation(SHORTAGE, self.shortage * curves.period_hours, limit=target - floor)
        return shortage, Deviation(SURPLUS, cost=0, limit=0)

    def exact(self, curves: CostCurves, target: Ints) -> CostCurves:
        """Give the heuristic a cost that is 0 at the target, and linear on each side of it."""
        short = np.maximum(target[:, None] - np.arange(target.max() + 1), 0)
        surplus = np.maximum(np.arange(target.max() + 1) - target[:, None], 0)
        table = (self.shortage * short + surplus) * curves.period_hours
        return CostCurves(table, curves.minimum, curves.period_hours)


@dataclass(frozen=True)
class SpecificCosts:
    """The paper's problem-specific prices, which come from the cost curves.

    The LP prices a small deviation from the target at its average cost on the curve. The heuristic
    uses the curves themselves.

    Parameters
    ----------
    surplus_step
        A bounded surplus ends before the first employee who adds more than this to the cost, in LHE
        an hour.
    shortage_step
        A bounded shortage ends before the first missing employee who adds more than this, in LHE an
        hour.
    shortage_rule
        Whether `shortage_step` limits the cost of each further missing employee (`"marginal"`), or
        the mean cost of all who are missing (`"average"`).

    Raises
    ------
    InputError
        If an argument is outside its range.
    """

    surplus_step: float = 0.95
    shortage_step: float = 5
    shortage_rule: str = "marginal"

    def __post_init__(self) -> None:
        check_number("surplus_step", self.surplus_step, least=0)
        check_number("shortage_step", self.shortage_step, least=0)
        check_choice("shortage_rule", self.shortage_rule, ("marginal", "average"))

    def bounded(self, curves: CostCurves, target: Ints, floor: Ints) -> tuple[Deviation, Deviation]:
        """Give the LP the deviations within the two thresholds, each at its average cost."""
        above = curves.table.shape[1] - 1 - target
        short = _limit(curves, target, -1, target - floor, self.shortage_step, self.shortage_rule)
        surplus = _limit(curves, target, +1, above, self.surplus_step, "marginal")
        return (
            Deviation(SHORTAGE, average_cost(curves, target, -short), short),
            Deviation(SURPLUS, average_cost(curves, target, surplus), surplus),
        )

    def exact(self, curves: CostCurves, target: Ints) -> CostCurves:
        """Give the heuristic the cost curves, unchanged."""
        return curves


def average_cost(curves: CostCurves, start: Ints, deviation: Ints) -> Floats:
    """The change in cost per employee, when staffing moves from `start` by `deviation`."""
    return (curves.at(start + deviation) - curves.at(start)) / np.maximum(abs(deviation), 1)


def _limit(
    curves: CostCurves, target: Ints, direction: int, room: Ints, highest_price: float, rule: str
) -> Ints:
    """How many employees each period can deviate by before the price passes `highest_price`."""
    limit, going = np.zeros_like(target), room > 0
    while going.any():
        if rule == "average":
            price = average_cost(curves, target, direction * (limit + 1))
        else:
            price = average_cost(curves, target + direction * limit, np.full_like(limit, direction))
        going &= (price <= highest_price * curves.period_hours + 1e-9) & (limit < room)
        limit += going
    return limit
