"""One person's choice among the shifts of one day, as variables of an integer program.

Where shifts differ only in when they start and end, the variables say "has started by this time"
and "has ended by this time". That takes one for each start and each end, in place of one for each
pair, and its rows are implications, whose LP relaxation is whole. Any other shift has a binary of
its own.
"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from models.approaches.peers.program import ZERO, Builder, Linear, Owner, total, totals_by_key
from models.arrays import Floats, Ints
from models.rostering.instance import OFF, RosterInstance
from models.rostering.rules import OFF_KIND, Kinds, is_among
from models.week import DAY_MINUTES
from models.work.tours import Shift


class DayChoice:
    """At most one of some shifts of the catalog, with their prices charged.

    `places` are those of the shifts that may be chosen, `prices` has one for the whole catalog,
    and `start` is the place chosen in the starting solution. `stands_for` gives one kind for
    all those that the person's rules treat alike, since telling kinds apart costs variables.
    """

    def __init__(
        self,
        builder: Builder,
        instance: RosterInstance,
        person: int,
        places: Sequence[int],
        prices: Floats,
        *,
        stands_for: Mapping[str, str],
        start: int,
    ) -> None:
        alike = defaultdict(list)
        for place in places:
            shift, paid_minutes = instance.catalog[place]
            is_plain = not shift.breaks and shift.working_minutes >= instance.min_stay_minutes
            option = _Option(shift, place, paid_minutes, float(prices[place]))
            alike[is_plain, stands_for[instance.kinds[place]]].append(option)
        self._builder = builder
        self._bands: list[_Band] = []
        self._chosen: dict[str, list[Linear]] = defaultdict(list)  # whether each band is, by kind
        self._flags: dict[str, Linear] = {}
        for (is_plain, kind), options in alike.items():
            groups = (
                [options] if is_plain and _is_band(options) else [[option] for option in options]
            )
            bands = [_Band(builder, own, start, person, instance.period_minutes) for own in groups]
            self._bands += bands
            self._chosen[kind] += [band.is_chosen for band in bands]
        self.works = _flag(builder, [band.is_chosen for band in self._bands])
        self.paid_minutes = total(band.paid_minutes for band in self._bands)
        self.starts_at = totals_by_key(
            step for band in self._bands for step in _steps(band.started)
        )
        self._first = min(self.starts_at, default=0)
        self._last = max((max(band.ended) for band in self._bands), default=0)

    def has(self, kinds: Kinds) -> Linear:
        """Whether the day has one of some kinds, stated by those or by the others if fewer."""
        among = [kind for kind in self._chosen if is_among(kind, kinds)]
        others = [kind for kind in self._chosen if kind not in among]
        if len(among) <= len(others):
            works_one = total(map(self._is_kind, among))
        else:
            works_one = self.works - total(map(self._is_kind, others))
        return works_one + (1 - self.works) if is_among(OFF_KIND, kinds) else works_one

    def _is_kind(self, kind: str) -> Linear:
        if kind not in self._flags:
            self._flags[kind] = _flag(self._builder, self._chosen[kind])
        return self._flags[kind]

    def in_shift(self, step: int) -> Iterator[tuple[int, Linear]]:
        """Terms to be summed by period, for being in the shift, whether on a break or not."""
        for band in self._bands:
            for minute in range(min(band.started), max(band.ended), step):
                yield minute // step, band.spans(minute)

    def is_busy(self, minute: int, rest_minutes: int) -> Linear:
        """Whether the shift has started by this minute, and the rest after it is not yet over."""
        if not self._first <= minute < self._last + rest_minutes:
            return ZERO
        return total(band.spans(minute, rest_minutes) for band in self._bands)

    def stretches(self, step: int, short: int) -> "Stretches":
        """The stretches of work, in periods of `step` minutes, with those below `short` apart."""
        at_work, begins, brief = [], [], []
        for band in self._bands:
            if len(band.options) > 1:
                minutes = range(min(band.started), max(band.ended), step)
                at_work += [(minute // step, band.spans(minute)) for minute in minutes]
                begins += [(minute // step, flag) for minute, flag in _steps(band.started)]
                continue
            edges = [minute // step for minute in band.options[0].shift.edges]
            for periods in map(range, edges[::2], edges[1::2]):
                if len(periods) < short:
                    brief.append((periods, band.is_chosen))
                else:
                    at_work += [(period, band.is_chosen) for period in periods]
                    begins.append((periods[0], band.is_chosen))
        return Stretches(at_work, begins, brief)

    def chosen(self, values: Ints) -> int:
        """The place in the catalog of the shift that a solution chooses, or `OFF`."""
        return next(
            (band.chosen(values) for band in self._bands if band.is_chosen.value(values)), OFF
        )


@dataclass(frozen=True)
class Stretches:
    """Terms to be summed by period, or by range of periods, for stretches of work."""

    at_work: list[tuple[int, Linear]]  # in a stretch that is not brief
    begins: list[tuple[int, Linear]]  # such a stretch
    brief: list[tuple[range, Linear]]  # shorter than the least stay on a task


@dataclass(frozen=True)
class _Option:
    shift: Shift
    place: int
    paid_minutes: int
    price: float


class _Band:
    """At most one of some shifts that pass `_is_band`. A single shift is a band too."""

    def __init__(
        self, builder: Builder, options: list[_Option], start: int, person: int, step: int
    ) -> None:
        self.options = options
        ends_of = _ends_by_start(options)
        self._starts, self._ends = [*ends_of], sorted({option.shift.end for option in options})
        first = next((option.shift for option in options if option.place == start), None)
        day = self._starts[0] // DAY_MINUTES

        def flag_for(minute: int, *, is_set: bool) -> Linear:
            return builder.variable(start=is_set, owner=Owner(person, day, day, minute // step))

        self.is_chosen = flag_for(self._starts[-1], is_set=first is not None)

        def reached(times: list[int], at_first: float) -> dict[int, Linear]:
            flags = [*(flag_for(at, is_set=at_first <= at) for at in times[:-1]), self.is_chosen]
            for earlier, later in pairwise(flags):
                builder.at_most(earlier, later)
                builder.note_change(earlier, later)
            builder.note_change(flags[0], ZERO)
            return dict(zip(times, flags, strict=True))

        self.started = reached(self._starts, first.start if first else np.inf)
        self.ended = reached(self._ends, first.end if first else np.inf)
        for minute, ends in ends_of.items():
            if ends[-1] < self._ends[-1]:
                builder.at_most(self.started[minute], self.ended[ends[-1]])
        for before, minute in pairwise(self._starts):
            if (soonest := ends_of[minute][0]) > ends_of[before][0]:
                too_soon = self._ends[self._ends.index(soonest) - 1]
                builder.at_most(self.ended[too_soon], self.started[before])

        events = [flag for _, flag in [*_steps(self.started), *_steps(self.ended)]]
        for price, event in zip(_split(options, "price"), events, strict=True):
            builder.charge(price, event)
        paid = zip(_split(options, "paid_minutes"), events, strict=True)
        self.paid_minutes = total(int(minutes) * event for minutes, event in paid)

    def spans(self, minute: int, longer: int = 0) -> Linear:
        """Whether the shift, made `longer` by some minutes at its end, includes a minute."""
        starts, ends = bisect_right(self._starts, minute), bisect_right(self._ends, minute - longer)
        started = self.started[self._starts[starts - 1]] if starts else ZERO
        return started - self.ended[self._ends[ends - 1]] if ends else started

    def chosen(self, values: Ints) -> int:
        start, end = (
            next(minute for minute, flag in flags.items() if flag.value(values))
            for flags in (self.started, self.ended)
        )
        return next(option.place for option in self.options if option.shift[:2] == (start, end))


def _is_band(options: list[_Option]) -> bool:
    """Whether variables for starts and for ends describe exactly these shifts, with fewer of them.

    Each start must allow an unbroken range of the ends, which never moves back as the start moves
    on. Pay and price must each be a part for the start plus a part for the end.
    """
    ends_of, ends = _ends_by_start(options), sorted({option.shift.end for option in options})
    if len(ends_of) + len(ends) > len(options):
        return False
    if any(own != [end for end in ends if own[0] <= end <= own[-1]] for own in ends_of.values()):
        return False
    if any(now[0] > then[0] or now[-1] > then[-1] for now, then in pairwise(ends_of.values())):
        return False
    at_start = np.searchsorted([*ends_of], [option.shift.start for option in options])
    at_end = len(ends_of) + np.searchsorted(ends, [option.shift.end for option in options])
    for name in "paid_minutes", "price":
        parts, wanted = (
            np.array(_split(options, name)),
            [getattr(option, name) for option in options],
        )
        if np.abs(parts[at_start] + parts[at_end] - wanted).max() > 1e-12 * np.abs(wanted).max():
            return False
    return True


def _split(options: list[_Option], name: str) -> list[float]:
    """Parts of an amount for each start and then each end, that add up to it if any parts do."""
    of_start: dict[int, float] = {}
    of_end: dict[int, float] = {}
    for option in sorted(options, key=lambda option: option.shift):
        amount, (start, end, _) = getattr(option, name), option.shift
        of_start.setdefault(start, amount - of_end.get(end, 0))
        of_end.setdefault(end, amount - of_start[start])
    return [part for parts in (of_start, of_end) for _, part in sorted(parts.items())]


def _ends_by_start(options: list[_Option]) -> dict[int, list[int]]:
    ends_of = defaultdict(list)
    for start, end, _ in sorted(option.shift for option in options):
        ends_of[start].append(end)
    return ends_of


def _steps(reached: dict[int, Linear]) -> list[tuple[int, Linear]]:
    """For each time, whether an event is at that time, from whether it is at or before each."""
    before = [ZERO, *reached.values()]
    return [
        (at, flag - earlier) for (at, flag), earlier in zip(reached.items(), before, strict=False)
    ]


def _flag(builder: Builder, flags: list[Linear]) -> Linear:
    """One variable for whether any of the flags is set, which also lets at most one be."""
    return builder.define(total(flags)) if len(flags) > 1 else total(flags)
