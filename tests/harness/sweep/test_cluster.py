"""Blocks of runs, launched as real processes by submitit."""

import time
from pathlib import Path

import pytest
from hydra.core.hydra_config import HydraConfig
from submitit.core.core import Job

from harness import tracking
from harness.config.catalog import Catalog
from harness.config.invocation import Invocation
from harness.config.jobs import make_jobs
from harness.sweep.blocks import Block, run_block
from harness.tracking import ERROR_TAG, Store
from tests.support import finish, results, same, start, tracked, wait_until

SWEEP = "-m", "mdl=1,6", "cst=1.25,20", "seed=range(6)", "arrivals.future_weeks=2"
LOCAL = "hydra/launcher=submitit_local"


@pytest.fixture(autouse=True)
def no_wait_for_results_of_dead_jobs(monkeypatch):
    monkeypatch.setattr(Job, "_results_timeout_s", 0)  # its allowance for a slow file system


@pytest.mark.slow
def test_one_worker_two_workers_and_submitit_agree_through_an_outage(
    harness, output_dir, server, monkeypatch
):
    def outcomes(experiment):
        runs = tracked(output_dir, experiment)
        assert [run.finished for run in runs] == [True] * 24
        return {run.name: results(run) for run in runs}

    with monkeypatch.context() as local:
        local.delenv("MLFLOW_TRACKING_URI")
        for workers in 1, 2:
            harness(*SWEEP, f"workers={workers}", f"experiment_name=with_{workers}")
        alone, paired = outcomes("with_1"), outcomes("with_2")

    process = start(*SWEEP, LOCAL, "workers=2", f"output_dir={output_dir}", "experiment_name=away")

    def runs_done():
        return sum(file.read_text().count(")") for file in output_dir.rglob("*.done"))

    wait_until(lambda: runs_done() or process.poll() is not None)
    server.kill()
    time.sleep(1)
    assert 0 < runs_done() < 24
    server.start()
    done = finish(process)
    assert done.code == 0, done.err
    expected = {name: same(metrics) for name, metrics in alone.items()}
    assert outcomes("away") == expected
    assert paired == expected


@pytest.mark.slow
def test_a_killed_job_leaves_one_failed_run_and_the_rest_finish(
    harness, output_dir, faulty, tmp_path, monkeypatch
):
    monkeypatch.setenv("HOME", str(tmp_path))
    (folder := tmp_path / "work/models").mkdir(parents=True)
    (folder / "__init__.py").touch()  # the user's own, which a job must not take for ours
    monkeypatch.chdir(folder.parent)
    done = harness(*faulty("die"), LOCAL, "output_dir='~/outputs'")
    runs = tracked(output_dir)
    [failed] = [run for run in runs if not run.finished]
    assert (done.code, len(runs), failed.status, failed.name) == (1, 6, "FAILED", "faulty cst=2")
    assert "Its job died" in failed.tags[ERROR_TAG]
    assert [path.name for path in Path.cwd().iterdir()] == ["models"]


def test_a_job_near_its_time_limit_leaves_its_other_runs_to_the_next(output_dir):
    store = Store(output_dir)
    jobs = make_jobs(Invocation.of(Catalog(), ["mdl=1,2"], multirun=True))
    block = Block.write(store, tracking.open_experiment(store, "tourbench"), jobs)
    limit = "hydra/launcher=submitit_slurm", "hydra.launcher.timeout_min=2"  # Slurm warns at once
    config = Catalog().compose([*limit, f"+block={block.file}"])
    HydraConfig.instance().set_config(config)
    for done in 1, 2:
        run_block(config)
        assert block.done == len(tracked(output_dir)) == done


def test_a_launcher_that_starts_nothing_is_reported_and_fails_no_run(harness, output_dir, tmp_path):
    (tmp_path / "file").touch()
    done = harness("-m", "mdl=1,2", LOCAL, f"hydra.launcher.submitit_folder={tmp_path}/file/%j")
    assert (done.code, tracked(output_dir)) == (1, [])
    assert "could not start" in done.err
    assert "2 runs were not done" in done.err
