import io
import os

import pandas as pd
import pytest
import yaml

from harness import tracking
from harness.cli import command
from harness.tracking import FORMAT_TAG, Store
from tests.support import results, same, tracked

METRICS = {
    *("total_cost", "labor_cost", "dissatisfaction_cost", "total_cost_stderr", "expected_cost"),
    *("employees", "shortage_hours", "surplus_hours", "overtime_hours", "mean_wait_minutes"),
    *("dissatisfied_share", "abandoned_share", "schedule_seconds", "lower_bound"),
}


def artifact(output_dir, run, name):
    return pd.read_csv(
        io.StringIO(tracking.read(Store(output_dir), run, name)), keep_default_na=False
    )


def test_a_run_is_tracked_whole(harness, output_dir):
    done = harness("mdl=4", "cst=7", "tim=3.5", "handover=headcount", "wage=20")
    [run] = tracked(output_dir)
    assert (done.code, run.status, run.tags[FORMAT_TAG]) == (0, "FINISHED", "4")
    assert run.name == "MDL4 cst=7 tim=3.5 handover=headcount wage=20"
    assert {
        "mdl": "4",
        "cst": "7",
        "cdc": "gradual",
        "rep": "1",
        "seed": "0",
    }.items() <= run.params.items()
    value = run.metrics
    assert value.keys() >= METRICS
    assert value["total_cost"] == pytest.approx(value["labor_cost"] + value["dissatisfaction_cost"])
    assert value["labor_cost"] == same(40 * value["employees"])
    assert f"{20 * value['total_cost']:,.2f} in money" in done.out

    staffing, schedule = (artifact(output_dir, run, f"{n}.csv") for n in ("staffing", "schedule"))
    assert list(staffing) == ["day", "start", "arrivals", "minimum", "target", "scheduled"]
    assert list(schedule) == ["tour", "employees", "day", "start", "end", "breaks"]
    assert (staffing.target - staffing.scheduled).clip(0).sum() == value["shortage_hours"]
    at_work = [
        schedule.employees[
            (schedule.day == period.day)
            & (schedule.start <= period.start)
            & (period.start < schedule.end.replace("00:00", "24:00"))
            & ~schedule.breaks.str.startswith(period.start)
        ].sum()
        for period in staffing.itertuples()
    ]
    assert (len(at_work), at_work) == (140, staffing.scheduled.tolist())


def test_the_tracked_config_repeats_the_run(harness, output_dir, tmp_path):
    harness("mdl=3", "ind=bimodal", "seed=4")
    [run] = tracked(output_dir)
    (tmp_path / "config.yaml").write_text(tracking.read(Store(output_dir), run, "config.yaml"))
    assert harness("--config-path", str(tmp_path), "rerun=true").code == 0
    first, second = tracked(output_dir)
    assert results(first) == same(results(second))
    assert first.params == second.params


def test_repeating_a_sweep_does_only_what_is_missing(harness, output_dir):
    harness("mdl=1")
    done = harness("-m", "mdl=1,6")
    assert "1 of 2 runs are already finished" in done.err
    assert [run.params["mdl"] for run in tracked(output_dir)] == ["1", "6"]
    one, six = (run.metrics["total_cost"] for run in tracked(output_dir))
    assert f"{six:,.1f} {100 * six / one:.1f}" in " ".join(done.out.split())


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("mdl=77", "Choose from: 1, 2, 3, 4, 5, 6, 7, 8, "),
        ("cst=-1", "cst must be a number above 0"),
        ("tim=0", "tim must be a number above 0"),
        ("cdc=rapd", "Choose from: gradual, rapid"),
        ("cts=5", "Did you mean cst?"),
        ("tours.full_time.starts=[04:00]", "Sun 08:00-09:00, Sun 13:00-24:00"),
        ("+tours.full_time.day=4", "has no setting day"),
        ("tours.full_time.max_employees=5", "max_employees of full_time (now 5)"),
        ("week.period_minutes=20", "15, 30, 60"),
        ("week=data", "needs arrivals=file"),
        ("tim=data", "needs an arrivals file"),
        ("arrivals=file", "arrivals.path"),
        ("arrivals=file arrivals.path=absent.csv", "Cannot read absent.csv"),
        ("mdl=1,2", "Add -m"),
        ("~mdl", "no mdl._target_"),
        ("-m cst=1,2,-3", "cst must be"),
        ("-m mdl=1,2 hydra/launcher=submitit_slurm", "MLFLOW_TRACKING_URI"),
        ("absence=1", "below 1"),
        ("workers=0", "workers must be"),
        ("charge_zero_wait=no", "true or false"),
        ("mdl._target_=nowhere.Approach", "Cannot build nowhere.Approach"),
    ],
)
def test_bad_input_gets_a_plain_message_and_leaves_no_run(harness, output_dir, arguments, message):
    done = harness(*arguments.split())
    assert done.code == 2
    assert message in done.err
    assert len(done.err.splitlines()) <= 3
    assert tracked(output_dir) == []


def test_an_unwritable_output_dir_is_named(harness, tmp_path):
    (tmp_path / "file").touch()
    done = harness(f"output_dir={tmp_path}/file/runs")
    assert (done.code, "Cannot write to output_dir" in done.err) == (2, True)


def test_help_and_cfg_print_and_run_nothing(harness, output_dir):
    assert "cost of one dissatisfied customer" in harness("--help").out
    assert yaml.safe_load(harness("--cfg", "job", "cst=7", "mdl=1").out)["cst"] == {"lhe": 7}
    assert tracked(output_dir) == []


def test_factors_at_their_neutral_levels_leave_the_result_alone(harness, output_dir):
    harness()
    harness(
        "absence=0",
        "absence.planned=false",
        "feedback=0",
        "feedback.rebuild_weeks=1",
        "planning_cst=5",
    )
    plain, neutral = tracked(output_dir)
    assert results(plain) == same(results(neutral))


@pytest.mark.slow
def test_each_factor_changes_the_result(harness, output_dir):
    factors = "patience=2", "absence=0.1", "forecast_error=0.2", "feedback=0.3", "planning_cst=1"
    for factor in "seed=0", *factors, "service=lognormal":
        assert harness(factor).code == 0
    plain, *others = tracked(output_dir)
    assert len(others) == 6
    for run in others:
        assert run.metrics["total_cost"] != plain.metrics["total_cost"], run.name
        assert run.metrics["lower_bound"] <= run.metrics["expected_cost"] + 1e-6
        assert (run.metrics["abandoned_share"] > 0) == ("patience" in run.name)


@pytest.mark.slow
def test_mdl8_never_sees_the_future_weeks(harness, output_dir):
    budget = "mdl=8", "mdl.sample_customers=100000", "mdl.work=3000000", "tim=20"
    harness(*budget)
    harness(*budget, "arrivals.future_weeks=3", "forecast_error=0.5")
    first, second = tracked(output_dir)
    assert first.metrics["total_cost"] != second.metrics["total_cost"]
    assert artifact(output_dir, first, "schedule.csv").equals(
        artifact(output_dir, second, "schedule.csv")
    )


def test_hydras_env_set_reaches_the_run(harness, monkeypatch):
    seen = []
    monkeypatch.setattr(
        command, "unused_settings", lambda *_, **__: seen.append(os.environ["SITE"]) or ()
    )
    assert harness("+hydra.job.env_set.SITE=north").code == 0
    assert (seen, "SITE" in os.environ) == (["north"], False)
