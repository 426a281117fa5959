"""How runs ended, and which of several attempts at the same thing counts."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Sequence

from harness.tracking import ERROR_TAG, Ending, TrackedRun

OVERRUN = 0.1  # the share of its time limit by which a run may exceed it without a flag
STARVED = 0.75  # the share of its wall time below which a timed run's CPU time is flagged
IN_A_WORD = {
    Ending.ILLEGAL: "illegal",
    Ending.NO_SOLUTION: "found nothing",
    Ending.SKIPPED: "skipped",
    Ending.BAD_INPUT: "bad input",
    Ending.ERROR: "failed",
}
_LEFT_OUT = {
    Ending.ILLEGAL: "runs whose schedules were illegal",
    Ending.NO_SOLUTION: "runs that found nothing",
    Ending.SKIPPED: "runs that were skipped",
    Ending.BAD_INPUT: "runs with bad input",
    Ending.ERROR: "runs that failed or did not finish",
}


def ending_of(run: TrackedRun) -> Ending | None:
    """Why a run has no cost, or None if it has one."""
    return run.ending or (None if "total_cost" in run.metrics else Ending.ERROR)


def reason_of(run: TrackedRun) -> str:
    """What a run that has no cost said of it, on one line."""
    return " ".join(run.tags.get(ERROR_TAG, "It was cut short, or is still going.").split())


def overran(run: TrackedRun, time_limit: float | None) -> bool:
    """Whether a run took more wall time for its schedule than its limit and `OVERRUN` allow."""
    return bool(time_limit and run.metrics.get("wall_seconds", 0) > (1 + OVERRUN) * time_limit)


def was_starved(run: TrackedRun, time_limit: float | None) -> bool:
    """Whether a run with a time limit got too little of a core, as it does on a busy machine.

    One that was done within a second, and well within its limit, lost nothing by it.
    """
    cpu, wall = (run.metrics.get(f"{name}_seconds", 0) for name in ("schedule", "wall"))
    limit = time_limit or 0  # a table has NaN for none
    return limit > 0 and wall >= min(1, limit / 2) and cpu < STARVED * wall


def latest_attempts(
    runs: Sequence[TrackedRun], task_of: Callable[[TrackedRun], Hashable]
) -> tuple[list[TrackedRun], Counter[str]]:
    """Of the runs of each task, oldest first, the one that counts. Also why the others do not.

    It is the last in which the approach had its say: with a schedule, legal or not, or with none.
    A later run that broke down or was skipped takes nothing away from that one.
    """
    kept: dict[Hashable, TrackedRun] = {}
    dropped: Counter[str] = Counter()
    for run in runs:
        earlier = kept.get(task := task_of(run))
        if earlier and _is_conclusive(earlier) and not _is_conclusive(run):
            dropped["runs that were skipped or failed where an earlier one has a result"] += 1
            continue
        dropped["runs that were repeated later"] += kept.pop(task, None) is not None
        kept[task] = run
    return list(kept.values()), dropped


def count_by_ending(runs: Iterable[TrackedRun]) -> dict[str, int]:
    """How many runs have no cost for each kind of reason, under a phrase for those runs."""
    counts = Counter(map(ending_of, runs))
    return {phrase: counts[ending] for ending, phrase in _LEFT_OUT.items()}


def left_out_notes(counts: dict[str, int]) -> list[str]:
    return [f"Left out, {reason}: {count:,}." for reason, count in counts.items() if count]


def _is_conclusive(run: TrackedRun) -> bool:
    return ending_of(run) in (None, Ending.ILLEGAL, Ending.NO_SOLUTION)
