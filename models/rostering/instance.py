"""A rostering problem for named people: rows of cover, a catalog of shifts, and the people.

    minimize    sum over rows and periods of the cost at that head count
                + each person's costs and penalties on shifts, on days off and on sequences

Times are minutes from 00:00 on the first day, and the horizon does not wrap. A shift belongs to
the day on which it starts, and nobody starts more than one on a day.
"""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import astuple, dataclass, field, fields
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from models.arrays import Floats, Ints
from models.checks import InputError, check_number
from models.monitor import Monitor
from models.rostering.rules import (
    DAY_KIND,
    NIGHT_KIND,
    OFF_KIND,
    WORK,
    Count,
    Pattern,
    Rule,
    Run,
    kinds_named_by,
)
from models.streams import Streams
from models.week import DAY_MINUTES, DAYS
from models.work.dated_shift import is_night
from models.work.tours import Shift

OFF = -1  # in place of a shift's place in the catalog, on a day off
MAX_ROWS = 127  # the solver holds a row's number in a byte


class ShiftOption(NamedTuple):
    """One shift of a catalog.

    Parameters
    ----------
    shift
        Its start, end and breaks, in minutes from 00:00 on the first day, all on whole periods.
        Nobody counts toward any row during a break.
    paid_minutes
        What it counts toward a person's `min_minutes` and `max_minutes`.
    """

    shift: Shift
    paid_minutes: int


@dataclass(frozen=True, eq=False)
class CoverRow:
    """Something to be staffed in each period: a queue, a task, or a role such as keyholder.

    Parameters
    ----------
    name
        What people's `rows` call it.
    costs
        The cost in each period (first axis) of each head count from 0 (second axis). It need
        not be convex. Past the last column, each further person adds what the last one did.
    minimum
        The fewest people that a legal roster has in each period. By default 0.
    is_role
        A person works on one task at a time, but counts toward all their roles meanwhile.
    absentees
        The names of people who count toward a role outside their shifts, and not in them. Whoever
        holds such a role counts through their breaks too. With a minimum of 1, two absentees never
        work together, and one never works without someone who holds the role.

    Raises
    ------
    InputError
        If the costs are not a finite table of at least two columns, or the minimum does not
        have a whole number for each period.
    """

    name: str
    costs: Floats
    minimum: Ints | int = 0
    is_role: bool = False
    absentees: Collection[str] = ()

    def __post_init__(self) -> None:
        costs, minimum = _read_only(self.costs, float), np.asarray(self.minimum)
        if costs.ndim != 2 or costs.shape[1] < 2 or not np.isfinite(costs).all():
            raise InputError(
                f"The costs of row {self.name} must be a table of finite numbers, with a row for "
                "each period and a column for each head count from 0 to at least 1."
            )
        if minimum.shape not in ((), costs.shape[:1]) or (minimum % 1).any():
            raise InputError(f"The minimum of row {self.name} needs a whole number by period.")
        if self.absentees and not self.is_role:
            raise InputError(f"Row {self.name} has absentees, so it must be a role.")
        object.__setattr__(self, "costs", costs)
        object.__setattr__(self, "minimum", _read_only(minimum + np.zeros(len(costs)), np.int64))

    def costs_up_to(self, head_count: int) -> Floats:
        """The costs by period and by head count from 0, cut or extended to end at `head_count`."""
        counts, last = np.arange(head_count + 1), self.costs.shape[1] - 1
        last_step = self.costs[:, -1:] - self.costs[:, -2:-1]
        return self.costs[:, counts.clip(max=last)] + last_step * (counts - last).clip(0)


@dataclass(frozen=True)
class SequencePenalties:
    """What each unwelcome pattern in one person's days costs, in the instance's units.

    A person's days run from their earliest previous shift, or else from the first day, to the
    last day, and both ends close a run. A pattern is charged if it ends on one of the
    instance's own days, or is a single day that ends just before them.

    Parameters
    ----------
    single_day_off
        For a run of days off that is one day long.
    single_night
        For a run of nights that is one night long.
    day_after_night
        For a day shift that follows a night with fewer than two days off between them.
    start_change
        For a shift that starts at another time of day than that of the day before.
    split_weekend
        For a weekend with a shift on one of Saturday and Sunday, but not on both.

    Raises
    ------
    InputError
        If a penalty is negative.
    """

    single_day_off: float = 0
    single_night: float = 0
    day_after_night: float = 0
    start_change: float = 0
    split_weekend: float = 0

    def __post_init__(self) -> None:
        for penalty, value in zip(fields(self), astuple(self), strict=True):
            check_number(penalty.name, value, least=0)


@dataclass(frozen=True, eq=False)
class Employee:
    """One person of a `RosterInstance`, with their hard limits and their prices.

    Costs and penalties are both minimized. Costs are what the employer pays, and penalties stand
    for what the person would rather avoid. Each may be one number, or an array.

    Parameters
    ----------
    name
        Unique in the instance.
    min_minutes, max_minutes
        Limits on the paid minutes of all their shifts. None is no limit, here and below.
    rest_minutes
        The least time from the end of one shift to the start of the next.
    max_days, max_nights
        The most shifts, and the most of the kind "night".
    max_days_in_a_row
        The longest run of days with a shift, counting the previous ones.
    days_off_together
        The length of a run of days off that they must have once in the horizon.
    required_days
        The days, counted from 0, on which they must work.
    rows
        The names of the rows that they can count toward. None means every task and no role.
    previous
        The shifts that they worked before the first day, whose starts are negative. These bear
        on rest, on days in a row and on sequences, and count toward no row.
    shift_costs
        The cost of each shift in the catalog. An infinite cost bars the shift.
    shift_penalties, day_off_penalties
        The penalty for working each shift in the catalog, and for having each day off.
    sequence_penalties
        The penalties on patterns of days.
    rules
        Any counts, runs and patterns of kinds of shift. The limits on days and nights, and the
        sequence penalties, are short ways to give some.
    previous_kinds
        The kind of each previous shift, in order of time. By default it is by the clock.

    Raises
    ------
    InputError
        If a limit is negative or not whole, or a previous shift starts on or after the first day.
    """

    name: str
    min_minutes: int = 0
    max_minutes: int | None = None
    rest_minutes: int = 0
    max_days: int | None = None
    max_nights: int | None = None
    max_days_in_a_row: int | None = None
    days_off_together: int = 0
    required_days: Collection[int] = ()
    rows: Collection[str] | None = None
    previous: Sequence[Shift] = ()
    shift_costs: Floats | float = 0
    shift_penalties: Floats | float = 0
    day_off_penalties: Floats | float = 0
    sequence_penalties: SequencePenalties = SequencePenalties()
    rules: Sequence[Count | Run | Pattern] = ()
    previous_kinds: Sequence[str] = ()

    def __post_init__(self) -> None:
        for limit in fields(self)[1:8]:
            if (value := getattr(self, limit.name)) is not None:
                check_number(f"{limit.name} of {self.name}", value, least=0, whole=True)
        if any(shift.start >= 0 for shift in self.previous):
            raise InputError(f"The previous shifts of {self.name} must start before minute 0.")
        if len(self.previous_kinds) not in (0, len(self.previous)):
            raise InputError(f"The previous_kinds of {self.name} need one for each previous shift.")
        object.__setattr__(self, "rules", tuple(self.rules))
        for name in "shift_costs", "shift_penalties", "day_off_penalties":
            object.__setattr__(self, name, _read_only(getattr(self, name), float))
        object.__setattr__(self, "previous", tuple(sorted(self.previous)))
        object.__setattr__(self, "required_days", frozenset(self.required_days))
        object.__setattr__(self, "rows", None if self.rows is None else frozenset(self.rows))


@dataclass(frozen=True, eq=False)
class RosterInstance:
    """Named people to be given shifts, and a task in each period of them, at the least cost.

    Parameters
    ----------
    rows
        What is to be staffed. All rows have the same periods, from 00:00 on the first day.
    catalog
        The shifts that may be worked, in order of their starts. Each ends within the periods.
    people
        Who may work them.
    days
        The number of days on which shifts start.
    period_minutes
        The length of a period, which divides a day.
    min_stay_minutes
        The least time on one task. A stretch of work between breaks that is shorter than this is
        spent on one task.
    first_weekday
        The first day's place in the week, from 0 for Sunday. With None, no day is a weekend.
    fairness_budget
        The cost that a solver may spend on sharing burdens more evenly among the people.
    streams
        The random numbers for solvers that draw at random.
    monitor
        The solver's time limit, and where it reports its progress.
    shift_kinds
        What people's rules call each shift of the catalog. By default it is "night" if it spans any
        part of 00:00 to 05:00, and else "day".

    Raises
    ------
    InputError
        If these do not fit together. The message names the row, the shift or the person.
    """

    rows: Sequence[CoverRow]
    catalog: Sequence[ShiftOption]
    people: Sequence[Employee]
    days: int
    period_minutes: int = 60
    min_stay_minutes: int = 60
    first_weekday: int | None = None
    fairness_budget: float = 0
    streams: Streams = field(default_factory=Streams)
    monitor: Monitor = field(default_factory=Monitor)
    shift_kinds: Sequence[str] = ()

    def __post_init__(self) -> None:
        for name in "rows", "catalog", "people", "shift_kinds":
            object.__setattr__(self, name, tuple(getattr(self, name)))
        for name in "days", "period_minutes", "min_stay_minutes":
            check_number(name, getattr(self, name), least=1, whole=True)
        check_number("fairness_budget", self.fairness_budget, least=0)
        if DAY_MINUTES % self.period_minutes:
            raise InputError(
                f"period_minutes must divide a day, and {self.period_minutes} does not."
            )
        self._check_rows()
        _check_catalog(self.catalog, self.period_minutes, self.days, self.periods)
        if len(self.kinds) != len(self.catalog) or {OFF_KIND, WORK}.intersection(self.kinds):
            raise InputError(
                'shift_kinds needs a kind for each shift, other than "off" and "work".'
            )
        self._check_people()

    @property
    def periods(self) -> int:
        """The number of periods, from 00:00 on the first day."""
        return len(self.rows[0].costs)

    @property
    def sundays(self) -> range:
        """The days, counted from 0, that are Sundays."""
        if self.first_weekday is None:
            return range(0)
        return range(-self.first_weekday % len(DAYS), self.days, len(DAYS))

    @cached_property
    def shift_costs(self) -> Floats:
        """The cost of each shift (second axis) for each person. An infinite cost bars it."""
        return self._by_person("shift_costs", len(self.catalog))

    @cached_property
    def shift_penalties(self) -> Floats:
        """The penalty on each shift (second axis) for each person."""
        return self._by_person("shift_penalties", len(self.catalog))

    @cached_property
    def day_off_penalties(self) -> Floats:
        """The penalty on each day off (second axis) for each person."""
        return self._by_person("day_off_penalties", self.days)

    @cached_property
    def kinds(self) -> tuple[str, ...]:
        """The kind of each shift in the catalog."""
        return tuple(self.shift_kinds or (_kind_by_clock(option.shift) for option in self.catalog))

    def previous_kinds(self, person: Employee) -> tuple[str, ...]:
        """The kind of each of someone's days before the first, from their earliest shift on."""
        kinds = person.previous_kinds or map(_kind_by_clock, person.previous)
        days = [shift.start // DAY_MINUTES for shift in person.previous]
        by_day = dict(zip(days, kinds, strict=True))
        return tuple(by_day.get(day, OFF_KIND) for day in range(min(days, default=0), 0))

    def rules_of(self, person: Employee) -> list[Count | Run | Pattern]:
        """Someone's `rules`, and those that their other fields stand for.

        Only minutes, rest, `days_off_together` and the penalty `start_change` are not among them.
        """
        prices, required = person.sequence_penalties, sorted(person.required_days)
        limits: list[Count | Run] = [
            Count(WORK, most=person.max_days, name="max_days"),
            Count(NIGHT_KIND, most=person.max_nights, name="max_nights"),
            Run(WORK, most=person.max_days_in_a_row, name="max_days_in_a_row"),
            Count(WORK, least=len(required), groups=required, name="required_days"),
        ]
        penalties: list[Rule] = [
            Run(OFF_KIND, least=2, price=prices.single_day_off),
            Run(NIGHT_KIND, least=2, price=prices.single_night),
            Pattern([NIGHT_KIND, DAY_KIND], price=prices.day_after_night),
            Pattern([NIGHT_KIND, OFF_KIND, DAY_KIND], price=prices.day_after_night),
            Pattern([WORK, OFF_KIND], self.sundays, prices.split_weekend),
            Pattern([OFF_KIND, WORK], self.sundays, prices.split_weekend),
        ]
        return [
            *(rule for rule in limits if rule.least or rule.most is not None),
            *(rule for rule in penalties if rule.price),
            *person.rules,
        ]

    def rows_of(self, person: Employee) -> tuple[list[int], list[int]]:
        """The places in `rows` of one person's tasks, and those of their roles."""
        own = [
            (place, row.is_role)
            for place, row in enumerate(self.rows)
            if (not row.is_role if person.rows is None else row.name in person.rows)
        ]
        return [at for at, is_role in own if not is_role], [at for at, is_role in own if is_role]

    def _by_person(self, name: str, size: int) -> Floats:
        values = [np.broadcast_to(getattr(person, name), size) for person in self.people]
        return _read_only(values, float)

    def _check_rows(self) -> None:
        if not 0 < len(self.rows) <= MAX_ROWS or len({len(row.costs) for row in self.rows}) > 1:
            raise InputError(f"An instance needs 1 to {MAX_ROWS} rows, all with the same periods.")
        _check_unique("rows", [row.name for row in self.rows])

    def _check_people(self) -> None:
        if not self.people:
            raise InputError("An instance needs at least one person.")
        _check_unique("people", [person.name for person in self.people])
        names, shifts = {row.name for row in self.rows}, len(self.catalog)
        sizes = {"shift_costs": shifts, "shift_penalties": shifts, "day_off_penalties": self.days}
        kinds = {OFF_KIND, WORK, DAY_KIND, NIGHT_KIND, *self.kinds}
        for row in self.rows:
            if unknown := set(row.absentees) - {person.name for person in self.people}:
                raise InputError(f"Row {row.name} has the absentee {min(unknown)}, who is nobody.")
        for person in self.people:
            for rule in person.rules:
                if unknown := kinds_named_by(rule) - kinds - set(person.previous_kinds):
                    raise InputError(
                        f"A rule of {person.name} names {min(unknown)}, which is no kind."
                    )
                if (
                    isinstance(rule, Count)
                    and rule.groups
                    and rule.groups_in(0)[-1][-1] >= self.days
                ):
                    raise InputError(f"A Count of {person.name} has days past the instance's last.")
            if any(
                person.name in row.absentees for row in self.rows if row.name in (person.rows or ())
            ):
                raise InputError(f"{person.name} cannot both hold a role and be its absentee.")
            if unknown := set(person.rows or ()) - names:
                raise InputError(f"{person.name} counts toward {min(unknown)}, which is not a row.")
            if not self.rows_of(person)[0]:
                raise InputError(f"{person.name} needs at least one row that is not a role.")
            if not set(person.required_days) <= set(range(self.days)):
                raise InputError(f"The required_days of {person.name} must be among the days.")
            for name, size in sizes.items():
                values = getattr(person, name)
                is_valid = values > -np.inf if name == "shift_costs" else np.isfinite(values)
                if values.shape not in ((), (size,)) or not is_valid.all():
                    raise InputError(f"{name} of {person.name} must be one number, or {size}.")


@dataclass(frozen=True, eq=False)
class RosterSolution:
    """Who works which shift of a `RosterInstance`, and on which task.

    Parameters
    ----------
    shifts
        For each person (first axis) and day, the place of their shift in the catalog, or -1 for
        a day off.
    tasks
        For each person (first axis) and period, the place in `rows` of the task that they are
        on. It is read only where they are at work. With None, each is on their first task.
    """

    shifts: Ints
    tasks: Ints | None = None


def _kind_by_clock(shift: Shift) -> str:
    return NIGHT_KIND if is_night(shift) else DAY_KIND


def _read_only(values: object, kind: type) -> np.ndarray:
    """A copy that cannot be written, so that no solver changes what another is handed."""
    array: np.ndarray = np.array(values, dtype=kind)
    array.flags.writeable = False
    return array


@lru_cache(8)  # instances are often copied with another monitor or other people
def _check_catalog(catalog: Sequence[ShiftOption], step: int, days: int, periods: int) -> None:
    latest = 0
    for shift, paid_minutes in catalog:
        edges = shift.edges
        if any(time % step for time in edges) or edges != sorted(edges) or paid_minutes < 0:
            fault = f"must have its times in order, on {step}-minute periods"
        elif not latest <= shift.start < min(shift.end, days * DAY_MINUTES):
            fault = "must start on one of the days, and no earlier than the shift before it"
        elif shift.end > periods * step:
            fault = "ends after the last period of the rows"
        else:
            latest = shift.start
            continue
        raise InputError(f"The catalog's shift from minute {shift.start} to {shift.end} {fault}.")


def _check_unique(what: str, names: Sequence[str]) -> None:
    if twice := [name for name, count in Counter(names).items() if count > 1]:
        raise InputError(f"Two of the instance's {what} are called {twice[0]}.")
