"""The multi-activity shift scheduling instances of Qu and Curtois (2020), and their solutions."""

import csv
import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from harness.readers.instances import retail_xml
from harness.readers.instances.sections import (
    MAX_ID_LENGTH,
    SAMPLES,
    Lines,
    at_line,
    check_sizes,
    headings_in,
    lines_of,
    only_number,
    require,
    sections_of,
)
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
_UNLIMITED = 10**9  # people or minutes, which stands for any larger maximum
_MOST_CELLS_IN_A_LINE = 10  # that are told apart; no line needs more than five
_PADDING = ' "\u00a0'

_HERE = Path(__file__).parent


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
        return self._instance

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

    def read_solution(self, path: str, content: bytes | None = None) -> RosterSolution:
        """If the file's `content` is given, the path only names it in messages."""
        return retail_xml.read_solution(self.instance(), path, content)

    @staticmethod
    def reads(path: Path) -> bool:
        headings = headings_in(path)
        return "HORIZON" in headings and "SHIFTS" not in headings  # as nurse files have

    @property
    def _file(self) -> Path:
        return Path(self.path).expanduser() if self.path else SAMPLES / "sample_3_6_1.txt"

    @cached_property
    def _instance(self) -> RosterInstance:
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

    @cached_property
    def _contents(self) -> _Contents:
        with lines_of(self._file) as lines:
            return _parsed(tuple(lines))


@lru_cache(1)  # a run makes several objects for one file
def _parsed(lines: tuple[str, ...]) -> _Contents:
    sections = sections_of(lines, _cells, SECTIONS)
    days, tasks = (
        only_number(sections, name, most)
        for name, most in (("HORIZON", MAX_DAYS), ("TASKS", MAX_TASKS))
    )
    periods, people = (days * DAY_MINUTES + OPENS) // STEP, len(sections["STAFF"])
    check_sizes(
        ("staff", people, MAX_STAFF),
        ("staff times days", people * days, MAX_STAFF_DAYS),
        ("tasks times quarter-hours times staff", tasks * periods * people, MAX_CELLS),
    )
    staff = _staff(sections["STAFF"], days)

    least = np.zeros((tasks, periods), dtype=np.int64)
    most, is_stated = least + len(staff), least.astype(bool)
    for number, cells in sections["COVER"]:
        with at_line(
            number, "Day, Time, TaskID, Min and Max, for new quarter-hours of the horizon"
        ):
            day, task, low, high = map(int, cells[:1] + cells[2:])
            start, end = _span(cells[1])
            first, length = (day - 1) * DAY_MINUTES + start, (end - start - 1) % DAY_MINUTES + 1
            require(OPENS <= first <= periods * STEP - length and not first % STEP + length % STEP)
            require(1 <= task <= tasks and 0 <= low <= high)
            span = task - 1, slice(first // STEP, (first + length) // STEP)
            require(not is_stated[span].any())
        if low > people:
            raise InputError(f"Line {number} has a Min above the {people:,} staff of the file.")
        least[span], most[span], is_stated[span] = low, min(high, _UNLIMITED), True
    if missing := int((~is_stated[:, OPENS // STEP :]).sum()):
        raise InputError(
            f"SECTION_COVER lacks {missing:,} of its quarter-hours. Is the file cut short?"
        )
    return _Contents(days, staff, least, most)


@lru_cache(1024)  # each stands on a line for every day and task
def _span(text: str) -> tuple[int, ...]:
    return tuple(map(parse_clock, text.split("-")))


def _staff(lines: Lines, days: int) -> dict[str, tuple[int, int]]:
    staff: dict[str, tuple[int, int]] = {}
    for number, cells in lines:
        with at_line(
            number,
            "an ID that is not used before, MinTotalMinutes, and MaxTotalMinutes that is no less",
        ):
            name, low, high = cells[0], *map(int, cells[1:])
            require(name not in staff and 0 <= low <= high)
        with at_line(number, f"an ID of at most {MAX_ID_LENGTH} printable characters"):
            require(len(name) <= MAX_ID_LENGTH and name.isprintable())
        with at_line(number, "a MinTotalMinutes that fits in the horizon"):
            require(low <= days * DAY_MINUTES)
        staff[name] = low, min(high, _UNLIMITED)
    return staff


def _cells(line: str) -> list[str]:
    stated = line.partition("#")[0].rstrip(f",;\t\f{_PADDING}")
    parts = re.split(r"[,;\t]", stated, maxsplit=_MOST_CELLS_IN_A_LINE) if stated else []
    return [part.strip(_PADDING) for part in parts]
