"""The protocol of an approach: everything that the harness may ask of one."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from models.checks import CannotSolve
from models.planning.problem import Approach, Problem
from models.rostering.instance import RosterInstance, RosterSolution
from models.week import Week
from models.work.tours import Schedule


class Solver:
    """The base class of approaches. Override `__call__` for tours, `roster` for people, or both.

    A plain callable from `Problem` to `Schedule` is an approach too, with the defaults given here.
    What an approach is handed is read-only, and has a `monitor` with its time limit, to which it
    may report costs and bounds. What it returns is checked and costed by the referee.
    """

    def __call__(self, problem: Problem) -> Schedule:
        """Schedule one week of interchangeable employees.

        Parameters
        ----------
        problem
            The week to be scheduled.

        Returns
        -------
        schedule
            The number of employees on each of the problem's tours.

        Raises
        ------
        CannotSolve
            If the approach cannot take this problem, which is the default.
        NoSolution
            If it found no legal schedule.
        """
        raise CannotSolve("it rosters named people only, and this run has none")

    def roster(self, instance: RosterInstance) -> RosterSolution:
        """Give shifts and tasks to named people.

        Parameters
        ----------
        instance
            The rows to be covered, the shifts and the people.

        Returns
        -------
        solution
            Who works which shift, and on which task.

        Raises
        ------
        CannotSolve
            If the approach cannot take this instance, which is the default.
        NoSolution
            If it found no legal roster.
        """
        raise CannotSolve("it does not roster named people")

    def costing(self, problem: Problem) -> Problem:
        """State a queue's problem as this approach prices it.

        A team's `RosterInstance` is built on the curves of the result, and the expected cost of a
        schedule is reported on them.

        Parameters
        ----------
        problem
            The week to be scheduled.

        Returns
        -------
        problem
            The problem whose `expected_cost` the approach minimizes: by default, the one given.
        """
        return problem

    def check(self, week: Week | None) -> Sequence[str]:
        """Find out, before any run starts, whether the approach can run at all.

        Parameters
        ----------
        week
            The opening hours, if the instance has any.

        Returns
        -------
        notes
            Lines to print for the user: by default, none.

        Raises
        ------
        CannotSolve
            If something that it needs is not installed.
        """
        return ()

    def tour_settings(self) -> Collection[str]:
        """The approach's arguments that have no effect on `roster`: by default, none.

        A run with named people warns of those that were set.
        """
        return ()


def as_solver(approach: Approach) -> Solver:
    """The approach itself if it is a `Solver`, or else one that calls it."""
    return approach if isinstance(approach, Solver) else _PlainApproach(approach)


def rosters_people(solver: Solver) -> bool:
    """Whether the solver has a `roster` of its own.

    A subclass that changes `__call__` is a new method, so a `roster` that it merely inherits would
    run another method under its name.
    """
    for kind in type(solver).__mro__:
        if kind is Solver or "roster" in vars(kind) or "__call__" in vars(kind):
            return kind is not Solver and "roster" in vars(kind)
    return False


@dataclass(frozen=True)
class _PlainApproach(Solver):
    approach: Approach

    def __call__(self, problem: Problem) -> Schedule:
        return self.approach(problem)
