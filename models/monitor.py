"""A solver's clock, and the record of what it has found so far."""

import math
import time
from collections.abc import Callable

from models.checks import check_number
from models.compile_time import COMPILING


class Monitor:
    """Tells a solver how much time it has, and takes its reports. The clock starts at once.

    Time spent on compiling our numerical code, which happens once after an install, is not
    counted.

    Parameters
    ----------
    time_limit
        Seconds of wall time for one schedule. With None, a solver limits its work by counting
        it, so that its result repeats.
    effort
        Where work is counted: how much of its usual work a solver should do. A replay, which
        plans many weeks, asks for less than 1.
    on_progress
        Is called with the share of the work that is done, from 0 to 1.

    Attributes
    ----------
    trace
        The seconds, best cost and best bound at each report that improved one of the two.
        A cost or a bound that is not yet known is infinite.
    was_consulted
        Whether the solver has asked for its time.
    warning
        A sentence that a solver may leave for the user, as when its search was cut short.

    Raises
    ------
    InputError
        If `time_limit` or `effort` is not above zero.
    """

    def __init__(
        self,
        time_limit: float | None = None,
        *,
        effort: float = 1,
        on_progress: Callable[[float], object] | None = None,
    ) -> None:
        if time_limit is not None:
            check_number("time_limit", time_limit, above=0)
        check_number("effort", effort, above=0)
        self.effort = effort
        self._time_limit, self._on_progress = time_limit, on_progress
        self._started = _clock()
        self.trace: list[tuple[float, float, float]] = []
        self.was_consulted = False
        self.warning = ""

    @property
    def time_limit(self) -> float | None:
        """The seconds that the solver has in all, or None if there is no limit."""
        self.was_consulted = True
        return self._time_limit

    @property
    def seconds(self) -> float:
        """The seconds of wall time since the clock started."""
        return _clock() - self._started

    @property
    def seconds_left(self) -> float:
        """The seconds until the limit: never negative, and infinite if there is no limit."""
        limit = self.time_limit
        return math.inf if limit is None else max(limit - self.seconds, 0)

    @property
    def bound(self) -> float:
        """The highest lower bound that was reported, or minus infinity."""
        return self.trace[-1][2] if self.trace else -math.inf

    def report(self, cost: float = math.inf, bound: float = -math.inf) -> None:
        """Record a better schedule, a better bound, or both. Any other report is dropped.

        Parameters
        ----------
        cost
            The cost of a legal schedule that the solver has found, in the instance's units.
        bound
            A cost that the solver has proved that no legal schedule goes below.
        """
        known = self.trace[-1][1:] if self.trace else (math.inf, -math.inf)
        best = min(known[0], float(cost)), max(known[1], float(bound))
        if best != known:
            self.trace.append((self.seconds, *best))

    def restarted(self) -> "Monitor":
        """A monitor for another search, with this one's effort, progress bar and time left."""
        limit = self._time_limit and max(self._time_limit - self.seconds, self._time_limit / 50)
        return Monitor(limit, effort=self.effort, on_progress=self._on_progress)

    def advance(self, share: float) -> None:
        """Move the progress bar, if there is one, to this share of the work, from 0 to 1."""
        if self._on_progress:
            self._on_progress(share)


def fresh(monitor: Monitor, effort: float = 1, part: tuple[float, float] = (0, 1)) -> Monitor:
    """A monitor whose clock starts now, with `effort` times the work and a part of the bar."""
    start, end = part
    return Monitor(
        monitor.time_limit,
        effort=effort * monitor.effort,
        on_progress=lambda done: monitor.advance(start + done * (end - start)),
    )


def _clock() -> float:
    return time.perf_counter() - COMPILING.wall
