"""Calling a solver so that nothing it does is taken on trust."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, TypeVar

import numpy as np

from models.checks import CannotSolve, IllegalSchedule, InputError
from models.monitor import Monitor
from models.planning.problem import Problem
from models.planning.solver import Solver, rosters_people
from models.plans.read_only import read_only
from models.plans.stopwatch import Seconds, timed
from models.referee.rosters import judge_roster
from models.referee.tours import judge_schedule, on_own_tours
from models.rostering.instance import RosterInstance, RosterSolution
from models.week import Week
from models.work.tours import Schedule

T = TypeVar("T")


@dataclass
class RefereedSolver:
    """A solver at work on one plan. It gets read-only copies, is timed, and its work is checked."""

    solver: Solver
    seconds: Seconds = field(default_factory=Seconds)  # that its curves and calls have taken

    def costing(self, problems: Mapping[str, Problem]) -> dict[str, Problem]:
        """Each queue's problem as the solver prices it."""
        priced = {name: self._priced(problem) for name, problem in problems.items()}
        for problem in priced.values():
            self.seconds = self.seconds.plus(_curve_seconds(problem))
        return priced

    def schedule(self, problem: Problem, monitor: Monitor) -> Schedule:
        """The solver's schedule, on the problem's own tours. Raises if it is illegal."""
        made = self._call(self.solver, problem, monitor, Schedule)
        if breaches := judge_schedule(problem, made).breaches:
            raise IllegalSchedule(breaches)
        return on_own_tours(problem, made)

    def roster(self, instance: RosterInstance) -> RosterSolution:
        """The solver's roster, made with the instance's monitor. Raises if it is illegal."""
        _require_rostering(self.solver)
        made = self._call(self.solver.roster, instance, instance.monitor, RosterSolution)
        if breaches := judge_roster(instance, made).breaches:
            raise IllegalSchedule(breaches)
        tasks = None if made.tasks is None else np.array(made.tasks)
        return RosterSolution(np.array(made.shifts), tasks)

    def _priced(self, problem: Problem) -> Problem:
        if type(self.solver).costing is Solver.costing or not problem.has_queue:
            return problem  # a table of requirements states its own costs
        with _explaining_refusals():
            priced = self.solver.costing(read_only(problem))
        if not isinstance(priced, Problem):
            raise InputError("The solver: costing must return a models.Problem.")
        vars(priced)["tours"] = problem.tours  # the rules are not the solver's to change
        return priced

    def _call(
        self, method: Callable[[Any], T], given: object, monitor: Monitor, kind: type[T]
    ) -> T:
        handed = read_only(given)
        vars(handed)["monitor"] = monitor  # `replace` would drop the curves that are worked out
        with _explaining_refusals():
            made, seconds = timed(lambda: method(handed))
        self.seconds = self.seconds.plus(seconds)
        if not isinstance(made, kind):
            raise InputError(f"The solver must return a models.{kind.__name__}, not {made!r}.")
        return made


def check_solver(solver: Solver, week: Week | None, has_people: bool) -> Sequence[str]:
    """Raise a `CannotSolve` if a solver cannot take part at all. Returns its notes."""
    if has_people:
        _require_rostering(solver)
    with _explaining_refusals():
        return solver.check(week) or ()


def _require_rostering(solver: Solver) -> None:
    if not rosters_people(solver):
        raise CannotSolve(
            "The solver cannot roster a team, because it knows nothing of people: it counts "
            "interchangeable employees on repeating tours. Use NearOptimal or Hedged, or give it "
            "a method roster(self, instance) of its own."
        )


@contextmanager
def _explaining_refusals() -> Iterator[None]:
    try:
        yield
    except CannotSolve as error:
        raise CannotSolve(f"The solver cannot take this run: {str(error).rstrip('.')}.") from error
    except ValueError as error:
        if "read-only" in str(error):
            error.add_note("What an approach is handed is read-only: change a copy of it.")
        raise


@lru_cache(64)
def _curve_seconds(problem: Problem) -> Seconds:
    """Work out what solvers ask of a problem, once for them all. It counts toward each one."""
    tours = problem.tours
    _ = tours.cover, tours.extra_costs, tours.capped
    return timed(lambda: problem.curves.target)[1]
