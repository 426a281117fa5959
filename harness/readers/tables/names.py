"""Recognize the names of months and weekdays in many languages, using Babel's data."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from itertools import product

from babel import Locale

from harness.readers.tables.words import is_word, words

LANGUAGES = "en es pt pt_PT de de_AT fr it nl sv da nb fi pl cs tr ro".split()  # noqa: SIM905
_ORDINAL = re.compile(r"(?<=\d)(?:st|nd|rd|th|er|[ºª°])(?![a-z])", re.I)
_FEIRA = re.compile(r"^([2-6])ª(?:.?feira)?")  # in Portuguese, Monday is `2ª feira`

_MOST_WORDS = 8  # a date with its weekday and time has no more; a longer text is a sentence
_FEWEST_INITIALS = 5  # a working week: a shorter run of letters could match by chance
_LONGEST_INITIAL = 2  # letters, as in `Th` and `Su`
_SHORTEST_PREFIX = 3  # letters, as in `Wed`: shorter ones are often other words


def date_words(text: str) -> list[str]:
    """Split a date into words, dropping ordinal endings so that `5th` is not read as Thursday."""
    return words(_ORDINAL.sub(" ", text).lower())


@lru_cache(10_000)
def month(word: str) -> int | None:
    """Return the month that a word names, from 1, in the first language that knows it, or None."""
    known = (
        _names(language, "months", exact).get(word)
        for exact in (True, False)
        for language in LANGUAGES
    )
    return next(filter(None, known), 3 if is_word(word, "march") else None)


def month_among(named: Sequence[str]) -> str | None:
    """Return the word that is the month in a date that may also name its weekday.

    `mar` is March or Tuesday (martes), and `paz` is October in Polish and Sunday in Turkish. So
    the month is best one that leaves the other such words as weekdays of its own language.
    """
    if len(months := sorted(filter(month, named), key=is_weekday)) > 1:
        for language, word in product(LANGUAGES, months):
            rest = {*months} - {word}
            if word in _names(language, "months") and rest <= _names(language, "days").keys():
                return word
    return months[0] if months else None


@lru_cache(10_000)
def is_weekday(word: str) -> bool:
    return any(word in _names(language, "days") for language in LANGUAGES)


def weekdays(texts: Sequence[str]) -> list[int | None]:
    """Return the weekday that each text names, from 0 for Sunday, or None if it names none.

    All the texts are read in the one language that finds the most days. A language other than
    English must find at least two, because ordinary words like `Sam` and `Sex` are weekdays in
    French and Portuguese.
    """
    split = [date_words(_FEIRA.sub(_in_portuguese, text)) for text in texts]
    readings = [[_weekday(word, language) for word in split] for language in LANGUAGES]
    readings += _by_initials(split)
    best = max(readings, key=lambda days: len(set(days) - {None}))
    return best if len(set(best) - {None}) > 1 else readings[0]


def _in_portuguese(match: re.Match[str]) -> str:
    return Locale.parse("pt").days["format"]["wide"][int(match[1]) - 2]


def _weekday(text: list[str], language: str) -> int | None:
    """Return the one weekday that these words name, or None for a sentence or for `Mon-Fri`.

    A later word that can also be a month is taken as the month, as in `lun 3 mar`.
    """
    names = _names(language, "days")
    found = [word for word in text if word in names]
    if not found or len(text) > _MOST_WORDS or any(not month(word) for word in found[1:]):
        return None
    return (names[found[0]] + 1) % 7  # Babel counts from Monday


def _by_initials(texts: list[list[str]]) -> Iterator[list[int | None]]:
    """Yield a reading for each language in which the texts' initials run like `M T W Th F`."""
    letters = ["".join(filter(str.isalpha, text)) for text in texts]
    places = [place for place, text in enumerate(letters) if 0 < len(text) <= _LONGEST_INITIAL]
    if len(places) < _FEWEST_INITIALS:
        return
    for initials in map(_initials, LANGUAGES):
        days: dict[int, int] = {}
        for first in range(7):
            run = {place: (first + step) % 7 for step, place in enumerate(places)}
            if all([letters[place][0]] == initials[day] for place, day in run.items()):
                days = {place: (day + 1) % 7 for place, day in run.items()}
        if days:
            yield [days.get(place) for place in range(len(texts))]


@cache
def _initials(language: str) -> dict[int, list[str]]:
    """Return each weekday's initial as `words` gives it, from 0 for Monday."""
    return {
        day: words(name) for day, name in Locale.parse(language).days["format"]["narrow"].items()
    }


@cache
def _names(language: str, kind: str, exact: bool = False) -> dict[str, int]:
    """Map each spelling of a language's "months" or "days" to Babel's number for it.

    The spellings are the full and short names and, unless `exact`, their plurals and prefixes. One
    that fits several months or days is left out, but a name beats a prefix of a longer one.
    """
    names, variants = defaultdict(set), defaultdict(set)
    for context in "format", "stand-alone":
        for width in ["wide", "abbreviated"] + ["short"] * (kind == "days"):
            for number, name in getattr(Locale.parse(language), kind)[context][width].items():
                word = words(name)[0]
                names[word].add(number)
                prefixes = (word[:end] for end in range(_SHORTEST_PREFIX, len(word)))
                for form in (
                    word + "s",
                    words(name.upper())[0],
                    *prefixes,
                ):  # capitals dot a Turkish i
                    variants[form].add(number)
    found = names if exact else variants | names
    return {form: numbers.pop() for form, numbers in found.items() if len(numbers) == 1}
