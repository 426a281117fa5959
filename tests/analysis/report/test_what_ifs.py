"""A planner's runs stand side by side. Their figures are made up."""

import pandas as pd
import pytest

from analysis.runs import loading
from analysis.tables.what_ifs import side_by_side


@pytest.fixture
def tried(track):
    def tried(hours, params, mdl=9, config="{}", **metrics):
        roster = {"paid_hours": hours, "wage_bill": 15 * hours, "expected_cost": hours + 50}
        metrics |= {f"roster_{name}": value for name, value in roster.items()}
        metrics |= {"roster_service_level": hours / 400, "total_cost": 2 * hours}
        files = {"config.yaml": config}
        return track(mdl, metrics, {"staff": "file"} | params, files, scenario=f"{params}{config}")

    return tried


def rows_of(store):
    return [row[:-1] for row in side_by_side(loading.load(store, "known", None, None)[2]).rows]


def test_each_what_if_has_a_row_with_what_differs_and_none_is_averaged(analysis, output_dir, tried):
    tried(100, {"goal": "budget", "goal.hours": 300})  # which is repeated
    tried(200, {"goal": "budget", "goal.hours": 200})
    tried(300, {"goal": "budget", "goal.hours": 300})
    tried(240, {"goal": "cost"})
    done = analysis()
    table = pd.read_csv(output_dir / "reports/known/tables/what_ifs.csv").fillna(0)
    assert table.iloc[:, :7].to_numpy().tolist() == [
        [1, "budget", 200, 200, 3000, 0.5, 250],
        [2, "budget", 300, 300, 4500, 0.75, 350],
        [3, "cost", 0, 240, 3600, 0.6, 290],
    ]
    page = (output_dir / "reports/known/index.html").read_text()
    assert "3 what-ifs differ in goal and goal.hours." in page
    assert ("4,500.00" in done.out, "Mean weekly cost" in done.out + page) == (True, False)


def test_a_given_roster_stands_beside_them_with_warnings_on_its_cost(
    analysis, tried, store, undrawn
):
    tried(200, {"cst": 1})
    tried(300, {"cst": 5})
    tried(100, {"cst": 5}, "given", roster_broken_limits=2)
    assert [row[1:4] for row in rows_of(store)[1:]] == [
        ["MDL9", "1", "200.0"], ["MDL9", "5", "300.0"], ["given", "5", "100.0"],
    ]  # fmt: skip
    out = analysis().out
    assert ("different prices on waiting (cst)" in out, "breaks limits" in out) == (True, True)


def test_opening_hours_from_two_site_files_are_told_apart(store, tried):
    for closes in 17, 19:
        tried(10 * closes, {}, config=f"week: {{hours: {{Mon: '09:00-{closes}:00'}}, count: 1}}")
    assert [row[1:3] for row in rows_of(store)] == [
        ["week.hours.Mon", "Paid hours"], ["09:00-17:00", "170.0"], ["09:00-19:00", "190.0"],
    ]  # fmt: skip


def test_a_sweep_on_a_table_of_requirements_has_hours_wages_and_cost(store, track):
    for price in 1, 9:
        metrics = {"paid_hours": 8 * price, "labor_cost": 9 * price, "total_cost": 99}
        track(7, metrics, {"instance": "requirements", "instance.shortage_cost": price})
    assert rows_of(store)[2] == ["2", "9", "72.0", "81.00", "99.0"]


def test_approaches_seeds_and_the_papers_scenarios_are_no_what_ifs(store, tried, track):
    for mdl, seed in (7, 0), (9, 0), (9, 1):
        tried(200, {"seed": seed}, mdl)
        track(mdl, {"total_cost": 1}, {"cst": seed})
    assert loading.load(store, "known", None, None)[2] is None


def test_a_cost_at_the_price_that_a_goal_found_is_not_shown(store, tried):
    tried(200, {"goal": "budget"}, roster_implied_cst=0.3)
    tried(300, {"goal": "cost"})
    assert [row[5] for row in rows_of(store)] == ["Expected cost (LHE)", "", "350.0"]
