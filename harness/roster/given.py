"""`mdl=given`: a roster that exists already, to be scored like any other schedule."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from harness.settings import build_contracts
from harness.tables.dates import WEEKDAY
from harness.tables.files import Rows, Table, read_table
from models import Contract, InputError, Problem, Schedule, Week
from models.week import DAY_MINUTES, DAYS, parse_spans
from models.work.tours import Shift, Tour, Tours, overlap

_OFF = re.compile(r"|-+|\u2013|x|0|off|day off|free|rest|leave|holiday|vacation|n/?a", re.I)
_TIME = re.compile(r"(\d{1,2})(?:[:.h](\d\d)(?::00)?)?\s*(?:([ap])\.?m\.?)?", re.I)


@dataclass(frozen=True)
class GivenRoster:
    """A roster with a column for each day, or a run's `schedule.csv`."""

    path: str
    contracts: dict[str, Any] = field(default_factory=dict)  # for premiums and paid breaks
    sheet: str | None = None

    def __call__(self, problem: Problem) -> Schedule:
        self.check(problem.week)
        headcount = Counter(tour for _, tour in self._employees)
        return Schedule(Tours(problem.week, list(headcount)), np.array([*headcount.values()]))

    def check(self, week: Week) -> None:
        for line, shift in ((n, shift) for n, tour in self._employees for shift in tour.shifts):
            where = f"{self.path}, line {line}: the shift on {DAYS[shift.start // DAY_MINUTES]}"
            if any(time % week.period_minutes for time in (*shift[:2], *sum(shift.breaks, ()))):
                raise InputError(
                    f"{where} does not fall on {week.period_minutes}-minute periods. "
                    "Change it or week.period_minutes."
                )
            if (shift.working_periods(week) < 0).any():
                raise InputError(f"{where} works outside the opening hours: {week.describe()}.")

    @cached_property
    def _employees(self) -> list[tuple[int, Tour]]:
        """Each with their line in the file."""
        contracts = build_contracts(self.contracts)
        try:
            table = read_table(str(self.path), _find_header, self.sheet)
            by_day = _day_columns(list(table.cells))
            listed = _by_employee(table, by_day) if by_day else _by_tour(table)
            employees = [
                (line, _tour(line, contract, cells, contracts))
                for line, contract, cells in listed
                if not all(_OFF.fullmatch(cell) for cell in cells.values())
            ]
        except InputError as error:
            raise InputError(f"{self.path}: {error}") from error
        if not employees:
            raise InputError(f"{self.path} has no shifts.")
        return employees


Listing = Iterator[tuple[int, str, dict[int, str]]]  # line, contract, and text by day number


def _day(name: str) -> int | None:
    match = re.match(WEEKDAY, name.strip(), re.I)
    return DAYS.index(match[0][:3].title()) if match else None


def _day_columns(names: list[str]) -> dict[int, str]:
    days = [(day, name) for name in names if (day := _day(name)) is not None]
    if len(days) != len(dict(days)):
        raise InputError("A day has more than one column. A roster covers one week.")
    return dict(days)


def _find_header(rows: Rows) -> int:
    def columns_known(index: int) -> int:
        names = {cell.strip().lower() for cell in rows[index]}
        if {"tour", "day", "start", "end"} <= names:
            return len(DAYS)
        return sum(_day(name) is not None for name in names)

    if not rows or not columns_known(header := max(range(len(rows)), key=columns_known)):
        raise InputError(f"A roster needs a header with the days: {', '.join(DAYS)}.")
    return header


def _by_employee(table: Table, by_day: dict[int, str]) -> Listing:
    contract = next((name for name in table.cells if name.lower() == "contract"), None)
    for name in set(table.cells) - set(by_day.values()):
        if table.cells[name].str.match(r"\s*\d+:\d\d\s*-\s*\d+:\d\d").any():
            raise InputError(f"The column {name} holds shifts, but is none of {', '.join(DAYS)}.")
    for line, row in table.cells.iterrows():
        cells = {day: row[name].strip() for day, name in by_day.items()}
        is_total = row.str.contains(r"(?i)^\s*(?:grand |sub)?totals?\b").any()
        if not is_total or any("-" in cell for cell in cells.values()):
            yield line, row[contract].strip() if contract else "", cells


def _by_tour(table: Table) -> Listing:
    names = "tour", "employees", "day", "start", "end", "breaks"
    rows = table.cells[[table.column(name, "column") for name in names]].set_axis(names, axis=1)
    rows = rows.apply(lambda column: column.str.strip())
    for _, shifts in rows[rows.day != ""].groupby("tour", sort=False):
        line, count = shifts.index[0], shifts.employees.iloc[0]
        cells = {_day(r.day): f"{r.start}-{r.end} break {r.breaks}" for r in shifts.itertuples()}
        if not count.isdigit() or shifts.employees.nunique() > 1:
            raise InputError(f"Line {line}: a tour needs one whole number of employees.")
        if None in cells or len(cells) < len(shifts):
            raise InputError(f"Line {line}: a tour needs distinct days, from Sun to Sat.")
        yield from [(line, "", cells)] * int(count)  # type: ignore[misc]


def _tour(line: int, name: str, cells: dict[int, str], contracts: dict[str, Contract]) -> Tour:
    shifts = []
    for day, text in sorted(cells.items()):
        try:
            shifts += [] if _OFF.fullmatch(text) else [_shift(day, text)]
        except InputError as error:
            raise InputError(
                f"Line {line}, {DAYS[day]}: cannot read {text!r}. Write `off`, or a shift like "
                "`09:00-18:00 break 13:00-14:00`."
            ) from error
    if overlap(shifts):
        raise InputError(f"Line {line}: one shift starts before the one before it ends.")
    known = {key.casefold(): contract for key, contract in contracts.items()}
    contract = known.get(name.removeprefix("'").casefold())
    if contract is None and len(known) == 1 and not name:
        [contract] = known.values()
    if contract is None and any(c.premium or any(b.paid for b in c.breaks) for c in known.values()):
        raise InputError(
            f"Line {line}: pay depends on the contract. Name one of: {', '.join(contracts)}."
        )
    paid_minutes = sum(shift.working_minutes + _paid_breaks(shift, contract) for shift in shifts)
    return Tour(name, tuple(shifts), paid_minutes / 60, contract.premium if contract else 0)


def _paid_breaks(shift: Shift, contract: Contract | None) -> int:
    """The minutes of those breaks that are as long as one that the contract pays for."""
    rules = sorted(contract.breaks if contract else [], key=lambda rule: rule.after_hours)
    paid = 0
    for start, end in shift.breaks:
        if rule := next((rule for rule in rules if rule.minutes == end - start), None):
            rules.remove(rule)
            paid += rule.paid * rule.minutes
    return paid


def _shift(day: int, text: str) -> Shift:
    """From `09:00-18:00 break 13:00-14:00`, `9am-6pm (1pm-2pm)` or `09:00-13:00 14:00-18:00`."""
    text = re.sub(r"\s*(?:\u2013|\u2014|\bto\b)\s*", "-", text)
    worked, *rest = re.split(r"(?i)breaks?:?|lunch:?|\(", text)
    spans, breaks = (_spans(part) for part in (worked, " ".join(rest).replace(")", " ")))
    if not spans:
        raise InputError("no hours")
    start = spans[0][0]

    def from_start(span: tuple[int, int]) -> tuple[int, int]:
        begin = day * DAY_MINUTES + start + (span[0] - start) % DAY_MINUTES
        return begin, begin + span[1] - span[0]

    spans = [*map(from_start, spans)]
    gaps = [(before[1], after[0]) for before, after in pairwise(spans) if before[1] != after[0]]
    shift = Shift(spans[0][0], spans[-1][1], tuple(sorted([*gaps, *map(from_start, breaks)])))
    times = [shift.start, *sum(shift.breaks, ()), shift.end]
    if times != sorted(times) or shift.working_minutes <= 0:
        raise InputError("breaks outside the shift")
    return shift


def _spans(text: str) -> list[tuple[int, int]]:
    def respell(time: re.Match[str]) -> str:
        hour = int(time[1]) % 12 + 12 * (time[3].lower() == "p") if time[3] else int(time[1])
        return f"{hour}:{time[2] or '00'} "

    if re.search(r"(?<![\d:.h])(\d{1,2})\s*-\s*(\d)(?![\d:.h]|\s*[ap])", text, re.I):
        raise InputError("9-5 could end in the morning or the afternoon")
    for start, end in pairwise(_TIME.finditer(text)):
        is_span = text[start.end() : end.start()].strip() == "-"
        only_end_is_pm = not start[3] and (end[3] or "").lower() == "p"
        if is_span and only_end_is_pm and int(start[1]) <= int(end[1]) % 12:
            raise InputError("1-5pm could start in the night or the afternoon")
    return parse_spans(re.sub("[;/&+]", " ", _TIME.sub(respell, text)))
