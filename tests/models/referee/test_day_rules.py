"""The referee's counts, runs, patterns and absentees, against their definitions spelled out."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from models import (
    CoverRow,
    Employee,
    RosterInstance,
    RosterSolution,
    Shift,
    ShiftOption,
    judge_roster,
)
from models.rostering.rules import Count, Pattern, Run
from tests.models.rostering.instances import KINDS, random_rule, seeds

DAYS = 5
CATALOG = [
    ShiftOption(Shift(1440 * day, 1440 * day + 720), 720) for day in range(DAYS) for _ in KINDS
]
BLANK = RosterInstance(
    [CoverRow("desk", np.zeros((2 * DAYS, 2)))],
    CATALOG,
    [Employee("A")],
    DAYS,
    720,
    shift_kinds=KINDS * DAYS,
)


def judged(rule, kinds, previous=()):
    worked = {day: kind for day, kind in enumerate(previous, -len(previous)) if kind != "off"}
    shifts = [Shift(1440 * day, 1440 * day + 720) for day in worked]
    person = Employee("A", rules=[rule], previous=shifts, previous_kinds=[*worked.values()])
    line = [-1 if kind == "off" else 3 * day + KINDS.index(kind) for day, kind in enumerate(kinds)]
    return judge_roster(replace(BLANK, people=[person]), RosterSolution(np.array([line])))


def times_broken(rule, kinds, previous):
    by_day, first = dict(enumerate([*previous, *kinds], -len(previous))), -len(previous)

    def has(day, named=rule.kinds):
        return day in by_day and (
            by_day[day] in named or ("work" in named and by_day[day] != "off")
        )

    if isinstance(rule, Pattern):
        lasts = range(DAYS) if rule.last_days is None else rule.last_days
        backwards = [*enumerate(reversed(rule.kinds))]
        return sum(all(has(last - back, named) for back, named in backwards) for last in lasts)
    most = 99 if rule.most is None else rule.most
    if isinstance(rule, Count):
        groups = [[day] for day in range(DAYS)] if rule.groups is None else rule.groups
        count = sum(any(map(has, group)) for group in groups)
        return max(rule.least - count, 0) + max(count - most, 0)
    too_long = sum(all(map(has, range(day - most, day + 1))) for day in range(DAYS))
    return too_long + sum(
        all(map(has, range(start, last + 1)))
        and not (has(start - 1) or has(last + 1))
        and not (rule.exempts_ends and (start == first or last == DAYS - 1))
        for start, last in product(range(first, DAYS), range(-1, DAYS))
        if 0 < last + 1 - start < rule.least
    )


@pytest.mark.parametrize("seed", seeds(6, 30))
def test_a_rule_is_charged_or_breached_as_its_definition_says(seed):
    rng, any_day = np.random.default_rng(seed), [*KINDS, "off", "off"]
    for _ in range(150):
        rule, kinds = random_rule(rng, DAYS, hard_share=0), rng.choice(any_day, DAYS).tolist()
        previous = [str(rng.choice(KINDS)), *rng.choice(any_day, 3).tolist()][: rng.integers(5)]
        times, priced = times_broken(rule, kinds, previous), judged(rule, kinds, previous)
        assert (priced.cost, priced.breaches) == (pytest.approx(times * rule.price), [])
        assert bool(judged(replace(rule, price=None), kinds, previous).breaches) == bool(times)


@pytest.mark.parametrize(
    ("rule", "breach"),
    [
        (Count("night", most=1, name="max_nights"), "has 2 nights, above max_nights 1"),
        (Count(["early", "late"], least=3), "has 2 days of early or late, below their limit of 3"),
        (Count("off", 1, groups=[3], name="leave"), "works late on day 4, which breaks leave"),
        (
            Count("work", most=1, groups=[(1, 2), (3, 4)], name="max_weekends"),
            "has work in 2 of 2 groups of days from day 2 to day 5, above max_weekends 1",
        ),
        (Run("off", least=2), "has 1 day off in a row to day 3, below their limit of 2"),
        (
            Pattern(["night", "off", "work"], name="rest_after_nights"),
            "has night then off then late ending on day 4, which breaks rest_after_nights",
        ),
    ],
)
def test_a_breach_names_its_rule(rule, breach):
    assert judged(rule, ["night", "night", "off", "late", "early"]).breaches == [f"A {breach}."]


def test_a_barred_shift_is_called_by_its_kind():
    instance = replace(BLANK, people=[Employee("A", shift_costs=np.inf)])
    verdict = judge_roster(instance, RosterSolution(np.array([[-1, 4, -1, -1, -1]])))
    assert verdict.breaches == ["A works late on day 2, which is barred to them."]


@pytest.mark.parametrize(
    ("shifts", "counts"), [([0, -1], [0, 0, 0, 1]), ([0, 0], [1, 1, 1, 1]), ([-1, 0], [2, 2, 2, 1])]
)
def test_an_absentee_counts_outside_their_shift_and_a_holder_through_their_break(shifts, counts):
    free, shift = np.zeros((4, 2)), Shift(0, 1080, ((360, 720),))
    rows = [
        CoverRow("desk", free),
        CoverRow("mentor", free, 1, is_role=True, absentees=["Trainee"]),
    ]
    people = [Employee("Trainee"), Employee("Mentor", rows=["desk", "mentor"])]
    instance = RosterInstance(rows, [ShiftOption(shift, 720)], people, 1, 360)
    verdict = judge_roster(instance, RosterSolution(np.c_[shifts]))
    assert verdict.staff[1].tolist() == counts
    assert bool(verdict.breaches) == (0 in counts)
