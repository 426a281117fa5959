"""The goal of the best service within a budget of paid hours."""

from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np

from models.arrays import Floats
from models.checks import InputError, check_number
from models.goals.price_search import (
    LOG_PRICES,
    IdealPlan,
    Outcome,
    Outlooks,
    PlanAt,
    PriceSearch,
    T,
    Trial,
)

TOLERANCE = 0.001  # of the budget, which may go unspent
LEAST_JUMP_HOURS = 80  # two people's weeks; a smaller step between plans is mere rounding


class BudgetTooSmall(InputError):
    """No plan covers a week within a budget. `week` says which, if there are several."""

    def __init__(self, hours: float, least_hours: float, week: str = "the week") -> None:
        super().__init__(
            f"hours={hours:g} is too small a budget. The least that was found to cover {week} is "
            f"{least_hours:,g} paid hours, so set at least that.",
            about=["hours"],
        )
        self.least_hours = least_hours

    def __reduce__(self) -> tuple:
        return InputError, self.args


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
        self, outlooks: Outlooks, planner: PlanAt[T], *, is_team: bool = False
    ) -> Outcome[T]:
        """Find the plan with the best service. See `Goal.pursue`."""
        search = PriceSearch(outlooks, planner)
        if not is_team or self._excess(search.plan(search.stop_at_full_service())):
            search.home_in(self._margins, prices=1, direction=-1, tolerance=TOLERANCE)
        if self._has_jump(search):
            search.is_convex = True
            search.home_in(self._margins, prices=1, direction=-1, tolerance=TOLERANCE)
        if all(self._excess(trial) for trial in search.trials):
            search.plan(np.array(LOG_PRICES[:1]))
        best = search.finish(lambda trial: (self._excess(trial), *search.by_service(trial)))
        if self._excess(best) and not is_team:
            raise BudgetTooSmall(self.hours, best.plan.paid_hours)
        is_spent = self._margins(best)[0] <= TOLERANCE
        binds = bool(is_spent) or any(map(self._excess, search.trials))
        return search.outcome(best, self.share, not self._excess(best), binds)

    def ideal(self, outlooks: Outlooks, paid_hours: float) -> Trial[IdealPlan]:
        """See `Goal.ideal`. It spends no more than the plan does."""
        search = PriceSearch[IdealPlan](outlooks)
        search.stop_at_full_service()
        spent = replace(self, hours=min(self.hours, paid_hours or self.hours))
        return search.ideal(search.ideal_prices(spent._margins, 1, direction=-1))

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
