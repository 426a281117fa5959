"""The calendar events that were handed out before, and which of them are this team's.

Several teams may share an output folder, and a person may be on more than one of them.
"""

import datetime as dt
import hashlib
import re
import unicodedata
import uuid
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import count
from pathlib import Path
from typing import NamedTuple
from zoneinfo import ZoneInfo

MARK = "X-TOURBENCH-TEAM"  # the property of a calendar that holds its `Mark`
_NAMESPACE = uuid.UUID("6f1d0c1e-52b7-4a43-9a55-0f3c8f6a7b21")  # changing it changes every id


class Mark(NamedTuple):
    """Whose a calendar is. The parts are hashes, since staff can read them."""

    experiment: str = ""
    team_file: str = ""  # empty in the calendars of older releases, which had no mark
    scope: str = ""  # part of each id; empty for a folder's first team, as in older releases

    @classmethod
    def of(cls, experiment: str, team_file: str) -> "Mark":
        return cls(_hash(experiment), _hash(team_file))


class Sent(NamedTuple):
    """A shift that someone was told of, by the site's clock."""

    name: str
    start: dt.datetime
    end: dt.datetime
    uid: str = ""
    is_cancelled: bool = False


@dataclass(eq=False)
class Edition:
    """The calendars of one earlier roster."""

    mark: Mark
    sequence: int
    events: Sequence[Sent]
    is_published: bool  # whether `staff.published` lies beside them

    @classmethod
    def read(
        cls, folder: Path, zone: ZoneInfo | None, experiment: Callable[[], str], is_published: bool
    ) -> "Edition":
        """`experiment` is asked for that of calendars from before they were marked.

        icalendar would take minutes over a year's folders. The files are our own, so patterns do.
        They are also the user's, and one that is damaged has no events.
        """
        text, events = "", []
        for path in sorted(folder.glob("*.ics")):
            with suppress(OSError, ValueError, KeyError):
                content = re.sub(rb"\r?\n[ \t]|\r", b"", path.read_bytes()).decode()
                if "END:VCALENDAR" in content:
                    events += [_sent(part, zone) for part in content.split("\nBEGIN:VEVENT")[1:]]
                    text = content
        marked = re.search(rf"^{MARK}:(\w*)-(\w*)-(\w*)$", text, re.M)
        sequence = re.search(r"^SEQUENCE:(\d+)", text, re.M)
        mark = Mark(*marked.groups()) if marked else Mark(_hash(experiment()))
        return cls(mark, int(sequence[1]) if sequence else 0, events, is_published)

    @property
    def names(self) -> set[str]:
        """The people who work in it."""
        return {event.name for event in self.events if not event.is_cancelled}


@dataclass(frozen=True)
class Ledger:
    """The latest version of each of a team's events, and the ids that are still free."""

    mark: Mark
    events: dict[str, dict[dt.date, list[Sent]]]  # by the name as it is spelled now, and date
    taken: Collection[str]

    @classmethod
    def of(
        cls, names: Sequence[str], mark: Mark, editions: Iterable[Edition], published: list[Sent]
    ) -> "Ledger":
        """The ledger of the team with these names. `published` stands in for lost calendars."""
        editions = sorted(editions, key=lambda edition: edition.sequence)
        own = [
            one
            for one in editions
            if one.is_published
            or (one.mark.experiment == mark.experiment and _is_alike(one, names, mark))
        ]
        own = own or [one for one in editions if _holds(one, published)][-1:]
        others = [one for one in editions if one not in own]
        mark = mark._replace(scope=_scope(names, mark, own, others))
        own += [  # a repair in another experiment carries the team's scope on
            one
            for one in others
            if one.mark.team_file and one.mark.scope == mark.scope and _is_alike(one, names, mark)
        ]

        events: dict[str, Sent] = {}
        taken = set()
        for edition in editions:
            spelled = _respelling({event.name for event in edition.events}, names)
            for event in edition.events:
                taken.add(event.uid)
                if edition in own:
                    events[event.uid] = event._replace(name=spelled[event.name])
                elif not event.is_cancelled:  # older releases gave two teams' events one id
                    events.pop(event.uid, None)
        ledger = cls(mark, defaultdict(lambda: defaultdict(list)), taken)
        for event in sorted(events.values(), key=lambda event: (event.is_cancelled, event.start)):
            ledger.events[event.name][event.start.date()].append(event)
        spelled = _respelling({shift.name for shift in published}, [*names, *ledger.events])
        for shift in published:
            name, day = spelled[shift.name], shift.start.date()
            if not (known := ledger.events[name][day]):
                known.append(shift._replace(name=name, uid=next(ledger.new_ids(shift.name, day))))
        return ledger

    def new_ids(self, name: str, day: dt.date) -> Iterator[str]:
        """Ids for someone's shifts on a date, that no earlier calendar has used."""
        for place in count():
            uid = str(uuid.uuid5(_NAMESPACE, f"{self.mark.scope}{day} {place} {name}"))
            if uid not in self.taken:
                yield uid


def _is_alike(edition: Edition, names: Sequence[str], mark: Mark) -> bool:
    """Whether it has most of these people, or some of them and the same team file."""
    common = len({*map(_letters, edition.names)} & {*map(_letters, names)})
    same_file = edition.mark.team_file == mark.team_file
    return 4 * common > len(edition.names) + len(names) or (same_file and common > 0)


def _holds(edition: Edition, published: Sequence[Sent]) -> bool:
    """Whether most of the published shifts are in it, as when they were copied from its folder."""
    held = {event[:3] for event in edition.events if not event.is_cancelled}
    return 2 * sum(shift[:3] in held for shift in published) > len(published)


def _scope(names: Sequence[str], mark: Mark, own: list[Edition], others: list[Edition]) -> str:
    """The scope that the team had, or else the plainest that no other team has."""
    used = {edition.mark.scope for edition in others if edition.events}
    had = [edition.mark.scope for edition in own if edition.mark.team_file]
    free = [scope for scope in ("", mark.experiment) if scope not in used]
    return [*had[-1:], *free, _hash(f"{mark.experiment} {sorted(names)}")][0]


def _respelling(earlier: Collection[str], names: Iterable[str]) -> dict[str, str]:
    """Each earlier name as it is now: the one new name with the same letters, or else itself."""
    now, new = set(names), defaultdict(list)
    for name in now.difference(earlier):
        new[_letters(name)].append(name)
    alike = {name: [] if name in now else new[_letters(name)] for name in earlier}
    return {name: found[0] if len(found) == 1 else name for name, found in alike.items()}


def _letters(name: str) -> str:
    """A name without its case, accents, spaces and punctuation, and `Lee, Ann` as `Ann Lee`."""
    name = "".join(reversed(name.split(",")))
    letters = unicodedata.normalize("NFKD", name.replace("\u02bc", "'")).casefold()
    return "".join(filter(str.isalnum, letters)) or name


def _hash(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:12]


def _sent(text: str, zone: ZoneInfo | None) -> Sent:
    """The event in these unfolded lines."""
    values = dict(re.findall(r"^([A-Z]+)(?:;[^:\n]*)?:(.*)$", text, re.M))
    start, end = (dt.datetime.fromisoformat(values[key]) for key in ("DTSTART", "DTEND"))
    if named := re.search(r'^DTSTART;.*TZID="?([^:;"]+)', text, re.M):
        start, end = (time.replace(tzinfo=ZoneInfo(named[1])) for time in (start, end))
    if zone and start.tzinfo:
        start, end = (time.astimezone(zone).replace(tzinfo=None) for time in (start, end))
    # Older releases wrote the \N of a name as a line break.
    title = re.sub(r"\\(.)", lambda m: "\\N" if m[1] == "n" else m[1], values["SUMMARY"])
    is_cancelled = values.get("STATUS") == "CANCELLED"
    return Sent(title.partition(": ")[2], start, end, values["UID"], is_cancelled)
