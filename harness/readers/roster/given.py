"""`mdl=given`: a roster that exists already, to be scored like any other schedule."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from functools import cached_property
from typing import Any

import numpy as np

from harness.readers.instances.requirements import Requirement
from harness.readers.roster.reading import Duty, ParsedPerson, ParsedRoster, read_roster, with_break
from harness.readers.team.shifts import ShiftsByName, dated_duty, shifts_by_name
from harness.settings import build_contracts
from models import Contract, InputError, Problem, Schedule, Shift, Solver, Staff, Tour, Tours, Week
from models.referee.contracts import ContractRules
from models.week import DAY_MINUTES, PERIOD_MINUTES, day_name
from models.wording import counted
from models.work.dates import UNDATED

_UNPAID_BREAKS = Contract(24)  # how a shift is paid if its contract is not known


@dataclass(frozen=True)
class GivenRoster(Solver):
    """A roster in any layout that docs/planners/rosters.md describes.

    It is the one approach that may break rules: its breaches are listed, and it is still scored.
    """

    path: str
    contracts: dict[str, Any] = field(default_factory=dict)  # for premiums and paid breaks
    sheet: str | None = None
    # The run's own dates, which pick from a file that has more of them.
    first_day: date | None = None
    weeks: int = 1
    needs: Sequence[Requirement] = ()  # the site's, which may name its shifts

    @cached_property
    def parsed(self) -> ParsedRoster:
        return read_roster(self.path, self.sheet, self.weeks == 1, self.first_day, needs=self.needs)

    def __call__(self, problem: Problem) -> Schedule:
        return self.schedule(problem.week)

    def check(self, week: Week | None) -> list[str]:
        """What was understood of the roster, and where it does not fit the opening hours."""
        if week is None:
            return []
        schedule, notes = self.schedule(week), [*self.parsed.notes]
        duties = [duty for person in self.parsed.people for duty in person.duties]
        if any(duty.loose_break_minutes for duty in duties):
            notes.append("Breaks with no time are put in the middle of their shifts")
        if meetings := sum(end - start for duty in duties for start, end in duty.meetings) / 60:
            notes.append(
                f"Paid in meetings and training, serving nobody: {counted(meetings, 'hour')}"
            )
        serving = sum(len(_serving(duty, week).period_starts(1)) for duty in duties) / 60
        if closed := round(serving - schedule.staff.sum() * week.period_hours, 2):
            notes.append(f"Paid while closed, serving nobody: {counted(closed, 'hour')}")
        if (uncovered := schedule.staff == 0).any():
            notes.append(f"Open with nobody on duty: {week.describe(uncovered)}")
        size = f"{counted(schedule.employees, 'employee')}, {schedule.paid_hours:,g} paid hours"
        return [f"Read {self.path}: {size}", *(f"  {note}" for note in notes)]

    def shifts_of(self, staff: Staff, week: Week) -> tuple[ShiftsByName, list[str]]:
        """A team's shifts in the run's weeks, with notes. A file of several may hold others too."""
        start, end = staff.first_day, staff.first_day + timedelta(weeks=self.weeks)
        listed = shifts_by_name(self.parsed, self.path, staff.team, staff.contracts, week, start)
        days = sorted({shift.day for shifts in listed.values() for shift in shifts})
        outside = [day for day in days if not start <= day < end]
        if outside == days or (outside and days[-1] - days[0] < timedelta(weeks=1)):
            raise InputError(
                f"{self.path} has a shift on {outside[0]}, outside the week from {start}. Move "
                "the shift, or change week.start."
            )
        inside = {
            name: kept
            for name, shifts in listed.items()
            if (kept := [shift for shift in shifts if start <= shift.day < end])
        }
        read = f"Read {self.path}: {counted(sum(map(len, inside.values())), 'shift')}"
        return inside, [read, *(f"  {note}" for note in self.parsed.notes)]

    def schedule(self, week: Week) -> Schedule:
        contracts = build_contracts(self.contracts)
        working = [person for person in self.parsed.people if person.duties]
        try:
            _check_periods([duty for person in working for duty in person.duties], week)
            tours = Counter(_tour(person, _contract(person, contracts), week) for person in working)
        except InputError as error:
            raise InputError(f"{self.path}, {error}") from error
        return Schedule(Tours(week, list(tours)), np.array([*tours.values()]))


def _check_periods(duties: list[Duty], week: Week) -> None:
    """Require that shifts start and end on periods, except while the site is closed."""
    times = {
        time: duty
        for duty in duties[::-1]
        for time in duty.shift.edges
        if time % week.period_minutes and week.period_at(np.array(time)) >= 0
    }
    if times:
        duty = min(times.values(), key=lambda duty: duty.line)
        fitting = [size for size in PERIOD_MINUTES if not any(time % size for time in times)]
        fix = (
            f"Set week.period_minutes={max(fitting)}" if fitting else "Round it to a quarter hour."
        )
        raise InputError(
            f"{_where(duty)} does not fall on {week.period_minutes}-minute periods. {fix}"
        )


def _where(duty: Duty) -> str:
    return f"line {duty.line}: the shift on {day_name(duty.shift.start)}"


def _tour(person: ParsedPerson, contract: Contract, week: Week) -> Tour:
    """All of someone's pay, and those parts of their shifts that serve customers."""
    shifts = sorted(filter(None, (_while_open(duty, week) for duty in person.duties)))
    rules = ContractRules(person.contract, contract, week)
    paid_minutes = sum(
        round(60 * dated_duty(duty, rules, UNDATED).paid_hours) for duty in person.duties
    )
    return Tour(person.contract, tuple(shifts), paid_minutes / 60, contract.premium)


def _contract(person: ParsedPerson, contracts: Mapping[str, Contract]) -> Contract:
    known = {key.casefold(): contract for key, contract in contracts.items()}
    contract = known.get(person.contract.casefold())
    if contract is None and len(known) == 1 and not person.contract:
        [contract] = known.values()
    if contract is None and any(c.premium or any(b.paid for b in c.breaks) for c in known.values()):
        raise InputError(
            f"line {person.line}: pay depends on the contract. Name one of: {', '.join(contracts)}."
        )
    return contract or _UNPAID_BREAKS


def _serving(duty: Duty, week: Week) -> Shift:
    """A shift with its meetings among its breaks."""
    shift = with_break(duty, week)
    return shift._replace(breaks=(*shift.breaks, *duty.meetings))


def _while_open(duty: Duty, week: Week) -> Shift | None:
    """The part of a shift that serves customers. Setting up and closing down do not."""
    starts = _serving(duty, week).period_starts(week.period_minutes)
    if worked := starts[week.period_at(starts) >= 0].tolist():
        return Shift.covering(worked, week.period_minutes)
    if len(starts) and duty.shift.start // DAY_MINUTES not in week.starts // DAY_MINUTES:
        raise InputError(
            f"{_where(duty)} works outside the opening hours, on a day that is closed: "
            f"{week.describe()}. Remove it, or open that day in week.hours."
        )
    return None
