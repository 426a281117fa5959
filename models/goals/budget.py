"""The goal of the best service within a budget of paid hours."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from models.arrays import Floats
from models.checks import InputError, check_number
from models.goals.goal import outlooks_of
from models.goals.price_search import LOG_PRICES, Outcome, PlanAt, PriceSearch, T, Trial
from models.planning.problem import Problem

TOLERANCE = 0.001  # of the budget, which may go unspent
LEAST_JUMP_HOURS = 80  # two people's weeks; a smaller step between plans is mere rounding
LEVEL_DIGITS = 4  # service levels that agree to this many digits are not worth more hours


@dataclass(frozen=True)
class BudgetGoal:
    """The most customers answered within `seconds`, for at most `hours` paid in a week.

    All customers count alike, so one price serves every period and queue.

    Parameters
    ----------
    hours
        The most paid hours in each week.
    share
        The weekly service level whose chance is reported. It changes no plan.
    seconds
        The longest wait that is in time.

    Raises
    ------
    InputError
        If an argument is outside its range.
    """

    hours: float
    share: float = 0.8
    seconds: float = 20
    window: ClassVar[str] = "week"

    def __post_init__(self) -> None:
        check_number("hours", self.hours, above=0)
        check_number("share", self.share, above=0, below=1)
        check_number("seconds", self.seconds, least=0)

    def is_met(self, chance: float, paid_hours: float) -> bool:
        """See `Goal.is_met`."""
        return round(paid_hours, 9) <= self.hours

    def pursue(
        self,
        problems: Mapping[str, Problem],
        planner: PlanAt[T],
        *,
        may_fall_short: bool = False,
    ) -> Outcome[T]:
        """Find the plan with the best service. See `Goal.pursue`. It never exceeds the budget."""
        search = PriceSearch(outlooks_of(problems, self.seconds, self.window), planner, 0)
        search.home_in(self._margins, prices=1, direction=-1, tolerance=TOLERANCE)
        if self._has_jump(search):
            search.is_convex = True
            search.home_in(self._margins, prices=1, direction=-1, tolerance=TOLERANCE)
        if all(self._excess(trial) for trial in search.trials):
            search.plan(np.array(LOG_PRICES[:1]))
        best = search.finish(self._rank)
        if self._excess(best):
            raise InputError(
                f"hours={self.hours:g} is too small a budget. The least that was found to cover "
                f"the week is {best.plan.paid_hours:,g} paid hours, so set at least that.",
                about=["hours"],
            )
        nobody = {name: np.zeros_like(staff) for name, staff in best.plan.staff.items()}
        return search.outcome(best, self.share, nobody)

    def _has_jump(self, search: PriceSearch) -> bool:
        """Whether the plans leap over the budget, as many periods are abandoned at one price."""
        within = [trial.plan.paid_hours for trial in search.trials if not self._excess(trial)]
        beyond = [trial.plan.paid_hours for trial in search.trials if self._excess(trial)]
        return bool(within and beyond) and min(beyond) - max(within) > LEAST_JUMP_HOURS

    def _margins(self, trial: Trial) -> Floats:
        """The share of the budget that is left. Rounding in a sum of hours is not an excess."""
        return np.array([1 - trial.plan.paid_hours / self.hours + 1e-12])

    def _excess(self, trial: Trial) -> float:
        return max(-self._margins(trial)[0], 0)

    def _rank(self, trial: Trial) -> tuple[float, ...]:
        level = round(trial.service_level, LEVEL_DIGITS)
        return self._excess(trial), -level, trial.plan.paid_hours
