"""Rules on one person's days: counts, runs and patterns of kinds of shift.

Each day has a kind: that of its shift, or "off". A rule names sets of kinds, in which "work" stands
for every kind but "off". A rule is hard unless it has a price, in the instance's units.

A person's days run from their earliest previous shift, or else from the first day, to the last day.
Days are counted from 0, so the previous ones are negative.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from models.checks import InputError, check_number

OFF_KIND, WORK, DAY_KIND, NIGHT_KIND = "off", "work", "day", "night"

Kinds = str | Collection[str]


def is_among(kind: str, kinds: Kinds) -> bool:
    """Whether a day's kind is one of those that a rule names."""
    return kind in _as_set(kinds) or (kind != OFF_KIND and WORK in _as_set(kinds))


@dataclass(frozen=True)
class Count:
    """How many of a person's days, or groups of days, have some kinds.

    Parameters
    ----------
    kinds
        One kind, or several.
    least, most
        The limits. None is no limit.
    groups
        The days that count, in order, by default each of the instance's days. A group of days, such
        as a weekend, counts once if any of them has one of the kinds.
    price
        For each one too few or too many. None makes the rule hard.
    name
        What a breach calls the rule.

    Raises
    ------
    InputError
        If a number is negative, or the groups are not in order.
    """

    kinds: Kinds
    least: int = 0
    most: int | None = None
    groups: Sequence[int | Collection[int]] | None = None
    price: float | None = None
    name: str = field(default="", compare=False)

    def __post_init__(self) -> None:
        _check(self, least=self.least, most=self.most)
        vars(self)["kinds"] = _as_set(self.kinds)
        if self.groups is not None:
            groups = (own if isinstance(own, Collection) else [own] for own in self.groups)
            vars(self)["groups"] = tuple(tuple(sorted(map(int, own))) for own in groups if own)
            days = [-1, *(day for group in vars(self)["groups"] for day in group)]
            if any(later <= day for day, later in pairwise(days)):
                raise InputError("The groups of a Count must be days from 0, in order, each once.")

    def groups_in(self, days: int) -> Sequence[Sequence[int]]:
        """Each group's days, in an instance with so many."""
        return [(day,) for day in range(days)] if self.groups is None else vars(self)["groups"]


@dataclass(frozen=True)
class Run:
    """How many days in a row may have some kinds.

    Previous days lengthen a run, but one that was already over before the last of them is ignored.

    Parameters
    ----------
    kinds
        One kind, or several.
    least, most
        The limits on the length of every run. None is no limit.
    exempts_ends
        Whether a run that holds the person's first or last day may be shorter than `least`.
    price
        For each run that is too short, and for each of the instance's days by which one is too
        long. None makes the rule hard.
    name
        What a breach calls the rule.

    Raises
    ------
    InputError
        If a number is negative.
    """

    kinds: Kinds
    least: int = 0
    most: int | None = None
    exempts_ends: bool = False
    price: float | None = None
    name: str = field(default="", compare=False)

    def __post_init__(self) -> None:
        _check(self, least=self.least, most=self.most)
        vars(self)["kinds"] = _as_set(self.kinds)


@dataclass(frozen=True)
class Pattern:
    """Kinds that should not follow each other on consecutive days.

    Parameters
    ----------
    kinds
        One kind or several for each of the days, as in `["night", "off", ("early", "late")]`.
    last_days
        The days on which the pattern counts if it ends there, by default all the instance's days.
    price
        For each time that it occurs. None makes the rule hard.
    name
        What a breach calls the rule.

    Raises
    ------
    InputError
        If there are no days, or the price is negative.
    """

    kinds: Sequence[Kinds]
    last_days: Collection[int] | None = None
    price: float | None = None
    name: str = field(default="", compare=False)

    def __post_init__(self) -> None:
        _check(self)
        if isinstance(self.kinds, str) or not self.kinds:
            raise InputError("A Pattern needs a list with the kinds of each of its days.")
        vars(self)["kinds"] = tuple(map(_as_set, self.kinds))
        vars(self)["last_days"] = None if self.last_days is None else frozenset(self.last_days)


Rule = Count | Run | Pattern


def kinds_named_by(rule: Rule) -> set[str]:
    return set().union(*map(_as_set, rule.kinds if isinstance(rule, Pattern) else [rule.kinds]))


def _as_set(kinds: Kinds) -> frozenset[str]:
    return frozenset([kinds] if isinstance(kinds, str) else kinds)


def _check(rule: Rule, **limits: int | None) -> None:
    for name, value in limits.items():
        if value is not None:
            check_number(name, value, least=0, whole=True)
    if rule.price is not None:
        check_number("price", rule.price, least=0)
