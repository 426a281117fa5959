"""The paper's experiment against MLflow's own write rate, then its report. About 7 minutes."""

import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import numpy as np
import psutil

from harness import tracking
from harness.tracking import Store
from tests.benchmarks.timing import report, seconds
from tests.support import finish, start

SEARCH = """
import sys, time, mlflow
mlflow.set_tracking_uri(sys.argv[1])
mlflow.search_experiments()
started = time.perf_counter()
assert len(mlflow.search_runs(experiment_names=["paper"])) == 3456
print(time.perf_counter() - started)
"""


def watched(*arguments, module="harness"):
    """The wall time of a command, and the peak of its processes' resident memory in GB."""
    started, process, peak = time.perf_counter(), start(*arguments, module=module), 0
    while process.poll() is None:
        with suppress(psutil.Error):
            parent = psutil.Process(process.pid)
            peak = max(peak, sum(p.memory_info().rss for p in [parent, *parent.children(True)]))
        with suppress(subprocess.TimeoutExpired):
            process.wait(0.5)
    done = finish(process)
    assert done.code == 0, done.err
    return time.perf_counter() - started, peak / 1e9


def log_only(source, run, count, folder):
    """Seconds to log copies of a run to a new store, by MLflow's client and nothing else."""
    from mlflow.entities import Metric, Param

    store = Store(folder)
    client, experiment = store.client, tracking.open_experiment(store, "copies")
    files = source.client.download_artifacts(run.id, "")
    metrics = [Metric(key, value, 0, 0) for key, value in run.metrics.items()]
    params = [Param(*pair) for pair in run.params.items()]

    def log():
        for _ in range(count):
            run_id = client.create_run(experiment, tags=run.tags).info.run_id
            client.log_batch(run_id, metrics, params)
            client.log_artifacts(run_id, files)
            client.set_terminated(run_id)

    return seconds(log)


def main(folder):
    sweep, began = ("-m", "+experiment=paper", f"output_dir={folder / 'sweep'}"), time.time()
    first, memory = watched(*sweep)
    again, _ = watched(*sweep)
    store = Store(folder / "sweep")
    experiment = tracking.open_experiment(store, "paper")
    ends = np.sort(
        [
            run.info.end_time / 1000
            for run in store.client.search_runs([experiment], max_results=5000)
        ]
    )
    logging = log_only(store, tracking.runs(store, experiment)[-1], len(ends), folder / "copies")
    print(
        f"{len(ends):,} runs: {first:.0f} s; logging alone: {logging:.0f} s; again: {again:.1f} s"
    )
    report("Sweep over logging alone", first / logging, at_most=1.1)
    report("Seconds to the first run", ends[0] - began, at_most=15)
    report("Repeat over first time", again / first, at_most=0.1)
    report("Peak memory (GB)", memory, at_most=1.5)
    early, overall = (1000 * (ends[count] - ends[0]) / count for count in (350, len(ends) - 1))
    print(f"A run takes {early:.1f} ms over the first 350, and {overall:.1f} ms over all")

    reporting, _ = watched(sweep[-1], module="analysis")
    started = time.perf_counter()
    call = float(subprocess.check_output([sys.executable, "-c", SEARCH, store.uri]))
    searching = time.perf_counter() - started
    print(
        f"Report: {reporting:.1f} s; search_runs: {call:.1f} s, or {searching:.1f} s as a program"
    )
    report("Report over search_runs, both as programs", reporting / searching, at_most=3)
    report("Report as a program over the bare call", reporting / call, at_most=3)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
