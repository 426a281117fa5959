"""Each person's shifts as an iCalendar file (RFC 5545).

An event's id depends on the person and the date alone, and its sequence number on when it was
written. So a calendar that imports a week again moves its shifts, and does not double them.
"""

import datetime as dt
import hashlib
import re
import unicodedata
import uuid
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cache
from itertools import count
from pathlib import Path
from zoneinfo import ZoneInfo

from icalendar import Calendar, Event

from harness.export.agenda import agenda_of
from harness.export.view import EmployeeLine, RosterView
from models import DatedShift
from models.work.dates import spans_text

_NAMESPACE = uuid.UUID("6f1d0c1e-52b7-4a43-9a55-0f3c8f6a7b21")  # changing it changes every id
_EPOCH = dt.datetime(2025, 1, 1, tzinfo=dt.UTC)  # seconds since then fit a SEQUENCE until 2093
_RESERVED_NAMES = re.compile(r"con|prn|aux|nul|(?:com|lpt)\d", re.I)  # names that Windows reserves
_STEM_CHARACTERS = 48  # of up to four bytes each, within the usual limit of 255


def calendars(
    view: RosterView, now: dt.datetime, zone: ZoneInfo | None = None, earlier: Iterable[Path] = ()
) -> dict[str, bytes]:
    """A calendar for each person who has a shift to work or to cancel, by file name.

    Shifts on these dates that are in the `earlier` calendar files, and no longer in the roster, are
    cancelled, even if the person has left the team. With a `zone`, times are written in UTC, which
    every calendar reads alike. Without one, they are those of the clock wherever it is read.
    """
    dates, names = view.days, [str(employee.name) for employee in view.lines]
    published = _Published(earlier)
    leavers = [EmployeeLine(name, "", (), 0) for name in published.leavers(names)]
    people = [*view.lines, *leavers]
    stems = file_stems([str(employee.name) for employee in people])
    return {
        f"{stem}.ics": _calendar(events, now)
        for employee, stem in zip(people, stems, strict=True)
        # A calendar must have at least one component (section 3.6).
        if (events := dict(_events(employee, dates, zone, published)))
    }


def file_stems(names: Sequence[str]) -> list[str]:
    """A file name for each person's name, without its suffix, that is valid on every system.

    They stay distinct even on a file system that ignores letter case or how accents are encoded.
    """
    stems = [*map(_stem, names)]
    uses = Counter(map(_case_folded, stems))
    return [
        stem
        if uses[_case_folded(stem)] == 1 and stem and not _RESERVED_NAMES.fullmatch(stem)
        else f"{stem or 'employee'}+{hashlib.sha256(name.encode()).hexdigest()[:8]}"
        for name, stem in zip(names, stems, strict=True)
    ]


def _stem(name: str) -> str:
    """A name cut down to its letters and digits, of any script, with `-` and `_` between them."""
    kept = (
        char if char == "-" or unicodedata.category(char)[0] in "LMN" else " "
        for char in unicodedata.normalize("NFKC", name)
    )
    return "_".join("".join(kept).split())[:_STEM_CHARACTERS].strip("-_")


def _case_folded(text: str) -> str:
    return unicodedata.normalize("NFC", text).upper().casefold()


def _calendar(events: Mapping[str, Event], now: dt.datetime) -> bytes:
    calendar = Calendar({"prodid": "-//tourbench//roster//EN", "version": "2.0"})
    for uid, event in events.items():
        event.uid, event.DTSTAMP = uid, now
        event.sequence = max(int((now - _EPOCH).total_seconds()), 0)
        calendar.add_component(event)
    return calendar.to_ical()


def _events(
    employee: EmployeeLine,
    dates: Sequence[dt.date],
    zone: ZoneInfo | None,
    published: "_Published",
) -> Iterator[tuple[str, Event]]:
    """One employee's events, each with its id. Only an edited roster has two shifts on a date."""
    name = str(employee.name)
    for day in dates:
        shifts = employee.on(day)
        for place in count():
            uid = str(uuid.uuid5(_NAMESPACE, f"{day} {place} {name}"))
            if place < len(shifts):
                yield uid, _shift_event(name, shifts[place], zone)
            elif dropped := published.event(uid):
                yield uid, _cancellation(name, dropped, zone)
            else:
                break


def _shift_event(name: str, shift: DatedShift, zone: ZoneInfo | None) -> Event:
    event = _event_between(shift.start, shift.end, zone)
    event.add("summary", f"Shift: {name}")
    event.add("status", "CONFIRMED")
    if agenda := agenda_of(shift):
        lines = (
            f"{item.queue or item.kind.capitalize()} {spans_text((item.start, item.end))}"
            for item in agenda
        )
        event.add("description", "\n".join(lines))
    return event


def _cancellation(name: str, published: Event, zone: ZoneInfo | None) -> Event:
    """The event that cancels a shift.

    Its title says so too, for calendars that ignore the status.
    """
    event = _event_between(published.start, published.end, zone)
    event.add("summary", f"Cancelled shift: {name}")
    event.add("status", "CANCELLED")
    event.add("transp", "TRANSPARENT")
    return event


def _event_between(start: dt.date, end: dt.date, zone: ZoneInfo | None) -> Event:
    """An event in UTC, if its times have a zone of their own or are given one.

    As in section 3.3.5, a time that the clocks repeat is the first of the two, and a time that they
    skip is read by the clock from before the change.
    """
    first, last = (
        time.replace(tzinfo=time.tzinfo or zone).astimezone(dt.UTC)
        if isinstance(time, dt.datetime) and (time.tzinfo or zone)
        else time
        for time in (start, end)
    )
    event = Event()
    # A short shift from a skipped time would otherwise end before it starts.
    event.start, event.end = first, last if last > first else first + (end - start)
    return event


class _Published:
    """The calendar files of earlier rosters, from the oldest on, with a folder for each roster.

    Parsing is slow, so a file is parsed only when one of its events is needed.
    """

    def __init__(self, paths: Iterable[Path]) -> None:
        self._folders: dict[Path, dict[str, bytes]] = defaultdict(dict)
        self._latest: dict[bytes, bytes] = {}  # the content of the last file with each id
        self._parse = cache(_events_in)
        for path in paths:
            with suppress(OSError):
                self._folders[path.parent][path.stem] = content = path.read_bytes()
                self._latest |= dict.fromkeys(re.findall(rb"^UID:(\S+)", content, re.M), content)

    def event(self, uid: str) -> Event | None:
        """The latest version of an event."""
        content = self._latest.get(uid.encode())
        return self._parse(content).get(uid) if content else None

    def leavers(self, names: Sequence[str]) -> list[str]:
        """The people on earlier rosters of this team who are not on it now.

        Several teams may share an output folder, and must not cancel each other's shifts. So a
        roster is taken for this team's only if at least half of its people are still on the team.
        """
        stems, found = set(file_stems(names)), set()
        for files in self._folders.values():
            others = [content for stem, content in files.items() if stem not in stems]
            if 2 * len(others) <= len(files):
                events = (event for content in others for event in self._parse(content).values())
                found |= {str(event.get("summary", "")).partition(": ")[2] for event in events}
        return sorted(found - {*names, ""})


def _events_in(content: bytes) -> dict[str, Event]:
    """A calendar's events by id. The file is the user's, and has none if it is damaged."""
    with suppress(TypeError, ValueError):
        return {
            event.uid: event
            for event in Calendar.from_ical(content).events
            if event.end > event.start
        }
    return {}
