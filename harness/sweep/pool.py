"""Worker processes that compute runs for one parent, which alone writes to the store.

The standard pools cannot say which run a dead worker held, and lose the rest with it.
"""

import multiprocessing
import os
import warnings
from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import suppress
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from typing import Any

from scipy.optimize import OptimizeWarning, linprog

from harness.config.jobs import Job
from harness.run.record import execute, failure
from harness.sweep.children import start_child
from harness.tracking import Record


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def in_batches(jobs: Sequence[Job], at_least: int) -> list[list[Job]]:
    """Runs that share a scenario go together, and batches that share demand follow each other."""
    by_demand: dict[str, dict[str, list[Job]]] = {}
    for job in jobs:
        demand = repr([job.config[key] for key in ("arrivals", "week", "seed", "rep")])
        by_demand.setdefault(demand, {}).setdefault(job.scenario, []).append(job)
    batches = [batch for scenarios in by_demand.values() for batch in scenarios.values()]
    return batches if len(batches) >= at_least else [[job] for batch in batches for job in batch]


class Pool:
    """Starts at once, and gives a record for every job. A death fails only the run in hand."""

    def __init__(self, jobs: Sequence[Job], workers: int) -> None:
        self._waiting, self._size = deque(in_batches(jobs, workers)), workers
        self._processes: dict[Connection, BaseProcess] = {}
        self._held: dict[Connection, deque[Job]] = {}
        try:
            self._hire()
        except BaseException:  # such as Ctrl-C, before the caller has a pool to close
            self.close()
            raise

    def __iter__(self) -> Iterator[Record]:
        while self._held:
            pipes: list[Any] = wait(list(self._held))
            yield from map(self._receive, pipes)
            self._hire()

    def close(self) -> None:
        for process in self._processes.values():
            process.kill()
            process.join()

    def _hire(self) -> None:
        while self._waiting and len(self._held) < self._size:
            pipe, far_end = multiprocessing.Pipe()
            self._processes[pipe] = start_child(_work, far_end)
            far_end.close()
            self._assign(pipe)

    def _assign(self, pipe: Connection) -> None:
        self._held[pipe] = deque(batch := self._waiting.popleft())
        with suppress(OSError):  # its death shows when the pipe is next read
            pipe.send(batch)

    def _receive(self, pipe: Connection) -> Record:
        job = self._held[pipe].popleft()
        try:
            record: Record = pipe.recv()
        except (EOFError, OSError):
            (process := self._processes[pipe]).join()
            if rest := self._held.pop(pipe):
                self._waiting.appendleft(list(rest))
            return failure(job, f"Its worker died (exit code {process.exitcode}).")
        if not self._held[pipe]:
            del self._held[pipe]
            if self._waiting:
                self._assign(pipe)
        return record


def use_one_solver_thread() -> None:
    """HiGHS sizes its thread pool at the first solve in a process."""
    with warnings.catch_warnings(action="ignore", category=OptimizeWarning):
        linprog([1], options={"threads": 1})


def _work(pipe: Connection) -> None:
    if hasattr(os, "nice"):
        os.nice(5)  # writing to MLflow sets the pace, so the parent goes first
    use_one_solver_thread()
    try:
        while True:
            for job in pipe.recv():
                pipe.send(execute(job))
    except (EOFError, OSError):
        return
