"""Carrying out one command: check its settings, do its runs, and print the results."""

import sys
import textwrap
from collections.abc import Sequence
from contextlib import suppress

from hydra.core.utils import env_override

from harness import tracking
from harness.cli import summary
from harness.config.errors import plain_errors
from harness.config.invocation import Invocation
from harness.config.jobs import Job, make_jobs
from harness.console import BAD_INPUT
from harness.run.assembly import computation_of
from harness.run.unused_settings import unused_settings
from harness.sweep.resume import run_sweep
from harness.sweep.single import run_single
from harness.timezones import zone_named
from harness.tracking import Ending, Store, TrackedRun
from models import CannotSolve


def run_command(invocation: Invocation) -> int:
    """Carry out a command, and return the exit code: 0 if no run failed."""
    with plain_errors():
        environment = dict(invocation.master.hydra.job.env_set)
    with env_override(environment):  # worker processes inherit it
        jobs = make_jobs(invocation)
        store = Store(str(jobs[0].config["output_dir"]))
        is_sweep = invocation.multirun or len(jobs) > 1
        runs = _sweep(invocation, store, jobs) if is_sweep else [_single(store, jobs[0])]
    print(summary.remarks(runs), end="")
    print(f"Tracked in experiment {jobs[0].experiment_name!r} of {store}")
    print(summary.unfinished(runs, len(jobs)), end="", file=sys.stderr)
    if runs and all(run.ending == Ending.SKIPPED for run in runs):
        return BAD_INPUT
    excused = (Ending.SKIPPED, Ending.NO_SOLUTION) if is_sweep else ()
    return int(
        len(runs) < len(jobs) or any(not run.finished and run.ending not in excused for run in runs)
    )


def _sweep(invocation: Invocation, store: Store, jobs: Sequence[Job]) -> list[TrackedRun]:
    notes: dict[str, None] = {}
    for job in jobs:
        with suppress(CannotSolve):  # that run is skipped, and the others go on
            notes |= dict.fromkeys(computation_of(job.config).notes)
    for line in *notes, *unused_settings(jobs, hands_over=False):
        print(line, flush=True)
    runs = run_sweep(invocation, store, jobs)
    print(summary.comparison(runs))
    return runs


def _single(store: Store, job: Job) -> TrackedRun:
    """A planner gets the roster first and the replay last. The paper's runs lead with costs."""
    config, rosters = job.config, list[str]()
    zone_named(config["arrivals"].get("timezone"))  # a wrong name is told before any work
    notes = [*computation_of(config).notes, *unused_settings([job], hands_over=True)]
    is_a_planners = "path" in config["arrivals"] or bool(config.get("instance"))

    def print_notes() -> None:
        print("".join(f"{line}\n" for line in notes), end="", flush=True)
        notes.clear()

    def say(text: str) -> None:
        if is_a_planners:
            print(text)
            print_notes()
        else:
            rosters.append(text)

    try:
        run = run_single(job, store, say)
    finally:
        print_notes()
    if run.finished:
        print(summary.single_run(run, config), *rosters, sep="\n\n")
        if breaches := run.metrics.get("breaches") and tracking.read(store, run, "breaches.txt"):
            print(f"It breaks these rules:\n{textwrap.indent(breaches, '  ')}", end="")
    return run
