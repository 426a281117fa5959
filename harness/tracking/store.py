"""Where the runs are kept, and a client for it."""

import logging
import os
import re
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock

from harness.tracking.database import create_database, sqlite_uri
from harness.tracking.records import Run
from models import InputError

_ENVIRONMENT = {
    "MLFLOW_DISABLE_TELEMETRY": "true",
    "MLFLOW_SUPPRESS_PRINTING_URL_TO_STDOUT": "true",
    "MLFLOW_ENABLE_ARTIFACTS_PROGRESS_BAR": "false",
    "MLFLOW_HTTP_REQUEST_MAX_RETRIES": "1",  # a wrong address fails at once, not in minutes
    "MLFLOW_LOGGING_LEVEL": "CRITICAL",  # it logs a traceback for errors that it also raises
}


class StoreError(OSError):
    """The store could not be read or written."""


class Store:
    """The server named by `MLFLOW_TRACKING_URI`, or else SQLite in `output_dir`."""

    def __init__(self, output_dir: str | Path, *, create: bool = True) -> None:
        self.folder = Path(output_dir).expanduser().resolve()
        self._named_uri = os.environ.get("MLFLOW_TRACKING_URI", "")
        self._database = self.folder / "mlflow.db"
        if create:
            self._check_writable()
        elif not self._named_uri and not self._database.exists():
            raise InputError(f"There are no runs in {self.folder}. Run `python -m harness` first.")
        for name, value in _ENVIRONMENT.items():
            os.environ.setdefault(name, value)
        logging.getLogger("urllib3").setLevel(logging.ERROR)
        from mlflow import MlflowClient

        with self.plain_errors():
            if create and not self.is_server:
                # Two processes that create a database at once would both run its migrations.
                with FileLock(self.folder / ".create.lock"):
                    if not self._named_uri and not self._database.exists():
                        create_database(self._database)
                    self.client = MlflowClient(self.uri)
            else:
                self.client = MlflowClient(self.uri)

    def __str__(self) -> str:
        return _without_passwords(self._named_uri) or str(self._database)

    @property
    def uri(self) -> str:
        return self._named_uri or sqlite_uri(self._database)

    @property
    def is_server(self) -> bool:
        return self._named_uri.startswith(("http://", "https://"))

    # MLflow keeps artifact paths absolute, so they go stale when `output_dir` is moved.
    # The artifacts are then found, and kept, where they now lie.

    @property
    def artifact_root(self) -> Path:
        return self.folder / "artifacts"

    def local_artifacts(self, run: Run) -> Path:
        return self.artifact_root / run.id / "artifacts"

    def was_moved(self, run: Run) -> bool:
        ours = not self._named_uri and run.artifact_uri.endswith(f"/artifacts/{run.id}/artifacts")
        return ours and run.artifact_uri != self.local_artifacts(run).as_uri()

    def _check_writable(self) -> None:
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=self.folder).close()
        except OSError as error:
            raise InputError(
                f"Cannot write to output_dir {self.folder}: {error.strerror}. Choose another."
            ) from error

    @contextmanager
    def plain_errors(self) -> Iterator[None]:
        try:
            yield
        except (InputError, StoreError):
            raise
        except Exception as error:  # from MLflow, SQLAlchemy, requests or the disk
            lines = [line for line in str(error).splitlines() if line.strip()] or [repr(error)]
            reason = _without_passwords(" ".join(lines[:2]))[:400]
            hint = "Is the server up?" if self.is_server else "Is the disk full?"
            raise StoreError(f"The MLflow store {self} failed: {reason}\n{hint}") from error


def _without_passwords(text: str) -> str:
    return re.sub(r"//[^/@]+@", "//", text)
