"""Runs in MLflow. No other folder imports MLflow, and this one does so late."""

from harness.tracking.names import approach_label, folder_name
from harness.tracking.reading import experiments, read, runs
from harness.tracking.records import ERROR_TAG, FORMAT, FORMAT_TAG, SCENARIO_TAG, Record, Run
from harness.tracking.retrying import log_patiently
from harness.tracking.store import Store
from harness.tracking.writing import attach, delete, log, open_experiment

__all__ = [
    "ERROR_TAG",
    "FORMAT",
    "FORMAT_TAG",
    "SCENARIO_TAG",
    "Record",
    "Run",
    "Store",
    "approach_label",
    "attach",
    "delete",
    "experiments",
    "folder_name",
    "log",
    "log_patiently",
    "open_experiment",
    "read",
    "runs",
]
