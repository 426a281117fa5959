"""The people whom each named shift needs, and those whom a roster gives it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from typing import NamedTuple

from models.checks import InputError
from models.planning.problem import CoverProblem, Problem
from models.week import DAY_MINUTES, clock
from models.work.contracts import Contract
from models.work.dated_shift import DatedShift
from models.work.dates import day_text
from models.work.tours import Shift


@dataclass(frozen=True, eq=False)
class ShiftProblem(CoverProblem):
    """One week of one named shift. Its curves count only the people who work that shift.

    `shifts` has the people needed on each day that it is worked, by its times from Sunday 00:00.
    """

    shifts: Mapping[Shift, int] = field(kw_only=True)

    @property
    def below_minimum_cost(self) -> float:
        """The normal wage for the longest of the shifts, as a ward has no tours."""
        return max((shift.working_minutes for shift in self.shifts), default=0) / 60


class Need(NamedTuple):
    """One named shift on one date."""

    shift: DatedShift  # with its name
    people: int
    is_hard: bool
    shortage_cost: float  # for each person who is missing, where that is allowed

    def is_met_by(self, shift: DatedShift) -> bool:
        """Whether someone's shift is this one, and they spend most of it out of meetings."""
        length = shift.end - shift.start
        in_meetings = sum((end - start for start, end in shift.meetings), 0 * length)
        return self.has_times_of(shift) and 2 * in_meetings < length

    def has_times_of(self, shift: DatedShift) -> bool:
        return (shift.start, shift.end) == (self.shift.start, self.shift.end)

    def __str__(self) -> str:
        return f"{self.shift.name} on {day_text(self.shift.day)}"


class ShiftCover(NamedTuple):
    """Who works one named shift on one date."""

    name: str
    shift: DatedShift
    needed: int
    people: tuple[str, ...]


def needs_of(problems: Mapping[str, Problem], first_day: date) -> list[Need]:
    """A week's needs, in order of time. A shift that a closure touches is not worked."""
    needs = []
    for name, problem in problems.items():
        assert isinstance(problem, ShiftProblem)
        curves = problem.curves
        savings = curves.table[:, 0] - curves.table[:, 1] + curves.period_hours
        for shift, people in problem.shifts.items():
            periods = shift.working_periods(problem.week)
            if not (problem.is_closed.any() and problem.is_closed[periods].any()):
                dated = replace(DatedShift.in_week(shift, first_day), name=name)
                is_hard = bool(curves.minimum[periods].any())
                needs.append(Need(dated, people, is_hard, float(savings[periods].sum())))
    return sorted(needs)


def ward_contracts(
    contracts: Mapping[str, Contract], shifts: Iterable[tuple[str, int, int]]
) -> dict[str, Contract]:
    """The contracts with a ward's shifts in place of their own, and only their breaks on duty."""
    names: dict[tuple[int, int], str] = {}
    for name, start, end in shifts:
        times = start % DAY_MINUTES, start % DAY_MINUTES + end - start
        if names.setdefault(times, name) != name:
            raise InputError(
                f"The shifts {names[times]} and {name} are both {clock(start)}-{clock(end)}. Make "
                "them one shift, and ask for any skill with staff.on_duty."
            )
    named = tuple((name, *times) for times, name in sorted(names.items()))
    return {
        name: replace(
            contract,
            named_shifts=named,
            breaks=[rule for rule in contract.breaks if rule.on_duty],
            consecutive_days_off=False,
            fit_to_hours=False,
        )
        for name, contract in contracts.items()
    }
