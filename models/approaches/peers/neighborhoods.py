"""Fix-and-optimize: a solver improves a roster on a few people and days at a time.

Both solvers have neighborhood searches of their own, but these do not know which variables make
up a shift, and so they seldom free enough of them to move one. The whole program is searched
last, from the best roster so far, and that gives the bound.
"""

import math
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from threading import Lock

import numpy as np
from scipy.ndimage import maximum_filter1d

from models.approaches.peers.job import Improvement, Report, SearchJob, Solve
from models.approaches.peers.program import IntegerProgram
from models.arrays import Ints
from models.cores import available_cores

_SHARE = 0.8  # of a time limit, at most; the rest is for the whole program
_ROUNDS = 48  # without a time limit, at an effort of 1
_PATIENCE = 300  # rounds in a row with no gain, after which the whole program is searched
_ROUND_EFFORT = 0.015  # counted even with a time limit, so that a busy machine shrinks no part
_MENDING_EFFORT = 0.25  # for one person, if a round's effort finds them nothing legal
_SMALL = 500  # variables of people, up to which the whole program is no harder than a part
_WEEK = 8  # days, so that a week from one morning to another is whole
_GROWTH = 1.15  # of a neighborhood that the solver finishes; any other shrinks by twice as much
_SHAPES = (3, 0, 0), (8, 0, 0), (2, 1, _WEEK), (2, 3, 1), (2, 1, 3), (2, 2, 2)  # `_Neighborhood`s


@dataclass
class _Neighborhood:
    """Frees the starts and ends of some people's shifts and stays in a week, to move a little.

    A few of those people are freed entirely on some days, and the others make room for them.
    """

    periods: int  # by which a start or an end may move
    few: int
    days: int
    people: float = 4  # adapts to what the solver can finish

    def draw(self, program: IntegerProgram, values: Ints, rng: np.random.Generator) -> np.ndarray:
        """Which variables are free, for a random choice of the people and the days."""
        person, first_day, last_day, period = program.owners.T
        people, _, days, periods = program.owners.max(axis=0) + 1
        self.people = min(max(self.people, 1), people)
        chosen, middle = rng.permutation(people)[: round(self.people)], rng.integers(days)

        def around(span: int) -> np.ndarray:
            first = max(min(middle - span // 2, days - span), 0)
            return (last_day >= first) & (first_day < first + span)

        one, other = np.append(values, 0)[program.changes].T
        changed = program.changes[one != other, 0]
        is_near = np.zeros((people, periods), dtype=bool)
        is_near[person[changed], period[changed]] = True
        is_near = maximum_filter1d(is_near, 2 * self.periods + 1)[person, period]
        is_wide = np.isin(person, chosen[: self.few]) & around(self.days)
        return is_wide | np.isin(person, chosen) & is_near & around(_WEEK)


def fix_and_optimize(solve: Solve, job: SearchJob, report: Report) -> None:
    """Improve the job's start in neighborhoods, if it is a roster, and then solve the whole job."""
    started, program = time.monotonic(), job.program
    if program.start is not None and (program.owners[:, 0] >= 0).sum() > _SMALL:
        search = _SharedIncumbent(solve, job, report, program.start)
        threads = 1 if job.seconds is None else available_cores()
        with ThreadPoolExecutor(threads) as pool:
            list(pool.map(search.mend, _broken_people(program, search.values)))
            list(pool.map(search.run, np.random.default_rng(job.seed).spawn(threads)))
        program = replace(program, start=search.values)
    seconds = job.seconds and max(job.seconds - (time.monotonic() - started), 0)
    solve(replace(job, program=program, seconds=seconds), report)


class _SharedIncumbent:
    """The best values so far, which several threads improve at once."""

    def __init__(self, solve: Solve, job: SearchJob, report: Report, values: Ints) -> None:
        self._solve, self._job, self._report, self.values = solve, job, report, values
        self._ends = time.monotonic() + _SHARE * (math.inf if job.seconds is None else job.seconds)
        self._kinds = [_Neighborhood(*shape) for shape in _SHAPES]
        self._lock, self._rounds, self._last_gain = Lock(), 0, 0

    def run(self, rng: np.random.Generator) -> None:
        """Solve neighborhoods of each shape in turn, until the time, the work or the gains end."""
        job = self._job
        most_rounds = job.effort * _ROUNDS if job.seconds is None else math.inf
        while time.monotonic() < self._ends:
            with self._lock:
                if self._rounds >= min(most_rounds, self._last_gain + _PATIENCE):
                    return
                kind, values = self._kinds[self._rounds % len(self._kinds)], self.values
                self._rounds += 1
            is_free = kind.draw(job.program, values, rng)
            is_free |= np.isin(job.program.owners[:, 0], _broken_people(job.program, values)[:1])
            if reports := self._improve(values, is_free, int(rng.integers(2**31 - 1))):
                is_finished = any(last.is_optimal or last.bound == math.inf for last in reports)
                kind.people *= _GROWTH if is_finished else _GROWTH**-2

    def mend(self, person: int) -> None:
        """Plan someone afresh, alone: a part with others who break a rule may have no solution."""
        is_free = self._job.program.owners[:, 0] == person
        for effort in _ROUND_EFFORT, _MENDING_EFFORT:
            if time.monotonic() < self._ends and person in _broken_people(
                self._job.program, self.values
            ):
                self._improve(self.values, is_free, self._job.seed, effort)

    def _improve(
        self, values: Ints, is_free: np.ndarray, seed: int, effort: float = _ROUND_EFFORT
    ) -> list[Improvement]:
        """Solve for some variables and keep the result. There is a report unless none is free."""
        free, part = _part(self._job.program, values, is_free)
        if not len(free):
            return []
        reports = [Improvement()]
        self._solve(SearchJob(part, None, seed, effort, is_part=True), reports.append)
        if found := [report.values for report in reports if report.values is not None]:
            self._apply(free, found[-1] - values[free])
        return reports

    def _apply(self, free: Ints, change: Ints) -> None:
        """Make a change unless it does harm, as it may if another thread has made one since."""
        program = self._job.program
        with self._lock:
            values = self.values.copy()
            values[free] += change
            values = program.in_order(values)
            gain = program.costs @ (self.values - values)
            if (program.breaches(values), -gain) <= (program.breaches(self.values), 0):
                self.values = values
                self._report(Improvement(values))
                self._last_gain = self._rounds if gain > 1e-9 else self._last_gain


def _broken_people(program: IntegerProgram, values: Ints) -> Ints:
    """Those whose rules the values break, traced through variables that follow from theirs."""
    sums, owners = program.matrix @ values, program.owners[:, 0]
    rows = (sums < program.row_lower) | (sums > program.row_upper)
    reached = np.zeros(len(owners), dtype=bool)
    while not reached[found := program.matrix[rows].indices].all():
        reached[found] = True
        rows = program.matrix.astype(bool) @ (reached & (owners < 0))
    return np.unique(owners[reached & (owners >= 0)])


def _part(
    program: IntegerProgram, values: Ints, is_free: np.ndarray
) -> tuple[Ints, IntegerProgram]:
    """The variables that are free or follow from free ones, and the program with the rest fixed."""
    links, has_no_owner = program.matrix.astype(bool), program.owners[:, 0] < 0
    # A head count moves by no more than the people who are free, so most segments cannot change.
    reach, segments = len(np.unique(program.owners[is_free, 0])), program.segments[:, 0]
    fill = program.fill(values)
    has_no_owner[segments] = (fill + reach > 0) & (fill - reach < program.upper[segments])
    while True:
        rows = np.flatnonzero(links @ is_free)
        joins = has_no_owner & ~is_free & (np.ones(len(rows), bool) @ links[rows])
        if not joins.any():
            break
        is_free = is_free | joins
    free, matrix = np.flatnonzero(is_free), program.matrix[rows]
    fixed = matrix @ np.where(is_free, 0, values)
    return free, IntegerProgram(
        program.costs[free],
        0,
        program.lower[free],
        program.upper[free],
        matrix[:, free],
        program.row_lower[rows] - fixed,
        program.row_upper[rows] - fixed,
        values[free],
        program.owners[free],
        program.changes[:0],
        program.segments[:0],
    )
