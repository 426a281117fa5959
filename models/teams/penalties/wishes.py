"""People's wishes to work or to be off: what it costs to refuse one, and which were refused."""

from collections.abc import Iterable, Sequence
from datetime import date, timedelta

import numpy as np

from models.arrays import Bools, Floats
from models.teams.limits.catalog import Candidate, ShiftCatalog
from models.teams.limits.choices import span_of
from models.teams.limits.leave import is_away
from models.week import DAY_MINUTES, DAYS
from models.work.dated_shift import DatedShift
from models.work.dates import week_dates
from models.work.events import PREFER_OFF, WISHES, Event
from models.work.team import Person, Team

MOST_REFUSALS = 3  # earlier refusals beyond these raise the price no further


def wish_penalties(
    team: Team, person: Person, catalog: ShiftCatalog, first_day: date, price: float
) -> tuple[Floats, Floats]:
    """One person's penalties for refused wishes: on each shift, and on each day off.

    Their n-th wish in the week has the price over the root of n, so everyone's first comes before
    anyone's second. The count starts at another wish for each person, so that two who want the same
    days get one each. Every wish that was refused in their previous shifts adds the price again.
    Each hour that is worked against a wish adds a 24th, so the least is refused.
    """
    by_shift, by_day_off = np.zeros(len(catalog)), np.zeros(len(DAYS))
    wishes = _wishes(team, person, week_dates(first_day))
    if wishes and person.previous:
        since = min(person.previous).day
        past = [since + timedelta(day) for day in range((first_day - since).days)]
        price *= 1 + min(len(refused_wishes(team, person, person.previous, past)), MOST_REFUSALS)
    for rank, (on, wish) in enumerate(wishes, start=team.people.index(person) if wishes else 0):
        day, share = (on - first_day).days, price / (1 + rank % len(wishes)) ** 0.5
        if wish.kind == PREFER_OFF:
            start, end = span_of(wish, day)
            against = np.minimum(catalog.end, end) - np.maximum(catalog.start, start)
            by_shift += share * (against > 0) * (1 + against / DAY_MINUTES)
        else:
            by_shift += share * ((catalog.day == day) & ~_grants(wish, day, catalog))
            by_day_off[day] += share
    return by_shift, by_day_off


def refused_wishes(
    team: Team, person: Person, shifts: Sequence[DatedShift], dates: Sequence[date]
) -> list[tuple[date, Event]]:
    """A person's wishes on some dates that these shifts of theirs do not meet."""
    refused = []
    for on, wish in _wishes(team, person, dates):
        worked = ShiftCatalog(Candidate.of(shift, on) for shift in shifts)
        if wish.kind == PREFER_OFF:
            is_met = not worked.overlapping(span_of(wish, 0)).any()
        else:
            is_met = bool(_grants(wish, 0, worked).any())
        if not is_met:
            refused.append((on, wish))
    return refused


def _wishes(team: Team, person: Person, dates: Iterable[date]) -> list[tuple[date, Event]]:
    """Those on dates when the person is not away in any case."""
    return [
        (day, event)
        for day in (dates if team.events else ())
        for event in team.events_of(person, day)
        if event.kind in WISHES and person.is_employed(day) and not is_away(team, person, day)
    ]


def _grants(wish: Event, day: int, catalog: ShiftCatalog) -> Bools:
    """The shifts that meet a wish to work: on its day, and through all its hours if it has any."""
    return (catalog.day == day) & (catalog.containing(span_of(wish, day)) if wish.span else True)
