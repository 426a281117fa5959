"""Who made a run, with which code and from which files, as MLflow's tags and datasets."""

import getpass
import json
import platform
import re
import subprocess
from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any

from harness.tracking.reading import pages
from harness.tracking.records import COMMIT_TAG, MACHINE_TAG, USER_TAG, VERSION_TAG, InputFile
from harness.tracking.store import Store
from models.cores import available_cores
from models.wording import counted

_ROLE_TAG = "mlflow.data.context"
_ROOT = Path(__file__).resolve().parents[2]


@cache
def source_tags() -> dict[str, str]:
    """The tags for the user, the machine, our version and, where it is known, the git commit."""
    tags = {USER_TAG: user(), "mlflow.source.type": "LOCAL", VERSION_TAG: "tourbench"}
    tags[MACHINE_TAG] = _machine()
    commit = _checked_out_commit()
    with suppress(metadata.PackageNotFoundError):
        installed = metadata.distribution("tourbench")
        tags[VERSION_TAG] += f" {installed.version}"
        origin = json.loads(installed.read_text("direct_url.json") or "{}")  # PEP 610
        commit = commit or origin.get("vcs_info", {}).get("commit_id")
    return tags | ({COMMIT_TAG: commit} if commit else {})


def user() -> str:
    try:
        return getpass.getuser()
    except (KeyError, OSError):  # an id with no name, as in some containers
        return "unknown"


def datasets(files: Sequence[InputFile]) -> list[Any]:
    """Input files as MLflow's `DatasetInput`s.

    MLflow keeps one of each name and digest, so a file's later uses are named with their roles.
    """
    from mlflow.entities import Dataset, DatasetInput, InputTag

    inputs: dict[tuple[str, str], Any] = {}
    for role, path, digest in files:
        name = Path(path).name
        name += f" ({role})" * ((name, digest) in inputs)
        described = Dataset(name, digest[:32], "local", json.dumps({"uri": path}))
        inputs[name, digest] = DatasetInput(described, [InputTag(_ROLE_TAG, role)])
    return [*inputs.values()]


def tracked_inputs(store: Store, experiment_id: str) -> dict[str, list[InputFile]]:
    """The files that each of an experiment's runs read, by its id. It undoes `datasets`."""

    def file_of(one: Any) -> InputFile:
        role = next((tag.value for tag in one.tags if tag.key == _ROLE_TAG), "")
        return InputFile(role, json.loads(one.dataset.source).get("uri", ""), one.dataset.digest)

    with store.plain_errors():
        return {
            run.info.run_id: sorted(map(file_of, run.inputs.dataset_inputs))
            for run in pages(store.client.search_runs, [experiment_id])
        }


def _machine() -> str:
    """The processor, the cores that we may use and the system. It does not name the host."""
    processor = platform.machine()
    with suppress(OSError):
        if found := re.search(r"model name\s*: (.+)", Path("/proc/cpuinfo").read_text("utf-8")):
            processor = found[1]
    return f"{processor}, {counted(available_cores(), 'core')}, {platform.system()}"


def _checked_out_commit() -> str | None:
    if (_ROOT / ".git").exists():  # or git might find an unrelated repository further up
        with suppress(OSError, subprocess.CalledProcessError):
            command = "git", "-C", _ROOT, "rev-parse", "HEAD"
            return subprocess.check_output(command, stderr=subprocess.DEVNULL, text=True).strip()
    return None
