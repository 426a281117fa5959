"""A person's limits on nights and weekends, stated as rules for any span of dates."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from datetime import date

from models.rostering.rules import (
    DAY_KIND,
    NIGHT_KIND,
    OFF_KIND,
    WORK,
    Count,
    Kinds,
    Pattern,
    Rule,
    Run,
)
from models.week import DAYS
from models.work.dated_shift import DatedShift
from models.work.dates import weekend_days
from models.work.team import CYCLE_WEEKS, Person


def rules_for(
    person: Person,
    first_day: date,
    days: int,
    weekend: Collection[str],
    settled: Sequence[DatedShift],
    nights: Kinds = NIGHT_KIND,
    others: Kinds = DAY_KIND,
    required: Collection[int] = (),
) -> list[Rule]:
    """State `max_nights_in_a_row`, `days_off_after_nights` and `max_weekends`, under those names.

    `settled` are the person's shifts before the span and after it. The earlier ones must also be
    their `Employee.previous`. The later ones give way to the `required` days of the span. `nights`
    are the kinds of shift that are nights, and `others` are the rest.
    """
    by_day = {(shift.day - first_day).days: shift for shift in settled}
    rules: list[Rule] = [*_weekend_caps(person, first_day, days, weekend, by_day, required)]
    if not nights:
        return rules
    barred = [[nights, *[OFF_KIND] * gap, WORK] for gap in range(1, person.days_off_after_nights)]
    barred += [[nights, others]] * bool(person.days_off_after_nights and others)
    patterns = [Pattern(kinds, name="days_off_after_nights") for kinds in barred]
    rules += patterns
    if (most := person.max_nights_in_a_row) is not None:
        rules.append(Run(nights, most=most, name="max_nights_in_a_row"))
        patterns.append(Pattern([nights] * (most + 1), name="max_nights_in_a_row"))

    def is_met(kinds: Kinds, day: int) -> bool:
        if day not in by_day:
            return OFF_KIND in kinds
        return WORK in kinds or kinds == _set(nights if by_day[day].is_night else others)

    for pattern in patterns:  # bar the first part of any that the later shifts would complete
        for cut in range(1, min(len(pattern.kinds), days + 1)):
            is_free = not any(day >= days - cut for day in required)
            if is_free and all(is_met(own, days + n) for n, own in enumerate(pattern.kinds[cut:])):
                rules.append(Pattern(pattern.kinds[:cut], [days - 1], name=pattern.name))
    return rules


def weekends_around(first_day: date, days: int, weekend: Collection[str]) -> list[set[int]]:
    """The days of each weekend, from four weeks before a span to four weeks after it."""
    first, weeks = (
        weekend_days(weekend, first_day),
        range(-CYCLE_WEEKS, days // len(DAYS) + CYCLE_WEEKS),
    )
    return [{day + week * len(DAYS) for day in first} for week in weeks]


def _weekend_caps(
    person: Person,
    first_day: date,
    days: int,
    weekend: Collection[str],
    settled: Mapping[int, DatedShift],
    required: Collection[int],
) -> Iterator[Count]:
    """A cap for each four weekends in a row, unless another cap implies it."""
    if person.max_weekends is None:
        return
    weekends, caps = weekends_around(first_day, days, weekend), set()
    for window in zip(*(weekends[start:] for start in range(CYCLE_WEEKS)), strict=False):
        worked = [own for own in window if not own.isdisjoint(settled)]
        earlier = sum(min(own.intersection(settled)) < 0 for own in worked)
        inside = (frozenset(own.intersection(range(days))) for own in window if own not in worked)
        groups = frozenset(filter(None, inside))
        asked = sum(not group.isdisjoint(required) for group in groups)
        most = max(person.max_weekends - len(worked), min(asked, person.max_weekends - earlier), 0)
        if most < len(groups):
            caps.add((groups, most))
    for groups, most in sorted(caps, key=lambda cap: (sorted(map(min, cap[0])), cap[1])):
        if sum(groups <= wider and cap <= most for wider, cap in caps) == 1:
            yield Count(WORK, most=most, groups=sorted(map(sorted, groups)), name="max_weekends")


def _set(kinds: Kinds) -> frozenset[str]:
    return frozenset([kinds] if isinstance(kinds, str) else kinds)
