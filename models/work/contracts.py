"""Work rules, and all the tours that they allow."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations, pairwise, product
from math import gcd

import numpy as np

from models.checks import InputError, check_flag, check_number
from models.week import DAY_MINUTES, DAYS, Week, clock, parse_clock
from models.work.tours import Shift, Tour, Tours, overlap

MAX_TOURS = 200_000

PaidShift = tuple[Shift, int]  # with its paid minutes


@dataclass(frozen=True)
class Break:
    """A rule for one break in every shift of a contract.

    Parameters
    ----------
    minutes
        The length of the break, in minutes: a whole number of periods.
    after_hours
        The earliest start of the break, in hours from the start of the shift.
    latest_hours
        Its latest start, in the same hours. By default it starts exactly at `after_hours`.
    paid
        Whether the break is paid.
    on_duty
        Whether the person still counts as cover during it.

    Raises
    ------
    InputError
        If an argument is outside its range.
    """

    minutes: int
    after_hours: float
    latest_hours: float | None = None
    paid: bool = False
    on_duty: bool = False

    def __post_init__(self) -> None:
        check_number("A break's minutes", self.minutes, above=0, whole=True)
        check_number("A break's after_hours", self.after_hours, above=0)
        if self.latest_hours is not None:
            check_number("A break's latest_hours", self.latest_hours, least=self.after_hours)
        check_flag("A break's paid", self.paid)
        check_flag("A break's on_duty", self.on_duty)

    def offsets(self, step_minutes: int) -> range:
        """When the break may start, `step_minutes` apart, in minutes from the shift's start."""
        latest = self.after_hours if self.on_duty else self.latest_hours or self.after_hours
        return range(round(60 * self.after_hours), round(60 * latest) + 1, step_minutes)


@dataclass(frozen=True)
class Contract:
    """The work rules of one kind of employment. A tour has one shift length and break pattern.

    Parameters
    ----------
    shift_hours
        A shift's length in hours, up to 24 and including breaks, or a list of lengths.
    days
        The number of days worked in a week, or a list of such numbers.
    breaks
        The breaks in each shift.
    starts
        The times of day at which a shift may start, like `"08:30"`. An integer up to 24 is an hour,
        and a larger one is minutes after midnight. By default, every `step_minutes`.
    step_minutes
        The minutes between possible starts, of shifts and of breaks. By default, one period.
    start_band_minutes
        The most minutes by which the start times within one tour may differ.
    consecutive_days_off
        Whether the days off must be in a row. Saturday and Sunday count as in a row.
    rest_hours
        The fewest hours between the end of one shift and the start of the next.
    fit_to_hours
        Whether shifts are moved and shortened, and fewer days worked, where the opening hours would
        not allow them otherwise.
    premium
        The extra pay, as a share of the normal wage: above -1.
    max_employees
        The most employees on this contract, or None for no limit.
    max_days_in_a_row
        The longest run of working days of a named person, across weeks. By default, the most of
        `days`.
    named_shifts
        The only shifts, in place of `shift_hours` and `starts`: each one's name, start and end, in
        minutes from 00:00. The end may be on the next day. Each has the breaks that end inside it.

    Raises
    ------
    InputError
        If an argument is outside its range.
    """

    shift_hours: float | Sequence[float]
    days: int | Sequence[int] = 5
    breaks: Sequence[Break] = ()
    starts: Sequence[str | int] | None = None
    step_minutes: int | None = None
    start_band_minutes: int = 0
    consecutive_days_off: bool = False
    rest_hours: float = 0
    fit_to_hours: bool = False
    premium: float = 0
    max_employees: int | None = None
    max_days_in_a_row: int | None = None
    named_shifts: Sequence[tuple[str, int, int]] = ()

    def __post_init__(self) -> None:
        for hours in _listed(self.shift_hours):
            check_number("shift_hours", hours, above=0, below=24.01)
        for days in _listed(self.days):
            check_number("days", days, least=1, below=len(DAYS) + 1, whole=True)
        if self.step_minutes is not None:
            check_number("step_minutes", self.step_minutes, above=0, whole=True)
        if self.max_employees is not None:
            check_number("max_employees", self.max_employees, least=0, whole=True)
        if self.max_days_in_a_row is not None:
            check_number("max_days_in_a_row", self.max_days_in_a_row, least=1, whole=True)
        for name, start, end in self.named_shifts:
            if not (0 <= start < DAY_MINUTES and start < end <= start + DAY_MINUTES):
                raise InputError(f"The shift {name} must end within a day of its start.")
        check_number("start_band_minutes", self.start_band_minutes, least=0, whole=True)
        check_number("rest_hours", self.rest_hours, least=0)
        check_number("premium", self.premium, above=-1)
        check_flag("consecutive_days_off", self.consecutive_days_off)
        check_flag("fit_to_hours", self.fit_to_hours)

    @property
    def most_days(self) -> int:
        """The largest number of days in a week that the contract allows."""
        return int(max(_listed(self.days)))

    @property
    def longest_run(self) -> int:
        """The most days in a row that the contract allows."""
        return self.max_days_in_a_row or self.most_days


def generate_tours(week: Week, contracts: Mapping[str, Contract]) -> Tours:
    """Enumerate every tour that some contracts allow.

    Parameters
    ----------
    week
        The opening hours and periods.
    contracts
        The work rules, by the contract's name.

    Returns
    -------
    tours
        The distinct tours, with the contracts' caps on headcount.

    Raises
    ------
    InputError
        If a rule does not fall on whole periods, the breaks do not fit in a shift, some open period
        is covered by no tour, or there are more than 200,000 tours.
    """
    tours: dict[Tour, None] = {}
    for name, contract in contracts.items():
        for option in _weeks_of_work(week, contract) if contract.max_employees != 0 else ():
            shifts, paid_minutes = zip(*option, strict=True)
            tours[Tour(name, shifts, sum(paid_minutes) / 60, contract.premium)] = None
            if len(tours) > MAX_TOURS:
                raise InputError(
                    f"The tour rules allow more than {MAX_TOURS:,} tours. Raise step_minutes, or "
                    f"narrow the starts, break windows or start_band_minutes of {name}."
                )
    caps = {name: rules.max_employees for name, rules in contracts.items() if rules.max_employees}
    result = Tours(week, list(tours), caps)
    if (uncovered := result.shift_cover.sum(axis=0) == 0).any():
        barred = [name for name, rules in contracts.items() if rules.max_employees == 0]
        raise InputError(
            f"No tour covers these open periods: {week.describe(uncovered)}. Allow other starts, "
            "shift lengths, days or break times, or use fit_to_hours=True, which fits any "
            "hours." + "".join(f" max_employees of {name} is 0." for name in barred)
        )
    return result


def shortest_paid_hours(contract: Contract) -> float:
    """The paid hours of a contract's shortest shift, where the opening hours do not cut it."""
    if contract.named_shifts:
        return min(shift_between(contract, *times)[1] for _, *times in contract.named_shifts) / 60
    unpaid_minutes = sum(rule.minutes for rule in contract.breaks if not rule.paid)
    return min(_listed(contract.shift_hours)) - unpaid_minutes / 60


def shift_between(contract: Contract, start: int, end: int) -> PaidShift:
    """A shift with these times, and those of the contract's breaks that end before it does."""
    rules = sorted(contract.breaks, key=lambda rule: rule.after_hours)
    offsets = [round(60 * rule.after_hours) for rule in rules]
    fitting = [
        (at, rule)
        for at, rule in zip(offsets, rules, strict=True)
        if at + rule.minutes < end - start
    ]
    return _with_breaks(start, end, fitting)


def allowed_shifts(week: Week, contract: Contract) -> list[PaidShift]:
    """Every shift that a contract allows, on any day of the week."""
    by_day = (days for placed in _placements(week, contract) for days in placed.values())
    return sorted({option for days in by_day for option in days if option})


def _listed(value: float | Sequence[float]) -> Sequence[float]:
    return value if isinstance(value, list | tuple) else [value]  # type: ignore[list-item]


def _placements(week: Week, contract: Contract) -> Iterator[dict[int, list[PaidShift | None]]]:
    """For each shift length and break pattern, the shift (or None) by start time and day."""
    for name, start, end in contract.named_shifts:
        _check_grid(week, f"The shift {name}", gcd(start, end))
        shift, paid = shift_between(contract, start, end)
        daily = [shift.moved(day * DAY_MINUTES) for day in range(len(DAYS))]
        yield {start: [(own, paid) if _is_open(week, own) else None for own in daily]}
    if contract.named_shifts:
        return
    step = contract.step_minutes or week.period_minutes
    _check_grid(week, "step_minutes", step)
    starts = _start_minutes(week, contract.starts, step)
    place = _fitted_shift if contract.fit_to_hours else _exact_shift
    for length, breaks in _shapes(week, contract, step):
        yield {
            start: [place(week, day * DAY_MINUTES + start, length, breaks) for day in range(7)]
            for start in starts
        }


def _weeks_of_work(week: Week, contract: Contract) -> Iterator[tuple[PaidShift, ...]]:
    """The shifts of each tour that a contract allows. A tour may come more than once."""
    for placed in _placements(week, contract):
        for first, days in product(placed, _listed(contract.days)):
            band = [start for start in placed if 0 <= start - first <= contract.start_band_minutes]
            by_day = [
                list(dict.fromkeys(filter(None, (placed[start][day] for start in band))))
                for day in range(len(DAYS))
            ]
            yield from _combine(by_day, int(days), contract)


def _combine(
    by_day: Sequence[Sequence[PaidShift]], days: int, contract: Contract
) -> Iterator[tuple[PaidShift, ...]]:
    """Every legal way to work `days` days, with one of each day's possible shifts.

    With `fit_to_hours`, shorter weeks are added for any shift that no longer week includes.
    """
    available = [day for day, options in enumerate(by_day) if options]
    unused = {option for options in by_day for option in options}
    for size in range(days, 0, -1) if contract.fit_to_hours else [days]:
        wanted = frozenset(unused)
        for worked in combinations(available, size):
            runs_of_days_off = sum((day + 1) % len(DAYS) not in worked for day in worked)
            if contract.consecutive_days_off and runs_of_days_off > 1:
                continue
            for option in product(*(by_day[day] for day in worked)):
                shifts = [shift for shift, _ in option]
                if not wanted.isdisjoint(option) and not overlap(shifts, 60 * contract.rest_hours):
                    unused.difference_update(option)
                    yield option


Breaks = Sequence[tuple[int, Break]]  # each with its offset from the start of the shift


def _shapes(week: Week, contract: Contract, step: int) -> Iterator[tuple[int, Breaks]]:
    """Each shift length, with each way to place the breaks in it."""
    for rule in (rule for rule in contract.breaks if not rule.on_duty):
        _check_grid(week, f"A break of {rule.minutes} minutes", rule.minutes)
        _check_grid(week, f"A break after {rule.after_hours:g} hours", 60 * rule.after_hours)
    rules = sorted(contract.breaks, key=lambda rule: rule.after_hours)
    for hours in _listed(contract.shift_hours):
        _check_grid(week, f"A shift of {hours:g} hours", 60 * hours)
        length, fits = round(60 * hours), False
        for offsets in product(*(rule.offsets(step) for rule in rules)):
            breaks = list(zip(offsets, rules, strict=True))
            following = [*offsets, length][1:]
            if all(
                at + rule.minutes < to for (at, rule), to in zip(breaks, following, strict=True)
            ):
                fits = True
                yield length, breaks
        if not fits:
            raise InputError(f"The breaks do not fit inside a shift of {hours:g} hours.")


def _start_minutes(week: Week, starts: Sequence[str | int] | None, step: int) -> Sequence[int]:
    if starts is None:
        return range(0, DAY_MINUTES, step)
    minutes = set()
    for start in starts if isinstance(starts, list | tuple) else [starts]:
        if isinstance(start, int):  # YAML reads 13:00 as 780, and a bare 9 is an hour
            start = clock(start if start > 24 else 60 * start)
        minutes.add(parse_clock(str(start)) % DAY_MINUTES)
        _check_grid(week, f"A start at {start}", parse_clock(str(start)))
    return sorted(minutes)


def _check_grid(week: Week, what: str, minutes: float) -> None:
    if minutes % week.period_minutes:
        raise InputError(
            f"{what} does not fall on {week.period_minutes}-minute periods. "
            "Change the tour rules or the week's period_minutes."
        )


def _with_breaks(start: int, end: int, breaks: Breaks) -> PaidShift:
    """A break on duty only takes off pay, so it has no place among the shift's own."""
    away = [(start + offset, rule.minutes) for offset, rule in breaks if not rule.on_duty]
    spans = tuple((at, at + minutes) for at, minutes in away)
    unpaid = sum(rule.minutes for _, rule in breaks if not rule.paid)
    return Shift(start, end, spans), end - start - unpaid


def _exact_shift(week: Week, start: int, length: int, breaks: Breaks) -> PaidShift | None:
    """The shift exactly as the rules give it, or None if it would work while closed."""
    shift, paid_minutes = _with_breaks(start, start + length, breaks)
    return (shift, paid_minutes) if _is_open(week, shift) else None


def _is_open(week: Week, shift: Shift) -> bool:
    return bool(shift.working_periods(week).min() >= 0)


def _fitted_shift(week: Week, start: int, length: int, breaks: Breaks) -> PaidShift | None:
    """The shift, moved into its day's opening hours and cut to them, or None if it cannot be.

    If the facility closes and reopens during the shift, that closure replaces the breaks.
    """
    step, midnight = week.period_minutes, start - start % DAY_MINUTES
    times = np.arange(midnight, midnight + 2 * DAY_MINUTES, step)
    is_open = week.period_at(times) >= 0
    today = times[is_open & (times < midnight + DAY_MINUTES)]
    if not len(today):
        return None
    closing = times[~is_open & (times > today[-1])].min(initial=times[-1] + step)
    start = max(today[0], min(start, closing - length))
    worked = times[is_open & (times >= start) & (times < min(start + length, closing))].tolist()
    if not worked or worked[0] > today[-1]:
        return None
    start, end = worked[0], worked[-1] + step
    closures = tuple((a + step, b) for a, b in pairwise(worked) if b - a > step)
    if closures:
        return Shift(start, end, closures), len(worked) * step
    return _with_breaks(start, end, [(at, b) for at, b in breaks if start + at + b.minutes < end])
