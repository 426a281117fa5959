"""Tidy people's names, and match names that were typed again to those of the team."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable

from harness.readers.tables.words import unaccented

_APOSTROPHES = re.compile("['`\u00b4\u02bc\u2018\u2019]")
_BETWEEN_WORDS = re.compile("[-.\u2010-\u2015]")


def tidy_name(name: str) -> str:
    """Normalize a name: single spaces, composed accents, and no invisible characters."""
    seen = "".join(
        char
        for char in unicodedata.normalize("NFC", name)
        if char.isspace() or (unicodedata.category(char) != "Cc" and char not in "\u200b\ufeff")
    )
    return " ".join(seen.split())


def name_key(name: str) -> tuple[str, ...]:
    """Return what the spellings of one name have in common.

    Letter case, accents, apostrophes, hyphens, dots and the order of `Lee, Ann` do not matter, nor
    that a spreadsheet made `007` into `7`.
    """
    plain = unaccented(_APOSTROPHES.sub("", tidy_name(name))).casefold().lstrip("0")
    return tuple(_BETWEEN_WORDS.sub(" ", " ".join(plain.split(",")[::-1])).split())


def name_matcher(names: Iterable[str]) -> Callable[[str], str]:
    """Return a function that gives a typed name as it is among `names`, or else only tidied.

    A name that has the `name_key` of several people is matched to none of them.
    """
    alike = defaultdict(list)
    for name in names:
        alike[name_key(name)].append(name)

    def match(typed: str) -> str:
        name = tidy_name(typed)
        found = alike.get(name_key(name), []) if name else []
        return found[0] if len(found) == 1 else name

    return match
