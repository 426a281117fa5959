"""Loading an experiment: as a `Study` if its runs were simulated, or else as a `Leaderboard`."""

from collections.abc import Sequence
from dataclasses import replace

from analysis.runs import selection
from analysis.runs.endings import left_out_notes
from analysis.runs.leaderboard import Leaderboard, leaderboard_of
from analysis.runs.matching import study_of
from analysis.runs.study import ArtifactReader, Study
from analysis.runs.what_ifs import WhatIfs, what_ifs_of
from harness import tracking
from harness.tracking import FORMAT, FORMAT_TAG, Store, TrackedRun
from models import InputError
from models.wording import counted


def load(
    store: Store, experiment_name: str | None, run_name: str | None, baseline: str | None
) -> tuple[Study | Leaderboard, TrackedRun | None, WhatIfs | None]:
    """Load an experiment, the run in it whose id or name is `run_name`, and any what-ifs.

    With a run and no experiment named, all the experiments are searched, the latest first.
    """
    experiments = tracking.experiments(store)
    names = [selection.experiment(store, experiment_name, experiments)]
    if run_name and not experiment_name:
        names += [name for name in reversed(experiments) if name not in names]
    for name in names:
        runs = tracking.runs(store, experiments[name])
        called = [run for run in runs if run.finished and run_name and _is_called(run, run_name)]
        if called or not run_name:
            shown, artifacts = (
                called[-1] if called else None,
                ArtifactReader(store, experiments[name]),
            )
            arranged = _arranged(name, runs, shown, artifacts, baseline)
            return arranged, shown, what_ifs_of(runs, artifacts)
    raise InputError(
        f"No finished run has the id or name {run_name!r}. One run's name is {runs[-1].name!r}."
    )


def _is_called(run: TrackedRun, name: str) -> bool:
    """Whether a run has this name, or an id that starts with it."""
    return run.name == name or (len(name) >= 8 and run.id.startswith(name))


def _arranged(
    name: str,
    tracked: Sequence[TrackedRun],
    shown: TrackedRun | None,
    artifacts: ArtifactReader,
    baseline: str | None,
) -> Study | Leaderboard:
    """The runs of the same kind as the one that is shown, or else as the latest to finish."""
    if any(int(run.tags.get(FORMAT_TAG, 0)) > FORMAT for run in tracked):
        raise InputError(f"A newer tourbench wrote runs of {name!r}. Upgrade to read them.")
    example = shown or max(reversed(tracked), key=lambda run: (run.finished, bool(run.params)))
    is_study = selection.is_simulated(example)
    begun = [run for run in tracked if not run.params]  # which do not say what they are of
    runs = [run for run in tracked if run.params and selection.is_simulated(run) == is_study]
    if not runs:
        raise InputError(f"The experiment {name!r} has no finished runs.")
    kind = "on instances with no queue" if is_study else "that simulate a queue"
    notes = left_out_notes(
        {
            "runs that were cut short or are still going": len(begun),
            f"runs {kind} (name one with run= to see those)": len(tracked) - len(runs) - len(begun),
        }
    )
    notes += _lost_files(artifacts.store, runs)
    if is_study:
        study = study_of(name, runs, artifacts, baseline)
        return replace(study, left_out=[*study.left_out, *notes])
    board = leaderboard_of(name, runs, artifacts)
    notes += ["baseline has no effect on a leaderboard."] * bool(baseline)
    return replace(board, left_out=[*board.left_out, *notes])


def _lost_files(store: Store, runs: Sequence[TrackedRun]) -> list[str]:
    """A sentence if some runs' artifacts are in a folder that cannot be found."""
    lost = [folder for run in runs if run.finished and (folder := store.lost_folder(run))]
    if not lost:
        return []
    return [
        f"The files of {counted(len(lost), 'run')} are missing, such as {lost[-1]}, so the tables "
        "and figures that need them are left out. Set output_dir to the folder that now holds "
        "their artifacts folder."
    ]
