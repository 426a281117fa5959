"""The runs of one launched job, as files in `output_dir` that it shares with its parent.

A job starts an interpreter, so it gets a whole block of runs, and tracks them itself. It stops
early if its block is taken away.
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

_BEGUN, _DONE = b"(", b")"  # the marks that a job leaves for each run


@dataclass(frozen=True)
class Block:
    file: Path

    @classmethod
    def write(cls, store: Store, experiment_id: str, jobs: Sequence[Job]) -> "Block":
        block = cls(_folder(store, jobs[0].experiment_name) / f"{uuid.uuid4().hex[:8]}.json")
        content = {
            "output_dir": str(store.folder),
            "experiment_id": experiment_id,
            "import_path": sys.path,
            "jobs": [*map(asdict, jobs)],
        }
        block.file.parent.mkdir(parents=True, exist_ok=True)
        block.file.write_text(json.dumps(content))
        block.marks.touch()
        return block

    @property
    def marks(self) -> Path:
        return self.file.with_suffix(".done")

    @property
    def done(self) -> int:
        """How many of its runs are tracked."""
        return self.marks.read_bytes().count(_DONE)

    @property
    def is_in_a_run(self) -> bool:
        return self.marks.read_bytes().endswith(_BEGUN)

    def mark(self, sign: bytes) -> None:
        with self.marks.open("r+b") as file:  # which fails once the block is recalled
            file.seek(0, 2)
            file.write(sign)

    def skip(self) -> None:
        self.mark(_DONE)


def recall(store: Store, experiment_name: str) -> None:
    """Stop any jobs of the experiment, each at the end of its current run."""
    shutil.rmtree(_folder(store, experiment_name), ignore_errors=True)


def run_block(config: DictConfig) -> None:
    """The task of a launched job. It goes on from where any earlier job left the block."""
    block, deadline = Block(Path(config.block)), time.monotonic() + _seconds_for_new_runs()
    with suppress(FileNotFoundError):
        content = json.loads(block.file.read_text())
        sys.path += [folder for folder in content["import_path"] if folder not in sys.path]
        use_one_solver_thread()
        store = Store(content["output_dir"])
        for job in content["jobs"][block.done :]:
            block.mark(_BEGUN)
            record = execute(Job(**job | {"inputs": [InputFile(*one) for one in job["inputs"]]}))
            if not block.file.exists():
                return
            tracking.log(store, content["experiment_id"], record)
            block.mark(_DONE)
            if time.monotonic() > deadline:
                return


def _seconds_for_new_runs() -> float:
    """Half of the time before submitit stops a job, so that the last run can end."""
    launcher = HydraConfig.get().launcher
    limit = 60 * (launcher.get("timeout_min") or float("inf"))
    return (limit - launcher.get("signal_delay_s", 30)) / 2


def _folder(store: Store, experiment_name: str) -> Path:
    return store.folder / "launcher" / "blocks" / folder_name(experiment_name)
