"""Read `staff.events`: closures, absences, days off, meetings, fixed shifts and wishes."""

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from difflib import get_close_matches

from harness.readers.layouts.days import DateStyle
from harness.readers.layouts.grid import Grid
from harness.readers.layouts.listing import Listing
from harness.readers.layouts.records import (
    UnknownLayout,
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
from models.work.events import ABSENCES, CLOSED, DAY_OFF, KINDS, LEAVE, MEETING, Event

_WHOLE_DAY: list[tuple[int, int] | None] = [None]
_NEEDS = "It needs a header like employee,date,start,end,kind."
_TEMPLATE = (
    "employee,date,start,end,kind",
    "Ann,2027-01-05,,,leave",
    "Bo,2027-01-06,10:00,11:00,meeting",
)


def read_events(
    path: str, names: Collection[str], date_format: str | None = None, encoding: str | None = None
) -> tuple[list[Event], list[str]]:
    """Return the events in a file, and notes on what was left unread.

    The file is a list with a column of kinds, or a grid of people by days with kinds in its cells.
    `names` are those of the team. All the faults are reported together, in one `InputError`.
    """
    events, dropped, match = list[Event](), list[int](), name_matcher(names)
    shut_out = defaultdict[object, set[str]](set)  # by day, those whom a closure names
    with faults_of(path, _TEMPLATE) as faults:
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

        def is_of(row: Sequence[str], *kinds: str) -> bool:
            return _known_kind(text_of(row, kind)) in kinds

        are_closures = all(is_of(row, CLOSED) for row in layout.rows.values())
        if (is_grid or who) and not (is_known or are_closures):  # strangers are not everyone
            raise UnknownLayout(f"No column names anyone on the team. {_NEEDS}")
        # A meeting at 1:00 is after noon, unless the file shows a 24-hour clock.
        shown = ClockConvention.infer(layout.texts())
        clock = ClockConvention(uses_12_hours=shown.uses_12_hours or not shown.uses_24_hours)
        records = all_records(layout, faults, lambda row: is_of(row, *ABSENCES, DAY_OFF, CLOSED))
        for line, row, day, text in records:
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
                said, spans = (
                    _split(text, clock) if is_grid else (text_of(row, kind), _spans(text, clock))
                )
                whom = text_of(row, who)
                if _kind(said) == CLOSED:
                    if match(whom) in names:
                        shut_out[day.date_or_name].add(match(whom))
                    whom = ""
                events += [
                    Event(_kind(said), day.date_or_name, span, name)
                    for name in _people(whom, names, match)
                    for span in spans or _WHOLE_DAY
                ]
        listed = {match(text_of(row, who)) for row in layout.rows.values()} if is_grid else names
        faults += [
            f"On {day}, only {examples(sorted(some))} has `closed`, which shuts the whole site. "
            "Name nobody, or write `day off` or `leave`."
            for day, some in shut_out.items()
            if some < {*names} & {*listed}
        ]
    notes = [f"Declined or cancelled in {path}, so left out: line {examples(dropped)}."]
    unread = [rest[c] for c in rest if c not in who and any(r[c] for r in layout.rows.values())]
    unread_note = [f"These columns of {path} are not read: {examples(unread)}."]
    notes = notes * bool(dropped) + unread_note * bool(unread)
    return [*dict.fromkeys(events)], notes + sheet.notes(None, "staff.encoding")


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
    if kind := _known_kind(text):
        return kind
    raise InputError(f"{text!r} is not a kind of event. Choose from: {', '.join(KINDS)}.")


def _known_kind(text: str) -> str | None:
    """Return the kind of event that a text names, if any."""
    for kind in KINDS:
        if kind != MEETING and is_among(text, f"event {kind}"):
            return kind
    said = [word for word in words(text) if not is_among(word, "ignored beside closed")]
    if said and is_among(said[0], "event closed") and said[1:2] in ([], ["for"]):
        return CLOSED
    if is_word(text, "leave", "off") and not says(text, "part of a day"):
        return LEAVE
    if re.fullmatch(r"(?i)\w+ (leave|holiday)", text) and not says(text, "part of a day", "not"):
        return LEAVE
    if says(text, "meeting") and not says(text, "leave", "off", "not"):
        return MEETING
    return None


def _is_granted(status: str) -> bool:
    if status and not is_among(status, "granted", "not granted"):
        raise InputError(
            f"Its status is {status!r}. Write approved or declined, or remove the row."
        )
    return not is_among(status, "not granted")


def _spans(text: str, clock: ClockConvention) -> Spans:
    """Read an event's times. An empty list is the whole day."""
    if BLANK.fullmatch(text.strip(" ,")) or is_among(text, "always available"):
        return []
    return [span for span in read_spans(text, among=clock) if span != (0, DAY_MINUTES)]


def _split(cell: str, clock: ClockConvention) -> tuple[str, Spans]:
    """Split a grid's cell, like `Training 10:00-12:00`, into its words and its times."""
    if not has_span(cell):
        return cell, []
    spans, after = find_spans(cell)
    said = f"{spans[0].before} {after}".strip(" ():,")
    return said, read_spans(cell, may_have_words=True, among=clock)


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
