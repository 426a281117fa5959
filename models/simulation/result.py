"""What a simulation found."""

from collections.abc import Iterable
from dataclasses import dataclass, fields

import numpy as np

from models.arrays import Floats


@dataclass(frozen=True, eq=False)
class Result:
    """A simulation's totals for each week. Costs are in LHE."""

    labor_costs: Floats
    dissatisfaction_costs: Floats
    overtime_hours: Floats
    # By week and period of arrival:
    arrivals: Floats
    wait_minutes: Floats
    dissatisfied: Floats
    abandoned: Floats
    answered_in_time: Floats

    @classmethod
    def joined(cls, results: Iterable["Result"]) -> "Result":
        """The weeks of several results, one after another."""
        columns = ([getattr(result, part.name) for part in fields(cls)] for result in results)
        return cls(*map(np.concatenate, zip(*columns, strict=True)))

    @property
    def total_cost(self) -> float:
        """The mean cost of a week."""
        return float(self.labor_costs.mean() + self.dissatisfaction_costs.mean())

    def metrics(self) -> dict[str, float]:
        """Means for a week, or for a customer. One week alone has no standard error."""
        weekly, customers = self.labor_costs + self.dissatisfaction_costs, self.arrivals.sum() or 1
        stderr = weekly.std(ddof=1) / np.sqrt(len(weekly)) if len(weekly) > 1 else np.nan
        return {
            "total_cost": self.total_cost,
            "total_cost_stderr": float(stderr),
            "labor_cost": float(self.labor_costs.mean()),
            "dissatisfaction_cost": float(self.dissatisfaction_costs.mean()),
            "overtime_hours": float(self.overtime_hours.mean()),
            "mean_wait_minutes": float(self.wait_minutes.sum() / customers),
            "dissatisfied_share": float(self.dissatisfied.sum() / customers),
            "abandoned_share": float(self.abandoned.sum() / customers),
            "service_level": float(self.answered_in_time.sum() / customers),
        }

    def summary(self) -> str:
        return "\n".join(f"{name:<22}{value:>12,.3f}" for name, value in self.metrics().items())
