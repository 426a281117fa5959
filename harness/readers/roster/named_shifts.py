"""Read a roster's cells by the shifts that a table of requirements names."""

from collections import defaultdict
from collections.abc import Sequence

from harness.readers.instances.requirements import Requirement
from harness.readers.layouts.days import Day
from harness.readers.layouts.spans import has_span
from harness.readers.roster.entries import Entry
from harness.readers.roster.legend import expand_codes
from models import InputError
from models.week import DAY_MINUTES, DAYS, clock
from models.work.dates import weekday
from models.work.tours import Shift


class NamedShifts:
    """The site's shifts. One name may have other times on other days."""

    def __init__(self, needs: Sequence[Requirement] = ()) -> None:
        self._needs = defaultdict[str, list[Requirement]](list)
        for need in needs:
            if need.shift:
                self._needs[need.shift].append(need)
        self._names = defaultdict[str, set[str]](set)  # by each code that may stand for them
        for name in self._needs:
            parts = name.casefold().split()
            for code in parts[0][0], "".join(part[0] for part in parts):
                self._names[code].add(name)
        self._names.update({name.casefold(): {name} for name in self._needs})

    def spelled_out(self, entry: Entry) -> Entry:
        """The entry with times in place of a shift's name or initials, or without its name."""
        if not self._needs:
            return entry
        text = " ".join(entry.text.removeprefix("'").split())
        if names := self._names.get(text.casefold()):
            name, *others = sorted(names)
            if others:
                raise InputError(f"{text!r} may be {' or '.join(sorted(names))}. Write the name.")
            return entry._replace(text=self._text(name, entry.day))
        for name in sorted(self._needs, key=len, reverse=True):
            start, rest = text[: len(name) + 1], text[len(name) + 1 :]
            if start.casefold() == f"{name.casefold()} " and has_span(rest):
                return entry._replace(text=rest)
        codes = {
            code: self._text(min(names), entry.day)
            for code, names in self._names.items()
            if len(names) == 1 and code in text.casefold().replace("+", " ").split()
        }
        return entry._replace(text=expand_codes(entry.text, codes))  # as in `E + L`

    def name_of(self, shift: Shift, day: Day) -> str:
        """The name that goes with a shift's times, if any."""
        start = shift.start % DAY_MINUTES
        times = start, start + shift.end - shift.start
        return next((name for name in self._needs if self._times(name, day) == times), "")

    def _text(self, name: str, day: Day) -> str:
        return "-".join(map(clock, self._times(name, day)))

    def _times(self, name: str, day: Day) -> tuple[int, int]:
        """A shift's times on that date, or else on that weekday, or else on its first day."""

        def nearness(need: Requirement) -> tuple[bool, ...]:
            is_alike = not isinstance(need.day, str) and weekday(need.day) == day.weekday
            return need.day == day.date, need.day == DAYS[day.weekday], is_alike

        need = max(self._needs[name], key=nearness)
        return need.start, need.end
