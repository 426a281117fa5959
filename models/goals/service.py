"""The goal of keeping a promise of service with the fewest paid hours."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from models.arrays import Floats
from models.checks import CannotSolve, InputError, check_choice, check_number
from models.goals.outlook import DRAWS
from models.goals.price_search import (
    BISECTIONS,
    LOG_PRICES,
    IdealPlan,
    Outcome,
    Outlooks,
    PlanAt,
    PriceSearch,
    T,
    Trial,
)
from models.goals.root_finding import bisect
from models.goals.windows import WINDOWS

FLOOR = 0.5  # of the promised share: no period is planned for less
TOLERANCE = 0.03  # of the late customers that the promise allows, which may go unused
HOPELESS = 0.02  # a team whose best service is this far below the promise tries no prices for it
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
        self, outlooks: Outlooks, planner: PlanAt[T], *, is_team: bool = False
    ) -> Outcome[T]:
        """Find the plan with the fewest paid hours that keeps the promise. See `Goal.pursue`."""
        utmost, tried = PriceSearch(outlooks, planner), []
        if not is_team or (
            utmost.plan(utmost.stop_at_full_service()).service_level > self.share - HOPELESS
        ):
            search, best = self._fewest_hours(outlooks, planner)
            # A team is warned of a period below the floor, which its events may leave no way round.
            if self._is_kept(best) and (is_team or not self._lacking(best)):
                return search.outcome(best, self.share, is_met=True, binds=True)
            if not is_team:
                raise self._out_of_reach(best)
            tried = search.trials
        # The floor is part of a promise that cannot be kept, so the best roster does without it.
        best = min([utmost.finish(utmost.by_service), *tried], key=utmost.by_service)
        lacking = 0 if self._is_kept(best) else self._lacking(best)
        return utmost.outcome(best, self.share, self._is_kept(best), False, lacking)

    def is_within_reach(self, outlooks: Outlooks, planner: PlanAt[T], is_last: bool) -> bool:
        """Whether some plan of a team keeps the promise, however many hours it takes.

        The plans are rough. With `is_last`, a near miss is planned again with full effort.
        """
        search = PriceSearch(outlooks, planner)
        utmost = search.plan(search.stop_at_full_service())
        if utmost.service_level < self.share - HOPELESS or self._is_kept(utmost):
            return self._is_kept(utmost)
        if search.window_count > 1:
            search.home_in(self._margins, search.window_count, direction=1, tolerance=np.inf)
        if is_last and not any(map(self._is_kept, search.trials)):
            search.finish(partial(self._rank, search))
        return any(map(self._is_kept, search.trials))

    def ideal(self, outlooks: Outlooks, paid_hours: float) -> Trial[IdealPlan]:
        """See `Goal.ideal`."""
        search = PriceSearch[IdealPlan](outlooks)
        return search.ideal(search.ideal_prices(self._margins, search.window_count))

    def _fewest_hours(
        self, outlooks: Outlooks, planner: PlanAt[T]
    ) -> tuple[PriceSearch[T], Trial[T]]:
        search = PriceSearch(outlooks, planner, FLOOR * self.share)
        try:
            search.home_in(self._margins, search.window_count, direction=1, tolerance=TOLERANCE)
        except InputError as error:
            if search.trials or isinstance(error, CannotSolve):
                raise
            search = self._with_lower_floor(outlooks, planner)  # as this one cannot be staffed
        return search, search.finish(partial(self._rank, search))

    def _rank(self, search: PriceSearch, trial: Trial) -> tuple[float, ...]:
        shortfall = -self._margins(trial).clip(max=0).sum()
        return bool(shortfall), search.below_least(trial), shortfall, trial.plan.paid_hours

    def _is_kept(self, trial: Trial) -> bool:
        return bool((self._margins(trial) >= 0).all())

    def _assured(self, trial: Trial) -> Floats:
        """The service level that each window of each queue reaches with the chance asked for."""
        return np.quantile(trial.drawn_levels, 1 - self.confidence, axis=0, method="lower")

    def _margins(self, trial: Trial) -> Floats:
        """The log of the late share allowed over that assured: nearly linear in the log price."""
        least = (1 - self.share) / DRAWS  # keeps the log finite
        return np.log((1 - self.share + least) / (1 - self._assured(trial) + least))

    def _with_lower_floor(self, outlooks: Outlooks, planner: PlanAt[T]) -> PriceSearch[T]:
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

    def _lacking(self, trial: Trial) -> float:
        """The hours to add to a plan so that it keeps the promise, where they do most good."""
        search = PriceSearch[IdealPlan](trial.outlooks, least_share=FLOOR * self.share)
        staff = trial.plan.staff
        low, high = (np.full(search.window_count, limit) for limit in LOG_PRICES)
        enough = bisect(
            lambda point: self._margins(search.ideal(point, staff)), low, high, 2 * BISECTIONS
        )
        needed = search.ideal(np.where(self._margins(trial) < 0, enough, low), staff)
        return sum(
            problem.week.period_hours * (needed.plan.staff[name] - staff[name]).sum()
            for name, problem in needed.problems.items()
        )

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
