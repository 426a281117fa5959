"""The peers: a general solver on the exact integer model of tours, or of named people."""

import math
from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from importlib.util import find_spec
from typing import ClassVar

from models.approaches.peers.job import Improvement
from models.approaches.peers.program import IntegerProgram
from models.approaches.peers.roster_model import RosterModel
from models.approaches.peers.search import search
from models.approaches.peers.tour_model import TourModel
from models.arrays import Ints
from models.checks import CannotSolve, NoSolution
from models.monitor import Monitor
from models.planning.problem import Problem
from models.planning.solver import Solver
from models.rostering.instance import RosterInstance, RosterSolution
from models.streams import Streams
from models.week import Week
from models.work.tours import Schedule


@dataclass(frozen=True)
class _Peer(Solver):
    module: ClassVar[str]  # whose `solve` does the search

    def __call__(self, problem: Problem) -> Schedule:
        self.check(problem.week)
        model = TourModel(problem)
        return model.solution(self._minimize(model, problem.streams, problem.monitor))

    def roster(self, instance: RosterInstance) -> RosterSolution:
        self.check(None)
        model = RosterModel(instance)
        return model.solution(self._minimize(model, instance.streams, instance.monitor))

    def _minimize(self, model: TourModel | RosterModel, streams: Streams, monitor: Monitor) -> Ints:
        """Search the elastic program, and then the exact one if the first's optimum is illegal."""
        best, seed = _Incumbent(model, monitor), int(streams.rng("search").integers(2**31 - 1))
        best.update(Improvement(model.program.start, model.bound))
        start_cost = best.cost

        def finds_illegal_optimum(program: IntegerProgram) -> bool:
            with closing(search(self.module, program, seed, monitor)) as reports:
                for progress in reports:
                    is_legal = best.update(progress)
                    if best.is_proved:
                        break
                    if progress.is_optimal:
                        return not is_legal
            return False

        try:
            if not best.is_proved and finds_illegal_optimum(model.elastic):
                finds_illegal_optimum(replace(model.program, start=best.values))
        except CannotSolve as error:  # its process ended early, but what it found still stands
            if best.values is None:
                raise
            kept = (
                "its best so far" if best.cost < start_cost else "only the start that it was given"
            )
            monitor.warning = f"The search was cut short, as {error}. The schedule is {kept}."
        if best.values is not None:
            return best.values
        if best.bound == math.inf:
            raise NoSolution("The solver proved that no schedule keeps all of the rules.")
        raise NoSolution(
            "The solver found no legal schedule, nor proved that there is none. "
            f"{'Raise' if monitor.time_limit else 'Set'} time_limit to let it search for longer."
        )


@dataclass(frozen=True)
class Milp(_Peer):
    """HiGHS's branch and cut, on the exact integer model."""

    module = "models.approaches.peers.highs"


@dataclass(frozen=True)
class CpSat(_Peer):
    """The CP-SAT solver of OR-Tools, on the exact integer model."""

    module = "models.approaches.peers.cp_sat"

    def check(self, week: Week | None) -> Sequence[str]:
        if find_spec("ortools") is None:
            raise CannotSolve("it needs OR-Tools, which `pip install 'tourbench[cpsat]'` adds")
        return ()


class _Incumbent:
    """The best legal solution and the best bound so far, which it passes on to the monitor."""

    def __init__(self, model: TourModel | RosterModel, monitor: Monitor) -> None:
        self._model, self._monitor = model, monitor
        self.values: Ints | None = None
        self.cost, self.bound = math.inf, -math.inf

    @property
    def is_proved(self) -> bool:
        """Whether the cost meets the bound, to within rounding."""
        return math.isclose(self.cost, self.bound, rel_tol=1e-9, abs_tol=1e-9)

    def update(self, progress: Improvement) -> bool:
        """Take in a report, and tell whether it has a legal solution."""
        program, values = self._model.program, progress.values
        is_legal = False
        if values is not None and (is_legal := not program.breaches(values)):
            cost = float(program.costs @ program.in_order(values)) + program.offset
            if cost < self.cost:
                self.values, self.cost = values, cost
        self.bound = max(self.bound, progress.bound)
        if self.bound < math.inf:
            self._monitor.report(self.cost, min(self.bound, self.cost))
        return is_legal
