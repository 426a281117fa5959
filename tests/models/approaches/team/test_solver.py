"""The solver against brute force, which reads the rules in its own way."""

from dataclasses import replace
from itertools import groupby, pairwise, product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from models import InputError
from models.approaches.team.landscape import Landscape
from models.approaches.team.paths import ANY_PAY, cheapest_week
from models.approaches.team.search import solve
from models.approaches.team.statement import OFF, Limits, Option, Statement
from models.work.tours import Shift
from tests.benchmarks import retail


def random_statement(seed, people, days, shifts_a_day):
    """Costs of no shape at all, and limits that often bind."""
    rng, options = np.random.default_rng(seed), []
    for day in np.repeat(range(days), shifts_a_day).tolist():
        start, length = 60 * (24 * day + int(rng.integers(24))), 60 * int(rng.integers(3, 13))
        breaks = ((start + 60, start + 120),) if rng.random() < 0.5 else ()
        shift = Shift(start, start + length, breaks)
        options.append(Option(shift, shift.working_minutes, rng.random()))

    def sometimes(low, high):
        return int(rng.integers(low, high)) if rng.random() < 0.5 else None

    def limits():
        least = sometimes(0, 200 * days) or 0
        return Limits(
            rng.random(len(options)) < 0.85,
            min_minutes=least,
            max_minutes=sometimes(least, least + 500 * days),
            rest_minutes=sometimes(0, 2400) or 0,
            most_days=sometimes(1, days + 1),
            most_nights=sometimes(0, 3),
            most_in_a_row=sometimes(1, 4),
            in_a_row_before=sometimes(0, 5) or 0,
            days_off_together=sometimes(0, 3) or 0,
        )

    costs = rng.uniform(0, 4, (24 * days + 12, people + 1)) - 0.5 * np.arange(people + 1)
    return Statement(costs, 60, days, sorted(options), [limits() for _ in range(people)])


def is_legal(statement, limits, week):
    chosen = [statement.options[number] for number in week if number != OFF]
    shifts, paid = [option.shift for option in chosen], sum(o.paid_minutes for o in chosen)
    runs = [(works, len([*run])) for works, run in groupby(number != OFF for number in week)]
    in_a_row = [n + limits.in_a_row_before * (at == 0) for at, (on, n) in enumerate(runs) if on]
    nights = sum(any(m % 1440 < 300 for m in range(s.start, s.end, 60)) for s in shifts)
    counts = [
        (paid, limits.max_minutes),
        (len(shifts), limits.most_days),
        (nights, limits.most_nights),
        (max(in_a_row, default=0), limits.most_in_a_row),
        (limits.min_minutes, paid),
        (limits.days_off_together, max((n for works, n in runs if not works), default=0)),
    ]
    return (
        all(most is None or count <= most for count, most in counts)
        and all(b.start - a.end >= limits.rest_minutes for a, b in pairwise(shifts))
        and all(
            number == OFF
            or (limits.allowed[number] and statement.options[number].shift.start // 1440 == day)
            for day, number in enumerate(week)
        )
    )


def legal_weeks(statement, limits):
    days = [option.shift.start // 1440 for option in statement.options]
    by_day = [[OFF, *np.flatnonzero(np.equal(days, day))] for day in range(statement.days)]
    return [week for week in product(*by_day) if is_legal(statement, limits, week)]


def least_cost(statement, weeks_by_person):
    """Of all the ways to give each person one of their weeks."""
    hours = np.arange(len(statement.costs))
    work = np.zeros((len(statement.options) + 1, len(hours)), dtype=np.int8)
    for row, ((start, end, breaks), _, _) in zip(work, statement.options, strict=False):
        row[start // 60 : end // 60] = 1
        row[[start // 60 for start, _ in breaks]] = 0
    own_costs = np.array([*(option.cost for option in statement.options), 0])
    staff, own = np.zeros((1, len(hours)), dtype=np.int8), np.zeros(1)
    for weeks in map(np.array, weeks_by_person):
        staff = (staff[:, None] + work[weeks].sum(axis=1, dtype=np.int8)).reshape(-1, len(hours))
        own = (own[:, None] + own_costs[weeks].sum(axis=1)).ravel()
    return (statement.costs[hours, staff].sum(axis=1) + own).min()


@settings(max_examples=150, deadline=None, derandomize=True)
@given(st.integers(0, 10**6), st.integers(2, 6))
def test_the_shortest_path_is_the_cheapest_legal_week(seed, days):
    statement = random_statement(seed, people=1, days=days, shifts_a_day=2)
    land, week = Landscape.of(statement), np.full(days, OFF)
    prices = np.append(np.random.default_rng(seed).normal(-0.5, 1, 2 * days), 0)
    legal = legal_weeks(statement, statement.people[0])
    price = cheapest_week(land.shifts, land.people, 0, prices, week, ANY_PAY)
    assert price == pytest.approx(min((prices[[*w]].sum() for w in legal), default=np.inf))
    if legal:
        assert tuple(week) in legal
        assert prices[week].sum() == pytest.approx(price)


@pytest.mark.parametrize("seed", range(40))
def test_a_tiny_team_gets_the_best_roster_and_a_true_bound(seed):
    statement = random_statement(seed, people=3, days=4, shifts_a_day=3)
    legal = [legal_weeks(statement, limits) for limits in statement.people]
    if not all(legal):
        with pytest.raises(InputError, match="no week at all"):
            solve(statement, 10, np.random.default_rng(0))
        return
    solution, best = solve(statement, 800, np.random.default_rng(0)), least_cost(statement, legal)
    assert all(tuple(week) in weeks for week, weeks in zip(solution.weeks, legal, strict=True))
    assert least_cost(statement, solution.weeks[:, None]) == pytest.approx(solution.cost)
    assert solution.lower_bound <= best == pytest.approx(solution.cost, rel=1e-4)


def without_minimum_hours(statement):
    people = [limits._replace(min_minutes=0) for limits in statement.people]
    return replace(statement, people=people)


@settings(max_examples=25, deadline=None, derandomize=True)
@given(st.integers(0, 10**6), st.sampled_from([0.001, 0.05]))
def test_fairness_keeps_every_rule_and_spends_no_more_than_the_slack(seed, slack):
    statement = without_minimum_hours(random_statement(seed, people=8, days=7, shifts_a_day=6))
    statement = replace(statement, weekend=(5, 6), slack=slack)
    solution = solve(statement, 40, np.random.default_rng(seed))
    for limits, week in zip(statement.people, solution.weeks, strict=True):
        assert is_legal(statement, limits, week)
    cheapest = least_cost(statement, solution.cheapest[:, None])
    assert solution.lower_bound <= solution.cost <= cheapest + slack * abs(cheapest) + 1e-9


def test_a_seed_repeats_exactly_and_another_differs():
    statement = without_minimum_hours(random_statement(1, people=20, days=7, shifts_a_day=12))
    first, again, other = (solve(statement, 30, np.random.default_rng(s)) for s in (0, 0, 1))
    assert (first.weeks == again.weeks).all()
    assert first.lower_bound == again.lower_bound
    assert (first.weeks != other.weeks).any()


def test_a_small_retail_instance_costs_what_cp_sat_proves_best(tmp_path):
    lines = ["SECTION_HORIZON", "2", "SECTION_TASKS", "1", "SECTION_STAFF", "# ID, Min, Max"]
    lines += ["a,1080,1200", "b,960,1200", "c,420,600", "SECTION_COVER"]
    lines += [f"{day},{hour:02}:00-{hour + 1}:00,1,1,1" for day in "12" for hour in range(9, 19)]
    (path := tmp_path / "instance.txt").write_text("\r\n".join(lines))
    instance = retail.read(path)
    instance = instance._replace(most=instance.least)
    (rows, bound), (peers, proven) = retail.ours(instance, work=4e6), retail.cp_sat(instance)
    assert retail.judge(instance, rows) == retail.judge(instance, peers) == (proven, [])
    assert 0 < bound <= proven
    assert retail.judge(instance, rows[1:])[1]
