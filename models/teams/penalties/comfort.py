"""The prices of comfort, as penalties on one person's shifts and sequences of days."""

from collections import Counter
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property

import numpy as np

from models.arrays import Floats, Ints
from models.rostering.instance import Employee, SequencePenalties
from models.rostering.rules import WORK, Pattern
from models.teams.limits.catalog import ShiftCatalog
from models.teams.limits.policy import Comfort, Policy
from models.week import DAY_MINUTES, DAYS
from models.work.dated_week import DatedWeek
from models.work.dates import weekend_days
from models.work.team import USUAL_DAYS, Person, Team
from models.work.tours import Shift

WEEKEND_CYCLE = 4  # weeks, in which everyone should get a whole weekend off
OVERDUE = 40  # more turns' prices for a cycle's last weekend, where longer runs let anyone off it
MOST_NIGHT_WEEKS = 3  # more weeks of nights than this raise the price no further

_WEEK = timedelta(len(DAYS))


@dataclass(frozen=True, eq=False)
class ComfortPenalties:
    """Whose turn it is for weekends and nights comes from all the team's previous shifts."""

    policy: Policy
    team: Team
    dated: DatedWeek
    catalog: ShiftCatalog
    opening_shifts_are_free: bool  # whether nobody from last week staffs the first night
    first_open_day: int = 0

    def of(self, place: int, employee: Employee) -> tuple[Floats, SequencePenalties, list[Pattern]]:
        """The penalties of one of the team, who has these limits and bars."""
        allowed = np.isfinite(employee.shift_costs)
        comfort, catalog, person = self.comfort, self.catalog, self.team.people[place]
        weekend = [day % len(DAYS) for day in self._weekend]
        days = set(catalog.day[allowed].tolist())
        # Someone who can work only at weekends has no turn off them.
        price, runs = (
            comfort.weekend_turn * bool(days.difference(weekend)),
            self._weekends_in_a_row,
        )
        longest_run = employee.max_days_in_a_row or 0
        overdue = OVERDUE * (longest_run > USUAL_DAYS)
        turn, next_turn = (
            price * (own[place] ** 2 - own.min() ** 2 + overdue * (own[place] >= WEEKEND_CYCLE - 1))
            for own in (runs, runs + 1)
        )
        can_split = len(weekend) > 1 and days.issuperset(weekend[-2:])
        is_one_weekend = can_split and weekend[-1] > weekend[0]
        # Working one day or both costs the turn: half for each, and half more for a split.
        by_shift = np.isin(catalog.day, self._weekend) * (turn / 2 if is_one_weekend else turn)
        by_shift = by_shift + self._for_anyone + comfort.new_pattern * self._novelty(person)
        by_shift += comfort.night_turn * self._night_weeks[place] * catalog.is_night
        # Someone who is owed all five weekdays can have next weekend off only if this week's last
        # run of days is short enough to go on until then. So next week's turn starts now.
        longest, patterns = catalog.paid_minutes[allowed].max(initial=0), []
        is_tied, last = employee.min_minutes > (USUAL_DAYS - 1) * longest, len(DAYS) - 1
        if is_tied and longest_run == USUAL_DAYS and last in self._weekend[1:][-1:]:
            by_shift += next_turn * (catalog.day == last)
        elif is_tied and longest_run > USUAL_DAYS and is_one_weekend and next_turn:
            too_long = [WORK] * (longest_run - weekend[0] + 1)
            patterns.append(Pattern(too_long, [last - self.first_open_day], next_turn))
        sequences = SequencePenalties(
            comfort.single_day_off,
            comfort.single_night,
            comfort.day_after_night,
            comfort.start_change,
            comfort.split_weekend * can_split + turn / 2 * is_one_weekend,
        )
        return by_shift, sequences, patterns

    @property
    def comfort(self) -> Comfort:
        return self.policy.comfort

    @cached_property
    def _weekend(self) -> list[int]:
        return weekend_days(self.policy.weekend, self.dated.first_day)

    @cached_property
    def _for_anyone(self) -> Floats:
        """The penalties on small hours and on odd breaks."""
        shifts = [candidate.shift for candidate in self.catalog.candidates]
        unsocial = np.array([self.dated.is_unsocial(shift) for shift in shifts], dtype=bool)
        if self.opening_shifts_are_free:
            unsocial &= self.catalog.start != self.dated.earliest_takeover
        stretches = [_longest_stretch_hours(shift) for shift in shifts]
        shortest: dict[tuple[int, int], float] = {}
        for shift, hours in zip(shifts, stretches, strict=True):
            shortest[shift[:2]] = min(shortest.get(shift[:2], hours), hours)
        odd_hours = np.subtract(stretches, [shortest[shift[:2]] for shift in shifts])
        return self.comfort.small_hours * unsocial + self.comfort.odd_break * odd_hours

    @cached_property
    def _weekends_in_a_row(self) -> Ints:
        """By person, how many weekends in a row they have just worked, up to one cycle.

        Where the previous shifts do not reach back to a weekend off, the calendar stands in for
        them: it gives each person their turn once in every cycle.
        """
        start = min(self._weekend, default=0)
        saturday = self.dated.first_day + timedelta(start)  # or the weekend's first day
        earlier = [shift.day for person in self.team.people for shift in person.previous]
        known_from, runs = min(earlier, default=date.max), []
        for place, person in enumerate(self.team.people):
            worked, day, run = {shift.day for shift in person.previous}, saturday - _WEEK, 0
            while worked & {day + timedelta(own - start) for own in self._weekend}:
                day, run = day - _WEEK, run + 1
            if day < known_from:
                run = max(run, (place + saturday.toordinal() // len(DAYS)) % WEEKEND_CYCLE)
            runs.append(min(run, WEEKEND_CYCLE))
        return np.array(runs)

    @cached_property
    def _night_weeks(self) -> Floats:
        """By person, the weeks of previous nights above the fewest of any who may work one."""
        people = self.team.people
        nights = np.array([sum(shift.is_night for shift in person.previous) for person in people])
        may = np.array([person.max_nights != 0 for person in people])
        fewest = nights[may].min() if may.any() else 0
        return ((nights - fewest) / USUAL_DAYS).clip(0, MOST_NIGHT_WEEKS)

    def _novelty(self, person: Person) -> Floats:
        """For each shift, in how many of two ways it departs from the person's last week."""
        catalog, first_day = self.catalog, self.dated.first_day
        last_week = [shift for shift in person.previous if shift.day >= first_day - _WEEK]
        novelty = np.zeros(len(catalog))
        if last_week:
            kept = [(shift.day - first_day).days + len(DAYS) for shift in last_week]
            novelty += ~np.isin(catalog.day, [*kept, *np.mod(self._weekend, len(DAYS))])
        starts = Counter(
            shift.counted_from(shift.day).start for shift in last_week if not shift.is_night
        )
        for usual, _ in starts.most_common(1):
            novelty += (catalog.start % DAY_MINUTES != usual) & ~catalog.is_night
        return novelty


def _longest_stretch_hours(shift: Shift) -> float:
    return (
        max(end - start for start, end in zip(shift.edges[::2], shift.edges[1::2], strict=True))
        / 60
    )
