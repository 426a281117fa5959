"""MLflow's UI, started as a user starts it and opened in Chromium."""

import os
import shutil
import signal
import socket

import psutil
import pytest
from playwright.sync_api import sync_playwright

from tests.support import ROOT, finish, start, tracked

# Every Python process of the UI notes any other host that it turns to, and is stopped from it.
WATCH = """
import pathlib, sys

def watch(event, arguments):
    place = {"socket.connect": 1, "socket.getaddrinfo": 0}.get(event)
    if place is not None and "127.0.0.1" not in str(arguments[place]):
        pathlib.Path(__file__).with_name("contacted").write_text(str(arguments))
        raise OSError("only 127.0.0.1")

sys.addaudithook(watch)
"""
ONLY_LOOPBACK = "--host-resolver-rules=MAP * ~NOTFOUND , EXCLUDE 127.0.0.1"


@pytest.mark.skipif(not shutil.which("chromium"), reason="Chromium is not installed")
@pytest.mark.slow
def test_the_link_opens_the_runs_by_cost_and_nothing_else_is_contacted(
    harness, output_dir, tmp_path
):
    harness("-m", "mdl=1,6", "cst=1.25,20", "workers=1")
    runs = sorted(tracked(output_dir), key=lambda run: run.metrics["total_cost"])
    (tmp_path / "sitecustomize.py").write_text(WATCH)
    environment = os.environ | {"PYTHONPATH": f"{tmp_path}{os.pathsep}{ROOT}"}
    del environment["MLFLOW_DISABLE_TELEMETRY"]
    process = start("--ui", "--port", 0, module="analysis", cwd=tmp_path, env=environment)
    try:
        name, _, link = process.stdout.readline().strip().partition(": ")
        assert (name, link.startswith("http://127.0.0.1:")) == ("tourbench", True)
        [server] = psutil.Process(process.pid).children()
        assert {one.laddr.ip for one in server.net_connections()} == {"127.0.0.1"}
        with sync_playwright() as playwright:
            browser = playwright.chromium.launch(
                executable_path=shutil.which("chromium"), args=[ONLY_LOOPBACK]
            )
            page, asked = browser.new_page(viewport={"width": 1800, "height": 900}), []
            page.on("request", lambda request: asked.append(request.url))
            page.goto(link)
            page.wait_for_selector('.ag-row [col-id*="total_cost"]', timeout=120_000)

            def column(key):
                cells = page.locator(f'.ag-row [col-id*="{key}"]').all()
                return [c.inner_text() for c in sorted(cells, key=lambda c: c.bounding_box()["y"])]

            costs = [run.metrics["total_cost"] for run in runs]
            assert [*map(float, column("total_cost"))] == pytest.approx(costs)
            for factor in "mdl", "cst":
                assert column(factor) == [run.params[factor] for run in runs]
            assert column("cdc") == []
        assert {url.split("/")[2] for url in asked if url.startswith("http")} == {
            link.split("/")[2]
        }
    finally:
        process.send_signal(signal.SIGTERM)
        done = finish(process)
    assert (done.code, done.err, server.is_running()) == (0, "", False)
    assert not (tmp_path / "contacted").exists()


@pytest.mark.slow
def test_a_port_that_is_taken_is_named(harness, analysis):
    harness()
    with socket.create_server(("127.0.0.1", 0)) as taken:
        done = analysis("--ui", "--port", str(taken.getsockname()[1]))
    assert (done.code, "Choose another with --port" in done.err) == (2, True)
