"""A run before and after it is tracked, and the tags that it carries."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, NamedTuple

FORMAT = 4  # the version of a run's params, metrics and artifacts: see docs/reference/tracking.md
FORMAT_TAG, IDENTITY_TAG, SCENARIO_TAG, ERROR_TAG = (
    f"tourbench.{name}" for name in ("format", "identity", "scenario", "error")
)
ENDING_TAG, NOTE_TAG, MACHINE_TAG = "tourbench.ending", "tourbench.note", "tourbench.machine"
USER_TAG, VERSION_TAG, COMMIT_TAG = "mlflow.user", "mlflow.source.name", "mlflow.source.git.commit"
ACTIVITIES = "activities.csv"  # beside a roster, it is one of the inputs from format 4 on


class Ending(StrEnum):
    """Why a run did not finish."""

    ERROR = "error"
    BAD_INPUT = "bad_input"  # which is the user's to mend
    ILLEGAL = "illegal"  # the referee refused its schedule
    NO_SOLUTION = "no_solution"  # its approach found no legal schedule
    SKIPPED = "skipped"  # its approach is not installed, or cannot take the instance

    @property
    def status(self) -> str:
        """MLflow's, which has none for a run that ends with no result and no fault."""
        return "KILLED" if self in (Ending.NO_SOLUTION, Ending.SKIPPED) else "FAILED"


class InputFile(NamedTuple):
    """A file that a run reads."""

    role: str  # like "arrivals" or "staff"
    path: str
    digest: str  # the SHA-256 of its content


@dataclass(frozen=True)
class Record:
    """A run that is ready to be tracked."""

    name: str
    identity: str
    scenario: str
    params: Mapping[str, str]
    artifacts: Mapping[str, str]  # text, by file name
    metrics: Mapping[str, float] = field(default_factory=dict)
    error: str = ""
    ending: Ending | None = None  # if it did not finish
    inputs: Sequence[InputFile] = ()
    note: str = ""  # for the user, such as on a setting that had no effect

    @property
    def result_tags(self) -> dict[str, str]:
        tags = {ERROR_TAG: self.error[:2000], ENDING_TAG: self.ending, NOTE_TAG: self.note}
        return {name: str(value) for name, value in tags.items() if value}


@dataclass(frozen=True)
class TrackedRun:
    """A run that has been tracked."""

    id: str
    name: str
    status: str
    params: Mapping[str, str]
    metrics: Mapping[str, float]
    tags: Mapping[str, str]
    artifact_uri: str
    started: float  # seconds since 1970

    @classmethod
    def of(cls, run: Any) -> "TrackedRun":
        """Convert an MLflow `Run`."""
        info, data = run.info, run.data
        return cls(
            info.run_id,
            info.run_name,
            info.status,
            data.params,
            data.metrics,
            data.tags,
            info.artifact_uri,
            info.start_time / 1000,
        )

    @property
    def finished(self) -> bool:
        return self.status == "FINISHED"

    @property
    def ending(self) -> Ending | None:
        """Why it did not finish. Earlier formats do not say, nor does a run that was cut short."""
        return None if self.finished else Ending(self.tags.get(ENDING_TAG, Ending.ERROR))

    @property
    def identity(self) -> str:
        return self.tags.get(IDENTITY_TAG, "")
