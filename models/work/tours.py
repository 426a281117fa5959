"""Shifts, the weekly tours made of them, and schedules that put employees on tours."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain, pairwise
from typing import NamedTuple

import numpy as np
from scipy import sparse

from models.arrays import Floats, Ints
from models.checks import InputError
from models.week import WEEK_MINUTES, Week, clock


class Shift(NamedTuple):
    """One employee's working day. Times are minutes from Sunday 00:00, and may pass the week's end.

    Parameters
    ----------
    start
        The minute at which the shift starts.
    end
        The minute at which it ends.
    breaks
        The start and end minute of each break, in order.
    """

    start: int
    end: int
    breaks: tuple[tuple[int, int], ...] = ()

    @classmethod
    def covering(cls, starts: Sequence[int], period_minutes: int) -> "Shift":
        """The shift that works exactly some periods, with a break in each gap.

        `starts` are those of the periods, in order, in minutes from Sunday 00:00.
        """
        gaps = ((start + period_minutes, later) for start, later in pairwise(starts))
        breaks = tuple((start, end) for start, end in gaps if start < end)
        return cls(starts[0], starts[-1] + period_minutes, breaks)

    def moved(self, minutes: int) -> "Shift":
        """The shift and its breaks so many minutes later, or earlier for a negative number."""
        breaks = tuple((start + minutes, end + minutes) for start, end in self.breaks)
        return Shift(self.start + minutes, self.end + minutes, breaks)

    @property
    def edges(self) -> list[int]:
        """The start and end minute of each stretch of work between breaks, in order."""
        return [self.start, *chain(*self.breaks), self.end]

    @property
    def working_minutes(self) -> int:
        """The minutes from start to end, less all breaks."""
        return self.end - self.start - sum(end - start for start, end in self.breaks)

    @property
    def breaks_text(self) -> str:
        """The breaks as text, like `12:00-12:30 15:00-15:15`."""
        return " ".join(f"{clock(start)}-{clock(end)}" for start, end in self.breaks)

    def working_periods(self, week: Week) -> Ints:
        """The index of each open period that the shift works in full, or -1 for a closed one."""
        return week.period_at(self.period_starts(week.period_minutes))

    def period_starts(self, period_minutes: int) -> Ints:
        """The minute at which each period starts that the shift works in full, open or closed.

        A period that a break overlaps is left out.
        """
        first = self.start + -self.start % period_minutes
        starts = np.arange(first, self.end - period_minutes + 1, period_minutes)
        for start, end in self.breaks:
            starts = starts[(starts + period_minutes <= start) | (starts >= end)]
        return starts


class Tour(NamedTuple):
    """One employee's week of shifts.

    Parameters
    ----------
    contract
        The name of the contract that allows the tour.
    shifts
        The shifts, in order.
    paid_hours
        The hours paid for the week, including paid breaks.
    premium
        The extra pay, as a share of the normal wage.
    """

    contract: str
    shifts: tuple[Shift, ...]
    paid_hours: float
    premium: float = 0


def overlap(shifts: Sequence[Shift], rest_minutes: float = 0) -> bool:
    """Whether any of these sorted shifts starts within `rest_minutes` of the previous one's end.

    The week repeats, so the first shift follows the last.
    """
    starts = [shift.start for shift in shifts[1:]] + [shifts[0].start + WEEK_MINUTES]
    return any(
        shift.end + rest_minutes > start for shift, start in zip(shifts, starts, strict=True)
    )


@dataclass(frozen=True, eq=False)
class Tours(Sequence[Tour]):
    """The sequence of tours that may be staffed, with the matrices that solvers need.

    `generate_tours` makes one from contracts.

    Parameters
    ----------
    week
        The opening hours and periods.
    members
        The tours.
    caps
        The most employees allowed, by the name of each contract that has a limit.
    """

    week: Week
    members: Sequence[Tour]
    caps: Mapping[str, int] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.members)

    def __getitem__(self, index: int) -> Tour:  # type: ignore[override]
        return self.members[index]

    def take(self, chosen: Ints) -> "Tours":
        """The tours with the `chosen` indices, in that order, with the same week and caps."""
        return replace(self, members=[self.members[index] for index in chosen])

    @cached_property
    def shifts(self) -> list[Shift]:
        """The distinct shifts. There are far fewer of them than of tours."""
        return sorted({shift for tour in self.members for shift in tour.shifts})

    @cached_property
    def tour_shifts(self) -> sparse.csr_array:
        """A sparse matrix with 1 where a tour (row) includes one of `shifts` (column)."""
        index = {shift: column for column, shift in enumerate(self.shifts)}
        rows = [[index[shift] for shift in tour.shifts] for tour in self.members]
        return _incidence(rows, len(self.shifts))

    @cached_property
    def shift_cover(self) -> sparse.csr_array:
        """A sparse matrix with 1 where one of `shifts` (row) works an open period (column).

        Raises an `InputError` if a shift works while the facility is closed.
        """
        rows = [shift.working_periods(self.week).tolist() for shift in self.shifts]
        if any(-1 in row for row in rows):
            raise InputError("A shift works while the facility is closed.")
        return _incidence(rows, len(self.week))

    @cached_property
    def cover(self) -> sparse.csr_array:
        """The paper's a_np: a sparse matrix with 1 where a tour (row) works a period (column)."""
        return self.tour_shifts @ self.shift_cover

    def periods_of(self, tour: int) -> Ints:
        """The open periods that the tour with this index works, in no particular order."""
        return self.cover.indices[self.cover.indptr[tour] : self.cover.indptr[tour + 1]]

    @cached_property
    def wages(self) -> Floats:
        """What one employee on each tour costs for a week, in LHE."""
        return np.array(
            [tour.paid_hours * (1 + tour.premium) for tour in self.members], dtype=float
        )

    @cached_property
    def extra_costs(self) -> Floats:
        """The paper's c_n: each tour's premium and paid breaks, in LHE a week.

        The normal wage for the hours worked is left out, because the cost curves include it.
        """
        return self.wages - self.cover.sum(axis=1) * self.week.period_hours

    @cached_property
    def capped(self) -> Floats:
        """A matrix with 1 where one of `caps` (row) applies to a tour (column)."""
        flags = [[tour.contract == contract for tour in self.members] for contract in self.caps]
        return np.array(flags, dtype=float).reshape(len(self.caps), len(self))

    def room(self, counts: Ints) -> Floats:
        """How many more employees each of `caps` allows, given the employees on each tour.

        It is negative where a cap is exceeded.
        """
        return np.fromiter(self.caps.values(), dtype=float) - self.capped @ counts


def _incidence(rows: Sequence[Sequence[int]], columns: int) -> sparse.csr_array:
    indices = np.fromiter(chain.from_iterable(rows), dtype=np.int32)
    starts = np.cumsum([0, *map(len, rows)], dtype=np.int32)
    return sparse.csr_array((np.ones(len(indices)), indices, starts), shape=(len(rows), columns))


@dataclass(frozen=True, eq=False)
class Schedule:
    """How many employees work each tour.

    Parameters
    ----------
    tours
        The tours that may be staffed.
    counts
        An integer array of the number of employees on each tour.

    Raises
    ------
    InputError
        Unless there is one whole, non-negative count for each tour.
    """

    tours: Tours
    counts: Ints

    def __post_init__(self) -> None:
        if self.counts.shape != (len(self.tours),) or self.counts.dtype.kind not in "iu":
            raise InputError("A schedule needs a whole number of employees for each tour.")
        if (self.counts < 0).any():
            raise InputError("A tour cannot have a negative number of employees.")

    @property
    def employees(self) -> int:
        """The number of employees on all tours together."""
        return int(self.counts.sum())

    @property
    def labor_cost(self) -> float:
        """The wages of all employees, with premiums, in LHE a week."""
        return float(self.tours.wages @ self.counts)

    @property
    def paid_hours(self) -> float:
        """The hours paid to all employees in a week."""
        return sum(tour.paid_hours * count for _, tour, count in self.staffed())

    @cached_property
    def shift_counts(self) -> Ints:
        """The number of employees on each of `tours.shifts`."""
        return (self.counts @ self.tours.tour_shifts).astype(np.int64)

    @cached_property
    def staff(self) -> Ints:
        """The number of employees at work in each open period."""
        return (self.shift_counts @ self.tours.shift_cover).astype(np.int64)

    def staffed(self) -> list[tuple[int, Tour, int]]:
        """The index, the tour and the number of employees, for each tour that someone works."""
        used = np.flatnonzero(self.counts).tolist()
        return [(index, self.tours[index], int(self.counts[index])) for index in used]
