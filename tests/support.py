"""Builders that many tests share."""

import os
import signal
import socket
import subprocess
import sys
import time
import urllib.request
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pytest

import models
from harness import tracking
from harness.tracking.ui import server_environment
from models.streams import Streams
from models.work.tours import Shift, Tour, Tours

ROOT = Path(__file__).resolve().parent.parent
TIMINGS = ("schedule_seconds", "wall_seconds")
NINE_DIGITS = 1e-9


class Finished(NamedTuple):
    """The exit code of a program, and what it printed."""

    code: int
    out: str
    err: str


@cache
def paper_tours():
    week = models.Week.from_hours("04:00-24:00")
    return models.generate_tours(week, {"full_time": models.Contract(9, 5, [models.Break(60, 4)])})


def facility(tim=5, cst=5, steepness=2, **options):
    return models.Facility(models.Exponential(tim), models.Logistic(steepness), cst, **options)


def paper_demand(seed=0, peaks=2, future_weeks=20):
    pattern = models.Sinusoid(48, peaks, [1, 0.75, 0.75, 1, 1, 1.25, 1.25], 0.25, 10, future_weeks)
    return pattern.demand(paper_tours().week, Streams(seed))


def paper_problem(seed=0, **settings):
    return models.Problem(paper_tours(), paper_demand(seed).history.forecast, facility(**settings))


def one_day(hours):
    """A week that is open on Sunday alone, from midnight."""
    return models.Week.from_hours({"Sun": f"00:00-{hours}:00"})


def tours_of(week, *worked, premiums=None):
    """A tour for each list of hours worked, counted from Sunday 00:00."""
    tours = []
    for number, hours in enumerate(map(list, worked)):
        idle = [hour for hour in range(hours[0], hours[-1]) if hour not in hours]
        shift = Shift(
            60 * hours[0], 60 * hours[-1] + 60, tuple((60 * h, 60 * h + 60) for h in idle)
        )
        tours.append(Tour("test", (shift,), len(hours), premiums[number] if premiums else 0))
    return Tours(week, tours)


def constant_staff(servers, hours=24):
    """A schedule with the same number of employees at work all through `one_day(hours)`."""
    return models.Schedule(tours_of(one_day(hours), range(hours)), np.array([servers]))


def simpy_waits(arrivals, services, servers):
    """Each customer's wait in a first-come, first-served queue, as SimPy simulates it."""
    import simpy

    env = simpy.Environment()
    desk, waits = simpy.Resource(env, servers), np.zeros(len(arrivals))

    def customer(number, arrival, service):
        with desk.request() as turn:
            yield turn
            waits[number] = env.now - arrival
            yield env.timeout(service)

    def source():
        for number, (arrival, service) in enumerate(
            zip(arrivals.tolist(), services.tolist(), strict=True)
        ):
            yield env.timeout(max(arrival - env.now, 0))
            env.process(customer(number, arrival, service))

    env.process(source())
    env.run()
    return waits


def tracked(output_dir, experiment="tourbench"):
    """The runs of an experiment, oldest first."""
    from harness.tracking import Store

    store = Store(output_dir)
    return tracking.runs(store, tracking.open_experiment(store, experiment))


def results(run):
    """A run's metrics, without the timings, which differ from one run to the next."""
    return {name: value for name, value in run.metrics.items() if name not in TIMINGS}


def same(expected):
    """Equal to floats that agree with these to nine digits. Machines differ in the later ones."""
    return pytest.approx(expected, rel=NINE_DIGITS, abs=1e-12, nan_ok=True)


def check(config):
    """Build a run as a sweep does before it starts, and return the notes on its files."""
    from harness.run.assembly import computation_of

    return tuple(computation_of(config).notes)


def site_of(config):
    from harness.run.assembly import computation_of

    return computation_of(config).site


def start(*arguments, module="harness", **options):
    """Start `python -m module` as a real process, in a process group of its own."""
    return subprocess.Popen(
        [sys.executable, "-m", module, *map(str, arguments)],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        **options,
    )


def finish(process):
    """Wait for a process that `start` gave, and return how it ended."""
    try:
        out, err = process.communicate(timeout=280)
    finally:
        process.kill()
    return Finished(process.returncode, out, err)


def wait_until(condition, seconds=180):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, f"the condition did not hold within {seconds} s"
        time.sleep(0.05)


class Server:
    """A real MLflow server on a free loopback port, with its store in a folder."""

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
            env=os.environ | server_environment(),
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
