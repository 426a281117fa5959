"""Carrying out a run, and the record that is tracked of it whether it finishes or not."""

import traceback
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import replace
from typing import TYPE_CHECKING

from harness.config.jobs import Job
from harness.config_terms import naming_config_keys
from harness.run.assembly import computation_of
from harness.run.compute import Score
from harness.run.programs.process import ProgramFailed
from harness.run.results import artifacts
from harness.run.results.replayed import replay_sentences
from harness.run.unused_settings import unused_time_limit
from harness.tracking import Ending, Record
from models import CannotSolve, IllegalSchedule, InputError, NoSolution

if TYPE_CHECKING:
    from harness.export.briefing import Briefing

TakeBriefing = Callable[["Briefing"], object]


def execute(
    job: Job,
    hand_over: TakeBriefing | None = None,
    workers: int = 1,
    revise: TakeBriefing | None = None,
) -> Record:
    """Carry out a run. Its roster, if it has one, is passed to `hand_over` before it is scored.

    After a replay, `revise` gets it again with the verdict. A sweep hands nothing over, but it
    tracks the figures of a team's roster.
    """
    with ExitStack() as stack:
        try:
            with naming_config_keys():
                computation = computation_of(job.config)
                briefing = computation.briefing() if hand_over or computation.has_staff else None
                score = stack.enter_context(computation.scoring(workers))
        except Exception as error:
            return _unfinished(job, error)
        if briefing and hand_over:
            hand_over(briefing)
        try:
            with naming_config_keys():
                record = _finished(job, score(), briefing)
        except Exception as error:
            return _unfinished(job, error)
    if (
        briefing
        and revise
        and "path" in job.config["arrivals"]
        and "service_level" in record.metrics
    ):
        revise(replace(briefing, replay=replay_sentences(record.metrics, job.config)))
    return record


def record_of(job: Job, files: dict[str, str] | None = None) -> Record:
    """A job's record, with no result yet."""
    files = (files or {}) | {"config.yaml": artifacts.config_yaml(job.config)}
    return Record(job.name, job.identity, job.scenario, job.params, files, inputs=job.inputs)


def failure(job: Job, reason: str, details: str = "", ending: Ending = Ending.ERROR) -> Record:
    return replace(record_of(job, {"error.txt": details or reason}), error=reason, ending=ending)


def _finished(job: Job, score: Score, briefing: "Briefing | None") -> Record:
    files, metrics = score.files, score.metrics
    if score.breaches:
        files = files | {"breaches.txt": "\n".join(score.breaches) + "\n"}
    if briefing:
        from harness.export.tables import shifts_csv

        metrics, files = (
            metrics | briefing.metrics,
            files | {"shifts.csv": shifts_csv(briefing.view).decode()},
        )
    return replace(
        record_of(job, files),
        metrics=metrics,
        note=score.monitor.warning or unused_time_limit(job, score.monitor),
    )


def _unfinished(job: Job, error: Exception) -> Record:
    endings = {
        IllegalSchedule: Ending.ILLEGAL,
        CannotSolve: Ending.SKIPPED,
        NoSolution: Ending.NO_SOLUTION,
        InputError: Ending.BAD_INPUT,
        ProgramFailed: Ending.ERROR,
    }
    notes = getattr(error, "__notes__", ())
    for kind, ending in endings.items():
        if isinstance(error, kind):
            reason = " ".join([str(error) or "No legal schedule was found.", *notes])
            return failure(job, reason, ending=ending)
    reason = " ".join([f"{type(error).__name__}: {error}", *notes])
    return failure(job, reason, "".join(traceback.format_exception(error)))
