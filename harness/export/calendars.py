"""Each person's shifts as an iCalendar file (RFC 5545).

A shift keeps the id that the person's shift on that date had before, and its sequence number
depends on when it was written. So importing a week again moves its shifts, and doubles none.
"""

import datetime as dt
from collections.abc import Iterator, Mapping
from itertools import chain, zip_longest
from zoneinfo import ZoneInfo

from icalendar import Calendar, Event, vText

from harness.export.agenda import agenda_of
from harness.export.earlier import MARK, Ledger, Mark, Sent
from harness.export.file_names import file_stems
from harness.export.view import EmployeeLine, RosterView
from models import DatedShift
from models.work.dates import spans_text

_EPOCH = dt.datetime(2025, 1, 1, tzinfo=dt.UTC)  # seconds since then fit a SEQUENCE until 2093


def calendars(
    view: RosterView, now: dt.datetime, zone: ZoneInfo | None = None, ledger: Ledger | None = None
) -> dict[str, bytes]:
    """A calendar for each person who has a shift to work or to cancel, by file name.

    Shifts on these dates that are in the `ledger`, and no longer in the roster, are cancelled, even
    if the person has left the team. With a `zone`, times are written in UTC, which every calendar
    reads alike. Without one, they are those of the clock wherever it is read.
    """
    names = [str(employee.name) for employee in view.lines]
    ledger = ledger or Ledger.of(names, Mark(), [], [])
    told = {name for name, by_day in ledger.events.items() if any(map(by_day.get, view.days))}
    leavers = [EmployeeLine(name, "", (), 0) for name in sorted(told.difference(names))]
    people = [*view.lines, *leavers]
    stems = file_stems([str(employee.name) for employee in people])
    return {
        f"{stem}.ics": _calendar(events, now, ledger.mark)
        for employee, stem in zip(people, stems, strict=True)
        # A calendar must have at least one component (section 3.6).
        if (events := dict(_events(employee, view, zone, ledger)))
    }


class _Text(vText):
    """Text that is written as typed. icalendar would take a backslash and N for a line break."""

    def to_ical(self) -> bytes:
        return b"\\\\".join(vText(part).to_ical() for part in self.split("\\"))


def _calendar(events: Mapping[str, Event], now: dt.datetime, mark: Mark) -> bytes:
    calendar = Calendar({"prodid": "-//tourbench//roster//EN", "version": "2.0"})
    calendar.add(MARK, "-".join(mark))
    for uid, event in events.items():
        event.uid, event.DTSTAMP = uid, now
        event.sequence = max(int((now - _EPOCH).total_seconds()), 0)
        calendar.add_component(event)
    return calendar.to_ical()


def _events(
    employee: EmployeeLine, view: RosterView, zone: ZoneInfo | None, ledger: Ledger
) -> Iterator[tuple[str, Event]]:
    """One employee's events, each with its id. Only an edited roster has two shifts on a date."""
    name, has_left = str(employee.name), all(employee is not line for line in view.lines)
    for day in view.days:
        known = ledger.events[name][day]
        used = [sent.uid for sent in known]
        ids = chain(used, (uid for uid in ledger.new_ids(name, day) if uid not in used))
        for shift, sent in zip_longest(employee.on(day), known):
            is_past = view.changes_from and day < view.changes_from
            if not shift and has_left and is_past and not sent.is_cancelled:
                shift = DatedShift(sent.start, sent.end)  # it was worked
            yield next(ids), _shift_event(name, shift, zone) if shift else _cancellation(sent, zone)


def _shift_event(name: str, shift: DatedShift, zone: ZoneInfo | None) -> Event:
    event = _event_between(shift.start, shift.end, zone)
    event["summary"] = _Text(
        f"{shift.name.replace(': ', ' ') or 'Shift'}: {name}"
    )  # as `earlier` reads it
    event.add("status", "CONFIRMED")
    if agenda := agenda_of(shift):
        lines = (
            f"{item.queue or item.kind.capitalize()} {spans_text((item.start, item.end))}"
            for item in agenda
        )
        event["description"] = _Text("\n".join(lines))
    return event


def _cancellation(sent: Sent, zone: ZoneInfo | None) -> Event:
    """The event that cancels a shift.

    Its title says so too, for calendars that ignore the status.
    """
    event = _event_between(sent.start, sent.end, zone)
    event["summary"] = _Text(f"Cancelled shift: {sent.name}")
    event.add("status", "CANCELLED")
    event.add("transp", "TRANSPARENT")
    return event


def _event_between(start: dt.datetime, end: dt.datetime, zone: ZoneInfo | None) -> Event:
    """An event in UTC, if its times have a zone of their own or are given one.

    As in section 3.3.5, a time that the clocks repeat is the first of the two, and a time that they
    skip is read by the clock from before the change.
    """
    first, last = (
        time.replace(tzinfo=time.tzinfo or zone).astimezone(dt.UTC) if time.tzinfo or zone else time
        for time in (start, end)
    )
    event = Event()
    # A short shift from a skipped time would otherwise end before it starts.
    event.start, event.end = first, last if last > first else first + (end - start)
    return event
