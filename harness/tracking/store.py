"""Where the runs are kept, and a client for it."""

import logging
import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from harness.tracking import faults
from harness.tracking.address import has_secrets, public_address, without_secrets
from harness.tracking.commands import upgrade_command
from harness.tracking.database import (
    create_database,
    creation_lock,
    follow_artifacts,
    missing_folder,
    set_journal_mode,
    sqlite_uri,
)
from harness.tracking.records import TrackedRun
from models import InputError

if TYPE_CHECKING:
    from mlflow import MlflowClient

_DATABASES = "sqlite", "postgresql", "mysql", "mssql"  # the dialects that MLflow takes
_ENVIRONMENT = {
    "MLFLOW_DISABLE_TELEMETRY": "true",
    "MLFLOW_SUPPRESS_PRINTING_URL_TO_STDOUT": "true",
    "MLFLOW_ENABLE_ARTIFACTS_PROGRESS_BAR": "false",
    "MLFLOW_HTTP_REQUEST_MAX_RETRIES": "1",  # a wrong address fails at once, not in minutes
    "MLFLOW_LOGGING_LEVEL": "CRITICAL",  # it logs a traceback for errors that it also raises
}


class Store:
    """The store named by `MLFLOW_TRACKING_URI`, or else an SQLite file in `output_dir`.

    With `create=False`, a store that does not exist yet is an `InputError`.
    """

    def __init__(self, output_dir: str | Path, *, create: bool = True) -> None:
        self.folder = Path(output_dir).expanduser().resolve()
        self.named_uri = os.environ.get("MLFLOW_TRACKING_URI", "")
        self._database, self._may_create = self.folder / "mlflow.db", create
        if create:
            self._check_writable()
        elif self.is_new:
            raise InputError(f"There are no runs in {self.folder}. Run `python -m harness` first.")
        for name, value in _ENVIRONMENT.items():
            os.environ.setdefault(name, value)
        logging.getLogger("urllib3").setLevel(logging.ERROR)

    def __str__(self) -> str:
        return public_address(self.named_uri) or str(self._database)

    @cached_property
    def client(self) -> "MlflowClient":
        """MLflow's client.

        The first use takes seconds, to import MLflow and create any new store.
        """
        from mlflow import MlflowClient

        with self.plain_errors():
            if self._is_default_database:
                if not self._database.exists():
                    create_database(self._database)
                set_journal_mode(self._database)
            may_migrate = self._may_create and not (self.is_shareable or self._is_default_database)
            with creation_lock(self.folder) if may_migrate else nullcontext():
                client = MlflowClient(self.uri)
            if self.uri.startswith(_DATABASES):
                follow_artifacts(self.uri, self.artifact_root, self._is_default_database)
            return client

    def prepare(self) -> None:
        """Open the store before it is needed. Any fault is raised later, when it is used."""
        with suppress(faults.StoreError):
            _ = self.client

    @property
    def uri(self) -> str:
        return self.named_uri or sqlite_uri(self._database)

    @property
    def is_server(self) -> bool:
        return self.named_uri.startswith(("http://", "https://"))

    @property
    def is_shareable(self) -> bool:
        """Whether several machines can write to the store at once."""
        return "://" in self.named_uri and not self.named_uri.startswith(("sqlite", "file"))

    @property
    def is_new(self) -> bool:
        return not self.named_uri and not self._database.exists()

    @property
    def _is_default_database(self) -> bool:
        if self.is_shareable:
            return False
        named = self.named_uri.removeprefix("sqlite:///")
        return not named or Path(named).resolve() == self._database

    @property
    def artifact_root(self) -> Path:
        return self.folder / "artifacts"

    def local_artifacts(self, run: TrackedRun) -> Path:
        return self.artifact_root / run.id / "artifacts"

    def lost_folder(self, run: TrackedRun) -> Path | None:
        """The folder that a run's artifacts were put in, if they are neither there nor here."""
        return None if self.local_artifacts(run).exists() else missing_folder(run.artifact_uri)

    def _check_writable(self) -> None:
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=self.folder).close()
        except OSError as error:
            raise InputError(
                f"Cannot write to output_dir {self.folder}: {error.strerror}. Choose another."
            ) from error

    @contextmanager
    def plain_errors(self, advice: str = "") -> Iterator[None]:
        """Raise any fault as a `StoreError`, which ends with `advice` if its cause is unknown."""
        try:
            yield
        except (InputError, faults.StoreError):
            raise
        except Exception as error:
            # A traceback, as in a cluster's log, would print the cause with any secret in it.
            raise self._fault(error, advice) from None if has_secrets(self.named_uri) else error

    def _fault(self, error: Exception, advice: str) -> faults.StoreError:
        failed = f"The MLflow store {self} failed: {faults.reason(error, self.named_uri)}"
        if outage := faults.outage_kind(error):
            return outage(f"{failed}\nIs the server up?")
        if faults.is_out_of_date(error):
            return faults.StoreError(
                f"Another version of MLflow wrote the store {self}. If it was a newer one, "
                "upgrade MLflow. If an older one, back the store up, and run:\n"
                f"  {upgrade_command(self.uri)}"
            )
        if faults.is_out_of_room(error, self.folder):
            advice = "A file cannot grow. Is the disk full?"
        return faults.StoreError(f"{failed}\n{without_secrets(advice, self.named_uri)}".strip())
