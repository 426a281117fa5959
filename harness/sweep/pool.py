"""Worker processes that compute runs for one parent, which alone writes to the store.

The standard pools cannot say which run a dead worker held, and lose the rest with it.
"""

import multiprocessing
import os
import signal
import threading
import warnings
from collections import deque
from collections.abc import Generator, Sequence
from contextlib import suppress
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess

from scipy.optimize import OptimizeWarning, linprog

from harness.config.jobs import Job
from harness.run.record import execute, failure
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


def compute_all(jobs: Sequence[Job], workers: int) -> Generator[Record]:
    """A record for every job, as each is done. A worker's death fails only the run in its hands."""
    if len(jobs) == 1:
        yield execute(jobs[0])
        return
    waiting = deque(in_batches(jobs, workers))
    context = multiprocessing.get_context("spawn")
    processes: dict[Connection, BaseProcess] = {}
    held: dict[Connection, deque[Job]] = {}

    def assign(pipe: Connection) -> None:
        held[pipe] = deque(batch := waiting.popleft())
        with suppress(OSError):  # its death shows when the pipe is next read
            pipe.send(batch)

    try:
        while waiting or held:
            while waiting and len(held) < workers:
                pipe, far_end = context.Pipe()
                processes[pipe] = context.Process(target=_work, args=(far_end,))
                _start_deaf(processes[pipe])
                far_end.close()
                assign(pipe)
            for pipe in wait(list(held)):  # type: ignore[assignment]
                job = held[pipe].popleft()
                try:
                    record = pipe.recv()
                except (EOFError, OSError):
                    processes[pipe].join()
                    record = failure(
                        job, f"Its worker died (exit code {processes[pipe].exitcode})."
                    )
                    waiting.extendleft([list(rest)] if (rest := held.pop(pipe)) else [])
                else:
                    if not held[pipe]:
                        del held[pipe]
                        if waiting:
                            assign(pipe)
                yield record
    finally:
        for process in processes.values():
            if process.pid:
                process.kill()
                process.join()


def use_one_solver_thread() -> None:
    """HiGHS sizes its thread pool at the first solve in a process."""
    with warnings.catch_warnings(action="ignore", category=OptimizeWarning):
        linprog([1], options={"threads": 1})


def _start_deaf(process: BaseProcess) -> None:
    """A worker inherits that Ctrl-C is ignored. It is for the parent to end them."""
    handler = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        process.start()
    finally:
        signal.signal(signal.SIGINT, handler)


def _work(pipe: Connection) -> None:
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    if hasattr(os, "nice"):
        os.nice(5)  # writing to MLflow sets the pace, so the parent goes first
    use_one_solver_thread()
    try:
        while True:
            for job in pipe.recv():
                pipe.send(execute(job))
    except (EOFError, OSError):
        return


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
