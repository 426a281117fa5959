"""The referee's own count of how often one person's days break a count, a run or a pattern."""

from collections.abc import Iterator, Mapping
from itertools import groupby

from models.rostering.rules import NIGHT_KIND, OFF_KIND, WORK, Count, Kinds, Pattern, Rule, Run
from models.wording import counted

Faults = Iterator[tuple[int, str]]  # how many times a rule's price is due, and the breach in words


class PersonDays:
    """One person's days, given as the kind of each, in order. Previous days are negative."""

    def __init__(self, kinds: Mapping[int, str]) -> None:
        self._kinds, self._all = kinds, range(min(kinds), max(kinds) + 1)
        self._of_kind: dict[str, set[int]] = {}
        for day, kind in kinds.items():
            self._of_kind.setdefault(kind, set()).add(day)
        self._of_kind[WORK] = set(kinds) - self._having([OFF_KIND])

    def faults(self, rule: Rule) -> Faults:
        if isinstance(rule, Count):
            return self._count(rule)
        return self._run(rule) if isinstance(rule, Run) else self._pattern(rule)

    def runs(self, kinds: Kinds) -> Iterator[list[int]]:
        """The days of each run of some kinds."""
        runs = groupby(self._all, self._having(kinds).__contains__)
        return (list(days) for has_kinds, days in runs if has_kinds)

    def _having(self, kinds: Kinds) -> set[int]:
        return set().union(*(self._of_kind.get(kind, ()) for kind in kinds))

    def _count(self, rule: Count) -> Faults:
        having = self._having(rule.kinds)
        if rule.groups is None:
            count, groups = sum(day >= 0 for day in having), []
        else:
            groups = list(rule.groups_in(self._all.stop))
            count = sum(not having.isdisjoint(group) for group in groups)
        if rule.most is not None and count > rule.most:
            yield count - rule.most, f"has {_tally(count, rule)}, {_past(rule, 'above', rule.most)}"
        if rule.least == len(groups) == sum(map(len, groups)):  # each of some days must have them
            for day in (day for (day,) in groups if day not in having):
                does = "is off" if (kind := self._kinds[day]) == OFF_KIND else f"works {kind}"
                yield 1, f"{does} on day {day + 1}, {_against(rule)}"
        elif (lack := rule.least - count) > 0:
            yield lack, f"has {_tally(count, rule)}, {_past(rule, 'below', rule.least)}"

    def _run(self, rule: Run) -> Faults:
        for days in self.runs(rule.kinds):
            first, last = days[0], days[-1]
            is_exempt = rule.exempts_ends and (first == self._all[0] or last == self._all[-1])
            if len(days) < rule.least and last >= -1 and not is_exempt:
                yield 1, f"{_in_a_row(days, rule)}, {_past(rule, 'below', rule.least)}"
            if rule.most is not None and (over := sum(day >= 0 for day in days[rule.most :])):
                yield over, f"{_in_a_row(days, rule)}, {_past(rule, 'above', rule.most)}"

    def _pattern(self, rule: Pattern) -> Faults:
        lasts = self._having(rule.kinds[-1])
        for back, kinds in enumerate(reversed(rule.kinds[:-1]), 1):
            lasts &= {day + back for day in self._having(kinds)}
        for last in sorted(lasts):
            if last >= 0 and (rule.last_days is None or last in rule.last_days):
                days = range(last + 1 - len(rule.kinds), last + 1)
                had = " then ".join(self._kinds[day] for day in days)
                when = f"ending {_on('on', last)}" if len(days) > 1 else _on("on", last)
                yield 1, f"has {had} {when}, {_against(rule)}"


def _past(rule: Rule, side: str, limit: int) -> str:
    return f"{side} {rule.name or 'their limit of'} {limit:,}"


def _against(rule: Rule) -> str:
    return f"which breaks {rule.name or 'one of their rules'}"


def _on(preposition: str, day: int) -> str:
    return f"{preposition} day {day + 1}" if day >= 0 else f"{preposition} the day before day 1"


def _days_of(count: int, kinds: Kinds) -> str:
    """As in "2 shifts", "1 day off" or "3 days of early or late"."""
    if noun := {WORK: "shift", NIGHT_KIND: "night"}.get(_any(kinds)):
        return counted(count, noun)
    return f"{counted(count, 'day')} {'off' if set(kinds) == {OFF_KIND} else f'of {_any(kinds)}'}"


def _any(kinds: Kinds) -> str:
    return " or ".join("time off" if kind == OFF_KIND else kind for kind in sorted(kinds))


def _tally(count: int, rule: Count) -> str:
    if not (groups := rule.groups_in(0)):
        return _days_of(count, rule.kinds)
    span = f"from day {groups[0][0] + 1} to day {groups[-1][-1] + 1}"
    if any(len(group) > 1 for group in groups):
        return f"{_any(rule.kinds)} in {count} of {counted(len(groups), 'group')} of days {span}"
    return f"{_days_of(count, rule.kinds)} among {counted(len(groups), 'day')} {span}"


def _in_a_row(days: list[int], rule: Run) -> str:
    end = f"in a row {_on('to', days[-1])}"
    if set(rule.kinds) == {WORK}:
        return f"works {counted(len(days), 'day')} {end}"
    return f"has {_days_of(len(days), rule.kinds)} {end}"
