"""The one way in which functions are compiled."""

import threading
import time
from collections.abc import Callable
from typing import Any, TypeVar, cast

from numba import njit
from numba.core import event

F = TypeVar("F", bound=Callable[..., Any])


def compiled(function: F) -> F:
    """Compiled at its first call, and kept on disk for later processes if a folder allows it."""
    try:
        return cast(F, njit(cache=True, nogil=True)(function))
    except RuntimeError:  # numba found nowhere to write
        return cast(F, njit(nogil=True)(function))


def compiling_seconds() -> float:
    """The CPU time that this process has spent on compiling, and on loading what was compiled."""
    return _CLOCK.seconds


class _Clock(event.Listener):
    """numba holds one lock for both, and takes it again for each function that another calls."""

    def __init__(self) -> None:
        self.seconds = 0.0
        self._starts: dict[int, list[float]] = {}  # by thread

    def on_start(self, _: event.Event) -> None:
        self._starts.setdefault(threading.get_ident(), []).append(time.thread_time())

    def on_end(self, _: event.Event) -> None:
        starts = self._starts[threading.get_ident()]
        started = starts.pop()
        if not starts:
            self.seconds += time.thread_time() - started


_CLOCK = _Clock()
event.register("numba:compiler_lock", _CLOCK)
