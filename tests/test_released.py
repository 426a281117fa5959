"""What users stored with a release, and wrote against it, keeps working.

`stored/format1.tar.xz` to `format3.tar.xz` are the `output_dir` that commits 2c243be, 0123556 and
584e7fa wrote, each with its input files. They are never written again.
"""

import io
import json
import tarfile
from pathlib import Path

import pandas as pd
import pytest

import models
from harness import tracking
from harness.tracking import Store
from models.streams import Streams
from tests.stored import program2, program3, surface
from tests.support import NINE_DIGITS, ROOT, results, same, tracked

# How many runs each experiment has, by stored format.
EXPERIMENTS = {
    1: {"sweep": 6, "file": 1, "given": 1, "options": 1},
    2: {"sweep": 4, "replay": 2, "backtest": 6, "team": 2, "edited": 1},
    3: {"sweep": 4, "replay": 1, "team": 1, "edited": 1, "repair": 1}
    | {"goal": 1, "queues": 1, "requirements": 1, "instance": 1},
}
EVERY_EXPERIMENT = [(version, name) for version in EXPERIMENTS for name in EXPERIMENTS[version]]
SEARCHES, SEARCH_TOLERANCE = ("7", "8", "9"), 1.005
every_program = pytest.mark.parametrize("program", [program2, program3], ids=["2", "3"])


def released(program):
    """What a program printed on the release that it was written against."""
    return json.loads(Path(program.__file__).with_suffix(".json").read_text())


@pytest.fixture
def output_dir(tmp_path, monkeypatch, version):
    with tarfile.open(ROOT / f"tests/stored/format{version}.tar.xz") as archive:
        archive.extractall(tmp_path, filter="data")
    monkeypatch.chdir(tmp_path)
    return tmp_path / "outputs"


@pytest.mark.slow
@pytest.mark.parametrize(("version", "experiment"), EVERY_EXPERIMENT)
def test_stored_runs_repeat_from_their_config(harness, output_dir, version, experiment):
    store, stored = Store(output_dir), tracked(output_dir, experiment)
    assert len(stored) == EXPERIMENTS[version][experiment]
    for run in stored:
        folder = output_dir / "artifacts" / run.id / "artifacts"
        done = harness("--config-path", str(folder), "experiment_name=again")
        assert done.code == 0, done.err
        again = tracked(output_dir, "again")[-1]
        assert set(run.metrics) <= set(again.metrics)
        if run.params["mdl"] in SEARCHES:
            costs = {"expected_cost", "roster_expected_cost"} & set(run.metrics)
            if "roster_changes" in run.metrics:  # corrected in format 4: a repair changes the least
                costs = costs - {"roster_expected_cost"} | {"roster_changes"}
            for name in costs or ["total_cost"]:  # an instance's cost is no expectation
                assert again.metrics[name] <= SEARCH_TOLERANCE * run.metrics[name]
            continue
        exact = results(run)
        # Corrected in format 3: a replay's weeks are not taken as independent.
        if version < 3 and "input_arrivals" in exact:
            del exact["total_cost_stderr"]
        # Corrected in format 4: a site that is shut on Sundays has no split weekends.
        exact.pop("roster_split_weekend_share", None)
        if run.params.get("staff") == "file":  # these come from a search for the team's roster
            exact = {name: value for name, value in exact.items() if "lower_bound" not in name}
        assert {name: again.metrics[name] for name in exact} == same(exact)
        assert tracking.read(store, again, "schedule.csv") == tracking.read(
            store, run, "schedule.csv"
        )
        for name in "staffing.csv", "periods.csv":
            new, old = (
                pd.read_csv(io.StringIO(tracking.read(store, source, name)))
                for source in (again, run)
            )
            pd.testing.assert_frame_equal(new, old, rtol=NINE_DIGITS, atol=1e-12)
        if roster := tracking.read(store, run, "roster.csv"):
            assert tracking.read(store, again, "roster.csv") == roster


@pytest.mark.slow
@pytest.mark.parametrize(("version", "experiment"), EVERY_EXPERIMENT)
def test_stored_runs_are_reported(analysis, output_dir, experiment):
    done = analysis(f"experiment_name={experiment}")
    assert done.code == 0, done.err
    assert experiment == "replay" or "Left out" not in done.out  # whose runs share no scenario
    assert list((output_dir / "reports" / experiment / "figures").glob("*.png"))


@pytest.mark.parametrize(
    ("version", "experiment", "settings"),
    [
        (1, "file", ["week.period_minutes=30"]),
        (2, "replay", ["arrivals.future_weeks=1"]),
        (3, "replay", ["arrivals.future_weeks=1"]),
    ],
)
def test_a_stored_roster_is_scored_at_its_own_hours(harness, output_dir, experiment, settings):
    run = tracked(output_dir, experiment)[0]
    roster = output_dir / "rosters" / run.id[:8] / "roster"
    hours = sum(
        float(line.rpartition(",")[2])
        for line in roster.with_suffix(".csv").read_text().splitlines()[1:]
    )
    for suffix in ".csv", ".xlsx":
        command = [*["arrivals=file", "arrivals.path=calls.csv", "tim=3", "mdl=given"], *settings]
        assert harness(*command, f"mdl.path={roster.with_suffix(suffix)}").code == 0
        assert tracked(output_dir)[-1].metrics["paid_hours"] == same(hours)


@pytest.mark.parametrize(("program", "count"), [(program2, 32), (program3, 65)], ids=["2", "3"])
def test_the_released_names_are_still_public(program, count):
    assert len(program.NAMES.split()) == count
    for name in program.NAMES.split():
        assert name in models.__all__
        assert getattr(models, name).__name__ == name
    present = surface.attributes(program.NAMES)
    for name, attributes in released(program)["attributes"].items():
        assert set(attributes) <= set(present[name]), name


@every_program
def test_released_arguments_keep_their_names_order_and_defaults(program):
    present = surface.arguments(program.NAMES)
    for name, arguments in released(program)["arguments"].items():
        added = [one for one in present[name] if one not in arguments]
        assert [one for one in present[name] if one in arguments] == arguments, name
        assert all(len(one.split()) > 2 for one in added), f"{name} needs a new argument"
        by_position = [one for one in arguments if "POSITIONAL" in one]
        assert present[name][: len(by_position)] == by_position, name


@every_program
def test_a_program_written_against_a_release_gives_its_results(program):
    figures = program.results()
    assert figures["exact"] == same(released(program)["exact"])
    for name, cost in released(program)["searched"].items():
        assert figures["searched"][name] <= SEARCH_TOLERANCE * cost, name


def test_the_papers_demand_is_drawn_as_released():
    week = models.Week.from_hours("04:00-24:00")
    demand = models.Sinusoid(48, 2, [1] * 7, 0.25, 10, 20).demand(week, Streams(3))
    assert demand.history.forecast[:3].tolist() == same([36.6, 41.4, 46.0])
    assert len(demand.future_minutes) == 134524
