"""The records that every layout is reduced to, and the reporting of their faults."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from harness.readers.layouts.days import Day
from harness.readers.tables.words import says, word_list, words
from models import InputError

Cells = Sequence[Sequence[str]]  # a sheet's rows, from its first line

HEADER_ROWS = 40  # how far down to look for a header: enough for titles and a legend above it
MOST_LISTED = 12  # faults in one message, or examples in one note, so that it fits on a screen
_MOST_KINDS = 4  # of fault, in the message for a file that has too many to list


class DayRecord(NamedTuple):
    """What one row of a sheet says of one day."""

    line: int
    row: Sequence[str]  # all of its cells, under the layout's `headings`
    day: Day | None  # None if the row names no day
    text: str  # in a grid, what stands under the day; in a list, the row's times


class UnknownLayout(InputError):
    """A file is not laid out in any known way, so that mending its cells would not help."""


class Faults(list[str]):
    """The faults that have been found in a file, so that they can be reported together."""

    @contextmanager
    def at(self, line: int, day: object = None) -> Iterator[None]:
        """Keep any `InputError` as a fault of this line, and carry on."""
        try:
            yield
        except InputError as error:
            self.append(f"Line {line}{f', {day}' if day else ''}: {error}")

    def check(self) -> None:
        """Raise one `InputError` for all the faults, if there are any, giving each cause once."""
        alike = defaultdict[str, list[str]](list)
        for fault in self:
            alike[re.sub(r"^Line [^:]*: ", "", fault)].append(fault)
        found = []
        for first, *others in alike.values():
            lines = [line for note in others for line in re.findall(r"^Line (\d+)", note)]
            lines = [line for line in lines if not re.match(rf"Line {line}\b", first)]
            found.append(first + f" (Also on line {examples(lines)}.)" * bool(lines))
        if len(found) > MOST_LISTED:  # one fault for each piece of advice, which ends it
            kinds = [*{fault.rpartition(". ")[2]: fault for fault in found[::-1]}.values()]
            shown = sorted(kinds, key=found.index)[:_MOST_KINDS]
            raise UnknownLayout("\n  ".join(["", *shown, f"And {len(found) - len(shown):,} more."]))
        if found:
            raise InputError("\n  ".join(["", *found]) if found[1:] else found[0])


@contextmanager
def faults_of(path: object, template: Sequence[str] = ()) -> Iterator[Faults]:
    """Collect a file's faults, and at the end raise them in one `InputError` that names it.

    If the file's layout is at fault, the error offers the lines of `template` to fill in.
    """
    faults = Faults()
    try:
        yield faults
        faults.check()
    except InputError as error:
        offer = ["\nYou can save this template as a CSV file, and fill it in:", *template]
        is_offered = bool(template) and isinstance(error, UnknownLayout)
        raise InputError(f"{path}: {error}" + "\n  ".join(offer) * is_offered) from error


def examples(texts: Iterable[object]) -> str:
    """List the first few distinct texts, for a note."""
    distinct = [*dict.fromkeys(map(str, texts))]
    return ", ".join(distinct[:MOST_LISTED]) + ", and more" * (len(distinct) > MOST_LISTED)


def name_columns(headings: dict[int, str], rows: Cells) -> list[int]:
    """Return the column of people's names, or the columns of their first and last names.

    If no heading speaks of people, the column that looks most like names is taken.
    """
    filled = [column for column in headings if any(row[column] for row in rows)]
    parts = [column for column in filled if says(headings[column], "part of a name")]
    if len(parts) > 1:
        return parts
    named = [column for column in filled if says(headings[column], "person")]
    others = [column for column in filled if not says(headings[column], "contract", "remark")]

    def likeness(column: int) -> tuple[bool, bool, int]:
        """Prefer text to numbers, then `Name` to `Store name`, then more distinct values."""
        values = {row[column] for row in rows}
        is_text = not says(headings[column], "id") and not "".join(values).isdigit()
        names_a_thing = says(headings[column], "name") and not all(
            says(word, "person") for word in words(headings[column])
        )
        return is_text, not names_a_thing, len(values)

    return [max(named or others, key=likeness)] if named or others else []


def is_majority(flags: Iterable[object]) -> bool:
    """Whether more than half are true.

    A column's role is decided by most of its cells, because any column may hold a few notes.
    """
    votes = [*map(bool, flags)]
    return 2 * sum(votes) > len(votes)


def text_of(row: Sequence[str], columns: Sequence[int]) -> str:
    """Join a row's cells in these columns, dropping an apostrophe that escapes a formula sign."""
    text = " ".join(row[column] for column in columns).strip()
    return text[1:] if text[:1] == "'" and text[1:].lstrip()[:1] in tuple("=+-@'") else text


def names_in(text: str) -> list[str]:
    """Split a cell that lists people, like `Ann, Bob & Cy`, into their names."""
    return [*filter(None, map(str.strip, re.split(r"[,;/&+\n]| and ", text)))]


def is_among(text: str, *lists: str) -> bool:
    """Whether the text as a whole is in one of these single-purpose lists of words.yaml."""
    return any(" ".join(words(text)) in word_list(name) for name in lists)
