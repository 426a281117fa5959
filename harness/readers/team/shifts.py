"""A team's dated shifts from a file: earlier weeks, a published roster, or one that was edited."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date, timedelta
from pathlib import Path

from harness.readers.instances.requirements import Requirement
from harness.readers.roster.activities import read_activities
from harness.readers.roster.reading import Duty, ParsedRoster, read_roster, with_break
from harness.readers.team.names import name_matcher
from models import Contract, DatedShift, InputError, Shift, Team, Week
from models.referee.contracts import ContractRules
from models.week import DAYS
from models.work.dates import is_dated
from models.work.team import with_strangers

ShiftsByName = dict[str, list[DatedShift]]

_WEEK = timedelta(len(DAYS))


def with_previous(
    team: Team,
    paths: Sequence[str],
    contracts: Mapping[str, Contract],
    week: Week,
    first_day: date,
    notes: list[str],
    date_format: str | None = None,
    needs: Sequence[Requirement] = (),
) -> Team:
    """The team with what each person worked before the week. Remarks are added to `notes`."""
    if not is_dated(first_day):
        raise InputError("staff.previous needs a week with dates. Set week.start=2027-01-04, say.")
    worked: dict[str, dict[date, DatedShift]] = defaultdict(dict)
    for path in paths:
        listed = _read(path, team, contracts, week, first_day - _WEEK, date_format, needs)
        dates = sorted({shift.day for shifts in listed.values() for shift in shifts})
        if dates[0] >= first_day:
            raise InputError(
                f"{path} starts on {dates[0]}, so it is not before the week from {first_day}. "
                "Change staff.previous or week.start."
            )
        if dates[-1] >= first_day:
            notes.append(f"The shifts in {path} from {first_day} on are ignored.")
        notes += _strangers(listed, team, path)
        for name, shifts in listed.items():
            worked[name] |= {shift.day: shift for shift in shifts if shift.day < first_day}
    if (latest := max(day for own in worked.values() for day in own)) < first_day - _WEEK:
        notes.append(f"staff.previous ends on {latest}, too early to bear on rest in this week.")
    people = [
        replace(person, previous=sorted(worked[person.name].values())) for person in team.people
    ]
    return replace(team, people=people)


def with_published(
    team: Team,
    path: str,
    changes_from: date | None,
    contracts: Mapping[str, Contract],
    week: Week,
    dates: tuple[date, date],
    notes: list[str],
    date_format: str | None = None,
    needs: Sequence[Requirement] = (),
) -> Team:
    """The team with a roster to repair, for the first to the last of some dates.

    Published shifts before the first date count as previous ones.
    """
    first_day, last_day = dates
    if not is_dated(first_day):
        raise InputError("staff.published needs a week with dates. Set week.start=2027-01-04, say.")
    listed = _read(str(path), team, contracts, week, first_day, date_format, needs)
    days = sorted({shift.day for shifts in listed.values() for shift in shifts})
    if not any(first_day <= day <= last_day for day in days):
        raise InputError(
            f"{path} runs from {days[0]} to {days[-1]}, and has no shift from {first_day} to "
            f"{last_day}. Set week.start to its first day."
        )
    team = replace(team, changes_from=changes_from)
    if team.open_from.date() > last_day:
        raise InputError(
            f"staff.from={changes_from} is after {last_day}, the last day that is rostered, so "
            "nothing may change. Change it, week.start or week.count."
        )
    if days[-1] > last_day:
        notes.append(
            f"{path} goes on after {last_day}. To repair those weeks too, raise week.count."
        )
    notes += _strangers(listed, team, path)
    people = []
    for person in team.people:
        earlier = [shift for shift in listed.get(person.name, []) if shift.day < first_day]
        by_day = {shift.day: shift for shift in (*person.previous, *earlier)}
        people.append(replace(person, previous=sorted(by_day.values())))
    return replace(team, people=people, published=listed)


def shifts_by_name(
    roster: ParsedRoster,
    path: str,
    team: Team,
    contracts: Mapping[str, Contract],
    week: Week,
    first_day: date,
) -> ShiftsByName:
    """Each person's shifts in order, paid by their contract, with any queues from beside the file.

    A shift with no date of its own falls in the week from `first_day`.
    """
    team_name = name_matcher(person.name for person in team.people)
    listed: ShiftsByName = defaultdict(list)
    held = dict(
        zip((person.name for person in team.people), team.contract_names(contracts), strict=True)
    )
    for person in roster.people:
        name = team_name(person.name) or f"line {person.line}"
        contract = held.get(name, next(iter(contracts)))
        rules = ContractRules(contract, contracts[contract], week)
        listed[name] += [dated_duty(duty, rules, first_day) for duty in person.duties]
    if not any(name in held for name in listed):
        raise InputError(
            f"Nobody in {path} is on the team: it has {next(iter(listed))}, and the team has "
            f"{team.people[0].name}. Use the same names in both."
        )
    if (beside := Path(path).expanduser().with_name("activities.csv")).exists():
        for typed, stays in read_activities(str(beside)).items():
            for place, shift in enumerate(own := listed.get(team_name(typed), [])):
                inside = tuple(
                    stay for stay in stays if shift.start <= stay[0] < stay[1] <= shift.end
                )
                own[place] = replace(shift, activities=inside)
    return {name: sorted(shifts) for name, shifts in listed.items() if shifts}


def dated_duty(duty: Duty, rules: ContractRules, first_day: date) -> DatedShift:
    """A roster's shift with dates and its pay. A break with no time is put in its middle."""
    week_from = duty.date if duty.date and is_dated(first_day) else first_day
    written = DatedShift.in_week(duty.shift, week_from)
    paid_hours = rules.paid_hours(written, duty.loose_break_minutes)
    meetings = DatedShift.in_week(Shift(*duty.shift[:2], duty.meetings), week_from).breaks
    shift = DatedShift.in_week(with_break(duty, rules.week), week_from)
    return replace(shift, paid_hours=paid_hours, meetings=meetings, name=duty.name)


def _read(
    path: str,
    team: Team,
    contracts: Mapping[str, Contract],
    week: Week,
    first_day: date,
    date_format: str | None,
    needs: Sequence[Requirement],
) -> ShiftsByName:
    roster = read_roster(
        path, None, False, first_day, date_format, may_number_weeks=False, needs=needs
    )
    return shifts_by_name(roster, path, team, contracts, week, first_day)


def _strangers(listed: ShiftsByName, team: Team, path: str) -> list[str]:
    others = [person.name for person in with_strangers(team, listed).people[len(team) :]]
    return [f"These names in {path} are not on the team: {', '.join(others)}."] * bool(others)
