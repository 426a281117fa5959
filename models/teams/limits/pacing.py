"""One week's share of the hours that someone owes over several, so that the rest stay in reach.

A dynamic program over the days that are left finds the most hours that can follow each way of
ending the week. It knows each day only as off, a day shift or a night, and so ignores `rest_hours`.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from math import inf
from typing import NamedTuple

from models.rostering.rules import NIGHT_KIND, OFF_KIND, Pattern
from models.week import DAYS
from models.work.team import CYCLE_WEEKS, Person

HOURS = "hours_in_4_weeks"

Kinds = tuple[str, ...]


class DayAhead(NamedTuple):
    """What someone can do on one date."""

    hours: Mapping[str, float]  # the most, by each kind that they can have, "off" among them
    weekend: int | None  # the number of its weekend, if it is in one
    max_days: int  # in its week


class Pace(NamedTuple):
    """Limits on one week's paid hours, and the ways in which it may not end."""

    least: float
    most: float = inf
    rules: Sequence[Pattern] = ()
    lacking: float = 0  # the hours that no roster of the weeks that are left can reach


class _DaysSoFar(NamedTuple):
    days: int = 0  # these two are counted within the week
    nights: int = 0
    run: int = 0
    nights_in_a_row: int = 0
    days_off_owed: int = 0
    weekends: frozenset[int] = frozenset()


@dataclass(frozen=True)
class DaysAhead:
    """Someone's days from a week's first to the last of their cycle, and those that came before."""

    person: Person
    longest_run: int
    before: Sequence[tuple[str, int | None]]  # each day's kind and weekend
    days: Sequence[DayAhead]

    def pace(self, owed: float, aim: float) -> Pace:
        """The least hours for the week, as near `aim` as keeps all of `owed` in reach."""

        @cache
        def most_from(day: int, state: _DaysSoFar) -> float:
            if day == len(self.days):
                return 0
            moves = self._moves(day, state)
            return max((hours + most_from(day + 1, new) for _, hours, new in moves), default=-inf)

        state = _DaysSoFar()
        for kind, weekend in self.before:
            state = self._after(state, kind, weekend)._replace(days=0, nights=0)
        lines: dict[Kinds, tuple[float, _DaysSoFar]] = {(): (0, state)}
        for day in range(len(DAYS)):
            lines = {
                (*kinds, kind): (so_far + hours, new)
                for kinds, (so_far, state) in lines.items()
                for kind, hours, new in self._moves(day, state)
            }
        later = {kinds: most_from(len(DAYS), state) for kinds, (_, state) in lines.items()}
        ways = {(lines[kinds][0], hours) for kinds, hours in later.items() if hours > -inf}
        if not ways:  # their events clash, which is reported elsewhere
            return Pace(0)
        reach = min(owed, max(now + then for now, then in ways))
        leasts = [
            max(min(aim, now), reach - then) for now, then in ways if now + then > reach - 1e-6
        ]
        least = min(leasts, key=lambda hours: (abs(hours - aim), hours))
        is_dead_end = {kinds: least + hours < reach - 1e-6 for kinds, hours in later.items()}
        rules = [Pattern(end, [len(DAYS) - 1], name=HOURS) for end in _endings(is_dead_end)]
        return Pace(least, rules=rules, lacking=owed - reach)

    def _moves(self, day: int, state: _DaysSoFar) -> Iterator[tuple[str, float, _DaysSoFar]]:
        person, (by_kind, weekend, max_days) = self.person, self.days[day]
        for kind, hours in by_kind.items():
            new = self._after(state, kind, weekend)
            limits: list[tuple[int, int | None]] = [(new.days, max_days)]
            limits += [(new.run, self.longest_run)]
            if kind == NIGHT_KIND:
                limits += [(new.nights, person.max_nights)]
                limits += [(new.nights_in_a_row, person.max_nights_in_a_row)]
            if weekend is not None:
                limits += [(len(new.weekends), person.max_weekends)]
            is_rested = not state.days_off_owed or new.nights_in_a_row > 1
            is_within = all(most is None or used <= most for used, most in limits)
            if kind == OFF_KIND or (is_rested and is_within):
                is_last = (day + 1) % len(DAYS) == 0
                yield kind, hours, new._replace(days=0, nights=0) if is_last else new

    def _after(self, state: _DaysSoFar, kind: str, weekend: int | None) -> _DaysSoFar:
        person, is_night, weekends = self.person, kind == NIGHT_KIND, state.weekends
        if kind == OFF_KIND:
            owed = max(state.days_off_owed - 1, 0)
            return state._replace(run=0, nights_in_a_row=0, days_off_owed=owed)
        if weekend is not None and person.max_weekends is not None:
            weekends = frozenset(own for own in (*weekends, weekend) if own > weekend - CYCLE_WEEKS)
        return _DaysSoFar(
            state.days + 1,
            state.nights + (is_night and person.max_nights is not None),
            state.run + 1,
            (state.nights_in_a_row + 1) * is_night,
            person.days_off_after_nights * is_night,
            weekends,
        )


def _endings(is_barred: Mapping[Kinds, bool], length: int = 1) -> Iterator[Kinds]:
    """The shortest last days by which the lines that are barred are told from the others."""
    for ending in sorted({kinds[-length:] for kinds, barred in is_barred.items() if barred}):
        alike = {kinds: barred for kinds, barred in is_barred.items() if kinds[-length:] == ending}
        yield from [ending] if all(alike.values()) else _endings(alike, length + 1)
