"""The runs that have no cost, and their reasons."""

from collections.abc import Sequence

import pandas as pd

from analysis.runs.endings import IN_A_WORD, ending_of, reason_of
from analysis.tables.table import ReportTable
from harness.tracking import TrackedRun, approach_label
from models.wording import counted

MOST_PRINTED = 300  # characters of a reason; the page has all of it


def with_reasons(unfinished: Sequence[TrackedRun]) -> ReportTable:
    """A table with a row for each approach, ending and reason. Its CSV has one for each run."""
    data = _rows(unfinished)
    groups = data.groupby(["approach", "ending", "reason"]).run.agg(["size", "first"]).reset_index()
    shown = groups[["approach", "ending", "size", "first", "reason"]].set_axis(
        ["Approach", "Ending", "Runs", "The first", "Reason"], axis=1
    )
    return ReportTable("endings", "How each ended, and why", shown, data=data)


def as_lines(unfinished: Sequence[TrackedRun]) -> list[str]:
    """A line to print for each approach and ending, with the first of its reasons."""
    lines = []
    for (approach, ending), runs in _rows(unfinished).groupby(["approach", "ending"]):
        reason = runs.reason.iloc[0]
        reason = reason[:MOST_PRINTED] + "..." * (len(reason) > MOST_PRINTED)
        which = " The first:" * (runs.reason.nunique() > 1)
        lines.append(f"{approach}, {ending}: {counted(len(runs), 'run')}.{which} {reason}")
    return lines


def _rows(runs: Sequence[TrackedRun]) -> pd.DataFrame:
    rows = [
        (approach_label(run.params), IN_A_WORD[ending], run.name, run.id, reason_of(run))
        for run in runs
        if (ending := ending_of(run))
    ]
    return pd.DataFrame(rows, columns=["approach", "ending", "run", "run_id", "reason"])
