"""The multi-activity shift scheduling instances of Qu and Curtois (2020), and their solutions."""

import csv
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np

from harness.readers.instances import retail_xml
from harness.readers.tables.content import as_utf8, unpack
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
from models.arrays import Ints
from models.week import DAY_MINUTES, parse_clock

# The rules that every instance shares. Times are minutes.
STEP = 15
OPENS = 6 * 60  # on the first day, and closes at the same time on the day after the last
LENGTHS = range(6 * 60, 10 * 60 + 1, STEP)
START_WINDOWS = (0, 0), (6 * 60, 10 * 60), (14 * 60, 18 * 60), (20 * 60, 24 * 60 - STEP)
REST, MIN_STAY, MOST_DAYS_IN_A_ROW = 14 * 60, 60, 5

SECTIONS = "HORIZON", "TASKS", "STAFF", "COVER"
# Our solver takes any instance within these limits in 4 GB of memory.
MAX_DAYS, MAX_TASKS, MAX_STAFF, MAX_STAFF_DAYS = 366, 127, 5000, 30_000
MAX_CELLS = 30_000_000  # of the table of costs: by task, period and head count
MAX_LINES, MAX_ID_LENGTH = 1_000_000, 100
_UNLIMITED = 10**9  # people or minutes, which stands for any larger maximum
_MOST_CELLS_IN_A_LINE = 10  # that are told apart; no line needs more than five
_PADDING = ' "\u00a0'

_HERE = Path(__file__).parent
SAMPLES = _HERE / "samples"


class _Contents(NamedTuple):
    days: int
    staff: dict[str, tuple[int, int]]  # the least and the most minutes, by id
    least: Ints  # people, by task and by period from 00:00 on the first day
    most: Ints


@dataclass(frozen=True)
class RetailFile(InstanceFamily):
    """`instance=retail`. Without a `path` it is a small synthetic instance of ours."""

    path: str | None = None
    folder: str | None = None  # which a sweep has turned into one `path` for each run

    def instance(self) -> RosterInstance:
        """Each task has at least `Min` people, and costs the square of those above `Max`."""
        days, staff, least, most = self._contents
        closes, counts = days * DAY_MINUTES + OPENS, np.arange(len(staff) + 1.0)
        rows = [
            CoverRow(str(task), (counts - high[:, None]).clip(0) ** 2, low)
            for task, (low, high) in enumerate(zip(least, most, strict=True), start=1)
        ]
        catalog = [
            ShiftOption(Shift(start, start + length), length)
            for start in range(OPENS, closes, STEP)
            if any(first <= start % DAY_MINUTES <= last for first, last in START_WINDOWS)
            for length in LENGTHS
            if start + length <= closes
        ]
        people = [
            Employee(name, *minutes, rest_minutes=REST, max_days_in_a_row=MOST_DAYS_IN_A_ROW)
            for name, minutes in staff.items()
        ]
        return RosterInstance(rows, catalog, people, days + 1, STEP, MIN_STAY)

    def known_costs(self) -> Mapping[str, float]:
        """The file is recognized by its size and its count bound, or among twins by its name."""
        days, staff, least, most = self._contents
        count_bound = max(
            sum(low for low, _ in staff.values()) // STEP - most[:, OPENS // STEP :].sum(), 0
        )
        size = f"_{days}_{len(staff)}_{len(least)}"
        with (_HERE / "retail_best_known.csv").open(encoding="utf-8") as file:
            table = list(csv.DictReader(line for line in file if not line.startswith("#")))
        alike = [
            row
            for row in table
            if row["name"].endswith(size) and int(row["count_bound"]) == count_bound
        ]
        named = [row for row in alike if row["name"].casefold() == self._file.stem.casefold()]
        found = named or alike * bool(count_bound)
        if len(found) != 1:
            return {}
        return {
            name: float(found[0][name])
            for name in ("best_known", "best_unreviewed")
            if found[0][name]
        }

    def write_solution(self, solution: RosterSolution) -> Mapping[str, str]:
        return {"solution.xml": retail_xml.solution_xml(self.instance(), solution)}

    def read_solution(self, path: str) -> RosterSolution:
        return retail_xml.read_solution(self.instance(), path)

    @staticmethod
    def reads(path: Path) -> bool:
        with path.open("rb") as file:
            return b"SECTION_HORIZON" in file.read(10_000).replace(b"\0", b"").upper()

    @property
    def _file(self) -> Path:
        return Path(self.path).expanduser() if self.path else min(SAMPLES.iterdir())

    @cached_property
    def _contents(self) -> _Contents:
        try:
            return _parsed(
                as_utf8(unpack(self._file, retail_xml.MAX_BYTES), None)[0].decode("utf-8-sig")
            )
        except InputError as error:
            raise InputError(f"{self._file}: {error}") from error


def _parsed(text: str) -> _Contents:
    sections = _sections(text)
    days, tasks = (
        _only_number(sections, name, most)
        for name, most in (("HORIZON", MAX_DAYS), ("TASKS", MAX_TASKS))
    )
    periods, people = (days * DAY_MINUTES + OPENS) // STEP, len(sections["STAFF"])
    for what, size, limit in (
        ("staff", people, MAX_STAFF),
        ("staff times days", people * days, MAX_STAFF_DAYS),
        ("tasks times quarter-hours times staff", tasks * periods * people, MAX_CELLS),
    ):
        if not 0 < size <= limit:
            raise InputError(f"Its {what} must be from 1 to {limit:,}, not {size:,}.")
    staff = _staff(sections["STAFF"], days)

    least = np.zeros((tasks, periods), dtype=np.int64)
    most, is_stated = least + len(staff), least.astype(bool)
    for number, cells in sections["COVER"]:
        with _line(number, "Day, Time, TaskID, Min and Max, for new quarter-hours of the horizon"):
            day, task, low, high = map(int, cells[:1] + cells[2:])
            start, end = map(parse_clock, cells[1].split("-"))
            first, length = (day - 1) * DAY_MINUTES + start, (end - start - 1) % DAY_MINUTES + 1
            _require(OPENS <= first <= periods * STEP - length and not first % STEP + length % STEP)
            _require(1 <= task <= tasks and 0 <= low <= high)
            span = task - 1, slice(first // STEP, (first + length) // STEP)
            _require(not is_stated[span].any())
        if low > people:
            raise InputError(f"Line {number} has a Min above the {people:,} staff of the file.")
        least[span], most[span], is_stated[span] = low, min(high, _UNLIMITED), True
    if missing := int((~is_stated[:, OPENS // STEP :]).sum()):
        raise InputError(
            f"SECTION_COVER lacks {missing:,} of its quarter-hours. Is the file cut short?"
        )
    return _Contents(days, staff, least, most)


def _staff(lines: list[tuple[int, list[str]]], days: int) -> dict[str, tuple[int, int]]:
    staff: dict[str, tuple[int, int]] = {}
    for number, cells in lines:
        with _line(
            number,
            "an ID that is not used before, MinTotalMinutes, and MaxTotalMinutes that is no less",
        ):
            name, low, high = cells[0], *map(int, cells[1:])
            _require(name not in staff and 0 <= low <= high)
        with _line(number, f"an ID of at most {MAX_ID_LENGTH} printable characters"):
            _require(len(name) <= MAX_ID_LENGTH and name.isprintable())
        with _line(number, "a MinTotalMinutes that fits in the horizon"):
            _require(low <= days * DAY_MINUTES)
        staff[name] = low, min(high, _UNLIMITED)
    return staff


def _sections(text: str) -> dict[str, list[tuple[int, list[str]]]]:
    """The lines of each section, with their numbers, as cells."""
    sections: dict[str, list[tuple[int, list[str]]]] = {}
    lines: list[tuple[int, list[str]]] = []
    if text.count("\n") > MAX_LINES:
        raise InputError(f"It is over the limit of {MAX_LINES:,} lines.")
    for number, line in enumerate(text.split("\n"), start=1):
        if not (stated := line.partition("#")[0].rstrip(f",;\t\f{_PADDING}")):
            continue
        parts = re.split(r"[,;\t]", stated, maxsplit=_MOST_CELLS_IN_A_LINE)
        cells = [part.strip(_PADDING) for part in parts]
        if cells[0].upper().startswith("SECTION_"):
            lines = sections.setdefault(cells[0].upper().removeprefix("SECTION_")[:50], [])
        else:
            lines.append((number, cells))
    if missing := [name for name in SECTIONS if name not in sections]:
        raise InputError(
            f"It is not an instance of Qu and Curtois: it has no SECTION_{missing[0]}."
        )
    if unknown := [name for name in sections if name not in SECTIONS]:
        raise InputError(f"It has a SECTION_{unknown[0]}, whose rules these instances do not have.")
    return sections


def _only_number(sections: Mapping[str, list[tuple[int, list[str]]]], name: str, most: int) -> int:
    text = " ".join(cell for _, cells in sections[name] for cell in cells)
    if not (text.isdecimal() and len(text) < 10 and 1 <= int(text) <= most):
        raise InputError(f"SECTION_{name} must hold one whole number from 1 to {most}.")
    return int(text)


@contextmanager
def _line(number: int, wanted: str) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise InputError(f"Line {number} must give {wanted}.") from error


def _require(condition: bool) -> None:
    if not condition:
        raise ValueError
