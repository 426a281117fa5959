"""The protocol of a goal other than least cost."""

from collections.abc import Mapping
from typing import Protocol

from models.checks import CannotSolve
from models.goals.outlook import Outlook
from models.goals.price_search import IdealPlan, Outcome, Outlooks, PlanAt, T, Trial
from models.planning.problem import Problem


class Goal(Protocol):
    """A goal for the share of customers answered within some seconds, and the hours paid."""

    @property
    def share(self) -> float:
        """The share of customers to be answered in time."""

    @property
    def seconds(self) -> float:
        """The longest wait that is in time."""

    @property
    def window(self) -> str:
        """Whether that share is judged by the `week` or by the `day`."""

    def is_met(self, chance: float, paid_hours: float) -> bool:
        """Whether the goal is met by a plan with this chance of answering its share in time."""

    def pursue(
        self, outlooks: Outlooks, planner: PlanAt[T], *, is_team: bool = False
    ) -> Outcome[T]:
        """Find the plan that best meets the goal in one week.

        A goal that is out of reach raises an `InputError` with the nearest that is not. A team gets
        its nearest roster instead.
        """

    def ideal(self, outlooks: Outlooks, paid_hours: float) -> Trial[IdealPlan]:
        """The staffing that just meets the goal if each period is staffed alone, with its prices.

        Its curves give the targets for a plan of `paid_hours` whose price only steered a search.
        """


def outlooks_of(problems: Mapping[str, Problem], goal: Goal) -> Outlooks:
    """Each queue's outlook. Raises a `CannotSolve` if the problems have no customers to answer."""
    if not all(problem.has_queue for problem in problems.values()):
        raise CannotSolve("a goal of service needs customers, and this run has only requirements")
    return {name: Outlook(problem, goal.seconds, goal.window) for name, problem in problems.items()}
