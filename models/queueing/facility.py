"""How the service works and what it costs, whatever the schedule."""

from dataclasses import dataclass, field

import numpy as np

from models.arrays import Floats, Ints
from models.checks import check_choice, check_flag, check_number
from models.demand.service import Service
from models.queueing.dissatisfaction import Curve


@dataclass(frozen=True)
class Absence:
    """Employees' absence: each scheduled shift is missed at random, and is paid all the same.

    Parameters
    ----------
    share
        The probability that a shift is missed: at least 0, and below 1.
    planned
        Whether the cost curves and staffing requirements allow for absence. The simulation has it
        either way.

    Raises
    ------
    InputError
        If an argument is outside its range.
    """

    share: float = 0
    planned: bool = True

    def __post_init__(self) -> None:
        check_number("share", self.share, least=0, below=1)
        check_flag("planned", self.planned)

    @property
    def planned_share(self) -> float:
        """The share of missed shifts that planning assumes: `share` if it is planned, or else 0."""
        return self.share if self.planned else 0

    def allow_for(self, needed: Ints) -> Ints:
        """The fewest employees to schedule so that, on average, at least `needed` come."""
        # 21 / (1 - 0.3) is slightly above 30 in floating point.
        return np.ceil(needed / (1 - self.planned_share) - 1e-9).astype(np.int64)


@dataclass(frozen=True)
class Facility:
    """One first-come, first-served queue, with its costs in labor-hour equivalents (LHE).

    Parameters
    ----------
    service
        The distribution of service times.
    curve
        The probability that a customer is dissatisfied, as a function of the wait.
    dissatisfaction_cost
        The cost of one dissatisfied customer, in LHE: above 0.
    charge_zero_wait
        Whether a customer who does not wait at all can be dissatisfied.
    handover
        What happens while an employee who is going off duty finishes with a customer. With
        `"overlap"`, those coming on duty start serving at once. With `"headcount"`, a service
        starts only while fewer are in progress than there are employees on duty.
    overtime_wage
        The cost of an hour worked past a shift's end or into a break, in LHE: at least 0.
    patience_minutes
        The mean of the exponential time for which a customer will wait, in minutes, or None if
        nobody gives up.
    absence
        How often employees miss a shift.
    overhead_seconds
        The time after each customer in which an employee is on duty but not free, as for wrap-up
        and short breaks.
    overhead_errors_seconds
        How far the overhead of a whole week, and that of a day, may be from that figure: two
        standard deviations. Only the chance of keeping a promise allows for them.

    Raises
    ------
    InputError
        If an argument is outside its range.
    """

    service: Service
    curve: Curve
    dissatisfaction_cost: float
    charge_zero_wait: bool = False
    handover: str = "overlap"
    overtime_wage: float = 0
    patience_minutes: float | None = None
    absence: Absence = field(default_factory=Absence)
    overhead_seconds: float = 0
    overhead_errors_seconds: tuple[float, float] = (0, 0)

    def __post_init__(self) -> None:
        check_number("dissatisfaction_cost", self.dissatisfaction_cost, above=0)
        check_flag("charge_zero_wait", self.charge_zero_wait)
        check_choice("handover", self.handover, ("overlap", "headcount"))
        check_number("overtime_wage", self.overtime_wage, least=0)
        check_number("overhead_seconds", self.overhead_seconds, least=0)
        if self.patience_minutes is not None:
            check_number("patience_minutes", self.patience_minutes, above=0)

    @property
    def busy_minutes(self) -> float:
        """The mean time that a customer takes of an employee, with the overhead."""
        return self.service.mean_minutes + self.overhead_seconds / 60

    def at_risk(self, wait_minutes: Floats) -> Ints:
        """The positions of the customers who may be dissatisfied. Most never wait.

        They are those who waited, or everyone with `charge_zero_wait`.
        """
        return np.flatnonzero(wait_minutes >= 0 if self.charge_zero_wait else wait_minutes > 0)

    def chance_dissatisfied(self, wait_minutes: Floats) -> Floats:
        """Evaluate the curve at each wait, with 0 for no wait unless `charge_zero_wait` is set."""
        chance = self.curve(wait_minutes)
        return chance if self.charge_zero_wait else chance * (wait_minutes > 0)
