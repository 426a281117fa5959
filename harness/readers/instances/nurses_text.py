"""What a nurse instance's file states. Days count from 0, and types by their order in the file."""

import csv
import hashlib
import re
from collections import Counter
from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from harness.readers.instances.sections import (
    MAX_ID_LENGTH,
    Lines,
    at_line,
    check_sizes,
    lines_of,
    only_number,
    require,
    sections_of,
)
from models import InputError
from models.arrays import Ints
from models.week import DAY_MINUTES

SECTIONS = "HORIZON", "SHIFTS", "STAFF", "COVER"
OPTIONAL_SECTIONS = "DAYS_OFF", "SHIFT_ON_REQUESTS", "SHIFT_OFF_REQUESTS"
MAX_DAYS, MAX_TYPES, MAX_STAFF = 371, 60, 1000
MAX_CHOICES = 3_000_000  # staff times days times types. The largest published file has 1,747,200.
MAX_BYTES, MAX_LINE_LENGTH, MAX_NUMBER = 5_000_000, 100_000, 10**9

# A line that starts with #, or the end of one from a # that stands alone. An ID may hold any other.
_COMMENT = re.compile(r'^[\s"]*#.*|\s#(\s.*)?$')
_NOT_IN_XML = re.compile("[\x00-\x1f\ufffe\uffff]")
_WHOLE = re.compile(r"([+-]?\d{1,100})(\.0*)?")


class ShiftType(NamedTuple):
    minutes: int
    barred_next: frozenset[int]  # the types that cannot be worked on the day after it


class Limits(NamedTuple):
    """In the order of the file's columns. A most that is blank, or cannot be reached, is None."""

    max_minutes: int | None
    min_minutes: int
    max_days_in_a_row: int | None
    min_days_in_a_row: int
    min_days_off_in_a_row: int
    max_weekends: int | None


@dataclass(frozen=True)
class Nurse:
    limits: Limits
    max_shifts: dict[int, int]  # by type
    days_off: set[int] = field(default_factory=set)
    # The weights of requests, by day and type.
    on_requests: Counter[tuple[int, int]] = field(default_factory=Counter)
    off_requests: Counter[tuple[int, int]] = field(default_factory=Counter)


class NurseContents(NamedTuple):
    days: int
    types: dict[str, ShiftType]
    staff: dict[str, Nurse]
    cover: Ints  # by day and type: the need, and the weights of one too few and one too many

    def fingerprint(self) -> str:
        """A digest of all the numbers, which neither IDs nor the order of lines can change.

        In place of its ID, a type is known by its length, its cover and the types that it bars.
        """
        types = list(self.types.values())
        alone = [_digest(kind.minutes, self.cover[:, at].tolist()) for at, kind in enumerate(types)]
        own = [
            _digest(digest, sorted(alone[at] for at in kind.barred_next))
            for digest, kind in zip(alone, types, strict=True)
        ]
        staff = [
            _digest(
                tuple(nurse.limits),
                sorted((own[at], most) for at, most in nurse.max_shifts.items()),
                sorted(nurse.days_off),
                *(
                    sorted((day, own[at], weight) for (day, at), weight in requests.items())
                    for requests in (nurse.on_requests, nurse.off_requests)
                ),
            )
            for nurse in self.staff.values()
        ]
        return _digest(sorted(own), sorted(staff))


def read_contents(path: Path) -> NurseContents:
    """Raises an `InputError` that names the file, the line and the fault."""
    with lines_of(path, MAX_BYTES) as lines:
        lines = [_COMMENT.sub("", line) for line in lines]
        separator = max(",;\t", key="".join(map(str.strip, lines)).count)
        sections = sections_of(lines, partial(_cells, separator), SECTIONS, OPTIONAL_SECTIONS)
        days = only_number(sections, "HORIZON", MAX_DAYS)
        kinds, people = len(sections["SHIFTS"]), len(sections["STAFF"])
        check_sizes(
            ("shift types", kinds, MAX_TYPES),
            ("staff", people, MAX_STAFF),
            ("staff times days times shift types", people * days * kinds, MAX_CHOICES),
        )
        places = _places(sections["SHIFTS"])
        types = _types(sections["SHIFTS"], places)
        staff = _staff(sections["STAFF"], places, days, max(kind.minutes for kind in types))
        _add_wishes(sections, staff, places, days)
        cover = _cover(sections["COVER"], places, days)
    return NurseContents(days, dict(zip(places, types, strict=True)), staff, cover)


def _cells(separator: str, line: str) -> list[str]:
    require(len(line) <= MAX_LINE_LENGTH, f"at most {MAX_LINE_LENGTH:,} characters")
    cells = line.split(separator)
    if '"' in line:
        with suppress(csv.Error):  # then the quotation marks are part of an ID
            [cells] = csv.reader([line], delimiter=separator, skipinitialspace=True, strict=True)
    cells = [cell.strip() for cell in cells]
    return cells if any(cells) else []


def _places(lines: Lines) -> dict[str, int]:
    """The place of each line's ID."""
    places: dict[str, int] = {}
    for number, (name, *_) in lines:
        with at_line(number):
            is_valid = 0 < len(name) <= MAX_ID_LENGTH and not _NOT_IN_XML.search(name)
            require(is_valid, f"an ID of 1 to {MAX_ID_LENGTH} printable characters")
            require(name not in places, f"an ID that is not used before, as '{name}' is")
        places[name] = len(places)
    return places


def _types(lines: Lines, places: Mapping[str, int]) -> list[ShiftType]:
    types = []
    for number, cells in lines:
        with at_line(number):
            _, minutes, barred = _columns([*cells, ""], "ShiftID, Length, barred followers")
            later = frozenset(places[_known(name, places, "SHIFTS")] for name in _parts(barred))
            types.append(ShiftType(_number(minutes, "Length", DAY_MINUTES), later))
    return types


def _staff(lines: Lines, types: Mapping[str, int], days: int, longest: int) -> dict[str, Nurse]:
    columns = (
        "ID, MaxShifts, MaxTotalMinutes, MinTotalMinutes, MaxConsecutiveShifts, "
        "MinConsecutiveShifts, MinConsecutiveDaysOff, MaxWeekends"
    )
    staff = {}
    for name, (number, cells) in zip(_places(lines), lines, strict=True):
        with at_line(number):
            _, caps, most, least, in_a_row, on, off, weekends = _columns(cells, columns)
            max_minutes = _most(most, "MaxTotalMinutes", days * longest)
            possible = days * longest if max_minutes is None else max_minutes
            limits = Limits(
                max_minutes,
                _number(least or "0", "MinTotalMinutes", possible),
                _most(in_a_row, "MaxConsecutiveShifts", days),
                min(_number(on or "0", "MinConsecutiveShifts"), days),
                min(_number(off or "0", "MinConsecutiveDaysOff"), days),
                _most(weekends, "MaxWeekends", days),
            )
            staff[name] = Nurse(limits, _max_shifts(caps, types, days))
    return staff


def _max_shifts(text: str, types: Mapping[str, int], days: int) -> dict[int, int]:
    caps: dict[int, int | None] = {}
    for part in _parts(text):
        require("=" in part, f"MaxShifts as in E=14|L=7, not '{part:.30}'")
        name, most = map(str.strip, part.rsplit("=", 1))
        require(types[_known(name, types, "SHIFTS")] not in caps, f"one MaxShifts for '{name}'")
        caps[types[name]] = _most(most, "MaxShifts", days)
    return {place: most for place, most in sorted(caps.items()) if most is not None}


def _add_wishes(
    sections: Mapping[str, Lines], staff: Mapping[str, Nurse], types: Mapping[str, int], days: int
) -> None:
    """Give the staff their days off and their requests. The weights of equal requests add up."""
    for number, (name, *listed) in sections["DAYS_OFF"]:
        with at_line(number):
            nurse = staff[_known(name, staff, "STAFF")]
            nurse.days_off.update(_number(day, "a day", days - 1) for day in {*listed} - {""})
    for section in "SHIFT_ON_REQUESTS", "SHIFT_OFF_REQUESTS":
        for number, cells in sections[section]:
            with at_line(number):
                name, day, kind, weight = _columns(cells, "EmployeeID, Day, ShiftID, Weight")
                nurse = staff[_known(name, staff, "STAFF")]
                requests = nurse.off_requests if "OFF" in section else nurse.on_requests
                shift = _number(day, "Day", days - 1), types[_known(kind, types, "SHIFTS")]
                requests[shift] += _number(weight, "Weight")


def _cover(lines: Lines, types: Mapping[str, int], days: int) -> Ints:
    columns = "Day, ShiftID, Requirement, Weight for under, Weight for over"
    cover = np.full((days, len(types), 3), -1)
    for number, cells in lines:
        with at_line(number):
            day, kind, *numbers = _columns(cells, columns)
            shift = _number(day, "Day", days - 1), types[_known(kind, types, "SHIFTS")]
            require(cover[shift][0] < 0, f"new cover, but '{kind}' on day {day} has a line above")
            cover[shift] = list(map(_number, numbers, columns.split(", ")[2:]))
    if len(missing := np.argwhere(cover[:, :, 0] < 0)):
        raise InputError(
            f"SECTION_COVER has no line for '{list(types)[missing[0, 1]]}' on day {missing[0, 0]}. "
            "Is the file cut short? Each day and type needs one, even if its Requirement is 0."
        )
    return cover


def _columns(cells: list[str], names: str) -> list[str]:
    """One cell for each name. Any more must be blank."""
    count = names.count(",") + 1
    require(len(cells) >= count and not any(cells[count:]), f"{count} cells: {names}")
    return cells[:count]


def _parts(cell: str) -> list[str]:
    return [part.strip() for part in cell.split("|") if part.strip()]


def _known(name: str, names: Collection[str], section: str) -> str:
    require(name in names, f"an ID from SECTION_{section}, not '{name:.100}'")
    return name


def _number(text: str, column: str, most: int = MAX_NUMBER) -> int:
    if not (match := _WHOLE.fullmatch(text)) or not 0 <= int(match[1]) <= most:
        raise ValueError(f"{column} as a whole number from 0 to {most:,}, not '{text:.30}'")
    return int(match[1])


def _most(text: str, column: str, attainable: int) -> int | None:
    """None for an upper limit that is blank, or that no roster could exceed."""
    match = _WHOLE.fullmatch(text)
    return None if not text or (match and int(match[1]) >= attainable) else _number(text, column)


def _digest(*values: object) -> str:
    return hashlib.sha256(repr(values).encode()).hexdigest()[:16]
