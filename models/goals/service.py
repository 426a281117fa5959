"""The goal of keeping a promise of service with the fewest paid hours."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from models.arrays import Floats, Ints
from models.checks import CannotSolve, InputError, check_choice, check_number
from models.goals.goal import outlooks_of
from models.goals.outlook import DRAWS, Outlook
from models.goals.price_search import BISECTIONS, LOG_PRICES, Outcome, PlanAt, PriceSearch, T, Trial
from models.goals.root_finding import bisect
from models.goals.windows import WINDOWS
from models.planning.problem import Problem

FLOOR = 0.5  # of the promised share: no period is planned for less
TOLERANCE = 0.03  # of the late customers that the promise allows, which may go unused
HALVINGS = 6  # in the search for the highest floor that caps on headcount allow


@dataclass(frozen=True)
class ServiceGoal:
    """The fewest paid hours that answer `share` of the customers within `seconds`.

    Each window of each queue has its own price on a late customer.

    Parameters
    ----------
    share
        The share of customers to be answered in time, at each queue.
    seconds
        The longest wait that is in time.
    window
        Whether the promise is for each "week" or for each "day".
    confidence
        The chance with which it is to hold in each window.

    Raises
    ------
    InputError
        If an argument is outside its range.
    """

    share: float = 0.8
    seconds: float = 20
    window: str = "week"
    confidence: float = 0.9

    def __post_init__(self) -> None:
        check_number("share", self.share, above=0, below=1)
        check_number("seconds", self.seconds, least=0)
        check_choice("window", self.window, WINDOWS)
        check_number("confidence", self.confidence, above=0, below=1)

    def is_met(self, chance: float, paid_hours: float) -> bool:
        """See `Goal.is_met`."""
        return chance >= self.confidence

    def pursue(
        self,
        problems: Mapping[str, Problem],
        planner: PlanAt[T],
        *,
        may_fall_short: bool = False,
    ) -> Outcome[T]:
        """Find the plan with the fewest paid hours that keeps the promise. See `Goal.pursue`."""
        outlooks = outlooks_of(problems, self.seconds, self.window)
        promised = search = PriceSearch(outlooks, planner, FLOOR * self.share)
        try:
            search.home_in(self._margins, search.window_count, direction=1, tolerance=TOLERANCE)
        except InputError as error:
            if search.trials or isinstance(error, CannotSolve):
                raise
            search = self._with_lower_floor(outlooks, planner)  # as this one cannot be staffed

        def rank(trial: Trial[T]) -> tuple[float, ...]:
            staff, shortfall = trial.plan.staff, -self._margins(trial).clip(max=0).sum()
            below = sum((least - staff[name]).clip(0).sum() for name, least in search.least.items())
            return bool(shortfall), below, shortfall, trial.plan.paid_hours

        best = search.finish(rank)
        lacking = self._lacking(promised, best)
        if any(staff.any() for staff in lacking.values()) and not may_fall_short:
            raise self._out_of_reach(best)
        return search.outcome(best, self.share, lacking)

    def _assured(self, trial: Trial) -> Floats:
        """The service level that each window of each queue reaches with the chance asked for."""
        return np.quantile(trial.drawn_levels, 1 - self.confidence, axis=0, method="lower")

    def _margins(self, trial: Trial) -> Floats:
        """The log of the late share allowed over that assured: nearly linear in the log price."""
        least = (1 - self.share) / DRAWS  # keeps the log finite
        return np.log((1 - self.share + least) / (1 - self._assured(trial) + least))

    def _with_lower_floor(
        self, outlooks: Mapping[str, Outlook], planner: PlanAt[T]
    ) -> PriceSearch[T]:
        """A search with one trial: the best service, on the highest floor that can be staffed."""
        highest_price = np.array(LOG_PRICES[1:])
        search, low, high = PriceSearch(outlooks, planner, 0), 0.0, FLOOR * self.share
        search.plan(highest_price)  # if even this fails, the approach's own error says why
        for _ in range(HALVINGS):
            higher = PriceSearch(outlooks, planner, middle := (low + high) / 2)
            try:
                higher.plan(highest_price)
                search, low = higher, middle
            except InputError:
                high = middle
        return search

    def _lacking(self, search: PriceSearch[T], trial: Trial[T]) -> dict[str, Ints]:
        """The employees to add to a plan so that it keeps the promise, where they do most good."""
        staff = trial.plan.staff
        low, high = (np.full(search.window_count, limit) for limit in LOG_PRICES)
        if (is_short := self._margins(trial) < 0).any():
            enough = bisect(
                lambda point: self._margins(search.ideal(point, staff)), low, high, 2 * BISECTIONS
            )
            low = np.where(is_short, enough, low)
        needed = search.ideal(low, staff)
        return {name: needed.plan.staff[name] - staff[name] for name in staff}

    def _out_of_reach(self, best: Trial[T]) -> InputError:
        staff = best.plan.staff
        worst = min(
            outlook.expected_levels(staff[name]).min() for name, outlook in best.outlooks.items()
        )
        nearest = np.floor(100 * min(self._assured(best).min(), worst / FLOOR)) / 100
        return InputError(
            f"No roster was found that answers {100 * self.share:g}% within {self.seconds:g} s in "
            f"each {self.window}, with a chance of {100 * self.confidence:g}%. The nearest that "
            f"can be promised is {nearest:.0%}, with {best.plan.paid_hours:,g} paid hours. "
            "Lower the share or the confidence, or allow more employees."
        )
