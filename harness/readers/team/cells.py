"""Read a team file's limits, wages, skills, leave, and yes or no. An ambiguous cell is refused."""

import re
import unicodedata
from collections.abc import Collection
from datetime import date
from difflib import get_close_matches

from harness.readers.layouts.days import HOW_TO_WRITE, DayLists
from harness.readers.layouts.records import is_among
from harness.readers.tables.clock import MINUTE
from harness.readers.tables.words import any_of, is_word, says, word_list
from harness.readers.team.names import name_matcher, tidy_name
from models import InputError

BLANK = re.compile(r"[-\u2010-\u2015\u2212]*|n/?a", re.I)
_AMOUNT = re.compile(
    rf"(\d+)(?:[.,](\d+)|[:h]({MINUTE})(?::00)?)?\s*{any_of('unit of hours', 'unit of nights')}?",
    re.I,
)
_MONEY = re.compile(r"(?:[^\w\s-]|[a-z]{1,3}\W?)? ?(\d+(?:[.,]\d{1,2}|\.\d{4,})?) ?(\D*)", re.I)
_PER_HOUR = re.compile(
    r"\W*(?:[a-z]{3}\b|kr|zł)?\W*(?:(?:per|an|a|p)?\W*(?:hour|hr|h)|hourly)?\W*", re.I
)
_MOST_WAGE = 1000  # a larger figure is taken for a salary, unless the file says that it is hourly
REMARK = re.compile(r"\(([^)]*)\)")


def read_amount(text: str) -> float | None:
    """Read a limit like `37.5`, `37,5`, `37:30` or `40 h`. Return None if there is no limit."""
    text = unicodedata.normalize("NFKC", text)
    if BLANK.fullmatch(text) or text.lower() in word_list("no limit"):
        return None
    text = f"{float(text):g}" if re.fullmatch(r"\d+(\.\d+)?[eE][-+]\d\d?", text) else text
    if not (match := _AMOUNT.fullmatch(text)):
        raise InputError("Write a number like 37.5, or leave it blank for no limit.")
    amount = float(f"{match[1]}.{match[2] or 0}") + int(match[3] or 0) / 60
    return int(amount) if amount.is_integer() else amount


def read_wage(text: str, heading: str) -> float | None:
    """Read money for an hour, like `12.50`, `£12.50` or `12,50 €/h`. Return None if it is blank."""
    if BLANK.fullmatch(text):
        return None
    match = _MONEY.fullmatch(text)
    if match and _PER_HOUR.fullmatch(match[2]) and not says(match[2], "year", "month", "day"):
        wage = float(match[1].replace(",", "."))
        if wage < _MOST_WAGE or says(f"{heading} {match[2]}".replace("ourly", "our"), "hours"):
            return wage
    raise InputError(
        "Write the money for one hour, like 12.50. If it is that already, head the column "
        "`hourly wage`, and leave out any mark between thousands."
    )


def read_skills(text: str) -> tuple[str, ...]:
    """Read a list of skills. Commas separate them only if no semicolon or line break does."""
    skills = re.split(r"[;\n|]" if re.search(r"[;\n|]", text) else ",", text)
    return tuple(
        dict.fromkeys(skill for skill in map(tidy_name, skills) if not BLANK.fullmatch(skill))
    )


def read_colleagues(text: str, names: Collection[str]) -> tuple[str, ...]:
    """Read a list of people as they are spelled in `names`. A comma may be part of one name."""
    match = name_matcher(names)
    parts = [match(part) for part in re.split(r"[;\n|]", text)]
    found = [match(one) for part in parts for one in ([part] if part in names else part.split(","))]
    found = [one for one in found if one in names or not (BLANK.fullmatch(one) or is_no(one))]
    for stranger in (one for one in found if one not in names):
        near = "".join(f" Is it {name}?" for name in get_close_matches(stranger, names, 1))
        raise InputError(f"{stranger} is not on the team.{near} Separate names with `;`.")
    return tuple(dict.fromkeys(found))


def read_leave(text: str, read_days: DayLists) -> frozenset[date]:
    """Read dates of leave, from a cell whose text without its remarks is known to `read_days`."""
    if BLANK.fullmatch(text) or is_word(text, "no") or is_among(text, "no leave"):
        return frozenset()
    for remark in REMARK.findall(text):
        is_plain = is_word(remark, "leave", "meeting") and not remark.lower().startswith("cancel")
        if not is_plain and not is_among(remark, "harmless beside leave"):
            raise InputError(
                f"The remark ({remark}) may change what it means. Remove the remark or the date. "
                "Part of a day goes in staff.events."
            )
    dates = [day.date for day in read_days(REMARK.sub("", text).strip())]
    if None in dates:
        raise InputError(HOW_TO_WRITE)
    return frozenset(filter(None, dates))


def read_date(text: str, read_days: DayLists) -> date | None:
    """Read one date, from a cell that is known to `read_days`. Return None if it is blank."""
    if BLANK.fullmatch(text):
        return None
    [day, *others] = read_days(text)
    if others or not day.date:
        raise InputError("Write one date, like 2027-01-08, or leave it blank.")
    return day.date


def is_yes(text: str) -> bool:
    """Whether a cell says that someone can work all day."""
    is_said = is_word(text, "yes") or is_among(text, "always available")
    return (is_said or text in word_list("tick")) and not is_doubtful(text)


def is_no(text: str) -> bool:
    """Whether a cell says that someone cannot work."""
    is_said = is_word(text, "no", "off", "leave") or is_among(text, "never available")
    return (is_said or text in word_list("cross")) and not is_doubtful(text)


def is_doubtful(text: str) -> bool:
    """Whether a cell is like `x` or `00:00-00:00`, which is yes to some people and no to others."""
    is_mark = BLANK.fullmatch(text) or re.fullmatch(r"[0:]+ ?- ?[0:]+", text)
    return bool(text and is_mark) or is_among(text, "available or not")
