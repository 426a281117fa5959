"""Writing runs and their artifacts to a store."""

import tempfile
import time
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from harness.tracking import provenance
from harness.tracking.reading import runs
from harness.tracking.records import (
    FORMAT,
    FORMAT_TAG,
    IDENTITY_TAG,
    SCENARIO_TAG,
    Ending,
    Record,
    TrackedRun,
)
from harness.tracking.retrying import with_retries
from harness.tracking.store import Store


def log(store: Store, experiment_id: str, record: Record) -> TrackedRun:
    """Track a run."""
    return complete(store, begin(store, experiment_id, record), record)


def complete(store: Store, run: TrackedRun, record: Record) -> TrackedRun:
    """Fill in a run that was begun. Its status is set last, so one cut short is never finished."""
    status = (record.ending or Ending.ERROR).status if record.error else "FINISHED"
    try:
        attach(store, run, {name: text.encode() for name, text in record.artifacts.items()})
        _log_batch(store, run, record)
        if datasets := provenance.datasets(record.inputs):
            with_retries(store, lambda: store.client.log_inputs(run.id, datasets))
        with_retries(store, lambda: store.client.set_terminated(run.id, status))
    except BaseException:
        with suppress(Exception):
            store.client.delete_run(run.id)
        raise
    tags = {**run.tags, **record.result_tags}
    return replace(run, status=status, params=record.params, metrics=record.metrics, tags=tags)


def attach(store: Store, run: TrackedRun, files: Mapping[str, bytes]) -> None:
    """Add artifacts to a run. A name may have a folder, like `calendars/A01.ics`."""
    from mlflow.store.artifact.artifact_repository_registry import get_artifact_repository

    def write() -> None:
        with tempfile.TemporaryDirectory() as scratch:
            for name, content in files.items():
                (file := Path(scratch, name)).parent.mkdir(parents=True, exist_ok=True)
                file.write_bytes(content)
            # The client's `log_artifacts` would read the whole run back, only to learn this URI.
            get_artifact_repository(run.artifact_uri, store.uri).log_artifacts(scratch)

    place = run.artifact_uri.removesuffix(f"/{run.id}/artifacts")
    with_retries(store, write, f"Can the experiment's artifact location, {place}, be written?")


def delete(store: Store, run: TrackedRun) -> None:
    """Mark a run as deleted. MLflow can still restore it."""
    with_retries(store, lambda: store.client.delete_run(run.id))


def begin(store: Store, experiment_id: str, record: Record) -> TrackedRun:
    """Create an empty run with its tags, exactly once even if the call has to be retried."""
    tags = provenance.source_tags() | {
        FORMAT_TAG: str(FORMAT),
        IDENTITY_TAG: record.identity,
        SCENARIO_TAG: record.scenario,
    }
    now, tried = _milliseconds(), False

    def create() -> TrackedRun:
        nonlocal tried
        # An earlier attempt may have created the run, and lost only the server's answer.
        for run in runs(store, experiment_id, record.identity) if tried else []:
            if run.started == now / 1000:
                return run
        tried = True
        return TrackedRun.of(store.client.create_run(experiment_id, now, tags, record.name[:250]))

    return with_retries(store, create)


def _log_batch(store: Store, run: TrackedRun, record: Record) -> None:
    from mlflow.entities import Metric, Param, RunTag

    now = _milliseconds()
    measured = [Metric(key, value, now, 0) for key, value in record.metrics.items()]
    stated = [Param(key, value) for key, value in record.params.items()]
    tags = [RunTag(key, value) for key, value in record.result_tags.items()]
    with_retries(store, lambda: store.client.log_batch(run.id, measured, stated, tags))


def _milliseconds() -> int:
    return int(time.time() * 1000)
