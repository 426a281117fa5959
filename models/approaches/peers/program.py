"""An integer program in a form that any solver can take, and the means to state one.

    minimize    costs . x + offset
    subject to  row_lower <= matrix x <= row_upper
                lower <= x <= upper, and x whole

Every coefficient of a row is whole, and no variable is negative or unbounded, so CP-SAT takes the
rows as they are. Only the costs may be fractions.
"""

import math
from array import array
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple, TypeVar

import numpy as np
from scipy import sparse

from models.arrays import Floats, Ints
from models.checks import CannotSolve
from models.monitor import Monitor

MOST_VARIABLES, MOST_NONZEROS = 500_000, 10_000_000  # what the solvers can search in 4 GB
_BUILDING_SHARE = 0.5  # of a time limit: a model that takes longer could not also be solved

Key = TypeVar("Key")


class Owner(NamedTuple):
    """Whose variable it is, the days whose shifts it may be part of, and the period it is about."""

    person: int
    first_day: int
    last_day: int
    period: int = 0


NOBODY = Owner(-1, -1, -1)  # for a variable that follows from others


class Linear:
    """A linear expression with whole coefficients, by the number of each variable."""

    __slots__ = "constant", "terms"

    def __init__(self, terms: dict[int, int] | None = None, constant: int = 0) -> None:
        self.terms, self.constant = terms or {}, constant

    def __bool__(self) -> bool:
        """Whether it can be anything but zero."""
        return bool(self.terms or self.constant)

    def __add__(self, other: "Linear | int") -> "Linear":
        return total([self, other])

    def __sub__(self, other: "Linear | int") -> "Linear":
        return total([self, -1 * other])

    def __rsub__(self, other: int) -> "Linear":
        return -1 * self + other

    def __rmul__(self, factor: int) -> "Linear":
        terms = {at: factor * weight for at, weight in self.terms.items()} if factor else {}
        return Linear(terms, factor * self.constant)

    def value(self, values: "Ints | list[int]") -> int:
        """Its value at the given values of all variables."""
        return self.constant + sum(weight * values[at] for at, weight in self.terms.items())


ZERO, ONE = Linear(), Linear(constant=1)


def total(parts: Iterable[Linear | int]) -> Linear:
    """The sum of some expressions."""
    terms: dict[int, int] = {}
    constant = 0
    for part in parts:
        if not isinstance(part, Linear):
            constant += int(part)
            continue
        constant += part.constant
        for at, weight in part.terms.items():
            if summed := terms.get(at, 0) + weight:
                terms[at] = summed
            else:
                del terms[at]
    return Linear(terms, constant)


def totals_by_key(parts: Iterable[tuple[Key, Linear]]) -> dict[Key, Linear]:
    """The sum of the expressions that have each key, unless it is zero."""
    groups = defaultdict(list)
    for key, part in parts:
        groups[key].append(part)
    return {key: summed for key, group in groups.items() if (summed := total(group))}


@dataclass(frozen=True, eq=False)
class IntegerProgram:
    """The arrays of the program above, and a solution from which a solver may start."""

    costs: Floats
    offset: float
    lower: Ints
    upper: Ints
    matrix: sparse.csr_array
    row_lower: Floats
    row_upper: Floats
    start: Ints | None
    owners: Ints  # an `Owner` for each variable
    changes: (
        Ints  # pairs of variables that differ if a shift or a stay starts or ends at the first;
    )
    # the second may be -1, which stands for zero
    segments: Ints  # of cost curves: the variable, the curve's first, and the width of those before

    def fill(self, values: Ints) -> Ints:
        """For each of `segments`, how far past its start the count on its curve is."""
        variables, curves, starts = self.segments.T
        return np.bincount(curves, values[variables]).astype(np.int64)[curves] - starts

    def in_order(self, values: Ints) -> Ints:
        """The same solution with each curve's segments filled in order, so that its cost is true.

        A solution that is not optimal may have used a dear segment before a cheap one.
        """
        ordered, variables = values.copy(), self.segments[:, 0]
        ordered[variables] = self.fill(values).clip(0, self.upper[variables])
        return ordered

    def breaches(self, values: Ints) -> int:
        """The number of bounds and rows that these values break."""
        rows = self.matrix @ values
        outside = (values < self.lower) | (values > self.upper)
        return int(outside.sum() + ((rows < self.row_lower) | (rows > self.row_upper)).sum())


class Builder:
    """Collects the variables, rows and costs of an `IntegerProgram`.

    A variable that follows from others works out its own starting value from theirs. Adding a row
    raises `CannotSolve` once the program is too large for the memory, or for the monitor's time.
    """

    def __init__(self, monitor: Monitor) -> None:
        self._monitor = monitor
        self._costs: list[float] = []
        self._start: list[int] = []
        self._offset = 0.0
        self._lower, self._upper = array("q"), array("q")
        self._row_lower, self._row_upper = array("d"), array("d")
        self._columns, self._weights, self._row_ends = array("i"), array("q"), array("i", [0])
        self._owners, self._changes = array("i"), array("i")
        self._segments = array("i")

    def variable(
        self, upper: int = 1, *, lower: int = 0, start: int = 0, owner: Owner = NOBODY
    ) -> Linear:
        """Add a whole variable, which is binary by default."""
        self._lower.append(lower)
        self._upper.append(upper)
        self._start.append(int(start))
        self._costs.append(0)
        self._owners.extend(owner)
        return Linear({len(self._costs) - 1: 1})

    def note_change(self, variable: Linear, neighbor: Linear) -> None:
        """Note that something starts or ends at a variable's period if its neighbor differs."""
        self._changes.extend([*variable.terms, *(neighbor.terms or [-1])])

    def start_of(self, expression: Linear) -> int:
        """The value of an expression in the starting solution."""
        return expression.value(self._start)

    def require(self, expression: Linear, least: float = -math.inf, most: float = math.inf) -> None:
        """Add a row that keeps an expression within limits."""
        if not expression.terms and least <= expression.constant <= most:
            return
        self._columns.extend(expression.terms)
        self._weights.extend(expression.terms.values())
        self._row_ends.append(len(self._columns))
        self._row_lower.append(least - expression.constant)
        self._row_upper.append(most - expression.constant)
        if not len(self._row_ends) % 100:
            self._check_size()

    def at_most(self, smaller: Linear, larger: Linear) -> None:
        """Add a row that keeps one expression from exceeding another."""
        self.require(smaller - larger, most=0)

    def charge(self, price: float, expression: Linear) -> None:
        """Add a price for each unit of an expression to the cost."""
        self._offset += price * expression.constant
        for at, weight in expression.terms.items():
            self._costs[at] += price * weight

    def define(self, expression: Linear, upper: int = 1, *, lower: int = 0) -> Linear:
        """Add a variable that equals an expression, for the solver to branch and propagate on."""
        named = self.variable(upper, lower=lower, start=self.start_of(expression))
        self.require(named - expression, 0, 0)
        return named

    def all_of(self, *conditions: Linear) -> Linear:
        """An expression that is 1 if all the conditions are 1, and 0 if any of them is 0."""
        if not all(conditions):
            return ZERO
        unknown = [condition for condition in conditions if condition.terms]
        if len(unknown) < 2:
            return unknown[0] if unknown else ONE
        holds = self.variable(start=all(map(self.start_of, unknown)))
        for condition in unknown:
            self.at_most(holds, condition)
        self.at_most(total(unknown) - (len(unknown) - 1), holds)
        return holds

    def charge_curve(
        self, count: Linear, levels: Ints, costs: Floats, owner: Owner = NOBODY
    ) -> None:
        """Charge for a count by a piecewise-linear curve, and keep it within the curve's levels.

        This is the incremental model: a variable for each segment of the curve. Where the curve
        is convex the cheaper segments fill first by themselves. Each concave bend takes a binary
        that opens the segments after it only once those before it are full.
        """
        slopes = np.diff(costs) / np.diff(levels)
        noise = 1e-13 * np.abs(costs).max()
        bends = np.flatnonzero(np.abs(np.diff(slopes, prepend=np.inf)) > noise)
        corners = np.append(bends, len(slopes))
        levels, costs = levels[corners], costs[corners]
        slopes, start = np.diff(costs) / np.diff(levels), self.start_of(count)
        segments: list[Linear] = []
        convex_run: list[tuple[int, Linear]] = []
        is_open = None
        for place, (low, high) in enumerate(pairwise(levels.tolist())):
            if place and slopes[place] < slopes[place - 1]:
                is_open = self.variable(start=start > low)
                for width, earlier in convex_run:
                    self.at_most(width * is_open, earlier)
                convex_run = []
            segment = self.variable(high - low, start=min(max(start, low), high) - low, owner=owner)
            if is_open:
                self.at_most(segment, (high - low) * is_open)
            self.charge(slopes[place], segment)
            convex_run.append((high - low, segment))
            segments.append(segment)
            self._segments.extend([*segment.terms, *segments[0].terms, low - levels[0]])
        self.require(count - total(segments), levels[0], levels[0])
        self.charge(costs[0], ONE)

    def build(self, *, has_start: bool) -> IntegerProgram:
        """The program as stated so far."""
        self._check_size()
        shape = len(self._row_lower), len(self._costs)
        parts = np.array(self._weights), np.array(self._columns), np.array(self._row_ends)
        return IntegerProgram(
            np.array(self._costs, dtype=float),
            self._offset,
            np.array(self._lower),
            np.array(self._upper),
            sparse.csr_array(parts, shape=shape),
            np.array(self._row_lower),
            np.array(self._row_upper),
            np.array(self._start) if has_start else None,
            np.reshape(self._owners, (-1, len(NOBODY))),
            np.reshape(self._changes, (-1, 2)),
            np.reshape(self._segments, (-1, 3)),
        )

    def _check_size(self) -> None:
        if len(self._costs) > MOST_VARIABLES or len(self._columns) > MOST_NONZEROS:
            raise CannotSolve(
                f"its integer model has over {MOST_VARIABLES:,} variables or {MOST_NONZEROS:,} "
                "coefficients, which is more than it can search in 4 GB of memory"
            )
        limit = self._monitor.time_limit
        if limit and self._monitor.seconds > _BUILDING_SHARE * limit:
            raise CannotSolve(
                f"its integer model is too large to build and solve within time_limit={limit:g}"
            )
