"""Work out when each person can work, from the statements of a team file."""

import re
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from datetime import date
from itertools import pairwise

from harness.readers.layouts.days import Day
from harness.readers.layouts.records import Faults
from harness.readers.layouts.spans import ClockConvention, Spans, read_spans
from harness.readers.roster.legend import Legend, expand_codes
from harness.readers.tables.clock import normalize
from harness.readers.tables.words import any_of
from harness.readers.team.cells import is_doubtful, is_no, is_yes
from harness.readers.team.statements import Statement
from models import InputError
from models.week import DAY_MINUTES, DAYS, clock
from models.work.dates import is_dated, week_dates, weekday

_ALL_DAY = [(0, DAY_MINUTES)]
_TIME = r"(\d[\d:.h]* ?(?:[ap]\.?m\b\.?)?)"
_FROM = re.compile(
    rf"\b{any_of('available after')} {_TIME}(?! ?(?:[-\d:.]|to|until|till|[ap]\.?m))"
    rf"|{_TIME} ?(?:\+|(?:-|to|till?|until)?[ ,]*{any_of('closing')}\b)"
)
_UNTIL = re.compile(
    rf"(?:^|(?<=[,;] )|(?<=or )|(?<=and )|(?<=time )){any_of('available before')} {_TIME}"
    rf"|\b{any_of('opening')} ?(?:-|to|till?|until) ?{_TIME}"
)
_BESIDE_HOURS = re.compile(
    rf"(?:\b{any_of('beside available hours')}\b[\s(:]*)+(?=\d)|\bonly\b|[()]"
)
# `after 5` could be morning or evening. From 8 on, an hour is taken as written.
_NEEDS_AM_OR_PM = re.compile(r"[1-7](?::\d\d)?")
_HOW_TO_WRITE = (
    "Write hours like 08:00-15:00, or `no`, or leave it blank for any time. A word can be given "
    "its hours in a line below the table, like `Morning = 06:00-14:00`."
)


def read_availability(
    people: Mapping[str, Sequence[Statement]],
    legend: Legend,
    first_day: date | None,
    faults: Faults,
) -> tuple[dict[str, dict[str, Spans]], list[str]]:
    """Return each person's `Person.availability`, and notes on what was assumed."""
    everything = [statement for own in people.values() for statement in own]
    wanted, notes = _wanted_days(everything, first_day)
    texts = {
        text: expand_codes(text, legend) for text in {statement.text for statement in everything}
    }
    for text, meaning in _settle_marks(texts.values()).items():
        texts[text] = meaning
        notes.append(f"Under the days, `{text}` is taken as `{meaning}`.")
    are_ticks = all(not text or is_yes(text) for text in texts.values())
    has_no = any(map(is_no, texts.values()))
    convention = ClockConvention.infer(
        [*texts.values(), *{statement.hours for statement in everything}]
    )
    convention = replace(
        convention, uses_12_hours=convention.uses_12_hours or not convention.uses_24_hours
    )
    found = {}
    for name, own in people.items():
        can, cannot = defaultdict[int, Spans](list), defaultdict[int, Spans](list)
        for said in (
            said for said in own if said.day in wanted and (said.text or not said.is_negative)
        ):
            text, hours = texts[said.text], expand_codes(said.hours, legend)
            is_a_box = hours or "[" in said.heading or (are_ticks and any(o.text for o in own))
            if not text and is_a_box and any(texts.values()):
                text = "no"
                notes.append("A blank is taken as `no`, like a box that is not ticked.")
            elif not text and not has_no and any(texts.values()):
                notes.append(
                    "A blank day is taken as any time. Write `no` where someone cannot work."
                )
            if said.is_negative:
                notes.append("The file is read as giving times when people cannot work.")
            with faults.at(said.line):
                try:
                    spans = _spans(hours if hours and is_yes(text) else text or "yes", convention)
                except InputError as error:
                    where = said.heading or "The availability"
                    raise InputError(f"{where} of {name} is {said.text!r}. {error}") from error
                (cannot if said.is_negative else can)[said.day.weekday] += spans
        is_a_list = any(can.values()) and not any(said.heading for said in own)
        if is_a_list and len(can) < len(DAYS):
            notes.append("People whose days are listed cannot work on the other days.")
        unlisted = [] if is_a_list else _ALL_DAY
        days = {day: _without(can.get(n, unlisted), cannot[n]) for n, day in enumerate(DAYS)}
        found[name] = {day: spans for day, spans in days.items() if spans != _ALL_DAY}
    return found, list(dict.fromkeys(notes))


def _settle_marks(texts: Collection[str]) -> dict[str, str]:
    """Give marks like `x` or `-` the meaning, yes or no, that the file has no other word for."""
    marks = sorted(set(filter(is_doubtful, texts)))
    plain = {"no" if is_no(text) else "yes" for text in texts if text and text not in marks}
    distinct = {mark.casefold() for mark in marks}
    may_be_opposed = len(distinct) > 1 and distinct & {"x", "o"}
    if len(plain) != 1 or may_be_opposed or ("free" in distinct and plain == {"yes"}):
        return {}
    return dict.fromkeys(marks, "no" if plain == {"yes"} else "yes")


def _wanted_days(
    statements: Sequence[Statement], first_day: date | None
) -> tuple[set[Day], list[str]]:
    """Choose the days that hold for the planned week, and note any dates that are not in it."""
    days = {statement.day for statement in statements}
    dates = sorted(day.date for day in days if day.date)
    week = week_dates(first_day) if first_day and is_dated(first_day) else []
    are_exceptions = all(statement.is_negative for statement in statements if statement.day.date)
    if dates and ((dates[-1] - dates[0]).days >= len(DAYS) or (are_exceptions and week)):
        if not set(week) & set(dates) and not (are_exceptions and week):
            raise InputError(
                f"Its days run from {dates[0]} to {dates[-1]}. Choose a week, as in "
                f"week.start={dates[0]}, or move single dates to staff.events."
            )
        wanted = {day for day in days if not day.date or day.date in week}
        return wanted, [
            f"Of the dated availability, only that of the week from {first_day} is read."
        ]
    planned = {weekday(day): day for day in week}
    for statement in statements if week else ():
        day = planned[statement.day.weekday]
        numbers = (
            [] if statement.hours else [*map(int, re.findall(r"\b\d\d?(?!\d)", statement.heading))]
        )
        if statement.day.date != day if statement.day.date else numbers and day.day not in numbers:
            where = (
                f"{statement.heading or statement.day} is not of the planned week, from {first_day}"
            )
            return days, [f"{where}. It is applied to {day}, and so on."]
    return days, []


def _spans(text: str, convention: ClockConvention) -> Spans:
    """Read a cell as spans of a day: all, none, hours like `8-15`, or one end, like `after 5pm`."""
    if is_doubtful(text):
        fix = f"Add a line below the table that says which, like `{text} = no` or `{text} = yes`."
        fix = fix if text.isalpha() else "Write `no` or `yes`."
        raise InputError(f"That could mean either available or unavailable. {fix}")
    if is_yes(text) or is_no(text):
        return _ALL_DAY * is_yes(text)

    def closed(match: re.Match[str]) -> str:
        if _NEEDS_AM_OR_PM.fullmatch(written := (match[1] or match[2]).strip()):
            raise InputError("It needs am or pm.")
        at = clock(read_spans(f"00:00-{written}")[0][1])
        return f" {at}-24:00 " if match.re is _FROM else f" 00:00-{at} "

    try:
        text = _UNTIL.sub(closed, _FROM.sub(closed, normalize(text)))
        return read_spans(_BESIDE_HOURS.sub(" ", text).strip(), among=convention)
    except InputError as error:
        raise InputError(f"{error} " * ("am or pm" in str(error)) + _HOW_TO_WRITE) from error


def _without(can: Spans, cannot: Spans) -> Spans:
    """Return the longest spans that are covered by `can` and not by `cannot`."""
    spans = Spans()
    for start, end in pairwise(sorted({edge for span in (*can, *cannot) for edge in span})):
        if any(a <= start < b for a, b in can) and not any(a <= start < b for a, b in cannot):
            is_joined = spans and spans[-1][1] == start and end - spans[-1][0] <= DAY_MINUTES
            spans.append((spans.pop()[0] if is_joined else start, end))
    return spans
