"""MLflow's web UI: a server on this machine, and links into it."""

import io
import json
import os
import shutil
import socket
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import redirect_stderr

from harness.tracking.address import without_secrets
from harness.tracking.faults import StoreError
from harness.tracking.store import Store
from models import InputError

HOST = "127.0.0.1"
_USUAL_PORT = 5000
_VIEW = "tourbench"


def save_view(
    store: Store, experiment_id: str, params: Sequence[str], metrics: Sequence[str]
) -> str:
    """Save a view of an experiment's runs, sorted by the first metric.

    Returns its path in the UI.
    """
    columns = [f"metrics.`{metrics[0]}`", *(f"params.`{name}`" for name in params)]
    columns += [*(f"metrics.`{name}`" for name in metrics[1:]), "attributes.`Dataset`"]
    view = {
        "selectedColumns": columns,
        "columnOrder": columns,
        "orderByKey": columns[0],
        "orderByAsc": True,
    }
    tag = f"mlflow.sharedViewState.{_VIEW}"  # as the UI's own Share button writes it
    with store.plain_errors():
        store.client.set_experiment_tag(experiment_id, tag, json.dumps(view))
    query = f"workflowType=machine_learning&viewStateShareKey={_VIEW}"
    return f"/#/experiments/{experiment_id}/runs?{query}"


def free_port(asked: int | None) -> int:
    """The port that was asked for, if it is free. By default it is 5000, or else any free one."""
    for port in (_USUAL_PORT, 0) if asked is None else (asked,):
        try:
            with socket.create_server((HOST, port)) as probe:
                return probe.getsockname()[1]
        except OSError as error:
            reason = os.strerror(error.errno or 0)
    raise InputError(f"Cannot use port {port}: {reason}. Choose another with --port.")


def server_environment() -> dict[str, str]:
    """The variables under which an MLflow server contacts nothing."""
    folders = [path for path in os.get_exec_path() if not shutil.which("docker", path=path)]
    return {
        "MLFLOW_DISABLE_TELEMETRY": "true",
        "MLFLOW_ENABLE_AI_GATEWAY": "false",
        "MLFLOW_MODEL_CATALOG_URI": "",  # a list of language models, which it would fetch
        "MLFLOW_SERVER_ENABLE_JOB_EXECUTION": "false",  # several more processes, for traces
        "PYTHONSAFEPATH": "1",  # or the server would import from the user's folder
        "PYTHONWARNINGS": "ignore",  # of deprecations within MLflow, which would bury the link
        "PATH": os.pathsep.join(folders),  # if it finds Docker, it goes through the containers
    }


def serve(store: Store, port: int, when_up: Callable[[], object]) -> None:
    """Run `mlflow server` until Ctrl-C, and call `when_up` once it accepts connections."""
    os.environ.update(server_environment())
    os.environ["MLFLOW_BACKEND_STORE_URI"] = store.uri  # not an argument: it may hold a password
    from mlflow.cli import cli

    def await_server() -> None:
        while not _is_listening(port):
            time.sleep(0.1)
        when_up()

    threading.Thread(target=await_server, daemon=True).start()
    options = ["--host", HOST, "--port", str(port), "--workers", "1", "--no-serve-artifacts"]
    options += ["--default-artifact-root", store.artifact_root.as_uri()]
    options += ["--registry-store-uri", store.uri, "--uvicorn-opts", "--log-level critical"]
    try:
        with redirect_stderr(messages := io.StringIO()):  # hides its advice to listen publicly
            cli.main(["server", *options], standalone_mode=False)
    except SystemExit:
        said = without_secrets(messages.getvalue().strip(), store.uri)
        raise StoreError(f"MLflow's UI stopped. {said}") from None


def _is_listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex((HOST, port)) == 0
