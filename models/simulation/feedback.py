"""Demand that grows or shrinks with the quality of service (the paper's section 6)."""

from dataclasses import dataclass, replace

import numpy as np

from models.checks import check_number
from models.demand.history import History
from models.simulation.result import Result
from models.simulation.weeks import EvaluationWeeks
from models.work.tours import Schedule

HIGHEST_LEVEL = 4  # demand grows to at most this multiple of the original


@dataclass(frozen=True)
class Feedback:
    """Each week multiplies demand by exp(strength * (neutral_share - share dissatisfied))."""

    strength: float = 0
    neutral_share: float = 0.05
    rebuild_weeks: int = 4

    def __post_init__(self) -> None:
        check_number("strength", self.strength, least=0, below=100)
        check_number("neutral_share", self.neutral_share, least=0, below=1)
        check_number("rebuild_weeks", self.rebuild_weeks, least=1, whole=True)


class WeeksWithFeedback:
    """Evaluation weeks in which each week's service changes the demand of the weeks after it."""

    def __init__(self, weeks: EvaluationWeeks, feedback: Feedback) -> None:
        self._weeks, self._feedback = weeks, feedback
        self._history, self._level = weeks.demand.history, 1.0
        self._schedules: list[Schedule] = []
        self._charges: list[float] = []

    def __len__(self) -> int:
        return len(self._weeks)

    def history_before(self, week: int) -> History:
        return self._history

    def simulate_week(self, week: int, schedule: Schedule) -> Result:
        weeks = self._weeks
        original, rates = weeks.customers.in_week(week), weeks.demand.rates
        arrived = original.scaled(self._level, schedule.tours.week, rates, weeks.facility.service)
        result = weeks.simulate(schedule, arrived)
        self._schedules.append(schedule)
        self._respond_to(result)

        charge = 0.0
        if (lost := len(original) - len(arrived)) > 0:
            # A lost customer costs as much as a dissatisfied one. Whatever was saved by having
            # fewer to serve is charged back, so that driving customers away never pays.
            saved = weeks.simulate(self._schedules[0], original).total_cost - result.total_cost
            charge = lost * weeks.facility.dissatisfaction_cost + max(saved, 0)
        self._charges.append(charge)
        # Growth must not count as a cost, so a busier week is scaled to the original volume.
        scale = len(original) / len(arrived) if lost < 0 else 1
        return replace(
            result,
            labor_costs=scale * result.labor_costs,
            dissatisfaction_costs=scale * result.dissatisfaction_costs + charge,
        )

    def metrics(self) -> dict[str, float]:
        return {
            "final_demand_level": float(self._level),
            "lost_demand_cost": float(np.mean(self._charges)),
        }

    def _respond_to(self, result: Result) -> None:
        """Update the level of demand, and the history, with one week's result."""
        feedback, arrived = self._feedback, result.arrivals.sum()
        share = result.dissatisfied.sum() / arrived if arrived else feedback.neutral_share
        growth = np.exp(feedback.strength * (feedback.neutral_share - share))
        self._level = min(self._level * growth, HIGHEST_LEVEL)
        self._history = self._history.followed_by(result.arrivals)
