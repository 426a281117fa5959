"""The search for the price of a late customer at which a plan just meets a goal.

This is Lagrangian relaxation: the goal's constraint becomes a price, and any approach that reads
cost curves then plans the week. The search starts where the goal would be met if each period could
be staffed alone. It goes on with rough plans, and ends with one plan at full effort.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Generic, NamedTuple, Protocol, TypeVar

import numpy as np

from models.arrays import Floats, Ints
from models.goals.outlook import Outlook
from models.goals.priced import PricedProblem
from models.goals.root_finding import RootFinder, bisect
from models.planning.problem import Problem

LOG_PRICES = np.log(1e-4), np.log(1e4)  # from where only wages count, to where only service does
BISECTIONS = 8  # of that range, which finds a price to within 7%
ROUGH_EFFORT = 0.1  # of the plans that home in on the price
USUAL_TRIALS = 8  # of those. If none has met the goal by then, prices move in growing steps.
MOST_TRIALS = 16  # enough for the prices to reach their limit
MOST_REPEATS = 3  # plans in a row that show nothing new, after which the search ends
FULL_SERVICE = 0.999  # answered in time, past which no more of a team's hours are worth spending
LEVEL_DIGITS = 4  # service levels that agree to this many digits are not worth more hours
FRONTIER_FACTORS = 1 / 8, 1 / 4, 1 / 2, 2, 4, 8  # on the prices, for the frontier's further plans


class TrialPlan(Protocol):
    """What a goal needs to know of a plan of any kind."""

    @property
    def staff(self) -> Mapping[str, Ints]:
        """The head count by queue and open period."""

    @property
    def paid_hours(self) -> float: ...


class IdealPlan(NamedTuple):
    """A staffing that need not fit any shifts."""

    staff: Mapping[str, Ints]
    paid_hours: float


T = TypeVar("T", bound=TrialPlan)

Outlooks = Mapping[str, Outlook]  # by queue
Margins = Callable[["Trial"], Floats]  # by which a plan meets a goal: one for each price
# Plans the week for these problems, by queue, with this effort.
PlanAt = Callable[[Mapping[str, Problem], float], T]


class FrontierPoint(NamedTuple):
    """What one plan pays for, and gives."""

    paid_hours: float
    service_level: float
    chance: float


@dataclass(frozen=True, eq=False)
class Trial(Generic[T]):
    """The plan that was made at some prices, and the service that it gives."""

    outlooks: Outlooks
    log_prices: Floats  # one for each window of each queue, or one for all
    problems: Mapping[str, PricedProblem]
    plan: T

    @cached_property
    def drawn_levels(self) -> Floats:
        """The service level by drawn week, and by each window of each queue."""
        staff = self.plan.staff
        return np.hstack(
            [outlook.drawn_levels(staff[name]) for name, outlook in self.outlooks.items()]
        )

    @cached_property
    def service_level(self) -> float:
        """The share of all the queues' customers that is expected to be answered in time."""
        staff = self.plan.staff
        return self._mean(
            [outlook.expected_levels(staff[name]) for name, outlook in self.outlooks.items()]
        )

    @property
    def price(self) -> float:
        """The mean price of a late customer, in LHE."""
        return self._mean([problem.prices for problem in self.problems.values()])

    def chance(self, share: float) -> float:
        """The chance of answering `share` in time, in the window and queue where it is least."""
        return float((self.drawn_levels >= share).mean(axis=0).min())

    def _mean(self, by_queue: Sequence[Floats]) -> float:
        customers = [problem.arrivals + 1e-12 for problem in self.problems.values()]
        return float(np.average(by_queue, weights=customers))


@dataclass(frozen=True, eq=False)
class Outcome(Generic[T]):
    """The plan that best meets a goal, and what may be expected of it."""

    best: Trial[T]
    chance: float  # of reaching the goal's share, in the window and queue where that is least
    is_met: bool
    binds: bool  # whether the goal decided the plan, and not the limits of the staff
    lacking_hours: float  # at work, that would keep a promise
    # Makes some more rough plans, and lists them and this one by rising hours and service.
    frontier: Callable[[], Sequence[FrontierPoint]]


class PriceSearch(Generic[T]):
    """Makes plans at various prices, with no period below the staffing for `least_share`."""

    def __init__(
        self, outlooks: Outlooks, planner: PlanAt[T] | None = None, least_share: float = 0
    ) -> None:
        self._outlooks, self._planner = outlooks, planner
        self.least = {name: outlook.least_staff(least_share) for name, outlook in outlooks.items()}
        self.window_count = sum(outlook.window_count for outlook in outlooks.values())
        self.trials: list[Trial[T]] = []
        self.is_convex = False  # whether plans are made on `Outlook.convex_late_shares`
        self.limits = LOG_PRICES

    def plan(self, log_prices: Floats) -> Trial[T]:
        """Have the week planned roughly at these prices, and add it to the `trials`."""
        return self._try(log_prices, self._priced(log_prices), ROUGH_EFFORT)

    def stop_at_full_service(self) -> Floats:
        """Raise no price past the one at which nearly everyone would be answered. Returns it.

        A higher one would buy no service, and would only drown people's wishes and comfort.
        """
        price = self.ideal_prices(lambda trial: np.array([trial.service_level - FULL_SERVICE]), 1)
        self.limits = LOG_PRICES[0], price[0]
        return price

    def by_service(self, trial: Trial) -> tuple[float, ...]:
        """A rank: the least below the minimum, then the best service, then the fewest hours."""
        level = round(trial.service_level, LEVEL_DIGITS)
        return self.below_least(trial), -level, trial.plan.paid_hours

    def below_least(self, trial: Trial) -> int:
        staff = trial.plan.staff
        return sum((least - staff[name]).clip(0).sum() for name, least in self.least.items())

    def ideal_prices(self, margins: Margins, prices: int, direction: int = 1) -> Floats:
        """The log prices at which the `ideal` staffing just meets a goal. See `home_in`."""
        low, high = (np.full(prices, at) for at in sorted(direction * np.array(self.limits)))
        return direction * bisect(
            lambda point: margins(self.ideal(direction * point)), low, high, BISECTIONS
        )

    def ideal(
        self, log_prices: Floats, at_least: Mapping[str, Ints] | None = None
    ) -> Trial[IdealPlan]:
        """The staffing at these prices if each period could be staffed alone."""
        problems = self._priced(log_prices, at_least)
        staff = {name: problem.curves.target for name, problem in problems.items()}
        hours = sum(
            problem.week.period_hours * staff[name].sum() for name, problem in problems.items()
        )
        return Trial(self._outlooks, log_prices, problems, IdealPlan(staff, hours))

    def home_in(self, margins: Margins, prices: int, direction: int, tolerance: float) -> None:
        """Make rough plans, until one meets the goal with nothing to spare, or none will.

        A plan meets the goal if none of its `margins` is negative. Each margin has one of the
        `prices`, with which it rises if `direction` is 1, or falls if that is -1. A margin within
        `tolerance` is left as it is.
        """
        low, high = sorted(direction * limit for limit in self.limits)

        def if_ideal(point: Floats) -> Floats:
            return margins(self.ideal(direction * point))

        start = direction * self.ideal_prices(margins, prices, direction)
        finder = RootFinder(start, (if_ideal(start + 1) - if_ideal(start - 1)) / 2, low, high)
        seen, repeats, was_met = set(), 0, False
        for number in range(1, MOST_TRIALS + 1):
            trial = self.plan(direction * finder.point)
            values = margins(trial)
            is_met = values >= 0
            was_met |= bool(is_met.all())
            news = trial.plan.paid_hours, is_met.tobytes()
            repeats = repeats + 1 if news in seen else 0
            seen.add(news)
            if was_met and (repeats >= MOST_REPEATS or number >= USUAL_TRIALS):
                break
            if not (
                finder.climb(values)
                if number >= USUAL_TRIALS
                else finder.advance(values, tolerance)
            ):
                break

    def finish(self, rank: Callable[[Trial[T]], tuple[float, ...]]) -> Trial[T]:
        """Plan the best trial's problems at full effort. Returns the trial that ranks first."""
        best = min(self.trials, key=rank)
        self._try(best.log_prices, best.problems, effort=1)
        return min(reversed(self.trials), key=rank)

    def outcome(
        self, best: Trial[T], share: float, is_met: bool, binds: bool, lacking_hours: float = 0
    ) -> Outcome[T]:
        """Describe the chosen plan. If the goal did not decide it, it is on no frontier."""
        frontier = cache(lambda: self._frontier(best, share) if is_met and binds else [])
        return Outcome(best, best.chance(share), is_met, binds, lacking_hours, frontier)

    def _frontier(self, best: Trial[T], share: float) -> list[FrontierPoint]:
        for factor in FRONTIER_FACTORS:
            self.plan((best.log_prices + np.log(factor)).clip(*self.limits))
        points = list[FrontierPoint]()
        for trial in best, *sorted(self.trials, key=lambda trial: -trial.service_level):
            point = FrontierPoint(trial.plan.paid_hours, trial.service_level, trial.chance(share))
            if all((point[0] - other[0]) * (point[1] - other[1]) > 0 for other in points):
                points.append(point)
        return sorted(points)

    def _try(
        self, log_prices: Floats, problems: Mapping[str, PricedProblem], effort: float
    ) -> Trial[T]:
        assert self._planner
        plan = self._planner(problems, effort)
        self.trials.append(Trial(self._outlooks, log_prices, problems, plan))
        return self.trials[-1]

    def _priced(
        self, log_prices: Floats, at_least: Mapping[str, Ints] | None = None
    ) -> dict[str, PricedProblem]:
        ends = np.cumsum([outlook.window_count for outlook in self._outlooks.values()])
        by_queue = np.split(np.exp(log_prices) * np.ones(self.window_count), ends[:-1])
        return {
            name: outlook.priced(
                prices, np.maximum(self.least[name], (at_least or self.least)[name]), self.is_convex
            )
            for (name, outlook), prices in zip(self._outlooks.items(), by_queue, strict=True)
        }
