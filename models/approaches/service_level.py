"""The usual practice: staff each period for a service level, then cover that as MDL1 does."""

from dataclasses import dataclass

from models.approaches.paper.deviation_costs import FixedCosts
from models.approaches.paper.lp_heuristic import cover
from models.arrays import Ints
from models.checks import check_number
from models.planning.problem import Problem
from models.queueing.cost_curves import service_level_staff
from models.work.tours import Schedule


@dataclass(frozen=True)
class ServiceLevel:
    """The approach that meets a service level in every period, with as little labor as it can.

    Requirements come from Erlang C, or from Erlang A if customers give up.

    Parameters
    ----------
    share
        The share of customers to be answered in time: above 0 and below 1.
    seconds
        The longest wait that counts as in time, in seconds.

    Raises
    ------
    InputError
        If an argument is outside its range.
    """

    share: float = 0.8
    seconds: float = 20

    def __post_init__(self) -> None:
        check_number("share", self.share, above=0, below=1)
        check_number("seconds", self.seconds, least=0)

    def required(self, problem: Problem) -> Ints:
        """The fewest employees who meet the service level in each open period.

        It allows for the week's minimum and for planned absence.
        """
        return service_level_staff(
            problem.week, problem.arrivals, problem.facility, self.share, self.seconds / 60
        )

    def __call__(self, problem: Problem) -> Schedule:
        """Cover the requirements with tours.

        Raises an `InputError` if the caps on headcount do not allow the staffing that it requires.
        """
        required = self.required(problem)
        return cover(problem, FixedCosts(), target=required, floor=required)
