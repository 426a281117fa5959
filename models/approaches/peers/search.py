"""A general solver's search, in a process of its own.

HiGHS overruns its time limit in presolve and at the root, and neither solver's code returns for
Ctrl-C. A process can be stopped at any moment, and all that it reported until then is kept.
"""

import os
import pickle
import signal
import subprocess
import sys
import time
from collections.abc import Generator
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from queue import Empty, SimpleQueue
from threading import Lock, Thread

from models.approaches.peers.job import Improvement, SearchJob
from models.approaches.peers.neighborhoods import fix_and_optimize
from models.approaches.peers.program import IntegerProgram
from models.checks import CannotSolve
from models.monitor import Monitor

_TICK_SECONDS = 0.25  # between looks at the clock
_MOST_BYTES = 3e9  # for the child, which leaves the rest of 4 GB to its parent
_OUT_OF_MEMORY = 3  # the child's exit status
_CHILD = f"import sys; sys.path[:] = sys.argv[2:]; import {__name__} as s; s.serve(sys.argv[1])"


def search(
    module: str, program: IntegerProgram, seed: int, monitor: Monitor
) -> Generator[Improvement, None, None]:
    """Yield the reports of a module's `solve`, until it ends or the monitor's time is up."""
    limit, pipe = monitor.time_limit, subprocess.PIPE
    deadline = None if limit is None else time.time() + monitor.seconds_left
    inbox: SimpleQueue[Improvement | None] = SimpleQueue()
    child = subprocess.Popen(
        [sys.executable, "-c", _CHILD, module, *map(str, sys.path)], stdin=pipe, stdout=pipe
    )

    def converse() -> None:
        assert child.stdin
        assert child.stdout
        # These errors all mean that the child has ended.
        with suppress(EOFError, OSError, pickle.UnpicklingError), child.stdin, child.stdout:
            pickle.dump((program, deadline, seed, monitor.effort), child.stdin)
            child.stdin.flush()
            while True:
                inbox.put(pickle.load(child.stdout))
        inbox.put(None)

    listener = Thread(target=converse, daemon=True)
    try:
        listener.start()
        while (left := monitor.seconds_left) > 0:
            if limit:
                monitor.advance(1 - left / limit)
            try:
                progress = inbox.get(timeout=min(left, _TICK_SECONDS))
            except Empty:
                continue
            if progress is not None:
                yield progress
            elif (status := child.wait()) == _OUT_OF_MEMORY:
                raise CannotSolve("its solver needs more than 4 GB of memory for this instance")
            elif status:
                raise CannotSolve(f"its solver ended early, with status {status}")
            else:
                return
    finally:
        child.kill()
        child.wait()


def serve(module: str) -> None:
    """Be the child: read a program from standard input, and write reports to standard output."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent stops it
    outbox, lock = os.fdopen(os.dup(1), "wb"), Lock()
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # HiGHS prints at times, whatever it is told
    solve = import_module(module).solve
    try:
        program, deadline, seed, effort = pickle.load(sys.stdin.buffer)
    except (EOFError, pickle.UnpicklingError):
        return

    def end_with_parent() -> None:
        os.read(0, 1)
        os._exit(0)

    def report(progress: Improvement) -> None:
        with lock:
            pickle.dump(progress, outbox)
            outbox.flush()

    for guard in end_with_parent, _limit_memory:
        Thread(target=guard, daemon=True).start()
    job = SearchJob(program, deadline and max(deadline - time.time(), 0), seed, effort)
    try:
        fix_and_optimize(solve, job, report)
    except MemoryError:
        os._exit(_OUT_OF_MEMORY)


def _limit_memory() -> None:
    """End this process once it holds too much memory. HiGHS has no such limit of its own."""
    if sys.platform != "win32":
        while _held_bytes() < _MOST_BYTES:
            time.sleep(_TICK_SECONDS)
        os._exit(_OUT_OF_MEMORY)


def _held_bytes() -> int:
    """This process's own memory. On Linux, `ru_maxrss` would start from its parent's."""
    resource = import_module("resource")
    if sys.platform == "linux":
        return int(Path("/proc/self/statm").read_text().split()[1]) * int(resource.getpagesize())
    unit = 1 if sys.platform == "darwin" else 1024
    return int(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss) * unit
