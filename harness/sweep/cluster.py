"""Sweeps through a Hydra launcher plugin, such as submitit for Slurm.

Each launched job starts an interpreter, so it gets a whole block of runs, as a file in
`output_dir`, and tracks them itself. It stops early if its file is taken away.
"""

import json
import shutil
import sys
import threading
import uuid
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path

import numpy as np
from hydra._internal.callbacks import Callbacks
from hydra.core.plugins import Plugins
from hydra.core.utils import setup_globals
from hydra.plugins.launcher import Launcher
from hydra.types import HydraContext
from omegaconf import DictConfig

from harness import tracking
from harness.config.catalog import plain_errors
from harness.config.jobs import Job
from harness.config.overrides import spell
from harness.config.plan import Plan
from harness.run.record import execute
from harness.sweep.pool import in_batches, use_one_solver_thread
from harness.sweep.progress import Progress
from harness.tracking import Run, Store, folder_name
from models import InputError


def launcher_for(plan: Plan, store: Store) -> Launcher | None:
    """The launcher that the config names, unless it is Hydra's default."""
    config = plan.first()
    kind = config.hydra.launcher._target_
    if kind.endswith(".BasicLauncher"):
        return None
    if kind.endswith(".SlurmLauncher") and not store.is_server:
        raise InputError(
            "Runs on a cluster cannot share an SQLite file. Set MLFLOW_TRACKING_URI to an MLflow "
            "server that the nodes can reach."
        )
    setup_globals()
    with plain_errors():
        context = HydraContext(plan.catalog.loader, Callbacks())
        return Plugins.instance().instantiate_launcher(context, run_block, config)


def recall_blocks(store: Store, experiment_name: str) -> None:
    """Stop any jobs that an earlier sweep of the experiment left running."""
    shutil.rmtree(_folder(store, experiment_name), ignore_errors=True)


def _folder(store: Store, experiment_name: str) -> Path:
    return store.folder / "launcher" / "blocks" / folder_name(experiment_name)


@dataclass(frozen=True)
class Blocks:
    """The launched part of one sweep."""

    store: Store
    experiment_name: str
    experiment_id: str
    earlier: Mapping[str, Run]  # finished before this sweep, by identity

    def run(
        self, launcher: Launcher, jobs: Sequence[Job], count: int, progress: Progress
    ) -> dict[str, Run]:
        """Launch the jobs in `count` blocks, and wait. Returns the new runs, by identity."""
        files, ended = self._write(jobs, count), threading.Event()

        def report() -> None:
            while True:
                last = ended.wait(1)
                marks = sum(file.with_suffix(".done").stat().st_size for file in files)
                progress.advance(marks - progress.done)
                if last:
                    return

        (reporter := threading.Thread(target=report)).start()
        where = f"++output_dir={spell(str(self.store.folder))}"
        try:
            launched = launcher.launch([[where, f"++block={spell(str(f))}"] for f in files], 0)
            for outcome in launched:
                _ = outcome.return_value  # raises what the job raised
        except Exception as error:
            print(f"A launched job failed: {str(error).strip()[:1000]}", file=sys.stderr)
        finally:
            ended.set()
            reporter.join()
            recall_blocks(self.store, self.experiment_name)
        known = {run.id for run in self.earlier.values()}
        runs = tracking.runs(self.store, self.experiment_id)
        newest = {run.identity: run for run in runs if run.status != "RUNNING"}
        return {identity: run for identity, run in newest.items() if run.id not in known}

    def _write(self, jobs: Sequence[Job], count: int) -> list[Path]:
        folder = _folder(self.store, self.experiment_name) / uuid.uuid4().hex[:8]
        folder.mkdir(parents=True)
        batches, files = in_batches(jobs, count), []
        for number, part in enumerate(
            np.array_split(range(len(batches)), min(count, len(batches)))
        ):
            block = {
                "experiment_id": self.experiment_id,
                "import_path": sys.path,
                "jobs": [asdict(job) for index in part for job in batches[index]],
            }
            files.append(folder / f"{number}.json")
            files[-1].write_text(json.dumps(block))
            files[-1].with_suffix(".done").touch()
        return files


def run_block(config: DictConfig) -> None:
    """The task of one launched job. A byte in its `.done` file marks each run that is tracked."""
    file = Path(config.block)
    with suppress(FileNotFoundError), file.with_suffix(".done").open("r+b", buffering=0) as marks:
        block, done = json.loads(file.read_text()), len(marks.read())  # Slurm may requeue a job
        sys.path += [folder for folder in block["import_path"] if folder not in sys.path]
        use_one_solver_thread()
        store = Store(config.output_dir)
        for job in block["jobs"][done:]:
            record = execute(Job(**job))
            if not file.exists():
                return
            tracking.log_patiently(store, block["experiment_id"], record)
            marks.write(b".")
