"""Do the runs that an experiment lacks, and track them."""

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing, contextmanager

from filelock import FileLock, Timeout

from harness import tracking
from harness.config.invocation import Invocation
from harness.config.jobs import Job
from harness.progress import ReportProgress, progress_bar
from harness.run.record import execute
from harness.sweep import blocks, cluster
from harness.sweep.children import start_child
from harness.sweep.pool import Pool
from harness.tracking import Ending, Record, Store, TrackedRun, folder_name
from models import InputError
from models.cores import available_cores


def run_sweep(invocation: Invocation, store: Store, jobs: Sequence[Job]) -> list[TrackedRun]:
    """Do the jobs that are not done yet. Returns each job's latest run."""
    name, launcher = jobs[0].experiment_name, cluster.launcher_for(invocation, store)
    workers = jobs[0].config["workers"] or available_cores()
    with finished_runs_of(store, jobs) as latest:
        todo = [job for job in jobs if job.identity not in latest]
        with progress_bar("Sweep", len(todo)) as progress:
            if todo and launcher:
                latest |= cluster.LaunchedSweep(launcher, store, name).run(todo, workers, progress)
            elif len(todo) == 1:
                with preparing(store) as prepared:
                    record = execute(todo[0], workers=workers)
                    prepared()
                if record.ending == Ending.BAD_INPUT and len(jobs) == 1:
                    raise InputError(record.error)
                latest |= _track(store, name, [record], progress)
            elif todo:
                with closing(Pool(todo, workers)) as pool:
                    latest |= _track(store, name, pool, progress)
    return [latest[job.identity] for job in jobs if job.identity in latest]


@contextmanager
def finished_runs_of(store: Store, jobs: Sequence[Job]) -> Iterator[dict[str, TrackedRun]]:
    """Take the experiment for these jobs. Yields the runs that need no repeating, by identity."""
    name = jobs[0].experiment_name
    with _experiment_lock(store, name):
        blocks.cancel_blocks(store, name)
        earlier = {} if store.is_new else _finished_runs(store, name, jobs)
        tracking.note_as_latest(store, name)
        kept = {} if jobs[0].config["rerun"] else earlier
        if kept:
            print(f"{len(kept):,} of {len(jobs):,} runs are already finished.", file=sys.stderr)
        yield kept


@contextmanager
def preparing(store: Store) -> Iterator[Callable[[], object]]:
    """Have another process create the store, if it is new. Yields how to wait until it is ready."""
    if not store.is_new:
        yield lambda: None
        return
    child = start_child(store.prepare)
    try:
        yield store.prepare
    finally:
        child.kill()
        child.join()


def _track(
    store: Store, name: str, records: Iterable[Record], progress: ReportProgress
) -> dict[str, TrackedRun]:
    """Track each record as it arrives. Returns the runs, by identity."""
    experiment, runs = tracking.open_experiment(store, name), {}
    for record in records:
        runs[record.identity] = tracking.log(store, experiment, record)
        progress(len(runs))
    return runs


def _finished_runs(store: Store, name: str, jobs: Sequence[Job]) -> dict[str, TrackedRun]:
    """The runs of these jobs that finished, or whose search found nothing, by identity.

    Their other runs are deleted.
    """
    experiment = tracking.open_experiment(store, name)
    wanted, finished = {job.identity for job in jobs}, {}
    for run in tracking.runs(store, experiment, jobs[0].identity if len(jobs) == 1 else None):
        if run.identity in wanted:
            if run.ending in (None, Ending.NO_SOLUTION):
                finished[run.identity] = run
            else:
                tracking.delete(store, run)
    return finished


@contextmanager
def _experiment_lock(store: Store, experiment_name: str) -> Iterator[None]:
    """Make sweeps of one experiment take turns, so that neither repeats the other's runs."""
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
