"""`instance=requirements`: a site that states how many people it needs, by day and time."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta

import numpy as np

from harness.config.catalog import Config
from harness.config.parts import build, shared
from harness.config_terms import naming_config_keys
from harness.readers.instances.requirements import Requirement, read_requirements
from harness.run.sites.site import Site, planning_streams, split_week_settings
from harness.settings import build_contracts
from models import Contract, CostCurves, InputError, Problem, Shift, Tours, Week, generate_tours
from models.arrays import Ints
from models.checks import check_number
from models.planning.problem import CoverProblem
from models.planning.queue_schedule import ONE_QUEUE
from models.wards.needs import ShiftProblem, ward_contracts
from models.week import DAY_MINUTES, DAYS, PERIOD_MINUTES, WEEK_MINUTES, clock
from models.wording import counted
from models.work.dates import UNDATED, week_dates, weekday

MOST_PEOPLE = 20_000  # in one period


@dataclass(frozen=True)
class RequirementsFile:
    """The settings of `instance=requirements`."""

    path: str
    shortage_cost: float | None = None  # LHE for each hour of each person missing; None is a floor
    sheet: str | None = None
    encoding: str | None = None
    date_format: str | None = None
    column: str | None = None

    def __post_init__(self) -> None:
        if self.shortage_cost is not None:
            check_number("shortage_cost", self.shortage_cost, least=0)


@dataclass(frozen=True, eq=False)
class RequirementsSite(Site):
    """The site is open wherever the table has rows for its first week."""

    file: RequirementsFile
    rows: Sequence[Requirement]
    start: date | None
    _problems: dict[date | None, dict[str, Problem]] = field(default_factory=dict)

    @property
    def queue_names(self) -> Sequence[str]:
        return _queue_names(self.rows)

    @property
    def first_day(self) -> date | None:
        return self.start

    def problems_from(self, first_day: date | None) -> dict[str, Problem]:
        if first_day not in self._problems:
            needed = self._needed_from(first_day)
            if any(((own >= 0) & ~self.week.is_open).any() for own in needed.values()):
                raise InputError(
                    f"{self.file.path} has other hours in the week from {first_day} than in the "
                    "first. Roster that week on its own, with week.start."
                )
            self._problems[first_day] = {
                name: self._problem(own[self.week.is_open].clip(0)) for name, own in needed.items()
            }
        return self._problems[first_day]

    def _needed_from(self, first_day: date | None) -> Mapping[str, Ints]:
        return _needed(self.rows, first_day, self.week.period_minutes, self.file.path)

    def _problem(self, required: Ints) -> Problem:
        """Labor costs its wage, and a shortage is barred or else costs its price."""
        staff, price = np.arange(required.max() + 2), self.file.shortage_cost
        hourly = staff + (price or 0) * (required[:, None] - staff).clip(0)
        hours, floor = self.week.period_hours, required * (price is None)
        curves = CostCurves(hourly * hours, floor, hours)
        return CoverProblem(self.tours, planning_streams(self.config), given_curves=curves)


class WardSite(RequirementsSite):
    """Its needs are for named shifts. It is open whenever one of them is worked in some week."""

    @property
    def needs(self) -> Sequence[Requirement]:
        return self.rows

    @property
    def contracts(self) -> dict[str, Contract]:
        shifts = ((row.shift, row.start, row.end) for row in self.rows)
        return ward_contracts(super().contracts, shifts)

    @property
    def queue_names(self) -> Sequence[str]:
        return (ONE_QUEUE,)

    def problems_from(self, first_day: date | None) -> dict[str, Problem]:
        """By the name of the shift."""
        problems: dict[str, Problem] = {}
        for name, needed in self._needed_from(first_day).items():
            shifts = {
                Shift(row.start, row.end).moved(weekday(day) * DAY_MINUTES): row.people
                for day, row in _rows_by_date(self.rows, first_day)
                if row.shift == name and row.people
            }
            own = self._problem(needed[self.week.is_open].clip(0))
            problems[name] = ShiftProblem(
                own.tours, own.streams, given_curves=own.curves, shifts=shifts
            )
        return problems


@shared(2)
def requirements_site(config: Config) -> RequirementsSite:
    """Read the table, and build the site on the longest periods that its times fall on."""
    file: RequirementsFile = build(config["instance"], "instance")
    settings, start, count = split_week_settings(config)
    rows, notes = read_requirements(
        file.path,
        file.sheet,
        file.encoding,
        file.date_format,
        file.column,
        bool(config.get("staff")),
    )
    start = start or min((row.day for row in rows if isinstance(row.day, date)), default=None)
    step = _period_minutes(rows, settings.get("period_minutes"), file.path)
    if is_ward := any(row.shift for row in rows):
        _check_ward(rows, config, file.path)
    days = [start and start + timedelta(weeks=number) for number in range(count if is_ward else 1)]
    needed, *later = (np.array([*_needed(rows, day, step, file.path).values()]) for day in days)
    with naming_config_keys():
        week = Week(step, np.vstack([needed, *later]).max(axis=0) >= 0)
        tours = (
            Tours(week, []) if is_ward else generate_tours(week, build_contracts(config["tours"]))
        )
    hours = counted(needed.clip(0).sum() * week.period_hours, "hour")
    read = f"Read {file.path}: {hours} of work a week"
    notes = [read, f"  Open: {week.describe()}", *(f"  {note}" for note in notes)]
    kind = WardSite if is_ward else RequirementsSite
    return kind(config, count, tours, notes, DAYS, file, rows, start)


def _check_ward(rows: Sequence[Requirement], config: Config, path: str) -> None:
    if not config.get("staff"):
        raise InputError(
            f"{path} names its shifts, and those are rostered for a named team. Add staff=file "
            "staff.path=team.csv, or remove the shifts' names."
        )
    if len({row.queue for row in rows}) > 1:
        raise InputError(
            f"{path} has both named shifts and queues. Give each shift one number of people, and "
            "ask for a skill on every shift with +staff.on_duty.senior=1, say."
        )


def _queue_names(rows: Sequence[Requirement]) -> tuple[str, ...]:
    """Or the names of the shifts, in order of their starts."""
    if rows[0].shift:
        return tuple(dict.fromkeys(row.shift for row in sorted(rows, key=lambda row: row.start)))
    names = sorted({row.queue for row in rows})
    return tuple(name or "other" for name in names) if len(names) > 1 else (ONE_QUEUE,)


def _period_minutes(rows: Sequence[Requirement], longest: int | None, path: str) -> int:
    for step in sorted(PERIOD_MINUTES, reverse=True):
        off_grid = [row for row in rows if row.start % step or row.end % step]
        if not off_grid and step <= (longest or step):
            return step
    if not off_grid:
        raise InputError(f"week.period_minutes must be one of 15, 30, 60, not {longest}.")
    first = off_grid[0]
    raise InputError(
        f"{path}, line {first.line}: {clock(first.start)}-{clock(first.end)} does not fall on "
        "quarter hours. Round it."
    )


def _rows_by_date(
    rows: Sequence[Requirement], first_day: date | None
) -> Iterator[tuple[date, Requirement]]:
    """A date's own rows take the place of those for its weekday: for named shifts, one by one."""
    for day in week_dates(first_day or UNDATED):
        own = [row for row in rows if row.day == day]
        replaced = {row.shift for row in own}
        usual = [row for row in rows if row.day == DAYS[weekday(day)] and row.shift not in replaced]
        yield from ((day, row) for row in own + usual)


def _needed(
    rows: Sequence[Requirement], first_day: date | None, step: int, path: str
) -> Mapping[str, Ints]:
    """By queue, the people needed in each period of a week from Sunday, or -1 where no row says."""
    names = _queue_names(rows)
    needed = {name: np.full(WEEK_MINUTES // step, -1) for name in names}
    for day, row in _rows_by_date(rows, first_day):
        check_number(f"{path}, line {row.line}: the people needed", row.people, below=MOST_PEOPLE)
        minutes = weekday(day) * DAY_MINUTES + np.arange(row.start, row.end, step)
        name = (row.shift or row.queue or "other") if len(names) > 1 else names[0]
        needed[name][minutes % WEEK_MINUTES // step] = row.people
    if all((own < 0).all() for own in needed.values()):
        raise InputError(
            f"{path} has no rows for the week from {first_day}. Change week.start or week.count."
        )
    return needed
