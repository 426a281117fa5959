"""A team and its rosters as they were read."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date, timedelta

from harness.config.catalog import Config
from harness.config.parts import build
from harness.inspection.findings import Findings, TextCell, TextTable, text_table
from harness.readers.instances.requirements import Requirement
from harness.readers.roster.reading import with_break
from harness.readers.team.staff import StaffSettings, read_staff
from harness.settings import build_contracts
from models import Contract, DatedShift, Person, Team, Week
from models.week import DAY_MINUTES, DAYS, clock
from models.wording import counted
from models.work.dated_shift import minutes_from
from models.work.dates import UNDATED, day_text, spans_text, week_dates
from models.work.events import CLOSED


def team_findings(
    config: Config,
    week: Week,
    first_day: date | None,
    weeks: int,
    needs: Sequence[Requirement] = (),
) -> Findings:
    """Read the files of `staff=file`. Whether their limits can all be kept is left to a run."""
    settings, contracts = StaffSettings.of(config["staff"]), build_contracts(config["tours"])
    team, notes = read_staff(settings, contracts, week, first_day, weeks, needs)
    first = first_day or UNDATED
    figures = [
        TextTable(
            "When each can work", ["Name", *DAYS], [*map(_availability, team.people)], "week"
        ),
        _limits(team, team.contract_names(contracts)),
        _rules(team, contracts),
        _events(team),
        *_grids("Worked before", [(person.name, person.previous) for person in team.people], first),
        *_grids("Published", [*(team.published or {}).items()], first),
    ]
    if team.changes_from:
        notes.append(f"Shifts that start from {team.open_from:%a %Y-%m-%d %H:%M} on may change.")
    for name in dict.fromkeys(team.contract_names(contracts)):
        notes += [
            f"On {name}, a break of {rule.minutes} minutes still counts as cover."
            for rule in contracts[name].breaks
            if rule.on_duty
        ]
    read = f"Read {settings.path}: {counted(len(team), 'person')}"
    return Findings("Team", [read, *(f"  {note}" for note in notes)], figures)


def given_findings(
    config: Config,
    week: Week,
    first_day: date | None,
    weeks: int,
    needs: Sequence[Requirement] = (),
) -> Findings:
    """Read the roster of `mdl=given`."""
    given = replace(build(config["mdl"], "mdl"), first_day=first_day, weeks=weeks, needs=needs)
    first, people = first_day or UNDATED, given.parsed.people
    if config.get("staff"):  # the team's contracts decide the pay, which a run works out
        read = f"Read {given.path}: {counted(len(people), 'person')}"
        notes = [read, *(f"  {note}" for note in given.parsed.notes)]
    else:
        notes = given.check(week)
    shifts = [
        (
            person.name or f"line {person.line}",
            [
                replace(
                    DatedShift.in_week(with_break(duty, week), duty.date or first), name=duty.name
                )
                for duty in person.duties
            ],
        )
        for person in people
    ]
    start = min(shift.day for _, own in shifts for shift in own)
    return Findings("Given roster", notes, [*_grids("Shifts", shifts, first_day or start)])


def _availability(person: Person) -> list[TextCell]:
    def cell(spans: Sequence[tuple[int, int]] | None) -> TextCell:
        if spans is None:
            return TextCell("any time", spans=[(0, DAY_MINUTES)])
        text = " ".join(f"{clock(start)}-{clock(end)}" for start, end in spans)
        return TextCell(text, spans=spans) if spans else TextCell("cannot work", "off")

    return [TextCell(person.name), *(cell(person.availability.get(day)) for day in DAYS)]


def _limits(team: Team, contracts: Sequence[str]) -> TextTable:
    headings = "Name", "Contract", "Least hours", "Most hours", "Most nights", "Wage"
    rows = [
        (
            person.name,
            contract,
            *map(_number, (person.min_hours, person.max_hours, person.max_nights, person.wage)),
            "; ".join(sorted(person.skills)),
            ", ".join(_ranges(person.leave)),
            *(day_text(day) if day else "" for day in (person.first_day, person.last_day)),
        )
        for person, contract in zip(team.people, contracts, strict=True)
    ]
    more = "Skills", "Leave", "First day", "Last day"
    return text_table("Limits, skills and leave", [*headings, *more], rows)


def _rules(team: Team, contracts: Mapping[str, Contract]) -> TextTable:
    """The limits that reach across weeks or people, for those who have any."""
    headings = (
        *("Name", "Hours in 4 weeks", "Most days in a row", "Most nights in a row"),
        *("Days off after nights", "Most weekends in 4", "Not with", "Only with"),
    )
    rows = []
    for person, contract in zip(team.people, team.contract_names(contracts), strict=True):
        numbers = (
            *(person.hours_in_4_weeks, contracts[contract].max_days_in_a_row),
            *(
                person.max_nights_in_a_row,
                person.days_off_after_nights or None,
                person.max_weekends,
            ),
        )
        cells = [*map(_number, numbers), "; ".join(person.not_with), "; ".join(person.only_with)]
        rows += [(person.name, *cells)] * any(cells)
    return text_table("Limits across weeks, and colleagues", headings, rows)


def _number(value: float | None) -> str:
    return "" if value is None else f"{value:g}"


def _ranges(days: Iterable[date]) -> Iterator[str]:
    """Each run of consecutive dates, as text."""
    runs = defaultdict(list)
    for place, day in enumerate(sorted(days)):
        runs[day.toordinal() - place].append(day)
    for run in runs.values():
        yield " to ".join(map(day_text, sorted({run[0], run[-1]})))


def _events(team: Team) -> TextTable:
    days = defaultdict(list)
    for event in team.events:
        everyone = "The site" if event.kind == CLOSED else "Everyone"
        days[event.employee or everyone, str(event)].append(event.day)
    rows = []
    for (who, what), own in days.items():
        weekly = [f"every {day}" for day in DAYS if day in own]
        dated = _ranges({day for day in own if isinstance(day, date)})
        rows.append((who, what, ", ".join([*weekly, *dated])))
    return text_table("Events", ["Who", "What", "When"], rows)


def _grids(
    title: str, people: Sequence[tuple[str, Sequence[DatedShift]]], first_day: date
) -> Iterator[TextTable]:
    """A grid for each week that has shifts, counting weeks from `first_day`."""
    weeks = {(shift.day - first_day).days // len(DAYS) for _, own in people for shift in own}
    by_day = [(name, _by_day(own)) for name, own in people]
    for number in sorted(weeks):
        days = week_dates(first_day + timedelta(number * len(DAYS)))
        rows = [[TextCell(name), *(_shift_cell(own[day]) for day in days)] for name, own in by_day]
        yield TextTable(title, ["Name", *map(day_text, days)], rows, "week")


def _by_day(shifts: Iterable[DatedShift]) -> Mapping[date, list[DatedShift]]:
    by_day = defaultdict(list)
    for shift in shifts:
        by_day[shift.day].append(shift)
    return by_day


def _shift_cell(shifts: Sequence[DatedShift]) -> TextCell:
    text = " ".join(f"{one.name} {spans_text((one.start, one.end))}".strip() for one in shifts)
    if breaks := [span for shift in shifts for span in shift.breaks]:
        text += f", break {spans_text(*breaks)}"
    spans = [
        (minutes_from(shift.day, shift.start), minutes_from(shift.day, shift.end))
        for shift in shifts
    ]
    return TextCell(text, spans=spans) if shifts else TextCell("off", "off")
