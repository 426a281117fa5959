"""A run as the record that is tracked, whether it finishes or fails."""

import traceback
from dataclasses import replace

from harness.config.jobs import Job
from harness.run import artifacts
from harness.run.compute import compute
from harness.tracking import Record
from models import InputError


def execute(job: Job) -> Record:
    try:
        metrics, files = compute(job.config)
    except InputError as error:
        return failure(job, str(error), bad_input=True)
    except Exception as error:
        return failure(job, f"{type(error).__name__}: {error}", traceback.format_exc())
    return replace(_record(job, files), metrics=metrics)


def failure(job: Job, reason: str, details: str = "", bad_input: bool = False) -> Record:
    record = _record(job, {"error.txt": details or reason})
    return replace(record, error=reason, bad_input=bad_input)


def _record(job: Job, files: dict[str, str]) -> Record:
    files = files | {"config.yaml": artifacts.config_yaml(job.config)}
    return Record(job.name, job.identity, job.scenario, job.params, files, inputs=job.inputs)
