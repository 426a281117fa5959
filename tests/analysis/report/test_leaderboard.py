"""Leaderboards, from runs whose costs and bounds are made up."""

import numpy as np
import pandas as pd
import pytest

from analysis.figures import leaderboard as figures
from analysis.runs import loading, records
from analysis.tables import leaderboard as tables
from harness.tracking import Ending, InputFile


@pytest.fixture
def enter(track):
    def enter(mdl, instance, cost, params=(), files=None, **metrics):
        outcome = cost if isinstance(cost, Ending) else {"total_cost": cost} | metrics
        params = {"instance": "retail", "instance.path": f"a/{instance}.txt", "seed": 0} | dict(
            params
        )
        return track(mdl, outcome, params, files)

    return enter


def board_of(store):
    return loading.load(store, "known", None, None)[0]


def cells_of(store):
    return tables.costs(board_of(store)).shown.set_index("Instance").to_dict("index")


def test_optima_and_records_are_marked_and_a_roster_with_breaches_is_neither(store, enter):
    known = {"best_known": 100, "lower_bound": 90}
    enter(7, "one", 90, **known)
    enter("mine", "one", 95, **known)
    enter("milp", "one", 100, **known)
    enter("given", "one", 50, breaches=2, **known)
    assert cells_of(store)["one"] == {
        "MDL7": "90*!", "given": "50 (breaks rules)", "milp": "100", "mine": "95!",
        "Best known": "100", "Bound": "90", "Bound by": "tourbench",
    }  # fmt: skip
    assert list(tables.ranked(board_of(store)).index) == ["MDL7", "mine", "milp", "given"]


def test_the_bound_is_the_highest_that_no_cost_refutes(store, enter):
    enter("liar", "by_cost", 120, lower_bound=120, solver_bound=120)
    enter("milp", "by_cost", 110, lower_bound=104, solver_bound=104)
    enter(7, "by_cost", 115, lower_bound=100)
    enter("liar", "by_known", 120, lower_bound=120, solver_bound=120, best_known=119)
    enter("liar", "by_itself", 120, lower_bound=80, solver_bound=500)
    cells, results = cells_of(store), board_of(store).results
    assert {name: (row["liar"], row["Bound"], row["Bound by"]) for name, row in cells.items()} == {
        "by_cost": ("120", "104", "milp"),
        "by_known": ("120", "", ""),
        "by_itself": ("120", "80", "tourbench"),
    }
    assert results.bound_is_refuted.tolist() == (results.solver == "liar").tolist()


def test_each_time_limit_is_a_solver_and_an_overrun_of_a_tenth_is_flagged(store, enter):
    enter(7, "one", 12, {"time_limit": 10}, wall_seconds=11.1, schedule_seconds=11)
    enter(7, "one", 11, {"time_limit": 60}, wall_seconds=65.9, schedule_seconds=65)
    enter(7, "one", 13, wall_seconds=1000)
    assert cells_of(store) == {"one": {"MDL7": "13", "MDL7 10s": "12 (late)", "MDL7 60s": "11"}}


def test_seeds_share_a_cell_unless_they_change_the_instance(store, enter, track):
    for seed, cost in enumerate([14, 10, Ending.ILLEGAL]):
        enter(7, "fixed", cost, {"seed": seed})
    for seed in 1, 2:
        config = {"config.yaml": f"instance: {{draw: {seed}}}"}
        track(7, {"total_cost": seed}, {"instance": "drawn", "seed": seed}, config)
    assert {name: row["MDL7"] for name, row in cells_of(store).items()} == {
        "fixed": "10 (mean 12, 1 illegal)", "drawn seed=1": "1", "drawn seed=2": "2",
    }  # fmt: skip


def test_an_instance_is_its_file_however_it_is_typed_and_only_as_it_now_is(store, track):
    for mdl, typed, digest in (1, "a.csv", "old"), (6, "./a.csv", "new"), (7, "/x/a.csv", "new"):
        params = {"instance": "requirements", "instance.path": typed, "seed": mdl}
        track(mdl, {"total_cost": mdl}, params, inputs=[InputFile("instance", "/x/a.csv", digest)])
    assert cells_of(store) == {"a": {"MDL6": "6", "MDL7": "7"}}
    assert board_of(store).left_out == ["Left out, runs whose inputs have changed since: 1."]


def test_a_later_illegal_schedule_replaces_a_result_and_a_later_crash_does_not(store, enter):
    for mdl, later in ("a", Ending.ILLEGAL), ("b", Ending.ERROR):
        enter(mdl, "one", 5)
        enter(mdl, "one", later)
    assert cells_of(store) == {"one": {"a": "illegal", "b": "5"}}


def test_a_setting_names_the_instance_if_it_is_one_of_its_rules_and_else_the_solver(store, enter):
    for value in 1, 2:
        enter("mine", "published", value, {"effort": value})
        enter(7, "table", value, {"instance": "requirements", "tours": value})
    results = board_of(store).results
    assert [*zip(results.instance, results.solver, strict=True)] == [
        ("published", "mine effort=1"), ("table tours=1", "MDL7"),
        ("published", "mine effort=2"), ("table tours=2", "MDL7"),
    ]  # fmt: skip


def test_runs_under_rules_that_have_since_been_edited_are_left_out(store, track):
    for mdl, days in (1, 5), (7, 4):
        files = {"config.yaml": f"tours: {{days: {days}}}"}
        track(mdl, {"total_cost": 1}, {"instance": "requirements"}, files, scenario=str(days))
    assert board_of(store).solvers == ["MDL7"]


def test_gaps_allow_for_costs_of_zero_and_below(store, enter):
    for instance, best, other in ("zero", 0, 2), ("negative", -200, -150), ("plain", 200, 210):
        enter("a", instance, best)
        enter("b", instance, other)
    assert board_of(store).results.gap.tolist() == pytest.approx([0, 2, 0, 0.25, 0, 0.05])


def test_the_report_prints_and_writes_costs_endings_and_figures(analysis, output_dir, enter):
    trace = {"trace.csv": "seconds,cost,bound\n0.1,,0\n0.5,9,0\n"}
    enter(7, "one", 0, files=trace, lower_bound=0)
    enter(7, "two", 4)
    enter("<b>", "one", Ending.ILLEGAL)
    enter("<b>", "two", Ending.NO_SOLUTION)
    done, folder = analysis(), output_dir / "reports/known"
    assert "MDL7 leads. It solved 2 of 2 instances" in done.out
    assert "<b>, illegal: 1 run. Why: illegal." in done.out
    page = (folder / "index.html").read_text()
    assert ("Why: no_solution." in page, "<b>" in page) == (True, False)
    assert {file.name for file in folder.glob("*/*")} == {
        *(
            f"{n}.{kind}"
            for n in ("leaderboard", "standings", "conditions", "endings")
            for kind in ("csv", "md", "tex")
        ),
        *(
            f"{n}.{kind}"
            for n in ("profile", "mean_gap", "cost_against_time")
            for kind in ("png", "pdf")
        ),
    }
    assert pd.read_csv(folder / "tables/leaderboard.csv").is_optimal.tolist() == [1, 0, 0, 0]


def test_with_no_finished_run_the_endings_are_the_report(analysis, enter):
    enter("cpsat", "one", Ending.SKIPPED)
    done = analysis()
    assert (done.code, "No run gave a legal schedule" in done.out) == (0, True)
    assert "cpsat, skipped: 1 run." in done.out


def test_one_run_on_a_table_of_requirements_is_shown_with_its_week(
    harness, analysis, output_dir, tmp_path, undrawn
):
    (table := tmp_path / "shop.csv").write_text("day,start,end,required\nMon,09:30,17:30,2\n")
    assert harness("instance=requirements", f"instance.path={table}", "mdl=1").code == 0
    done = analysis()
    assert (done.code, "MDL1 solved the instance" in done.out) == (0, True)
    assert "Requirements and staff" in (output_dir / "reports/tourbench/index.html").read_text()


def test_simulated_runs_in_the_same_experiment_are_named_and_kept_apart(store, enter, track):
    simulated = track(6, {"total_cost": 1}, {"cst": 5})
    enter(7, "one", 9)
    assert "runs that simulate a queue" in board_of(store).left_out[0]
    assert loading.load(store, "known", simulated.id, None)[0].approaches == ["MDL6"]


def test_a_run_that_lacked_a_core_is_marked_and_the_conditions_are_given(store, enter):
    for mdl, cpu, wall in ("busy", 1.8, 10), ("quick", 0.01, 0.2), ("well", 9.7, 10):
        enter(mdl, "one", 5, {"time_limit": 10}, schedule_seconds=cpu, wall_seconds=wall)
    assert cells_of(store) == {"one": {"busy": "5 (starved)", "quick": "5", "well": "5"}}
    *figures, machine, version = tables.conditions(board_of(store)).rows[1]
    assert figures == ["busy", "1", "10", "10.00", "1.80"]
    assert ("core" in machine, version.startswith("tourbench")) == (True, True)


@pytest.mark.parametrize("name", ["6_7_20_1", "renamed"])
def test_a_record_must_beat_our_own_best_too(store, enter, name):
    for mdl, cost in ("above", 735), ("equal", 733), ("below", 732):
        enter(mdl, name, cost, best_known=751, best_unreviewed=743)
    row = cells_of(store)[name]
    assert [row[key] for key in ("Our best", "above", "equal", "below")] == [
        "733",
        "735",
        "733",
        "732!",
    ]


def test_replacing_our_best_costs_judges_stored_runs_afresh(store, enter, tmp_path, monkeypatch):
    enter(7, "one", 90, best_known=100)
    enter(7, "unpublished", 90)
    assert cells_of(store)["one"]["MDL7"] == "90!"
    (file := tmp_path / "ours.csv").write_text("name,best_ours\none,80\nunpublished,80\n")
    monkeypatch.setattr(records, "BEST_OURS", file)
    assert cells_of(store)["one"]["MDL7"] == "90"
    assert board_of(store).results.gap.tolist() == [0.125, 0]


def test_the_synthetic_instance_is_ranked_only_while_there_is_no_other(store, enter, track):
    track(7, {"total_cost": 114}, {"instance": "retail"})
    assert [*cells_of(store)] == ["retail"]
    enter(7, "one", 9)
    assert [*cells_of(store)] == ["one"]
    assert "synthetic" in board_of(store).left_out[0]


@pytest.mark.parametrize(
    ("costs", "bound"), [((733, 751, 9000), 730), ((0, 3, 800), 0), ((1000, 1010, 1020), 0)]
)
def test_a_far_cost_or_bound_does_not_squash_the_good_ones_together(costs, bound):
    searches = [figures.Progress(str(c), pd.Series([c], [1.0]), pd.Series()) for c in costs]
    styles = figures.line_styles({search.solver: "MDL7" for search in searches})
    panel = figures.InstanceRuns("one", searches, bound, np.nan)
    [ax] = figures.searches_figure([panel], styles).axes
    heights = (ax.transData - ax.transAxes).transform([(1, y) for y in (bound, *costs)])[:, 1]
    assert 0 < heights.min() < heights.max() < 1
    assert heights[2] - heights[1] > 0.05
