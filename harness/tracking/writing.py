"""Experiments, runs and artifacts, into a store."""

import tempfile
import time
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from harness.tracking.records import (
    ERROR_TAG,
    FORMAT,
    FORMAT_TAG,
    IDENTITY_TAG,
    SCENARIO_TAG,
    Record,
    Run,
)
from harness.tracking.store import Store
from models import InputError


def open_experiment(store: Store, name: str) -> str:
    """The id of the experiment, which is created if it is new."""
    from mlflow.exceptions import MlflowException

    location = None if store.is_server else store.artifact_root.as_uri()
    with store.plain_errors():
        found = store.client.get_experiment_by_name(name)
        if found is None:
            try:
                return store.client.create_experiment(name, location)
            except MlflowException:  # another process may have just made it
                if (found := store.client.get_experiment_by_name(name)) is None:
                    raise
    if found.lifecycle_stage != "active":
        raise InputError(
            f"The experiment {name!r} was deleted. Restore it with `mlflow experiments "
            "restore`, or choose another experiment_name."
        )
    return found.experiment_id


def log(store: Store, experiment_id: str, record: Record) -> Run:
    """Track a run. Its status is set last, so one that is cut short is never finished."""
    from mlflow.entities import Metric, Param

    tags = {
        FORMAT_TAG: str(FORMAT),
        IDENTITY_TAG: record.identity,
        SCENARIO_TAG: record.scenario,
    }
    if record.error:
        tags[ERROR_TAG] = record.error[:2000]
    status, now = "FAILED" if record.error else "FINISHED", int(time.time() * 1000)
    metrics = [Metric(key, value, now, 0) for key, value in record.metrics.items()]
    with store.plain_errors():
        run = Run.of(store.client.create_run(experiment_id, now, tags, record.name[:250]))
        try:
            store.client.log_batch(run.id, metrics, [Param(*p) for p in record.params.items()])
            attach(store, run, {name: text.encode() for name, text in record.artifacts.items()})
            store.client.set_terminated(run.id, status)
        except BaseException:
            with suppress(Exception):
                store.client.delete_run(run.id)
            raise
    return replace(run, status=status, params=record.params, metrics=record.metrics)


def delete(store: Store, run: Run) -> None:
    """Hide a run. MLflow can still restore it."""
    with store.plain_errors():
        store.client.delete_run(run.id)


def attach(store: Store, run: Run, files: Mapping[str, bytes]) -> None:
    def write_to(folder: Path) -> None:
        for name, content in files.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(content)

    with store.plain_errors():
        if store.was_moved(run):
            write_to(store.local_artifacts(run))
            return
        with tempfile.TemporaryDirectory() as scratch:
            write_to(Path(scratch))
            store.client.log_artifacts(run.id, scratch)
