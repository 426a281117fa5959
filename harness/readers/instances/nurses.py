"""The nurse rostering instances of Curtois and Qu (2014), and their solutions."""

import csv
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import count, product
from pathlib import Path
from xml.etree.ElementTree import Element, SubElement

import numpy as np

from harness.readers.instances import solution_xml
from harness.readers.instances.nurses_text import SECTIONS, Nurse, NurseContents, read_contents
from harness.readers.instances.sections import SAMPLES, headings_in
from models import (
    CoverRow,
    Employee,
    InputError,
    InstanceFamily,
    RosterInstance,
    RosterSolution,
    Shift,
    ShiftOption,
)
from models.rostering.instance import OFF
from models.rostering.rules import OFF_KIND, WORK, Count, Pattern, Rule, Run
from models.week import DAY_MINUTES, DAYS

SAMPLE = SAMPLES / "sample_nurses.txt"
BEST_KNOWN = Path(__file__).with_name("nurses_best_known.csv")
_FIRST_SATURDAY = 5  # since day 0 is a Monday


@dataclass(frozen=True)
class NurseFile(InstanceFamily):
    """`instance=nurses`. Without a `path` it is a small synthetic instance of ours."""

    path: str | None = None
    folder: str | None = None  # which a sweep has turned into one `path` for each run

    def instance(self) -> RosterInstance:
        """The types have no clock times, so each gets one period of the day, on a single row."""
        days, types, staff, cover = self._contents
        periods = next(number for number in count(len(types)) if not DAY_MINUTES % number)
        step = DAY_MINUTES // periods
        catalog = [
            ShiftOption(Shift(period * step, (period + 1) * step), kind.minutes)
            for day in range(days)
            for period, kind in enumerate(types.values(), start=day * periods)
        ]
        need, under, over = np.split(cover, 3, axis=2)
        surplus = np.arange(min(need.max(), len(staff)) + 2.0) - need
        costs = np.zeros((days, periods, surplus.shape[2]))
        costs[:, : len(types)] = np.maximum(-under * surplus, over * surplus)
        row = CoverRow("the ward", costs.reshape(days * periods, -1))

        kinds = [f"shift {name}" for name in types]  # so that a type may be called "off" or "work"
        successions = list(_successions(self._contents, kinds))
        people = [_employee(name, own, days, kinds, successions) for name, own in staff.items()]
        return RosterInstance(
            [row], catalog, people, days, step, step, DAYS.index("Mon"), shift_kinds=kinds * days
        )

    def known_costs(self) -> Mapping[str, float]:
        """The file is recognized by its numbers, whatever its name, its IDs and its order."""
        fingerprint = self._contents.fingerprint()
        with BEST_KNOWN.open(encoding="utf-8") as file:
            table = csv.DictReader(line for line in file if not line.startswith("#"))
            costs = {row["fingerprint"]: float(row["best_known"]) for row in table}
        return {"best_known": costs[fingerprint]} if fingerprint in costs else {}

    def write_solution(self, solution: RosterSolution) -> Mapping[str, str]:
        root, types = Element("Roster"), list(self._contents.types)
        for name, chosen in zip(self._contents.staff, solution.shifts, strict=True):
            employee = SubElement(root, "Employee", ID=name)
            for day, kind in (divmod(place, len(types)) for place in chosen if place != OFF):
                assign = SubElement(employee, "Assign")
                solution_xml.add_children(assign, Day=day, Shift=types[kind])
        return {"solution.xml": solution_xml.as_text(root)}

    def read_solution(self, path: str, content: bytes | None = None) -> RosterSolution:
        """If the file's `content` is given, the path only names it in messages."""
        days, types, staff, _ = self._contents
        places = {shift: place for place, shift in enumerate(product(range(days), types))}
        shifts = np.full((len(staff), days), OFF)

        def take(person: int, assign: Element) -> None:
            day, kind = solution_xml.number_in(assign, "Day"), solution_xml.text_in(assign, "Shift")
            if day >= days:
                raise InputError(f"the instance has days 0 to {days - 1}, and no day {day}")
            if kind not in types:
                raise InputError(f"the instance has no shift type '{kind:.100}'")
            if shifts[person, day] != OFF:
                raise InputError(f"employee {list(staff)[person]} has a second shift on day {day}")
            shifts[person, day] = places[day, kind]

        solution_xml.read_shifts(path, staff, "Assign", take, content)
        return RosterSolution(shifts)

    @staticmethod
    def reads(path: Path) -> bool:
        headings = headings_in(path)
        return not headings.isdisjoint(SECTIONS) and "TASKS" not in headings  # as retail files have

    @cached_property
    def _contents(self) -> NurseContents:
        return read_contents(Path(self.path).expanduser() if self.path else SAMPLE)


def _successions(contents: NurseContents, kinds: list[str]) -> Iterator[Pattern]:
    """One pattern for all the types that bar the same followers."""
    earlier: dict[frozenset[int], list[str]] = {}
    for kind, shift_type in zip(kinds, contents.types.values(), strict=True):
        earlier.setdefault(shift_type.barred_next, []).append(kind)
    for barred, first in earlier.items():
        if barred:
            yield Pattern([first, [kinds[at] for at in barred]], name="barred successions")


def _employee(
    name: str, nurse: Nurse, days: int, kinds: list[str], successions: list[Pattern]
) -> Employee:
    penalties = np.zeros((days, len(kinds)))
    unmet = np.zeros(days)  # by a day off
    for (day, kind), weight in nurse.on_requests.items():
        unmet[day] += weight
        penalties[day, kind] -= weight
    for shift, weight in nurse.off_requests.items():
        penalties[shift] += weight
    return Employee(
        name,
        nurse.limits.min_minutes,
        nurse.limits.max_minutes,
        shift_penalties=(penalties + unmet[:, None]).ravel(),
        day_off_penalties=unmet,
        rules=[*successions, *_rules(nurse, days, kinds)],
    )


def _rules(nurse: Nurse, days: int, kinds: list[str]) -> Iterator[Rule]:
    """Each is named after its column or section in the file."""
    limits = nurse.limits
    if nurse.days_off:
        yield Count(WORK, most=0, groups=sorted(nurse.days_off), name="DAYS_OFF")
    if limits.max_days_in_a_row is not None:
        yield Run(WORK, most=limits.max_days_in_a_row, name="MaxConsecutiveShifts")
    for kind, least, name in (
        (WORK, limits.min_days_in_a_row, "MinConsecutiveShifts"),
        (OFF_KIND, limits.min_days_off_in_a_row, "MinConsecutiveDaysOff"),
    ):
        yield Run(kind, least, exempts_ends=True, name=name)
    weekends = [range(days)[day : day + 2] for day in range(_FIRST_SATURDAY, days, len(DAYS))]
    if limits.max_weekends is not None and weekends:
        yield Count(WORK, most=limits.max_weekends, groups=weekends, name="MaxWeekends")
    for place, most in nurse.max_shifts.items():
        yield Count(kinds[place], most=most, name="MaxShifts")
