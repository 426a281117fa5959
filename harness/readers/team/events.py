"""Read `staff.events`: leave, sickness, meetings, fixed shifts and wishes."""

import re
from collections.abc import Callable, Collection
from difflib import get_close_matches

from harness.readers.layouts.days import DateStyle
from harness.readers.layouts.grid import Grid
from harness.readers.layouts.listing import Listing
from harness.readers.layouts.records import (
    examples,
    faults_of,
    is_among,
    name_columns,
    names_in,
    text_of,
)
from harness.readers.layouts.sheets import Layout, all_records, read_sheet
from harness.readers.layouts.spans import ClockConvention, Spans, find_spans, has_span, read_spans
from harness.readers.tables.words import is_word, says, word_list, words
from harness.readers.team.cells import BLANK
from harness.readers.team.names import name_matcher
from models import InputError
from models.week import DAY_MINUTES
from models.work.events import KINDS, LEAVE, MEETING, Event

_WHOLE_DAY: list[tuple[int, int] | None] = [None]
_CLOCK = ClockConvention(uses_12_hours=True)  # a meeting at 1:00 is after noon, unlike one at 01:00
_NEEDS = "It needs a header like employee,date,start,end,kind."


def read_events(
    path: str, names: Collection[str], date_format: str | None = None, encoding: str | None = None
) -> tuple[list[Event], list[str]]:
    """Return the events in a file, and notes on what was left unread.

    The file is a list with a column of kinds, or a grid of people by days with kinds in its cells.
    `names` are those of the team. All the faults are reported together, in one `InputError`.
    """
    events, dropped, match = list[Event](), list[int](), name_matcher(names)
    with faults_of(path) as faults:
        style = DateStyle(date_format, "staff.date_format")
        sheet = read_sheet(path, _lists_events, _NEEDS, style, encoding, size=_size)
        layout = sheet.layout
        is_grid, spare = isinstance(layout, Grid), layout.spare
        kind = [] if is_grid else _kind_column(spare)
        status = [c for c in spare if is_among(spare[c], "standing of a request")][:1]
        rest = {c: name for c, name in spare.items() if c not in kind + status}
        headed = {c: name for c, name in rest.items() if says(name, "person")}
        who = name_columns(headed or rest, [*layout.rows.values()])
        is_known = headed or any(match(text_of(row, who)) in names for row in layout.rows.values())
        if (is_grid or who) and not is_known:  # unknown names must not turn into everyone
            raise InputError(f"No column names anyone on the team. {_NEEDS}")
        for line, row, day, text in all_records(layout, faults):
            if is_grid and BLANK.fullmatch(text):
                continue
            with faults.at(line):
                if not _is_granted(text_of(row, status)):
                    dropped.append(line)
                    continue
                if not day or (
                    isinstance(layout, Listing) and not text_of(row, layout.day_columns)
                ):
                    raise InputError("It has no date. Write one like 2027-01-08, or a weekday.")
                said, spans = _split(text) if is_grid else (text_of(row, kind), _spans(text))
                events += [
                    Event(_kind(said), day.date_or_name, span, name)
                    for name in _people(text_of(row, who), names, match)
                    for span in spans or _WHOLE_DAY
                ]
    notes = [f"Declined or cancelled in {path}, so left out: line {examples(dropped)}."]
    unread = [rest[c] for c in rest if c not in who and any(r[c] for r in layout.rows.values())]
    unread_note = [f"These columns of {path} are not read: {examples(unread)}."]
    notes = notes * bool(dropped) + unread_note * bool(unread)
    return [*dict.fromkeys(events)], notes + sheet.encoding_notes("staff.encoding")


def _lists_events(listing: Listing) -> bool:
    return bool(_kind_column(listing.spare) and (listing.day_columns or not listing.rows))


def _size(layout: Layout) -> int:
    """Prefer a workbook's list of events to any grid, which may be a roster."""
    return isinstance(layout, Listing)


def _kind_column(headings: dict[int, str]) -> list[int]:
    """Return the column with the best heading for the kind of event, if there is one."""
    known = word_list("kind of event")
    return [c for word in known for c, heading in headings.items() if word in words(heading)][:1]


def _kind(text: str) -> str:
    """Return the kind of event that a text names."""
    for kind in KINDS:
        if kind != MEETING and is_among(text, f"event {kind}"):
            return kind
    if is_word(text, "leave", "off") and not says(text, "part of a day"):
        return LEAVE
    if re.fullmatch(r"(?i)\w+ (leave|holiday)", text) and not says(text, "part of a day", "not"):
        return LEAVE
    if says(text, "meeting") and not says(text, "leave", "off", "not"):
        return MEETING
    raise InputError(f"{text!r} is not a kind of event. Choose from: {', '.join(KINDS)}.")


def _is_granted(status: str) -> bool:
    if status and not is_among(status, "granted", "not granted"):
        raise InputError(
            f"Its status is {status!r}. Write approved or declined, or remove the row."
        )
    return not is_among(status, "not granted")


def _spans(text: str) -> Spans:
    """Read an event's times. An empty list is the whole day."""
    if BLANK.fullmatch(text.strip(" ,")) or is_among(text, "always available"):
        return []
    return [span for span in read_spans(text, among=_CLOCK) if span != (0, DAY_MINUTES)]


def _split(cell: str) -> tuple[str, Spans]:
    """Split a grid's cell, like `Training 10:00-12:00`, into its words and its times."""
    if not has_span(cell):
        return cell, []
    spans, after = find_spans(cell)
    said = f"{spans[0].before} {after}".strip(" ():,")
    return said, read_spans(cell, may_have_words=True, among=_CLOCK)


def _people(text: str, names: Collection[str], match: Callable[[str], str]) -> list[str | None]:
    """Return the one or several people that a cell names. None stands for everyone."""
    if match(text) in names:
        return [match(text)]
    if not text or text == "*" or is_among(text, "everyone"):
        return [None]
    found = [*map(match, names_in(text))] or [text]
    for name in found:
        if name not in names:
            near = "".join(f" Is it {match}?" for match in get_close_matches(name, names, 1))
            raise InputError(f"{name} is not on the team.{near}")
    return [*found]
