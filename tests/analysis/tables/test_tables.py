"""Tables from small, real stores whose means are known."""

import pandas as pd
import pytest

from analysis.runs import loading
from analysis.tables import overall, pricing
from analysis.tables.table import ReportTable
from harness import tracking
from harness.tracking import FORMAT_TAG, Record
from models import InputError
from tests.support import same


@pytest.fixture
def log(store):
    def log(mdl, cost, experiment="known", inputs="", error="", seconds=1.0, files=None, **params):
        params = {key: str(value) for key, value in ({"mdl": mdl, "rep": 1} | params).items()}
        metrics = {"total_cost": cost, "schedule_seconds": seconds}
        record = Record("run", "", inputs, params, files or {}, metrics, error)
        return tracking.log(store, tracking.open_experiment(store, experiment), record)

    return log


def study_of(store, name=None, baseline=None):
    return loading.load(store, name, None, baseline)[0]


def test_table_6_compares_only_what_all_finished_and_counts_repeats_once(store, log):
    log(6, 9999, cst=5)
    for mdl, cst, cost in (1, 5, 100), (1, 20, 300), (6, 5, 90), (6, 20, 210), (1, 7, 5000):
        log(mdl, cost, cst=cst)
    log(6, 1, cst=7, error="broke")
    study = study_of(store)
    table = overall.summary(study).data
    assert table.mean_cost.tolist() == same([200, 150])
    assert table.percent_of_baseline.tolist() == [100, 75]
    assert table.paper_percent.tolist() == pytest.approx([100, 86.59], abs=0.005)
    assert study.left_out == [
        "Left out, runs that failed or did not finish: 1.",
        "Left out, runs that were repeated later: 1.",
        "Left out, scenarios that not every approach finished: 1.",
    ]


def test_runs_on_a_file_that_has_changed_are_not_paired(store, log):
    for mdl, cost, rep, inputs in (
        (1, 10, 1, "a"),
        (6, 8, 1, "a"),
        (1, 99, 2, "old"),
        (6, 1, 2, "new"),
    ):
        log(mdl, cost, rep=rep, inputs=inputs)
    assert study_of(store).costs.to_numpy().tolist() == [[10, 8]]


def test_a_setting_that_only_some_runs_overrode_is_a_factor(store, log):
    log(1, 10, inputs="a", files={"config.yaml": "handover: overlap"})
    log(1, 20, inputs="b", handover="headcount")
    assert study_of(store).levels("handover") == ["headcount", "overlap"]


def test_without_mdl1_another_baseline_is_named(store, log):
    log("mine", 50)
    log(4, 100)
    assert overall.summary(study_of(store)).shown["% of MDL4"].tolist() == ["100.0", "50.0"]
    assert study_of(store, baseline="mine").baseline == "mine"


def test_approaches_with_nothing_in_common_leave_the_latest(store, log):
    log(1, 10, cst=1)
    log(7, 20, cst=2)
    study = study_of(store)
    assert study.approaches == ["MDL7"]
    assert "(MDL1)" in study.left_out[-1]


def test_regret_is_the_excess_over_planning_with_the_truth(store, log):
    for true, assumed, cost in (1, 1, 100), (1, 5, 130), (5, 1, 400), (5, 5, 200):
        log(6, cost, cst=true, planning_cst=assumed)
    shown = pricing.regret(study_of(store)).shown
    assert shown.to_numpy().tolist() == [
        ["MDL6", "1", "0.0", "30.0"],
        ["MDL6", "5", "100.0", "0.0"],
    ]


@pytest.mark.slow
def test_every_page_of_runs_is_read(store):
    experiment = tracking.open_experiment(store, "many")
    for _ in range(1001):
        store.client.create_run(experiment)
    assert len({run.id for run in tracking.runs(store, experiment)}) == 1001


def test_an_unknown_or_empty_experiment_lists_those_with_runs(store, log):
    log(1, 10, experiment="first")
    log(1, 10, experiment="second")
    tracking.open_experiment(store, "empty")
    assert study_of(store).name == "second"
    for name in "empty", "third":
        with pytest.raises(InputError, match="These have runs: first, second"):
            study_of(store, name)


def test_a_newer_format_is_refused(store, log):
    store.client.set_tag(log(1, 10).id, FORMAT_TAG, "99")
    with pytest.raises(InputError, match="newer tourbench"):
        study_of(store)


def test_users_text_stays_text_in_every_format():
    table = ReportTable("t", "", pd.DataFrame({"@who": ["=a|<b>_50%\\"], "n": ["-1.5"]}))
    assert table.csv() == "'@who,n\n'=a|<b>_50%\\,-1.5\n"
    assert "| =a\\|&lt;b>\\_50%\\\\ | -1.5 |" in table.markdown()
    assert (
        r"=a\textbar{}\textless{}b\textgreater{}\_50\%\textbackslash{} & -1.5 \\" in table.latex()
    )
