"""Reading runs and their artifacts from a store."""

import tempfile
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import Any

from harness.tracking.records import IDENTITY_TAG, TrackedRun
from harness.tracking.store import Store


def runs(store: Store, experiment_id: str, identity: str | None = None) -> list[TrackedRun]:
    """All of an experiment's runs, or those of one identity, oldest first."""
    query = f"tags.`{IDENTITY_TAG}` = '{identity}'" if identity else ""
    with store.plain_errors():
        found = pages(store.client.search_runs, [experiment_id], query)
        return [TrackedRun.of(run) for run in found][::-1]


def read(store: Store, run: TrackedRun, name: str) -> str | None:
    """The text of an artifact, if the run has it."""
    if (local := store.local_artifacts(run) / name).exists():
        return local.read_text("utf-8")
    with store.plain_errors(), tempfile.TemporaryDirectory() as scratch:
        if name not in (file.path for file in store.client.list_artifacts(run.id)):
            return None
        return Path(store.client.download_artifacts(run.id, name, scratch)).read_text("utf-8")


def read_files(store: Store, run: TrackedRun, names: Collection[str]) -> dict[str, bytes]:
    """The content of those of these artifacts that the run has. A folder gives all its files."""
    with store.plain_errors(), tempfile.TemporaryDirectory() as scratch:
        root = store.local_artifacts(run)
        if not root.exists():
            root = Path(store.client.download_artifacts(run.id, "", scratch))
        paths = (path.relative_to(root) for path in root.rglob("*") if path.is_file())
        return {
            path.as_posix(): (root / path).read_bytes() for path in paths if path.parts[0] in names
        }


def pages(search: Any, *args: object) -> Iterator[Any]:
    """All the results of one of MLflow's paged searches."""
    token = None
    while True:
        page = search(*args, page_token=token)
        yield from page
        if not (token := page.token):
            return
