"""Tell what each column of a team file holds, apart from the days."""

import re
from collections import defaultdict
from collections.abc import Mapping
from difflib import get_close_matches

from harness.readers.tables.words import is_word, says, word_list, words
from models import InputError
from models.week import DAYS

LIMITS = (
    *("min_hours", "max_hours", "max_nights", "hours_in_4_weeks"),
    *("max_nights_in_a_row", "days_off_after_nights", "max_weekends"),
)
COLLEAGUES = "not_with", "only_with"
DATES = "first_day", "last_day"
KNOWN = (
    f"name, contract, {', '.join(LIMITS + COLLEAGUES + DATES)}, {DAYS[0]} to {DAYS[-1]}, leave, "
    "skills and wage"
)

# A heading names a limit if it has one word from each of these lists in words.yaml.
_LIMIT_WORDS = {
    "min_hours": ("minimum", "unit of hours"),
    "max_hours": ("maximum", "unit of hours"),
    "max_nights": ("maximum", "unit of nights"),
    "max_nights_in_a_row": ("maximum", "unit of nights", "in a row"),
    "max_weekends": ("maximum", "weekends"),
}
_TYPO_SIMILARITY = 0.85  # difflib's ratio: `max_huors` is this near to `max_hours`, `max_days` not
_FOUR_WEEKS = re.compile(r"\b(?:any |every )?(?:(?:4|four) (?:weeks?|weekly|wks?|w)|28 days)\b")


def find_columns(headings: Mapping[int, str]) -> dict[str, list[int]]:
    """Return the columns that have each meaning. Those that have none are under "".

    Raises `InputError` if two columns give the same contract, limit or wage, or if a heading looks
    like a misspelling of a known one.
    """
    found = defaultdict(list)
    for column, heading in headings.items():
        found[meaning(heading)].append(column)
    if found["name"]:
        named = [headings[column] for column in found["name"]]
        found["name"] = [found["name"][named.index(heading)] for heading in _name_headings(named)]
    for field in "contract", "wage", *LIMITS, *COLLEAGUES, *DATES:
        if found[field][1:]:
            raise InputError(
                f"{' and '.join(headings[c] for c in found[field])} both give {field}. Keep one."
            )
    for heading in (headings[column] for column in found[""]):
        absent = [field for field in (*LIMITS, *COLLEAGUES, "leave", "skills") if not found[field]]
        if near := get_close_matches("_".join(words(heading)), absent, 1, cutoff=_TYPO_SIMILARITY):
            raise InputError(f"Is the column {heading} meant to be {near[0]}? Rename or remove it.")
    return found


def meaning(heading: str) -> str:
    """Return the field of `Person` that a heading stands for, or else ""."""
    if _is_name(heading):
        return "name"
    if " ".join(words(heading)) != (bare := _FOUR_WEEKS.sub("", " ".join(words(heading)))):
        if " ".join(_words_without(bare, "ignored in any heading")) in word_list("hours owed"):
            return "hours_in_4_weeks"
        return "max_weekends" * (meaning(bare) == "max_weekends")
    said = _words_without(heading, "ignored in any heading")
    for column, groups in _LIMIT_WORDS.items():
        has_each = all(set(word_list(group)) & set(said) for group in groups)
        if (has_each and len(said) == len(groups)) or said == [column.replace("_", "")]:
            return column
    for column in "days_off_after_nights", *COLLEAGUES, *DATES:
        if " ".join(said) in word_list(f"heading for {column}"):
            return column
    if is_word(" ".join(said), "contract"):
        return "contract"
    if " ".join(said) in word_list("heading for skills"):
        return "skills"
    money = {word for word in said if word not in word_list("ignored beside wage")}
    if (
        money
        and money <= set(word_list("heading for wage"))
        and not {"week", "weekly", "wk"} & {*words(heading)}
    ):
        return "wage"
    rest = " ".join(word for word in said if word not in word_list("ignored beside leave"))
    return "leave" if is_word(rest, "leave") or rest in word_list("heading for leave") else ""


def _words_without(heading: str, ignored: str) -> list[str]:
    """Return a heading's words, without numbers and without the words of the list `ignored`."""
    return [
        word for word in words(heading) if word not in word_list(ignored) and not word.isdigit()
    ]


def _is_name(heading: str) -> bool:
    """Whether a heading is for people's names or numbers, like `Employee name` or `Staff ID`."""
    said = [word for word in words(heading) if word not in word_list("ignored beside name")]
    return says(heading, "person") and all(
        is_word(w, "person", "part of a name", "id") for w in said
    )


def _name_headings(headings: list[str]) -> list[str]:
    """Choose the columns that make up a name: first and last names, `name`, or else any other.

    A column of employee numbers is the last choice.
    """
    plain = [heading for heading in headings if words(heading) == ["name"]]
    parts = [heading for heading in headings if says(heading, "part of a name")]
    if len(parts) > 1 or len(parts) == len(plain) == 1:
        return parts if len(parts) > 1 else sorted([*plain, *parts], key=headings.index)
    return plain[:1] or [min(headings, key=lambda heading: says(heading, "id"))]
