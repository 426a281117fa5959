"""MDL7 and MDL9: near-optimal on the paper's cost model, at the forecast or over its spread."""

import math
from dataclasses import dataclass, replace
from typing import ClassVar

from models.approaches.near_optimal.search import Search
from models.checks import check_number
from models.planning.problem import Problem
from models.planning.solver import Solver
from models.rostering.instance import RosterInstance, RosterSolution
from models.work.tours import Schedule

MOST_TOURS = 1000  # the search takes this many with the lowest reduced costs, and those in use


@dataclass(frozen=True)
class NearOptimal(Solver):
    """MDL7: minimize `Problem.expected_cost` by an LP, randomized rounding and annealing.

    The LP is the one of `lower_bound`. MDL6's schedule is the first incumbent, so the result never
    has a higher expected cost than that. Named people get another method: see `roster`.

    With a time limit on the problem's monitor, the search goes on with longer annealing runs and
    branch and bound, until the time is up or the schedule is proved optimal. A limit that is too
    short for MDL6's LP leaves that out. So does a monitor's effort below 1, which also scales
    `moves`.

    Parameters
    ----------
    restarts
        The number of annealing runs, at least 1. The last starts from the best schedule so far, and
        each other from a new rounding of the LP's solution.
    moves
        The number of moves in each run.
    exact_nodes
        The most branch-and-bound nodes to spend on improving the result, or 0 for none. With a time
        limit, the clock decides instead.

    Raises
    ------
    InputError
        If an argument is outside its range.
    """

    restarts: int = 8
    moves: int = 2000
    exact_nodes: int = 0
    most_tours: ClassVar[int] = MOST_TOURS
    is_quick: ClassVar[bool] = False

    def __post_init__(self) -> None:
        check_number("restarts", self.restarts, least=1, whole=True)
        check_number("moves", self.moves, least=0, whole=True)
        check_number("exact_nodes", self.exact_nodes, least=0, whole=True)

    def roster(self, instance: RosterInstance) -> RosterSolution:
        """Roster named people by column generation, penalty rounding and annealing.

        A Lagrangian bound is reported to the instance's monitor. Raises a `NoSolution` if someone's
        limits contradict each other, or no roster was found that meets the rows' minimums.
        """
        from models.approaches.column_generation.search import solve  # tours do without it

        return solve(instance)

    def tour_settings(self) -> tuple[str, ...]:
        """None of the three arguments has an effect on `roster`."""
        return "restarts", "moves", "exact_nodes"

    def __call__(self, problem: Problem) -> Schedule:
        """Schedule one week.

        Raises an `InputError` if the caps on headcount do not allow the staffing that it requires.
        """
        problem = self.costing(problem)
        is_timed = problem.monitor.time_limit is not None
        is_rough = problem.monitor.effort < 1
        is_quick = (self.is_quick or is_rough) and not (is_timed or self.exact_nodes)
        search = Search(problem, MOST_TOURS if is_timed else self.most_tours, is_quick=is_quick)
        search.anneal(self.restarts, math.ceil(self.moves * problem.monitor.effort))
        if is_timed:
            search.use_the_time_left(self.moves)
        elif self.exact_nodes:
            search.branch(self.exact_nodes)
        return search.best


@dataclass(frozen=True)
class Hedged(NearOptimal):
    """MDL9: the search of `NearOptimal`, on cost curves averaged over `Problem.spread`.

    It keeps spare staff in the periods whose forecast is uncertain. A replay asks it for a plan
    every week, so it searches fewer tours, does not start from MDL6's schedule, and solves a large
    LP only approximately. With a time limit, it searches just as `NearOptimal` does.

    Parameters
    ----------
    restarts
        The most annealing runs, at least 1.
    moves
        The number of moves in each run.
    exact_nodes
        The most branch-and-bound nodes to spend on improving the result, or 0 for none. With a time
        limit, the clock decides instead.

    Raises
    ------
    InputError
        If an argument is outside its range.
    """

    most_tours: ClassVar[int] = 256
    is_quick: ClassVar[bool] = True

    def costing(self, problem: Problem) -> Problem:
        """The same problem with `is_hedged` set, whose `expected_cost` the approach minimizes."""
        return problem if problem.is_hedged else replace(problem, is_hedged=True)
