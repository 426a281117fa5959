"""Keeping runs in MLflow. Only this folder imports MLflow, and only once a store is used."""

from harness.tracking.experiment_lookup import (
    experiments,
    latest_experiment,
    note_as_latest,
    open_experiment,
)
from harness.tracking.faults import StoreError
from harness.tracking.names import approach_label, folder_name, queue_metric
from harness.tracking.reading import read, read_files, runs
from harness.tracking.records import (
    ENDING_TAG,
    ERROR_TAG,
    FORMAT,
    FORMAT_TAG,
    NOTE_TAG,
    SCENARIO_TAG,
    Ending,
    InputFile,
    Record,
    TrackedRun,
)
from harness.tracking.retrying import with_retries
from harness.tracking.store import Store
from harness.tracking.writing import attach, begin, complete, delete, log

__all__ = [
    "ENDING_TAG",
    "ERROR_TAG",
    "FORMAT",
    "FORMAT_TAG",
    "NOTE_TAG",
    "SCENARIO_TAG",
    "Ending",
    "InputFile",
    "Record",
    "Store",
    "StoreError",
    "TrackedRun",
    "approach_label",
    "attach",
    "begin",
    "complete",
    "delete",
    "experiments",
    "folder_name",
    "latest_experiment",
    "log",
    "note_as_latest",
    "open_experiment",
    "queue_metric",
    "read",
    "read_files",
    "runs",
    "with_retries",
]
