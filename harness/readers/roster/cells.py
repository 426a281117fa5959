"""Read what a roster says of one person's day: a day off, or a shift with its breaks."""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from harness.readers.layouts.joining import AMOUNT, length_minutes
from harness.readers.layouts.records import is_among
from harness.readers.layouts.spans import (
    LONGEST_SHIFT_MINUTES,
    ClockConvention,
    Span,
    Spans,
    find_spans,
)
from harness.readers.tables.words import is_word, says, word_list
from models import InputError
from models.week import DAY_MINUTES
from models.work.tours import Shift

_UNREADABLE = (
    "Write `off`, or a shift like `09:00-18:00 break 13:00-14:00`, or add a line like "
    "`E = 06:00-14:00` or `L = off` for each code."
)

_LONGEST_BREAK_MINUTES = 240  # a larger number beside `break` is more likely a time, like 1300
_SHORTEST_PLACE = 4  # letters: shorter words are links, like `de` or `to`
_ACTIVITY = r"\b(?!and\b)[a-z]{3}"  # a word that is more than a link between two spans
_BREAK_WITH_LENGTH = rf"(?:break|lunch) {AMOUNT}|{AMOUNT} ?(?:break|lunch)"
_BETWEEN_PARTS = re.compile(r"[,;/|()\n]")


class WrittenShift(NamedTuple):
    """All that a cell says of a shift. Times are in minutes after its day's midnight."""

    shift: Shift
    loose_break_minutes: int  # of unpaid break that is given only as a length, like `30 min lunch`
    meetings: tuple[tuple[int, int], ...]
    unread: tuple[str, ...]  # words that changed nothing, like a role


@lru_cache(10_000)
def is_off(text: str) -> bool:
    """Whether a cell says that the day is not worked. Leave counts even if it gives its hours."""
    spans, after = find_spans(text)
    if spans:
        rest = " ".join([*(span.before for span in spans), after])
        is_zero = not re.search("[1-9]", text)
        return is_word(rest, "leave") or is_among(rest, "cannot work") or is_zero
    if not any(map(str.isalnum, text)):
        return not text.strip("-\u2013\u2014_./\\*\u00b7, ") or text in word_list("cross")
    if is_word(text, "mark for off") or (says(text, "leave") and not says(text, "part of a day")):
        return True
    bare = re.sub(r"\(.*\)|(?: -|[:,]) \D*$|\s\d[\d.,]* ?(?:h|hr?s|hours)?$", "", text)
    return is_word(bare, "off") and not says(text, "part of a day") and not text.startswith("#")


def is_a_sum(text: str) -> bool:
    """Whether a cell is a label like `Total`. A word as short as `tot` may be a code."""
    return len(text) >= _SHORTEST_PLACE and is_word(text, "total")


def is_week_label(text: str) -> bool:
    """Whether a cell is like `Week 2`, which heads the rows below it."""
    return bool(re.search(r"\d", text)) and is_among(re.sub(r"\d", "", text), "week")


@lru_cache(10_000)
def read_shift(text: str, convention: ClockConvention) -> WrittenShift:
    """Read a cell as a shift. Gaps between the spans of a split shift become breaks."""
    spans, after = find_spans(text)
    if not all(span.is_bare for span in spans):
        spans = tuple(span for span in spans if not _is_a_range_of_places(span))
    if not spans:
        raise InputError(_UNREADABLE)
    first = convention.resolve(spans[0])
    times = [first, *(convention.resolve(span, first[0]) for span in spans[1:])]
    labels = _labels([*(span.before for span in spans), after], times)
    worked, breaks, meetings = _sort_spans(times, labels)
    gaps = [(earlier[1], later[0]) for earlier, later in pairwise(worked) if earlier[1] != later[0]]
    shift = Shift(worked[0][0], worked[-1][1], tuple(sorted({*gaps, *breaks})))
    untimed = _untimed_break_minutes(" | ".join([*(span.before for span in spans), after]))
    is_too_long = meetings and gaps and shift.end - shift.start > LONGEST_SHIFT_MINUTES
    is_in_order = shift.edges == sorted(shift.edges) and not is_too_long
    if not is_in_order or not untimed < shift.working_minutes <= DAY_MINUTES:
        raise InputError("Its spans overlap, or a break or a meeting lies outside it.")
    if any(earlier[1] > later[0] for earlier, later in pairwise(sorted(meetings))):
        raise InputError("Its meetings overlap.")
    stretches = zip(shift.edges[::2], shift.edges[1::2], strict=True)
    away = [(max(a, c), min(b, d)) for a, b in stretches for c, d in sorted(meetings)]
    understood = (
        "break",
        "meal",
        "filler",
        "until",
        "noon",
        "midnight",
        "paid",
        *["meeting"] * bool(meetings),
    )
    words = re.findall(r"(?<!\d)\b[^\W\d_]{3,}", text)
    unread = [word for word in words if not is_word(word, *understood, "minutes", "hours")]
    return WrittenShift(shift, untimed, tuple((a, b) for a, b in away if a < b), tuple(unread))


def _labels(texts: Sequence[str], times: Spans) -> list[str]:
    """Share out the texts before, between and after a cell's spans, as a label for each span.

    Punctuation divides a text between its two spans. Without any, the text labels the next span,
    unless the cell puts its labels last, as in `9-13 Training 13-17 Bar`.
    """
    labels = [texts[0]]
    come_last = not re.search(r"\w", texts[0]) and re.search("[a-z]", texts[-1])
    for text, (before, span) in zip(texts[1:], pairwise(times), strict=False):
        earlier, *later = _BETWEEN_PARTS.split(text, 1)
        if not later and not (come_last and span[0] >= before[1] and not says(text, "break")):
            earlier, later = "", [text]
        labels[-1:] = f"{labels[-1]} {earlier}", "".join(later)
    return [*labels[:-1], f"{labels[-1]} {texts[-1]}"]


def _sort_spans(times: Spans, labels: Sequence[str]) -> tuple[Spans, Spans, Spans]:
    """Sort a cell's spans into work, breaks and meetings, by their labels and where they fall."""
    worked, breaks, meetings = Spans(), Spans(), Spans()
    latest = breaks  # a span inside the work with no label is of the same kind as the one before
    for number, (span, label) in enumerate(zip(times, labels, strict=True), start=1):
        is_inside = bool(worked) and span[0] < worked[-1][1] and span[1] <= worked[-1][1]
        # `Lunch` may also name a restaurant's shift, which is the first or the last of the day.
        is_meal = says(label, "meal") and (is_inside or number < len(times))
        if worked and (is_meal or says(re.split(r"[\d(]", label.lstrip(" ("))[0], "break")):
            (latest := breaks).append(span)
        elif is_inside and says(label, "meeting"):
            (latest := meetings).append(span)
        elif is_inside and (says(label, "break") or not re.search(_ACTIVITY, label)):
            latest.append(span)
        elif not is_inside:
            worked.append(span)
            if says(label, "meeting") and re.search(r"\d", re.sub(_BREAK_WITH_LENGTH, "", label)):
                raise InputError("Give the meeting a start and an end, like `meeting 10:00-11:00`.")
            meetings += [span] * says(label, "meeting")
    return worked, breaks, meetings


def _is_a_range_of_places(span: Span) -> bool:
    """Whether a bare span follows a word, and so may be a range of places, like `tills 1-3`."""
    follows_a_word = re.search(rf"[a-z]{{{_SHORTEST_PLACE}}} $", span.before)
    return (
        span.is_bare and bool(follows_a_word) and not says(span.before, "break", "meal", "meeting")
    )


def _untimed_break_minutes(words: str) -> int:
    """Return the minutes of unpaid break in the words around the spans, like `30 min lunch`.

    If the words give no break but hold a time of day, they are refused, as it would be lost.
    """
    amounts = [match[0] for match in re.finditer(AMOUNT, words) if _is_break_length(match)]
    if amounts:
        minutes = 0 if says(words, "paid") else sum(map(length_minutes, amounts))
        if not 0 <= minutes <= _LONGEST_BREAK_MINUTES:
            raise InputError("Give its break a length, or a start and an end.")
        return round(minutes)
    words = re.sub(rf"\(\s*{AMOUNT}\s*\)", "", words)  # the shift's own length
    if re.search(r"\d[:h]\d\d|\d ?[ap]m\b|(?<![a-z\d])\d+-|(?<![a-z])-\d", words):
        raise InputError("It has a start with no end, or an end with no start.")
    return 0


def _is_break_length(amount: re.Match[str]) -> bool:
    """Whether an amount is a break's length: it is in minutes, or beside a word for a break.

    The 2 in `break room 2` is neither.
    """
    before, after = amount.string[: amount.start()], amount.string[amount.end() :]
    beside = re.findall(r"[a-z]+", before)[-1:] + re.findall(r"[a-z]+", after)[:1]
    return says(" ".join(beside), "break", "meal") or bool(
        re.search(r"\d ?m(?:in|n|\b)", amount[0])
    )
