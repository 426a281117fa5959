"""Finding and creating experiments."""

import json
import sys
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from harness.tracking.address import public_address
from harness.tracking.commands import restore_command
from harness.tracking.database import missing_folder
from harness.tracking.provenance import user
from harness.tracking.reading import pages
from harness.tracking.records import FORMAT_TAG, USER_TAG
from harness.tracking.store import Store
from models import InputError

# Without it, MLflow's UI takes an experiment for one of traces, and hides its runs.
_KIND_TAG, _KIND = "mlflow.experimentKind", "custom_model_development"


def open_experiment(store: Store, name: str) -> str:
    """The id of the experiment, which is created if it is new."""
    from mlflow.exceptions import MlflowException

    location = None if store.is_server else store.artifact_root.as_uri()
    with store.plain_errors():
        found = store.client.get_experiment_by_name(name)
        if found is None:
            try:
                return store.client.create_experiment(name, location, {_KIND_TAG: _KIND})
            except MlflowException:  # another process may have just made it
                if (found := store.client.get_experiment_by_name(name)) is None:
                    raise
    if found.lifecycle_stage != "active":
        raise _was_deleted(store, found)
    folder = missing_folder(found.artifact_location)
    if location and folder and folder != store.artifact_root:
        _warn_of_missing_folder(name, folder)
    if found.tags.get(_KIND_TAG) != _KIND:
        with suppress(MlflowException):  # the store may be one that we can only read
            store.client.set_experiment_tag(found.experiment_id, _KIND_TAG, _KIND)
    return found.experiment_id


def refuse_deleted(store: Store, name: str | None) -> None:
    """Raise an `InputError` if this experiment was deleted, or with no name if any was."""
    from mlflow.entities import ViewType

    with store.plain_errors():
        deleted = [*pages(store.client.search_experiments, ViewType.DELETED_ONLY)]
    for experiment in sorted(deleted, key=lambda experiment: -(experiment.last_update_time or 0)):
        if name in (None, experiment.name):
            raise _was_deleted(store, experiment)


def experiments(store: Store, query: str = "") -> dict[str, str]:
    """The experiments with a run that matches `query`: their ids by name, the latest used last."""
    started = {}
    with store.plain_errors():
        for experiment in pages(store.client.search_experiments):
            for run in store.client.search_runs([experiment.experiment_id], query, max_results=1):
                started[experiment.name, experiment.experiment_id] = run.info.start_time
    return dict(sorted(started, key=started.__getitem__))


def latest_experiment(store: Store) -> str | None:
    """The name of the experiment that ran last. In a shared store, only this user's runs count."""
    query = f"tags.`{FORMAT_TAG}` LIKE '%'"
    if noted := _latest_by_store(store).get(str(store)):
        return noted
    if store.is_shareable:
        query += f' AND tags.`{USER_TAG}` = "{user()}"'
    return next(reversed(experiments(store, query)), None)


def note_as_latest(store: Store, name: str) -> None:
    """Record in `output_dir` which experiment of a shared store ran last.

    The store cannot always tell: colleagues may have one user name, but not one `output_dir`.
    """
    if store.is_shareable:
        _latest_file(store).write_text(
            json.dumps(_latest_by_store(store) | {str(store): name}), "utf-8"
        )


def _was_deleted(store: Store, experiment: Any) -> InputError:
    return InputError(
        f"The experiment {experiment.name!r} was deleted. Choose another experiment_name, or "
        f"restore it:\n  {restore_command(store.uri, experiment.experiment_id)}"
    )


@cache
def _warn_of_missing_folder(name: str, folder: Path) -> None:
    print(
        f"Warning: the experiment {name!r} keeps its runs' files in {folder}, which is not on this "
        "machine and will be made again. If it has moved, set output_dir to the folder that now "
        "holds it. To keep the files in this output_dir, choose another experiment_name.",
        file=sys.stderr,
    )


def _latest_by_store(store: Store) -> dict[str, str]:
    """The notes by address. A file that an earlier release wrote may hold secrets to drop."""
    try:
        noted = dict(json.loads(_latest_file(store).read_text("utf-8")))
    except (OSError, ValueError):
        return {}
    return {public_address(address): name for address, name in noted.items()}


def _latest_file(store: Store) -> Path:
    return store.folder / ".latest.json"
