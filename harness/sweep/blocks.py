"""Blocks: the runs given to one launched job, as files in `output_dir` that its parent also reads.

A launched job starts an interpreter, which is slow, so it gets many runs and tracks them itself. It
stops early if its parent deletes the block.
"""

import json
import shutil
import sys
import time
import uuid
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path

from hydra.core.hydra_config import HydraConfig
from omegaconf import DictConfig

from harness import tracking
from harness.config.jobs import Job
from harness.run.record import execute
from harness.sweep.pool import use_one_solver_thread
from harness.tracking import InputFile, Store, folder_name

_BEGUN, _DONE = b"(", b")"  # what a job appends to the progress file around each run


@dataclass(frozen=True)
class Block:
    """A file that lists some runs, and beside it a file in which their job marks its progress."""

    file: Path

    @classmethod
    def write(cls, store: Store, experiment_id: str, jobs: Sequence[Job]) -> "Block":
        """Create the files of a new block of these runs."""
        block = cls(_folder(store, jobs[0].experiment_name) / f"{uuid.uuid4().hex[:8]}.json")
        content = {
            "output_dir": str(store.folder),
            "experiment_id": experiment_id,
            "import_path": sys.path,
            "jobs": [*map(asdict, jobs)],
        }
        block.file.parent.mkdir(parents=True, exist_ok=True)
        block.file.write_text(json.dumps(content))
        block.progress_file.touch()
        return block

    @property
    def progress_file(self) -> Path:
        return self.file.with_suffix(".done")

    @property
    def done(self) -> int:
        """How many of the block's runs are tracked."""
        return self.progress_file.read_bytes().count(_DONE)

    @property
    def is_mid_run(self) -> bool:
        """Whether a run has begun and not ended. If the job is gone, it died in that run."""
        return self.progress_file.read_bytes().endswith(_BEGUN)

    def mark(self, marker: bytes) -> None:
        with self.progress_file.open("r+b") as file:  # fails once the block is cancelled
            file.seek(0, 2)
            file.write(marker)

    def skip(self) -> None:
        """Mark the current run as done, so that the next job starts after it."""
        self.mark(_DONE)


def cancel_blocks(store: Store, experiment_name: str) -> None:
    """Delete an experiment's blocks, which stops each launched job after its current run."""
    shutil.rmtree(_folder(store, experiment_name), ignore_errors=True)


def run_block(config: DictConfig) -> None:
    """Do and track a block's runs, from where any earlier job stopped. A launched job runs this."""
    block, deadline = Block(Path(config.block)), time.monotonic() + _seconds_for_new_runs()
    with suppress(FileNotFoundError):
        content = json.loads(block.file.read_text())
        sys.path += [folder for folder in content["import_path"] if folder not in sys.path]
        use_one_solver_thread()
        store = Store(content["output_dir"])
        for job in content["jobs"][block.done :]:
            block.mark(_BEGUN)
            record = execute(
                Job(**job | {"inputs": [InputFile(*fields) for fields in job["inputs"]]})
            )
            if not block.file.exists():
                return
            tracking.log(store, content["experiment_id"], record)
            block.mark(_DONE)
            if time.monotonic() > deadline:
                return


def _seconds_for_new_runs() -> float:
    """How long a job may go on starting runs: half of its time limit, so that the last can end."""
    launcher = HydraConfig.get().launcher
    limit = 60 * (launcher.get("timeout_min") or float("inf"))
    return (limit - launcher.get("signal_delay_s", 30)) / 2


def _folder(store: Store, experiment_name: str) -> Path:
    return store.folder / "launcher" / "blocks" / folder_name(experiment_name)
