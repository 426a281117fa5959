"""Read a team from its file, which has a row for each person, or for each of their days."""

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import Any, TypeVar

from harness.readers.layouts.days import DateStyle, DayLists
from harness.readers.layouts.grid import Grid
from harness.readers.layouts.header import is_remark
from harness.readers.layouts.listing import Listing
from harness.readers.layouts.records import (
    HEADER_ROWS,
    Faults,
    UnknownLayout,
    examples,
    faults_of,
    is_among,
    name_columns,
    text_of,
)
from harness.readers.layouts.sheets import Layout, Sheet, not_understood, read_sheet
from harness.readers.layouts.spans import has_span
from harness.readers.roster.legend import Legend, describe, split_legend
from harness.readers.tables.files import unsaved_formula
from harness.readers.tables.markup import UNSAVED
from harness.readers.tables.names import weekdays
from harness.readers.tables.words import is_word, says, words
from harness.readers.team.availability import read_availability
from harness.readers.team.cells import (
    REMARK,
    is_doubtful,
    is_no,
    is_yes,
    read_amount,
    read_colleagues,
    read_date,
    read_leave,
    read_skills,
    read_wage,
)
from harness.readers.team.columns import COLLEAGUES, DATES, KNOWN, LIMITS, find_columns, meaning
from harness.readers.team.names import name_key, tidy_name
from harness.readers.team.statements import DayColumns, Statement
from models import InputError
from models.work.team import Person, Team

__all__ = ["TeamFile", "read_team", "tidy_name"]

T = TypeVar("T")
Row = dict[str, str]  # one person's cells, by the meaning of their columns

_FIELDS = "name", "contract", *LIMITS, *COLLEAGUES, *DATES, "leave", "skills", "wage"
_FEWEST_DAYS_DOWN = 4  # most of a week: fewer could be people, like Sam and Dom
_FULL_ROW_CELLS = 3  # among rows with more than this, a name alone may be a section's title
_NEEDS = f"It needs a header with the column `name`. It may have {KNOWN}."
_TEMPLATE = (
    "name,max_hours,skills,Mon,Tue,Wed,Thu,Fri,Sat,Sun",
    "Ann,40,till; grill,yes,yes,09:00-15:00,yes,yes,no,no",
)


@dataclass(frozen=True)
class TeamFile:
    """The settings of `staff=file`."""

    path: str
    previous: str | None = None
    sheet: str | None = None
    encoding: str | None = None
    date_format: str | None = None


def read_team(
    file: TeamFile, contracts: Collection[str], first_day: date | None = None
) -> tuple[Team, list[str]]:
    """Return the team in a file, and notes on what was assumed or left unread.

    `contracts` holds the names that the file's `contract` column may use, and `first_day` starts
    the planned week. All the faults are reported together, in one `InputError`.
    """
    with faults_of(file.path, _TEMPLATE) as faults:
        style = DateStyle(
            file.date_format, "staff.date_format", year=first_day.year if first_day else None
        )
        wanted = "staff.sheet", file.sheet
        sheet = read_sheet(file.path, _lists_people, _NEEDS, style, file.encoding, wanted, _size)
        layout, legend = _with_legend(sheet)
        columns = _columns(layout)
        days = DayColumns(layout, columns[""])
        unread = {
            column: layout.headings[column] or f"column {column + 1}"
            for column in columns[""]
            if column not in days.used and any(row[column] for row in layout.rows.values())
        }
        _check_no_table_is_lost(layout, unread, bool(columns["skills"]))
        rows, statements = _people(layout, columns, days, faults)
        hours, notes = read_availability(statements, legend, first_day, faults)
        leave = (REMARK.sub("", row["leave"]).strip() for row in rows.values())
        edges = (row[field] for row in rows.values() for field in DATES)
        dates = DayLists([*leave, *edges], layout.style._replace(year=None))
        people, wage_heading = [], text_of(layout.headings, columns["wage"])
        names = dict.fromkeys(row["name"] for row in rows.values())
        for line, row in rows.items():
            with faults.at(line):
                person = _person(row, contracts, names, dates, wage_heading)
                people.append(replace(person, availability=hours[person.name]))
        faults.check()
        return Team(people), [
            *_notes(rows, [*unread.values()], layout),
            *sheet.notes("staff.sheet", "staff.encoding"),
            *describe(legend),
            *notes,
        ]


def _lists_people(listing: Listing) -> bool:
    """Whether a header has a column of names, and the days are neither in it nor in that column."""
    names = [column for column, name in enumerate(listing.headings) if meaning(name) == "name"]
    if not names or any(day is not None for day in weekdays(listing.headings)):
        return False
    below = [row[names[0]] for row in listing.cells[listing.body : listing.body + HEADER_ROWS]]
    return len({*weekdays(below)} - {None}) < _FEWEST_DAYS_DOWN


def _size(layout: Layout) -> int:
    """Score a sheet by its known headings, so steeply that only equal scores compete."""
    known = [*filter(None, map(meaning, layout.headings))]
    return 4 ** (len(known) + isinstance(layout, Grid)) * (
        "name" in known or isinstance(layout, Grid)
    )


def _with_legend(sheet: Sheet) -> tuple[Layout, Legend]:
    """Separate the table from any lines like `Morning = 06:00-14:00` or `x = no`."""
    codes = [
        code for row in sheet.cells for cell in row for code in re.findall(r"([^=;,:]+)=", cell)
    ]
    return split_legend(sheet, map(str.strip, codes)) if codes else (sheet.layout, {})


def _columns(layout: Layout) -> dict[str, list[int]]:
    """Return the columns by meaning. A grid's names need no heading."""
    days = layout.header.days if isinstance(layout, Grid) else {}
    columns = find_columns(dict(enumerate(layout.headings)))
    if not columns["name"] and len(days) > 1:  # one date is more likely someone's first day
        left = {c: layout.headings[c] for c in columns[""] if c < min(days, default=0)}
        columns["name"] = name_columns(left, [*layout.rows.values()])
        columns[""] = [column for column in columns[""] if column not in columns["name"]]
    if not columns["name"]:
        raise not_understood(layout.cells, _NEEDS)
    return columns


def _check_no_table_is_lost(layout: Layout, unread: Mapping[int, str], has_skills: bool) -> None:
    """Refuse unread columns, side by side, that tell people apart by ticks or by hours.

    They are likely to be days or skills, and without them anyone could do anything at any time.
    """

    def is_marked(column: int) -> bool:
        cells = {row[column] for row in layout.rows.values()}
        marks = (is_yes(c) or is_no(c) or is_doubtful(c) or has_span(c) for c in cells - {""})
        may_matter = not has_skills or re.search(r"\d", unread[column])
        is_status = any(is_among(word, "heading for a status") for word in words(unread[column]))
        return bool(may_matter and not is_status) and all(marks)

    marked = [*filter(is_marked, unread)]
    block = [column for column in marked if column - 1 in marked or column + 1 in marked]
    if len({tuple(row[column] for column in block) for row in layout.rows.values()}) > 1:
        raise UnknownLayout(
            f"The columns {examples(unread[column] for column in block)} were not understood. Head "
            "days Mon to Sun, list skills in one column `skills`, and remove any others."
        )


def _people(
    layout: Layout, columns: Mapping[str, list[int]], days: DayColumns, faults: Faults
) -> tuple[dict[int, Row], dict[str, list[Statement]]]:
    """Return each person's cells by their first line, and by name what is said of their days.

    Ruled lines like `---`, notes and a last row of totals are skipped. Someone may have several
    rows only if those give their own days or hours.
    """
    rows, lines = dict[int, Row](), dict[str, int]()
    statements, name = defaultdict[str, list[Statement]](list), ""
    last = max(layout.rows, default=0)
    may_repeat = days.may_take_several_rows
    for index, cells in layout.rows.items():
        row = {field: _joined(layout.headings, cells, columns[field], field) for field in _FIELDS}
        said = "".join([*row.values(), *(cells[column] for column in days.used)])
        is_total = index == last and _is_total(row["name"], said.removeprefix(row["name"]))
        is_note = is_remark([row["name"]], filter(None, cells[1:])) and said != row["name"]
        if re.fullmatch(r"|[-=_*`]{3,}", said) or is_total or is_note:
            continue
        with faults.at(line := index + 1):
            if UNSAVED in said:
                raise unsaved_formula("A cell")
            name = row["name"] = row["name"] or name * (may_repeat and not any(row.values()))
            if not name:
                raise InputError("The name is missing. Add it, or remove the row.")
            first = rows.setdefault(lines.setdefault(name, line), row)
            differ = [field for field in row if row[field] and first[field] not in ("", row[field])]
            if first is not row and (differ or not may_repeat):
                faults.append(
                    f"Lines {lines[name]} and {line}: the name {name} is a duplicate. "
                    "Give each person one row, and a name of their own."
                )
            first.update({field: cell for field, cell in row.items() if cell})
            statements[name] += days.statements(index)
    return rows, statements


def _is_total(name: str, rest: str) -> bool:
    """Whether a row is named like `Total hours`, and holds only numbers. `Suma Rao` is a person."""
    is_named = says(name, "total") and all(
        is_word(w, "total", "summary") or "avail" in w for w in words(name)
    )
    return is_named and bool(re.fullmatch(rf"(?:[\d.,: ]|{UNSAVED})+", rest))


def _joined(headings: Sequence[str], row: Sequence[str], columns: list[int], field: str) -> str:
    """Join cells with one meaning, like first and last names, or `leave from` and `leave to`."""
    text = ""
    for column in columns:
        ends_a_range = says(headings[column], "end") and text and row[column]
        text += (" - " if ends_a_range else ";" if field == "skills" and text else " ") + row[
            column
        ]
    return text.strip() if field in ("skills", *COLLEAGUES) else tidy_name(text)


def _person(
    row: Row, contracts: Collection[str], names: Collection[str], days: DayLists, wage_heading: str
) -> Person:
    """Build a person from their row. An error names the column, the person and the cell."""

    def cell(column: str, read: Callable[[str], T]) -> T:
        try:
            return read(row[column])
        except InputError as error:
            raise InputError(f"{column} of {row['name']} is {row[column]!r}. {error}") from error

    limits: dict[str, Any] = {column: cell(column, read_amount) for column in LIMITS}
    for column in filter(row.get, COLLEAGUES):
        limits[column] = cell(column, lambda text: read_colleagues(text, names))
    return Person(
        row["name"],
        cell("contract", lambda text: _contract(text, contracts)),
        **{column: value for column, value in limits.items() if value is not None},
        leave=cell("leave", lambda text: read_leave(text, days)),
        skills=cell("skills", read_skills),
        wage=cell("wage", lambda text: read_wage(text, wage_heading)),
        first_day=cell("first_day", lambda text: read_date(text, days)),
        last_day=cell("last_day", lambda text: read_date(text, days)),
    )


def _contract(text: str, contracts: Collection[str]) -> str | None:
    """Return the contract that a cell names, so that `Full time` finds `full_time`, or None."""
    alike = [name for name in contracts if "".join(words(name)) == "".join(words(text))]
    if not text or text in contracts:
        return text or None
    if len(alike) != 1:
        raise InputError(
            f"There is no such contract. Choose from: {', '.join(contracts)}, or name other "
            "rules, like tours=mixed."
        )
    return alike[0]


def _notes(rows: Mapping[int, Row], unread: list[str], layout: Layout) -> Iterator[str]:
    """Yield notes on unread columns, and on rows that may be mistakes."""
    if unread:
        yield f"These columns are not read: {', '.join(unread)}. A team file may have {KNOWN}."
    filled = {line: len([*filter(None, layout.rows[line - 1])]) for line in rows}
    are_full = sum(filled.values()) > _FULL_ROW_CELLS * len(filled)
    for line in (line for line, count in filled.items() if count == 1):
        if are_full or (line - 1 not in rows and line != min(rows)):
            yield f"Line {line} is only a name, but is read as a person: {rows[line]['name']}"
    alike = defaultdict(list)
    for row in rows.values():
        alike[name_key(row["name"])].append(row["name"])
    for names in (names for names in alike.values() if names[1:]):
        yield f"{' and '.join(names)} are taken as different people."
