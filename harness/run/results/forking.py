"""Doing the parts of one run side by side, in copies of this process."""

import multiprocessing
import os
import re
import signal
import sys
import threading
import warnings
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, TypeVar

T = TypeVar("T")
R = TypeVar("R")

_OPENMP = re.compile(rb"/libgomp|/omppool")  # GNU's library, and numba's use of any
_in_worker: dict[str, Callable[[Any], Any]] = {}  # what a worker was forked to do


@contextmanager
def side_by_side(
    work: Callable[[T], R], items: Sequence[T], workers: int
) -> Iterator[Callable[[], Iterator[R]]]:
    """Start `work` on the items. Yields a function that gives the results, in order.

    A forked process has all that this one has read and compiled, and a spawned one would spend
    longer on that than it saves. Where forking is not safe, the items take turns.
    """
    if min(workers, len(items)) < 2 or not _can_fork():
        yield lambda: map(work, items)
        return
    context, before = multiprocessing.get_context("fork"), multiprocessing.active_children()
    pool = ProcessPoolExecutor(min(workers, len(items)), context, _start, (work,))
    try:
        # Python warns of forking beside threads. Ours are idle, and hold no lock that is needed.
        with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
            results = pool.map(_do, items)
        yield lambda: results
    except BaseException:
        for process in set(multiprocessing.active_children()).difference(before):
            process.kill()
        raise
    finally:
        pool.shutdown(cancel_futures=True)


def exit_with_parent() -> None:
    """Make this child process end as soon as its parent does."""

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def _can_fork() -> bool:
    """It is safe only on Linux, and not with OpenMP, whose threads a forked process would lack.

    A user's solver or forecaster may bring that in, as a parallel loop of numba's does.
    """
    with suppress(OSError):
        if sys.platform == "linux":
            return not _OPENMP.search(Path("/proc/self/maps").read_bytes())
    return False


def _start(work: Callable[[Any], Any]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent answers Ctrl-C
    exit_with_parent()
    os.nice(5)  # the parent's roster goes first
    _in_worker["work"] = work


def _do(item: Any) -> Any:
    return _in_worker["work"](item)
