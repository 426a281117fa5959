"""Named people, and the limits on their weeks."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, datetime, timedelta
from functools import cached_property

from models.checks import InputError, check_choice, check_flag, check_number
from models.week import DAY_MINUTES, DAYS
from models.work.contracts import Contract
from models.work.dated_shift import DatedShift, moment
from models.work.dates import week_dates
from models.work.events import LEAVE, Event

USUAL_DAYS = 5  # of work in a week
CYCLE_WEEKS = 4  # over which hours are owed and weekends are counted


@dataclass(frozen=True)
class Person:
    """Someone on a team. Every limit is hard.

    Parameters
    ----------
    name
        Unique on the team.
    contract
        The name of their contract. By default, the first.
    min_hours, max_hours
        Limits on their paid hours in a week. None is no limit.
    max_nights
        The most shifts in a week that span any part of 00:00 to 05:00.
    availability
        By day, from `Sun` to `Sat`: the spans in which they can work, in minutes from 00:00. A
        day with no spans is one that they cannot work, and a day that is left out has no limit.
    leave
        The dates on which they are away.
    previous
        The shifts that they worked before the week, in any number of weeks.
    skills
        The queues that they can serve and the roles that they hold. If it names no queue, they
        can serve every queue.
    wage
        Money for one paid hour. By default, the team's normal wage with their contract's premium.
    first_day, last_day
        The dates on which they join and leave, both of which they can work. In those weeks their
        `min_hours` are owed in proportion.
    hours_in_4_weeks
        The paid hours that they owe over four weeks together, to within half their longest shift.
        It takes the place of `min_hours` and `max_hours`.
    max_nights_in_a_row, days_off_after_nights
        The longest run of nights, and the fewest days off that follow any run of them.
    max_weekends
        The most weekends with a shift, in any four weeks.
    not_with
        The names of those with whom they never work. It binds both ways.
    only_with
        The names of those of whom one is there throughout each of their shifts.

    Raises
    ------
    InputError
        If the name is blank, a number is out of range, `min_hours` is above `max_hours`, or they
        leave before they join.
    """

    name: str
    contract: str | None = None
    min_hours: float = 0
    max_hours: float | None = None
    max_nights: int | None = None
    availability: Mapping[str, Sequence[tuple[int, int]]] = field(default_factory=dict)
    leave: Collection[date] = frozenset()
    previous: Sequence[DatedShift] = ()
    skills: Collection[str] = ()
    wage: float | None = None
    first_day: date | None = None
    last_day: date | None = None
    hours_in_4_weeks: float | None = None
    max_nights_in_a_row: int | None = None
    days_off_after_nights: int = 0
    max_weekends: int | None = None
    not_with: Collection[str] = ()
    only_with: Collection[str] = ()

    def __post_init__(self) -> None:
        if not self.name.strip():
            raise InputError("Everyone on the team needs a name.")
        check_number(f"min_hours of {self.name}", self.min_hours, least=0)
        if self.max_hours is not None:
            check_number(f"max_hours of {self.name}", self.max_hours, least=0)
            if self.min_hours > self.max_hours:
                raise InputError(
                    f"{self.name} has min_hours {self.min_hours:g}, above max_hours "
                    f"{self.max_hours:g}. Change one of them."
                )
        for limit in "max_nights", "max_nights_in_a_row", "days_off_after_nights", "max_weekends":
            if (value := getattr(self, limit)) is not None:
                check_number(f"{limit} of {self.name}", value, least=0, whole=True)
        if self.hours_in_4_weeks is not None:
            check_number(f"hours_in_4_weeks of {self.name}", self.hours_in_4_weeks, least=0)
        if self.wage is not None:
            check_number(f"The wage of {self.name}", self.wage, above=0)
        for day, spans in self.availability.items():
            check_choice(f"A day on which {self.name} is available", day, DAYS)
            if not all(0 <= start < end <= start + DAY_MINUTES for start, end in spans):
                raise InputError(f"The hours of {self.name} on {day} must end after they start.")
        if self.first_day and self.last_day and self.last_day < self.first_day:
            raise InputError(
                f"{self.name} has last_day {self.last_day}, before first_day {self.first_day}. "
                "Change one of them."
            )

    def is_employed(self, day: date) -> bool:
        """Whether a date lies from their first day to their last."""
        return (self.first_day or day) <= day <= (self.last_day or day)

    def in_one_week(self) -> "Person":
        """Without `hours_in_4_weeks`, or the weekly limits of which they take the place."""
        if self.hours_in_4_weeks is None:
            return self
        return replace(self, hours_in_4_weeks=None, min_hours=0, max_hours=None)

    def hours_owed(self, first_day: date) -> float:
        """Estimate a week's hours as `min_hours`, less a fifth for each day of leave.

        A roster's own figure also allows for the opening hours and their contract: see
        `Roster.limits`.
        """
        days = [day for day in week_dates(first_day) if self.is_employed(day)]
        away = sum(day in self.leave for day in days)
        hours = self.hours_in_4_weeks / CYCLE_WEEKS if self.hours_in_4_weeks else self.min_hours
        return round(hours * max(len(days) / len(DAYS) - away / USUAL_DAYS, 0), 6)


@dataclass(frozen=True)
class Team:
    """The people to be rostered.

    Parameters
    ----------
    people
        In the order in which they are shown.
    events
        Their absences, meetings, fixed shifts and wishes.
    wage
        The money that one labor-hour equivalent stands for. By default, the mean of the wages
        that the people have.
    leave_counts_as_worked
        Whether leave counts toward the most hours and days. Otherwise it only lowers the least.
    published
        By name, the shifts of a roster that people have been given, and that is to be repaired.
    changes_from
        The first date on which those shifts may change, or a `datetime`: no shift that began
        before it changes. By default, any may.

    Raises
    ------
    InputError
        If the team is empty, two people have one name, or an event, `not_with` or `only_with`
        names someone else.
    """

    people: Sequence[Person]
    events: Sequence[Event] = ()
    wage: float | None = None
    leave_counts_as_worked: bool = True
    published: Mapping[str, Sequence[DatedShift]] | None = None
    changes_from: date | None = None

    def __post_init__(self) -> None:
        if not self.people:
            raise InputError("The team has nobody in it.")
        counts = Counter(person.name for person in self.people)
        if twice := [name for name, count in counts.items() if count > 1]:
            raise InputError(
                f"These names are in the team more than once: {', '.join(twice)}. "
                "Give each person a name of their own."
            )
        for event in self.events:
            if event.employee is not None and event.employee not in counts:
                raise InputError(f"{event.employee} has an event, but is not on the team.")
        for person in self.people:
            _check_colleagues(person, counts)
        if self.wage is not None:
            check_number("wage", self.wage, above=0)
        check_flag("leave_counts_as_worked", self.leave_counts_as_worked)

    def __len__(self) -> int:
        return len(self.people)

    @property
    def open_from(self) -> datetime:
        """The time from which shifts may change."""
        start = self.changes_from or date.min
        return start if isinstance(start, datetime) else moment(start, 0)

    @property
    def normal_wage(self) -> float | None:
        """The money that one labor-hour equivalent stands for, if any wage is known."""
        wages = [person.wage for person in self.people if person.wage]
        return self.wage or (sum(wages) / len(wages) if wages else None)

    def contract_names(self, contracts: Mapping[str, Contract]) -> list[str]:
        """Name each person's contract. The first of `contracts` is the default.

        Raises an `InputError` if someone's contract is not among them.
        """
        names = [person.contract or next(iter(contracts)) for person in self.people]
        for person, name in zip(self.people, names, strict=True):
            check_choice(f"The contract of {person.name}", name, contracts)
        return names

    def in_any_week(self) -> "Team":
        """The same people with nothing that has a date, and so with only their weekly events."""
        people = [
            replace(person, leave=frozenset(), previous=(), first_day=None, last_day=None)
            for person in self.people
        ]
        weekly = tuple(event for event in self.events if not isinstance(event.day, date))
        return replace(self, people=people, events=weekly, published=None, changes_from=None)

    def events_of(self, person: Person, day: date) -> list[Event]:
        """Someone's own events on a date and everyone's, and one for a date of their `leave`."""
        events = [*self._events_by_name.get(person.name, ()), *self._events_by_name.get(None, ())]
        on_leave = [Event(LEAVE, day, None, person.name)] if day in person.leave else []
        return on_leave + [event for event in events if event.falls_on(day)]

    @cached_property
    def _events_by_name(self) -> dict[str | None, list[Event]]:
        by_name = defaultdict(list)
        for event in dict.fromkeys(self.events):
            by_name[event.employee].append(event)
        return by_name


def _check_colleagues(person: Person, names: Collection[str]) -> None:
    for column, others in ("not_with", person.not_with), ("only_with", person.only_with):
        if isinstance(others, str):
            raise InputError(f"{column} of {person.name} must be a list of names.")
        for other in others:
            if other == person.name or other not in names:
                who = "themselves" if other == person.name else f"{other}, who is not on the team"
                raise InputError(f"{column} of {person.name} names {who}. Correct or remove it.")


def with_leavers_and_hires(team: Team, first_day: date) -> Team:
    """The team with the comings and goings that its published roster shows.

    Whoever is only in that roster left before the first date that may change. Whoever is owed
    hours and has never had a shift joins on that date, if not later.
    """
    if team.published is None:
        return team
    opening, people = max(team.open_from.date(), first_day), []
    for person in team.people:
        is_owed = person.min_hours or person.hours_in_4_weeks
        is_new = is_owed and not (person.previous or team.published.get(person.name))
        joins = is_new and opening > first_day and person.is_employed(opening)
        people.append(replace(person, first_day=opening) if joins else person)
    known, contract = {person.name for person in people}, people[0].contract
    for name, shifts in team.published.items():
        if name not in known and any(shift.end.date() >= first_day for shift in shifts):
            previous = [shift for shift in shifts if shift.day < first_day]
            last_day = opening - timedelta(1)
            people.append(Person(name, contract, previous=previous, last_day=last_day))
    return replace(team, people=people)


def with_strangers(team: Team, names: Iterable[str]) -> Team:
    """The team, followed by anyone else who is named."""
    known = {person.name for person in team.people}
    strangers = [Person(name) for name in names if name not in known]
    return replace(team, people=[*team.people, *strangers])
