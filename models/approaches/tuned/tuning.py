"""Local search on a simulated cost, with a surrogate model that picks the moves to simulate.

A move takes one employee off a tour, puts one on, or both. Its effect is a sum over stretches, and
within a stretch many moves are the same exchange of shifts. Each exchange has an estimate from the
cost curves, corrected by its last simulation, and a variance. Moves are tried in order of their
lower confidence bound, and one is made only once the simulation has found it cheaper.
"""

from collections.abc import Callable

import numpy as np
from scipy import sparse

from models.approaches.tuned.stretches import Stretch, split_at_closings
from models.arrays import Bools, Floats, Ints
from models.demand.customers import Customers
from models.planning.problem import Problem
from models.work.tours import Schedule

RELATIVE_ERROR = 0.7  # an estimate's standard error, over the root sum of squares of its terms


class Exchanges:
    """The estimated cost of exchanging one tour's shifts for another's, within one stretch.

    A "part" is the set of shifts that a tour has in the stretch.
    """

    def __init__(self, problem: Problem, stretch: Stretch, tour_shifts: Ints) -> None:
        self.stretch, curves = stretch, problem.curves
        own_shifts = tour_shifts * stretch.touches
        self._parts, self._part_of = np.unique(own_shifts, axis=0, return_inverse=True)
        shift_cover = problem.tours.shift_cover[:, stretch.periods]
        self._cover = (sparse.csr_array(self._parts) @ shift_cover).toarray()
        labor = np.arange(curves.table.shape[1]) * curves.period_hours
        # Each period's steady-state cost of dissatisfaction, from where it starts to fall.
        rows = (curves.table - labor)[stretch.periods]
        self._steady = [row[np.flatnonzero(row >= row[0] - 1e-9)[-1] :] for row in rows]
        # By part taken out and part put in:
        self._estimates, self._corrections, self._variances = np.zeros((3, *[len(self._parts)] * 2))
        self._shift_counts = np.full(len(stretch.touches), -1)

    def estimate_from(self, shift_counts: Ints) -> None:
        """Estimate every exchange from this staffing, if the stretch's shifts have changed."""
        shift_counts = shift_counts * self.stretch.touches
        if (shift_counts == self._shift_counts).all():
            return
        self._shift_counts = shift_counts
        self._cost, by_period = self.stretch.cost(shift_counts)
        fewer, more = np.transpose([*map(_neighbors, self._steady, by_period)])
        staffed = (self._parts <= shift_counts).all(axis=1)

        def over_changed_periods(if_lost: Floats, if_gained: Floats) -> Floats:
            out, into = self._cover[staffed], self._cover
            return (out * if_lost) @ (1 - into).T + (1 - out) @ (into * if_gained).T

        self._estimates[staffed] = over_changed_periods(fewer, more)
        shrinkage = np.where(self._corrections[staffed] == 0, 1, 2)  # a correction halves the error
        self._variances[staffed] = (
            over_changed_periods(fewer**2, more**2) * (RELATIVE_ERROR / shrinkage) ** 2
        )

    def predict(self, out: Ints, into: Ints) -> Floats:
        """The estimated change in cost, and its variance, of moving from tours `out` to `into`."""
        pairs = self._part_of[out], self._part_of[into]
        return np.array([self._estimates[pairs] + self._corrections[pairs], self._variances[pairs]])

    def measure(self, out: Ints, into: Ints) -> None:
        """Simulate one exchange, which makes its estimate exact."""
        pair = self._part_of[out], self._part_of[into]
        cost, _ = self.stretch.cost(
            self._shift_counts - self._parts[pair[0]] + self._parts[pair[1]]
        )
        self._corrections[pair] = cost - self._cost - self._estimates[pair]
        self._variances[pair] = 0


def _neighbors(steady: Floats, cost: float) -> Floats:
    """The changes in cost for one employee fewer and one more.

    They are read from the steady-state curve, at the staffing where it equals the simulated cost.
    """
    levels = np.arange(len(steady))
    level = np.interp(-cost, -steady, levels)
    return np.interp([level - 1, level + 1], levels, steady) - cost


class Tuner:
    """The local search over schedules, on one fixed sample of customers."""

    def __init__(self, problem: Problem, start: Schedule, customers: Customers) -> None:
        self.tours = tours = problem.tours
        self._floor = problem.floor
        self.optimism = 1  # standard errors by which an estimate may be too high
        # With an empty tour that always has one employee, adds and drops are exchanges too.
        empty_tour = [(0, 1), (0, 0)]
        self._counts = np.append(start.counts, 1)
        self._wages = np.append(tours.wages, 0)
        self._tour_shifts = np.pad(tours.tour_shifts.toarray().astype(np.int64), empty_tour)
        self._cover = np.pad(tours.cover.toarray(), empty_tour)
        self._capped = np.pad(tours.capped.T, empty_tour)
        self._exchanges = [
            Exchanges(problem, Stretch(tours, part, customers, problem.facility), self._tour_shifts)
            for part in split_at_closings(tours.week)
        ]

    @property
    def work(self) -> int:
        return sum(exchanges.stretch.work for exchanges in self._exchanges)

    def run(self, must_stop: Callable[["Tuner"], bool]) -> Schedule:
        """Make improving moves until none is found, or `must_stop` says so."""
        while not must_stop(self) and self._improve(must_stop):
            pass
        return Schedule(self.tours, self._counts[:-1])

    def _improve(self, must_stop: Callable[["Tuner"], bool]) -> bool:
        """Make one move that the simulation finds cheaper, and return whether there was one."""
        for exchanges in self._exchanges:
            exchanges.estimate_from(self._counts @ self._tour_shifts)
        out, into = np.nonzero(self._allowed())
        optimistic = self._optimistic_change(out, into)
        for move in np.argsort(optimistic, kind="stable")[: (optimistic < 0).sum()]:
            if must_stop(self):
                break
            if self._lowers_cost(out[move], into[move]):
                self._counts[out[move]] -= 1
                self._counts[into[move]] += 1
                self._counts[-1] = 1
                return True
        return False

    def _allowed(self) -> Bools:
        """Whether each move, by tour left and tour joined, keeps the floor and the caps."""
        staffed = self._counts > 0
        at_minimum = self._counts @ self._cover <= self._floor
        full = self.tours.room(self._counts[:-1]) < 1
        emptied = self._cover[staffed][:, at_minimum] @ (1 - self._cover[:, at_minimum]).T
        overfilled = (1 - self._capped[staffed][:, full]) @ self._capped[:, full].T
        allowed = np.zeros((len(staffed), len(staffed)), dtype=bool)
        allowed[staffed] = emptied + overfilled == 0
        return allowed

    def _optimistic_change(self, out: Ints, into: Ints) -> Floats:
        """Each move's lower confidence bound: its estimate less `optimism` standard errors."""
        by_stretch = [exchanges.predict(out, into) for exchanges in self._exchanges]
        change, variance = np.sum(by_stretch, axis=0)
        doubt = self.optimism * np.sqrt(variance)
        return self._wages[into] - self._wages[out] + change - doubt + 1e-6

    def _lowers_cost(self, out: Ints, into: Ints) -> bool:
        """Whether a move lowers the simulated cost.

        Its stretches are simulated in order of falling variance, until its lower confidence bound
        shows that it cannot.
        """
        for exchanges in sorted(
            self._exchanges, key=lambda candidate: -candidate.predict(out, into)[1]
        ):
            if self._optimistic_change(out, into) >= 0:
                return False
            exchanges.measure(out, into)
        return bool(self._optimistic_change(out, into) < 0)
