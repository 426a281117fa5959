"""Look up what a column's heading or a cell means, in the vocabulary of words.yaml."""

import re
import shlex
import unicodedata
from collections import defaultdict
from fnmatch import fnmatchcase
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

import yaml

_LISTS_KEY = "single-purpose lists"
_LONGEST_PHRASE = 4  # in words: the vocabulary's longest is `left without being seen`

# A heading like `holdsec` is split in two only if its first part has one of these meanings.
_COMPOUND_STARTS = {
    "count", "answered", "lost", "offered", "talk", "hold", "duration", "wait", "mean",
}  # fmt: skip
# Shorter words and first parts would match the vocabulary's abbreviations by chance.
_SHORTEST_COMPOUND, _SHORTEST_FIRST_PART = 6, 3


def unaccented(text: str) -> str:
    return "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))


def words(text: str) -> list[str]:
    """Split text into words and numbers, in lower case and without accents.

    For example, `Durée_AvgAHTSec2 %` gives `duree avg aht sec 2 percent`.
    """
    text = re.sub("(?<=[Nn])°", "o ", unaccented(text))
    text = text.replace("%", " percent ").replace("#", " number ")
    text = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})", " ", text)
    return re.findall(r"\d+|[^\W\d_]+", text.casefold())


@lru_cache(10_000)
def meanings(text: str) -> frozenset[str]:
    """Return the meanings of all the words and phrases in a text.

    The text is read from the left, taking the longest known phrase at each step. A negated
    `answered`, as in `not served`, means `lost`. A threshold like `<= 20` means `subset`.
    """
    rest, found = [piece for word in words(text) for piece in _split_compound(word)], set[str]()
    latest = frozenset[str]()
    while rest:
        lengths = range(min(len(rest), _LONGEST_PHRASE), 0, -1)
        length = next((n for n in lengths if _look_up(" ".join(rest[:n]))), 1)
        before, latest = latest, _look_up(" ".join(rest[:length]))
        if "not" in before and "answered" in latest:
            found.add("lost")
        elif not ("excluding" in before and "subset" in latest):
            found |= latest
        rest = rest[length:]
    if "excluding" not in found and re.search(r"[<>≤≥]=? ?\d", text):
        found.add("subset")
    return frozenset(found)


def says(text: str, *wanted: str) -> bool:
    """Whether any part of the text has one of these meanings."""
    return not meanings(text).isdisjoint(wanted)


@lru_cache(10_000)
def is_word(text: str, *wanted: str) -> bool:
    """Whether the text as a whole has one of these meanings."""
    return not _look_up(" ".join(words(text))).isdisjoint(wanted)


def listed(meaning: str) -> list[str]:
    """Return the words and phrases that have this meaning, longest first."""
    found = [phrase for phrase, known in _vocabulary()[0].items() if meaning in known]
    return sorted(found, key=len, reverse=True)


@cache
def word_list(name: str) -> tuple[str, ...]:
    """Return the words and phrases of one of the single-purpose lists in words.yaml."""
    return tuple(entry.strip() for entry in _load()[_LISTS_KEY][name].split(","))


def any_of(*names: str) -> str:
    """Return a regular expression that matches any entry of these single-purpose lists."""
    return f"(?:{'|'.join(re.escape(entry) for name in names for entry in word_list(name))})"


def suggest(key: str, value: object) -> str:
    """Write `key=value` for a message, quoted so that it can be pasted into a command line.

    Both the shell and Hydra's override grammar need their own quoting.
    """
    text = str(value).replace("${", r"\${")
    is_number = re.fullmatch(r"(?i)[-+\d._e]+|true|false|null|inf|nan", text)
    if isinstance(value, str) and (is_number or re.search(r"""[,'"\\()\[\]{}]""", text)):
        # Inside quotes, Hydra wants the backslashes before a quote doubled, and no others.
        text = '"' + re.sub(r'\\+(?="|$)', r"\g<0>\g<0>", text).replace('"', r"\"") + '"'
    return shlex.quote(f"{key}={text}")


def _split_compound(word: str) -> list[str]:
    """Split a heading that runs two words together, such as `holdsec` or `unserved`."""
    exact = _vocabulary()[0]
    if word.startswith("un") and "answered" in _look_up(word[2:]):
        return ["un", word[2:]]
    if word not in exact and len(word) >= _SHORTEST_COMPOUND:
        for cut in range(_SHORTEST_FIRST_PART, len(word) - 1):
            if word[cut:] in exact and exact.get(word[:cut], set()) & _COMPOUND_STARTS:
                return [word[:cut], word[cut:]]
    return [word]


@lru_cache(10_000)
def _look_up(phrase: str) -> frozenset[str]:
    """Return the meanings of exactly this word or phrase."""
    exact, patterns = _vocabulary()
    fitting = (
        [] if " " in phrase else [m for pattern, m in patterns if fnmatchcase(phrase, pattern)]
    )
    return frozenset([*exact.get(phrase, ()), *fitting])


@cache
def _load() -> dict[str, Any]:
    return yaml.safe_load(Path(__file__).with_suffix(".yaml").read_text("utf-8"))


@cache
def _vocabulary() -> tuple[dict[str, set[str]], list[tuple[str, str]]]:
    """Return the meanings of each plain entry, and each entry that has a `*` with its meaning."""
    table = {meaning: text for meaning, text in _load().items() if meaning != _LISTS_KEY}
    entries = [
        (phrase.strip(), meaning) for meaning, text in table.items() for phrase in text.split(",")
    ]
    exact = defaultdict(set)
    for entry, meaning in entries:
        if "*" not in entry:
            exact[" ".join(words(entry))].add(meaning)
    return exact, [(entry, meaning) for entry, meaning in entries if "*" in entry]
