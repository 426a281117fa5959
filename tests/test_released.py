"""What users stored with a release, and wrote against it, keeps working.

`stored/format1.tar.xz` is an `output_dir` that commit 2c243be wrote, with its two input files.
It is never written again.
"""

import tarfile

import pytest

import models
from harness import tracking
from harness.tracking import Store
from models.streams import Streams
from tests.support import ROOT, results, tracked

EXPERIMENTS = {"sweep": 6, "file": 1, "given": 1, "options": 1}
PUBLIC = """Absence Break Contract Customers Exponential Facility FixedCosts InputError Logistic
    Lognormal LpHeuristic NearOptimal Points Problem Result Schedule ServiceLevel Sinusoid
    SpecificCosts Tuned Week generate_tours lower_bound simulate"""


@pytest.fixture
def output_dir(tmp_path, monkeypatch):
    with tarfile.open(ROOT / "tests/stored/format1.tar.xz") as archive:
        archive.extractall(tmp_path, filter="data")
    monkeypatch.chdir(tmp_path)
    return tmp_path / "outputs"


@pytest.mark.parametrize("experiment", EXPERIMENTS)
def test_stored_runs_repeat_from_their_config(harness, output_dir, experiment):
    store, stored = Store(output_dir), tracked(output_dir, experiment)
    assert len(stored) == EXPERIMENTS[experiment]
    for run in stored:
        folder = output_dir / "artifacts" / run.id / "artifacts"
        done = harness("--config-path", str(folder), "experiment_name=again")
        assert done.code == 0, done.err
        again = tracked(output_dir, "again")[-1]
        assert {name: again.metrics[name] for name in results(run)} == pytest.approx(results(run))
        for name in "schedule.csv", "staffing.csv", "periods.csv":
            assert tracking.read(store, again, name) == tracking.read(store, run, name)
        if roster := tracking.read(store, run, "roster.csv"):
            assert tracking.read(store, again, "roster.csv") == roster


@pytest.mark.parametrize("experiment", EXPERIMENTS)
def test_stored_runs_are_reported(analysis, output_dir, experiment):
    done = analysis(f"experiment_name={experiment}")
    assert done.code == 0, done.err
    assert "Left out" not in done.out
    assert list((output_dir / "reports" / experiment / "figures").glob("*.png"))


def test_a_stored_roster_is_scored_at_its_own_hours(harness, output_dir):
    [run] = tracked(output_dir, "file")
    roster = output_dir / "rosters" / run.id[:8] / "roster"
    hours = sum(
        float(line.rpartition(",")[2])
        for line in roster.with_suffix(".csv").read_text().splitlines()[1:]
    )
    for suffix in ".csv", ".xlsx":
        settings = "arrivals=file arrivals.path=calls.csv tim=3 week.period_minutes=30 mdl=given"
        assert harness(*settings.split(), f"mdl.path={roster.with_suffix(suffix)}").code == 0
        assert tracked(output_dir)[-1].metrics["paid_hours"] == hours


def test_the_released_names_are_still_public():
    for name in PUBLIC.split():
        assert name in models.__all__
        assert getattr(models, name).__name__ == name


def test_the_papers_demand_is_drawn_as_released():
    week = models.Week.from_hours("04:00-24:00")
    demand = models.Sinusoid(48, 2, [1] * 7, 0.25, 10, 20).demand(week, Streams(3))
    assert (demand.history.forecast[:3].tolist(), len(demand.future_minutes)) == (
        [36.6, 41.4, 46.0],
        134524,
    )
