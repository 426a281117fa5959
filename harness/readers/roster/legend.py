"""Read shift codes from a legend above, below or beside a roster, or on another sheet."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import pairwise

from harness.readers.layouts.days import DAY_AND_MONTH
from harness.readers.layouts.header import are_days
from harness.readers.layouts.joining import join_cells
from harness.readers.layouts.listing import Listing
from harness.readers.layouts.records import Cells
from harness.readers.layouts.sheets import Layout, Sheet
from harness.readers.layouts.spans import find_spans, has_span
from harness.readers.roster.cells import is_a_sum, is_off, is_week_label
from harness.readers.tables.words import is_word, says
from models import InputError

Legend = dict[str, str]  # each code, in lower case, with the shift or `off` that it stands for

_MOST_SHIFTS = 20  # a sheet with more than this is another roster, not a legend
_MOST_CODE_REPEATS = 2  # a code and its name may be alike; any more repeats are days worked
_LONGEST_CODE = 2  # letters: a word for `off` as short as `AL` may be the next code instead

_BETWEEN_DEFINITIONS = re.compile(
    r"[;|\n]|(?:,|\s/)\s*(?=[\w ]+=|[^\W\d]+[:( ]+\d)|(?<=\d\d|[ap]m)\s+(?=\w+\s*=)"
)
_NUMBER_OF_A_CODE = (
    r"\d+(?:$|\s*=|\s*\(\d+\D+\d|:\s|\s+-\s+\S+\s*-|\s+\d+[:.h])"  # as in `Early 1 = ...`
)
_DEFINITIONS = (
    re.compile(  # Key: E = 06:00-14:00
        r"(?:[\w ]{3,}:\s*(?=\w+[=:( ]+\d))?"
        rf"(?P<code>[^=:(]+?)(?:\s*[=(]|:(?!\d\d\b)|\s-|\s(?=\d)(?!{_NUMBER_OF_A_CODE}))"
        r"(?P<meaning>.*?)\)?"
    ),
    re.compile(r"[^\d(]+\((?P<code>\w+)\)[\s:=-]*(?P<meaning>.*)"),  # Early (E): 06:00-14:00
    re.compile(r"(?P<meaning>\d.*?)\s*=\s*(?P<code>\w+)"),  # 06:00-14:00 = E
)


def split_legend(sheet: Sheet, more_codes: Iterable[str] = ()) -> tuple[Layout, Legend]:
    """Return a sheet's layout without the rows of its legend, and what that legend defines.

    The codes are those among the layout's times, and `more_codes`. The legend may be above, below
    or beside the table, or on another sheet.
    """
    cells, layout, more = sheet.cells, sheet.layout, _codes_in(more_codes)
    below = _legend_rows(cells, layout.body, _codes_of(layout) | more)
    rest = [[""] * len(row) if index in below else row for index, row in enumerate(cells)]
    layout = (sheet.find(rest) if below else None) or layout
    areas = [
        cells[: layout.top],
        [cells[index] for index in below],
        [row[layout.width :] for row in rest],
        *(
            other
            for other in sheet.others
            if sum(has_span(c) for r in other for c in r) <= _MOST_SHIFTS
        ),
    ]
    return layout, _read_legend(areas, _codes_of(layout) | more)


def describe(legend: Legend) -> list[str]:
    """Return a note that spells out a legend, unless it is empty."""
    codes = ", ".join(f"{code.upper()} = {text}" for code, text in legend.items())
    return [f"Codes: {codes}"] if legend else []


def _codes_of(layout: Layout) -> set[str]:
    """Return a layout's possible codes. A grid's row that has its own times holds names instead."""
    if isinstance(layout, Listing):
        return _codes_in(layout.texts())
    first = min(layout.header.days)
    rows = (index for index, row in layout.rows.items() if not any(map(has_span, row[:first])))
    return _codes_in(record.text for index in rows for record in layout.records(index))


def _codes_in(texts: Iterable[str]) -> set[str]:
    """Return the possible codes in a roster's cells: each cell without times, and its words."""
    bare = {text.casefold() for text in set(texts) if ":" not in text and not has_span(text)}
    bare = {text for text in bare if not is_week_label(text)}
    words = {word for text in bare if not is_off(text) for word in re.findall(r"\w+", text)}
    return {code for code in bare | words if not is_a_sum(code)} - {"", "off"}


def _legend_rows(cells: Cells, body: int, codes: Collection[str]) -> list[int]:
    """Return the indexes of the rows, from `body` on, that are a legend and not people.

    They include the legend's title, and the definitions of codes that the roster does not use.
    """
    rows: list[int] = []
    for index in range(body, len(cells)):
        row = cells[index]
        is_headed = any(is_word(cell, "legend") for cell in row) and not any(cells[index - 1])
        if any(row) and (index - 1 in rows or is_headed or _is_a_definition(row, codes)):
            rows += range(rows[-1] + 1 if rows else index, index + 1)
    defined = {code for code, _ in _definitions([cells[index] for index in rows], codes)}
    # Extend the legend upward over its title, and over codes that the roster does not use.
    while rows and rows[0] > body and any(above := cells[rows[0] - 1]):
        is_alike = [*map(bool, above)] == [*map(bool, cells[rows[0]])] and not all(above)
        has_shifts = any(has_span(cell) or cell.casefold() in defined for cell in above)
        if has_shifts and not (is_alike and defined.isdisjoint(map(str.casefold, above))):
            break
        rows.insert(0, rows[0] - 1)
    return rows


def _read_legend(areas: Sequence[Cells], codes: Collection[str]) -> Legend:
    """Find the definitions of `codes` in these areas of cells. Conflicting ones are an error.

    A code's meaning may be in the code's own cell, to its right, or below it.
    """
    legend: Legend = {}
    for area in areas:
        across, down = (
            [*_definitions(lines, codes)] for lines in (area, [*zip(*area, strict=True)])
        )
        for code, text in max(across, down, key=lambda found: len({text for _, text in found})):
            if _hours(legend.setdefault(code, text)) != _hours(text):
                raise InputError(f"The code {code.upper()} is both {legend[code]!r} and {text!r}.")
    return legend


def expand_codes(text: str, legend: Legend) -> str:
    """Replace the codes in a cell with their meanings, unless the cell has times of its own."""
    if text.casefold() in legend:
        return legend[text.casefold()]
    if not legend or has_span(text) or is_off(text):
        return text
    return re.sub(r"\w+", lambda word: legend.get(word[0].casefold(), word[0]), text)


def _hours(text: str) -> list[tuple[int, int]]:
    return [(span.start.minutes, span.end.minutes) for span in find_spans(text)[0]]


def _is_a_definition(row: Sequence[str], codes: Collection[str]) -> bool:
    """Whether a row defines codes. A person's row starts with a name, or has more shifts."""
    defined = [code for code, _ in _definitions([row], codes)]
    pieces = [piece.casefold() for cell in row for piece in _split_definitions(cell, codes)]
    if not defined or pieces.count(pieces[0]) > _MOST_CODE_REPEATS:
        return False
    dates = [cell for cell in row if DAY_AND_MONTH.fullmatch(cell) or cell.isdigit()]
    if len(dates) > sum(map(has_span, row)) and are_days(dates):  # a calendar's week
        return False
    spans = sum(map(has_span, pieces))
    if spans > len(defined) + 1 or (not spans and len(pieces) > 2 * len(defined) + 1):
        return False
    label, second = pieces[:2]
    is_its_name = len(defined) == 1 and label.startswith(second)  # as in `Early, E, 06:00-14:00`
    return (
        has_span(label)
        or label in defined
        or (second in defined and (says(label, "legend", "shift") or is_its_name))
    )


def _definitions(rows: Cells, codes: Collection[str]) -> Iterator[tuple[str, str]]:
    """Yield each code that these rows define, from left to right, with its shift or `off`."""
    headings, has_begun = dict[int, str](), False
    for row in rows:
        if says(" | ".join(row), "start", "break") and not re.search(r"\d", "".join(row)):
            headings = dict(enumerate(row))
        pieces = [
            (headings.get(column, ""), piece)
            for column, cell in enumerate(row)
            for piece in _split_definitions(cell, codes)
        ]
        if len(pieces) == 2 and has_span(pieces[0][1]):
            pieces.reverse()
        places = [place for place, (_, piece) in enumerate(pieces) if piece.casefold() in codes]
        names: list[str] = []  # `E, Early, 06:00-14:00` defines both E and Early
        for place, end in pairwise([*places, len(pieces)]):
            names.append(pieces[place][1].casefold())
            following = pieces[place + 1][1] if place + 1 < len(pieces) else ""
            is_blank = has_begun and place == 0 and following in ("", "-")
            if has_span(text := join_cells(pieces[place + 1 : end])):
                has_begun = True
                yield from ((name, text) for name in names)
            elif following and is_word(following, "yes", "no") and "=" in "".join(row):
                yield names.pop(), following
            elif is_blank or (len(following) > _LONGEST_CODE and is_off(following)):
                yield names.pop(), "off"
            names = names if end == place + 1 and len(names) < 2 else []


def _split_definitions(cell: str, codes: Collection[str]) -> Iterator[str]:
    """Split a cell like `Key: E = 06:00-14:00, L = 14:00-22:00` into codes and meanings in turn."""
    for part in filter(None, map(str.strip, _BETWEEN_DEFINITIONS.split(cell))):
        matches = [*filter(None, (form.fullmatch(part) for form in _DEFINITIONS))]
        used = [match for match in matches if match["code"].casefold() in codes]
        if used and part.casefold() not in codes:
            yield from (used[0]["code"], used[0]["meaning"].strip())
        elif not matches or "=" not in part:  # definitions of unused codes are dropped
            yield part
