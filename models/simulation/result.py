"""What a simulation found."""

from collections.abc import Iterable
from dataclasses import dataclass, fields

import numpy as np

from models.arrays import Floats
from models.simulation.standard_error import cosine_errors


@dataclass(frozen=True, eq=False)
class Result:
    """The totals of a simulation, week by week.

    The first three arrays are by week. The others are by week (row) and by the open period in which
    the customers arrived (column).

    Parameters
    ----------
    labor_costs
        Wages and paid overtime, in LHE.
    dissatisfaction_costs
        The cost of dissatisfied customers, in LHE.
    overtime_hours
        The hours worked past the end of a shift or into a break.
    arrivals
        The number of customers.
    wait_minutes
        The sum of their waits, in minutes.
    dissatisfied
        The number who were dissatisfied, including all who left unserved.
    abandoned
        The number who left unserved.
    answered_in_time
        The number whose service began within the service level's time.
    """

    labor_costs: Floats
    dissatisfaction_costs: Floats
    overtime_hours: Floats
    arrivals: Floats
    wait_minutes: Floats
    dissatisfied: Floats
    abandoned: Floats
    answered_in_time: Floats

    @classmethod
    def joined(cls, results: Iterable["Result"]) -> "Result":
        """Join the weeks of one or more consecutive simulations with the same open periods."""
        columns = ([getattr(result, part.name) for part in fields(cls)] for result in results)
        return cls(*map(np.concatenate, zip(*columns, strict=True)))

    @property
    def total_cost(self) -> float:
        """The mean cost of a week, for labor and dissatisfaction together, in LHE."""
        return float(self.labor_costs.mean() + self.dissatisfaction_costs.mean())

    def metrics(self, *, autocorrelated: bool = False) -> dict[str, float]:
        """Average the totals over the weeks, or over the customers.

        Parameters
        ----------
        autocorrelated
            Whether the standard error allows for neighboring weeks being alike, as the weeks of a
            real history are. Otherwise it takes them as independent.

        Returns
        -------
        metrics
            Means for a week: `total_cost`, `labor_cost` and `dissatisfaction_cost` in LHE, and
            `overtime_hours`. Means for a customer: `mean_wait_minutes`, `dissatisfied_share`,
            `abandoned_share` and `service_level`. `total_cost_stderr` is the standard error of
            `total_cost`, and is NaN for a single week.
        """
        weekly, customers = self.labor_costs + self.dissatisfaction_costs, self.arrivals.sum() or 1
        stderr = weekly.std(ddof=1) / np.sqrt(len(weekly)) if len(weekly) > 1 else np.nan
        if autocorrelated and len(weekly) > 1:
            stderr = np.linalg.norm(cosine_errors(weekly))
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
        """One line for each metric, with its name and value."""
        return "\n".join(f"{name:<22}{value:>12,.3f}" for name, value in self.metrics().items())
