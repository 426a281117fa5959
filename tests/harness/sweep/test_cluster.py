"""Launched blocks of runs, tracked on a real MLflow server on loopback."""

import os
import signal
import socket
import subprocess
import sys
import time
import urllib.request

import pytest

from tests.support import finish, results, start, tracked, wait_until

SWEEP = "-m", "mdl=1,6", "cst=1.25,20", "seed=range(6)", "arrivals.future_weeks=2"


class Server:
    def __init__(self, folder):
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            self.port = probe.getsockname()[1]
        self.folder, self.uri = folder, f"http://127.0.0.1:{self.port}"

    def start(self):
        options = f"--host 127.0.0.1 --port {self.port} --workers 1 --backend-store-uri"
        self.process = subprocess.Popen(
            [sys.executable, "-m", "mlflow", "server", *options.split(), "sqlite:///mlflow.db"],
            cwd=self.folder,
            env=os.environ
            | {"MLFLOW_SERVER_ENABLE_JOB_EXECUTION": "false", "MLFLOW_MODEL_CATALOG_URI": ""},
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        )
        wait_until(self.is_up)

    def is_up(self):
        try:
            return urllib.request.urlopen(f"{self.uri}/health", timeout=5).status == 200
        except OSError:
            return False

    def kill(self):
        os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()


@pytest.fixture
def server(tmp_path, empty_database):
    (folder := tmp_path / "server").mkdir()
    (folder / "mlflow.db").write_bytes(empty_database.read_bytes())
    server = Server(folder)
    server.start()
    yield server
    server.kill()


def test_one_worker_two_workers_and_submitit_agree_through_an_outage(
    harness, analysis, output_dir, server, monkeypatch
):
    def outcomes(experiment):
        runs = tracked(output_dir, experiment)
        assert [run.finished for run in runs] == [True] * 24
        return {run.name: results(run) for run in runs}

    for workers in 1, 2:
        harness(*SWEEP, f"workers={workers}", f"experiment_name=with_{workers}")
    alone, paired = outcomes("with_1"), outcomes("with_2")

    monkeypatch.setenv("MLFLOW_TRACKING_URI", server.uri)
    process = start(
        *SWEEP, "hydra/launcher=submitit_local", "workers=2", f"output_dir={output_dir}"
    )

    def marks():
        return sum(file.stat().st_size for file in output_dir.rglob("*.done"))

    wait_until(lambda: marks() or process.poll() is not None)
    server.kill()
    time.sleep(1)
    assert 0 < marks() < 24
    server.start()
    done = finish(process)
    assert done.code == 0, done.err
    assert outcomes("tourbench") == alone == paired
    assert analysis().code == 0
    assert (output_dir / "reports/tourbench/figures/figure1.png").exists()


def test_a_server_that_is_not_there_is_reported(harness, tmp_path, monkeypatch):
    monkeypatch.setenv("MLFLOW_TRACKING_URI", uri := Server(tmp_path).uri)
    done = harness()
    assert (done.code, uri in done.err, "Is the server up?" in done.err) == (2, True, True)
