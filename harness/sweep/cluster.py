"""Sweeps through a Hydra launcher plugin, such as submitit for Slurm.

A launcher that is given several jobs gives up on all of them when one dies. So each block of runs
is launched by a thread of its own, which launches it again until it is done.
"""

import sys
import time
from collections.abc import Sequence
from copy import deepcopy
from functools import partial
from threading import Thread

import numpy as np
from hydra._internal.callbacks import Callbacks
from hydra.core.plugins import Plugins
from hydra.types import HydraContext

from harness import tracking
from harness.config.errors import plain_errors
from harness.config.hydra_settings import has_launcher
from harness.config.invocation import Invocation
from harness.config.jobs import Job
from harness.config.overrides import quoted
from harness.progress import ReportProgress
from harness.run.record import failure
from harness.sweep.blocks import Block, cancel_blocks, run_block
from harness.sweep.pool import in_batches
from harness.tracking import Store, StoreError, TrackedRun
from models import InputError

_FALSE_STARTS = 2  # a block is given up after this many jobs in a row end without doing a run
_QUIET_SECONDS = 10  # after this long with no new run, the parent checks that the server is up


class Launcher:
    """The Hydra launcher plugin that the config names, set up to run blocks."""

    def __init__(self, invocation: Invocation, store: Store) -> None:
        config = deepcopy(invocation.master)
        config.output_dir = _literal(store.folder)  # with any ~ expanded, for hydra.sweep.dir
        settings = config.hydra.launcher
        if settings._target_.endswith(".SlurmLauncher") and not store.is_shareable:
            raise InputError(
                "Runs on a cluster cannot share an SQLite file. Set MLFLOW_TRACKING_URI to an "
                "MLflow server that the nodes can reach."
            )
        for key in "nodes", "tasks_per_node":
            if settings.get(key, 1) != 1:
                raise InputError(f"hydra.launcher.{key} must be 1. For more jobs, set workers.")
        self.max_jobs: int = settings.get("array_parallelism", sys.maxsize)
        self._overrides = [
            override.line for override in invocation.first_run() if not override.is_hydra_setting
        ]
        self._overrides.append(f"++output_dir={quoted(_literal(store.folder))}")
        with plain_errors():
            context = HydraContext(invocation.catalog.loader, Callbacks())
            self._plugin = Plugins.instance().instantiate_launcher(context, run_block, config)

    def launch(self, block: Block, number: int) -> str:
        """Launch one job for a block, and wait for it. Returns why it died, or "" if it did not."""
        overrides = [*self._overrides, f"++block={quoted(_literal(block.file))}"]
        try:
            [outcome] = self._plugin.launch([overrides], number)
            if isinstance(outcome._return_value, Exception):
                raise outcome._return_value
        except StoreError:
            raise
        except Exception as error:
            return " ".join(str(error).split())[:1000] or repr(error)
        return ""


def launcher_for(invocation: Invocation, store: Store) -> Launcher | None:
    """The launcher of a sweep. None for Hydra's basic one, and for a single run, as in Hydra."""
    return (
        Launcher(invocation, store)
        if invocation.multirun and has_launcher(invocation.master)
        else None
    )


class LaunchedSweep:
    """The runs of one sweep that are handed to a launcher."""

    def __init__(self, launcher: Launcher, store: Store, name: str) -> None:
        self._launcher, self._store, self._name = launcher, store, name
        self._experiment = tracking.open_experiment(store, name)
        self._earlier = {run.id for run in tracking.runs(store, self._experiment)}
        self._faults: list[OSError] = []

    def run(
        self, jobs: Sequence[Job], count: int, progress: ReportProgress
    ) -> dict[str, TrackedRun]:
        """Launch the runs in at most `count` blocks, and wait.

        Returns the new runs, by identity.
        """
        batches = in_batches(jobs, count)
        parts = np.array_split(
            range(len(batches)), min(count, len(batches), self._launcher.max_jobs)
        )
        shares = [[job for index in part for job in batches[index]] for part in parts]
        blocks = [Block.write(self._store, self._experiment, share) for share in shares]
        threads = [
            Thread(target=self._launch_until_done, args=(*pair, number), daemon=True)
            for number, pair in enumerate(zip(blocks, shares, strict=True))
        ]
        try:
            for thread in threads:
                thread.start()
            self._watch(blocks, threads, progress)
        finally:
            cancel_blocks(self._store, self._name)
        return {run.identity: run for run in self._new_runs() if run.status != "RUNNING"}

    def _watch(self, blocks: list[Block], threads: list[Thread], progress: ReportProgress) -> None:
        """Report progress until all the threads end, and raise any fault that one of them meets."""
        last_contact, done = time.monotonic(), 0
        while threads:
            threads[0].join(1)
            threads = [thread for thread in threads if thread.is_alive()]
            if self._faults:
                raise self._faults[0]
            if newly_done := sum(block.done for block in blocks) - done:
                done += newly_done
                progress(done)
            if newly_done or time.monotonic() - last_contact > _QUIET_SECONDS:
                if not newly_done:  # the jobs tell of an outage only in their logs
                    ask = partial(self._store.client.get_experiment, self._experiment)
                    tracking.with_retries(self._store, ask)
                last_contact = time.monotonic()

    def _launch_until_done(self, block: Block, jobs: Sequence[Job], number: int) -> None:
        """Launch a block again and again until it is done. A run in which a job dies has failed."""
        false_starts, cause_of_death = 0, ""
        try:
            while (done := block.done) < len(jobs):
                if false_starts == _FALSE_STARTS:
                    print(f"A launched job could not start: {cause_of_death}", file=sys.stderr)
                    return
                cause_of_death = self._launcher.launch(block, number)
                if block.is_mid_run:
                    self._track_failure(jobs[block.done], f"Its job died: {cause_of_death}")
                    block.skip()
                false_starts = 0 if block.done > done else false_starts + 1
        except OSError as fault:
            self._faults.append(fault)

    def _track_failure(self, job: Job, reason: str) -> None:
        """Track as failed the run in which a job died, unless the job had finished tracking it."""
        attempts = self._new_runs(job.identity)
        for attempt in attempts:
            if attempt.status == "RUNNING":
                tracking.delete(self._store, attempt)
        if all(attempt.status == "RUNNING" for attempt in attempts):
            tracking.log(self._store, self._experiment, failure(job, reason))

    def _new_runs(self, identity: str | None = None) -> list[TrackedRun]:
        read = partial(tracking.runs, self._store, self._experiment, identity)
        return [
            run for run in tracking.with_retries(self._store, read) if run.id not in self._earlier
        ]


def _literal(path: object) -> str:
    """A path as text, escaped so that OmegaConf finds no interpolation in it."""
    return str(path).replace("${", r"\${")
