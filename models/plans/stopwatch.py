"""How long a stage of a run takes."""

import os
import time
from collections.abc import Callable
from typing import NamedTuple, TypeVar

from models.compile_time import COMPILING

T = TypeVar("T")


class Seconds(NamedTuple):
    """Neither includes compiling."""

    cpu: float = 0  # of this process, and of the child processes that ended meanwhile
    wall: float = 0

    def plus(self, other: "Seconds") -> "Seconds":
        return Seconds(self.cpu + other.cpu, self.wall + other.wall)


def timed(work: Callable[[], T]) -> tuple[T, Seconds]:
    """What `work` returns, and how long it took."""
    before = _now()
    made, after = work(), _now()
    return made, Seconds(after.cpu - before.cpu, after.wall - before.wall)


def _now() -> Seconds:
    times, cpu, wall = os.times(), COMPILING.cpu, COMPILING.wall
    children = times.children_user + times.children_system
    return Seconds(time.process_time() + children - cpu, time.perf_counter() - wall)
