"""Do the runs that an experiment lacks, and track them."""

import sys
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager

from filelock import FileLock, Timeout

from harness import tracking
from harness.config.jobs import Job
from harness.config.plan import Plan
from harness.sweep import cluster
from harness.sweep.pool import available_cores, compute_all
from harness.sweep.progress import Progress
from harness.tracking import Run, Store, folder_name
from models import InputError


def run_sweep(plan: Plan, jobs: Sequence[Job]) -> tuple[Store, list[Run]]:
    """Returns the latest tracked run of each job."""
    settings, name = jobs[0].config, jobs[0].experiment_name
    store = Store(str(settings["output_dir"]))
    launcher = cluster.launcher_for(plan, store) if plan.multirun else None
    workers = settings["workers"] or available_cores()
    with _alone_in(store, name):
        experiment = tracking.open_experiment(store, name)
        cluster.recall_blocks(store, name)
        earlier = _finished_runs(store, experiment, jobs)
        latest = {} if settings["rerun"] else dict(earlier)
        todo = [job for job in jobs if job.identity not in latest]
        if latest:
            print(f"{len(latest):,} of {len(jobs):,} runs are already finished.", file=sys.stderr)
        with closing(Progress(len(todo))) as progress:
            if todo and launcher:
                blocks = cluster.Blocks(store, name, experiment, earlier)
                latest |= blocks.run(launcher, todo, workers, progress)
            elif todo:
                with closing(compute_all(todo, workers)) as records:
                    for record in records:
                        if record.bad_input and len(jobs) == 1:
                            raise InputError(record.error)
                        latest[record.identity] = tracking.log_patiently(store, experiment, record)
                        progress.advance()
    return store, [latest[job.identity] for job in jobs if job.identity in latest]


def _finished_runs(store: Store, experiment: str, jobs: Sequence[Job]) -> dict[str, Run]:
    """Those of these jobs, by identity. Attempts that failed or were cut short are cleared away."""
    wanted, finished = {job.identity for job in jobs}, {}
    for run in tracking.runs(store, experiment, jobs[0].identity if len(jobs) == 1 else None):
        if run.identity in wanted:
            if run.finished:
                finished[run.identity] = run
            else:
                tracking.delete(store, run)
    return finished


@contextmanager
def _alone_in(store: Store, experiment_name: str) -> Iterator[None]:
    """Sweeps of one experiment take turns, so that neither repeats the other's runs."""
    lock = FileLock(store.folder / ".locks" / f"{folder_name(experiment_name)}.lock")
    try:
        lock.acquire(blocking=False)
    except Timeout:
        print(f"Waiting for another sweep of {experiment_name!r} to end.", file=sys.stderr)
        lock.acquire()
    try:
        yield
    finally:
        lock.release()
