"""A single run, whose roster is handed over before the run is scored."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING

from harness import tracking
from harness.config.jobs import Job
from harness.config.parts import given_path
from harness.export.shelf import Files, Shelf
from harness.run.record import execute, record_of
from harness.sweep.pool import use_one_solver_thread
from harness.sweep.resume import finished_runs_of, preparing
from harness.timezones import zone_named
from harness.tracking import Ending, Store, TrackedRun
from models import InputError
from models.cores import available_cores

if TYPE_CHECKING:
    from harness.export.briefing import Briefing

SUMMARY = "summary.txt"  # the artifact with what was printed about the roster
_ALL_RUNS = 3  # MLflow's ViewType.ALL, which includes those that are deleted
_FOLDER = "<the roster's folder>"  # stands for it in that text, since a store may be moved


def run_single(job: Job, store: Store, say: Callable[[str], object]) -> TrackedRun:
    """Do the job unless it is done already. `say` gets the summary, once the roster is out."""
    with finished_runs_of(store, [job]) as finished:
        if run := finished.get(job.identity):
            _hand_over_again(job, store, run, say)
            return run
        with preparing(store) as prepared:
            delivery = _Delivery(job, store, prepared, say)
            with delivery.discarded_on_error():
                use_one_solver_thread()  # a forked process has none of its parent's threads
                workers = job.config["workers"] or available_cores()
                record = execute(job, delivery.hand_over, workers, delivery.revise)
                if record.ending in (Ending.BAD_INPUT, Ending.SKIPPED):
                    raise InputError(record.error)
                run = tracking.complete(store, delivery.run or delivery.begin(), record)
        if delivery.files:
            say(_make_current(job, store, run, delivery.files))
        return run


class _Delivery:
    """The roster's folder is named after the run, so the run is begun when the roster is ready."""

    def __init__(
        self, job: Job, store: Store, prepared: Callable[[], object], say: Callable[[str], object]
    ) -> None:
        self.job, self.store, self._prepared, self._say = job, store, prepared, say
        self.run: TrackedRun | None = None
        self.files: dict[str, bytes] = {}
        self._zone = zone_named(job.config["arrivals"].get("timezone"))

    def begin(self) -> TrackedRun:
        self._prepared()
        experiment = tracking.open_experiment(self.store, self.job.experiment_name)
        self.run = tracking.begin(self.store, experiment, record_of(self.job))
        return self.run

    def hand_over(self, briefing: "Briefing") -> None:
        # These bring in pandas and openpyxl, which sweeps do without.
        from harness.export.clocks import with_clock_changes
        from harness.export.folder import Origin, files_of
        from harness.export.summary import summary

        config, shelf = self.job.config, _shelf(self.job, self.store)
        briefing = with_clock_changes(briefing, self._zone)
        is_dated = briefing.view.is_named or config["week"].get("start") is not None
        team, published = (
            Path(str(path)).expanduser().absolute() if path else None
            for path in map((config.get("staff") or {}).get, ("path", "published"))
        )
        origin = Origin(
            shelf.rosters, self.job.experiment_name, str(team), published, self._experiment_of
        )
        self.files = files = files_of(briefing, origin, self._zone, is_dated)
        run = self.begin()
        folder = shelf.rosters / run.id[:8]
        shelf.write(folder, files)
        text = summary(briefing, folder, [*files], with_bound="path" not in config["arrivals"])
        self._say(text)
        tracking.attach(
            self.store, run, files | {SUMMARY: text.replace(str(folder), _FOLDER).encode()}
        )

    def revise(self, briefing: "Briefing") -> None:
        """Write the manager's page again, now that the replay is known."""
        from harness.export.clocks import with_clock_changes
        from harness.export.page import roster_page

        if run := self.run:
            page = {"roster.html": roster_page(with_clock_changes(briefing, self._zone))}
            shelf = _shelf(self.job, self.store)
            shelf.write(shelf.rosters / run.id[:8], page, overwrite=True)
            tracking.attach(self.store, run, page)
            self.files |= page

    def _experiment_of(self, folder: str) -> str | None:
        """The experiment of the run after which a folder is named, if the store has it."""
        if not re.fullmatch("[0-9a-f]{8}", folder):
            return None
        self._prepared()
        with self.store.plain_errors():
            client = self.store.client
            names = {one.experiment_id: one.name for one in client.search_experiments()}
            found = client.search_runs([*names], f"attributes.run_id LIKE '{folder}%'", _ALL_RUNS)
        return names[found[0].info.experiment_id] if found else None

    @contextmanager
    def discarded_on_error(self) -> Iterator[None]:
        try:
            yield
        except BaseException:
            if self.run:
                with suppress(Exception):
                    self.store.client.delete_run(self.run.id)
            raise


def _hand_over_again(job: Job, store: Store, run: TrackedRun, say: Callable[[str], object]) -> None:
    """Put back any of the roster's files that are missing, and repeat what was said of it."""
    if (text := tracking.read(store, run, SUMMARY)) is not None:
        from harness.export.folder import FILE_NAMES

        shelf, files = _shelf(job, store), tracking.read_files(store, run, FILE_NAMES)
        folder = shelf.rosters / run.id[:8]
        shelf.write(folder, files)
        say(text.replace(_FOLDER, str(folder)))
        was_current = shelf.is_current(files) or not shelf.current.exists()
        say(_make_current(job, store, run, files))
        if not was_current and shelf.is_current(files) and (folder / "calendars").exists():
            say("If you sent newer calendars, these cannot undo them. Add rerun=true for that.")


def _make_current(job: Job, store: Store, run: TrackedRun, files: Files) -> str:
    """Make a roster the experiment's current one, if it is fit to be. Returns what to say."""
    shelf, refusal = _shelf(job, store), "This roster does not become the current one"
    if not run.finished:
        return f"{refusal}, since the run did not finish."
    if given_path(job.config) and run.metrics.get("roster_broken_limits") != 0:
        return f"{refusal}: a given roster must be a team's, and keep every limit."
    try:
        kept = None if shelf.is_current(files) else shelf.make_current(files)
    except OSError as error:
        return (
            f"Cannot replace the current roster, {shelf.current}: {error.strerror}. "
            "Close any of its files that are open, and repeat the command."
        )
    edits = f"\nThe one before had been edited, and is kept in {kept}" if kept else ""
    return f"Current roster: {shelf.current}{edits}"


def _shelf(job: Job, store: Store) -> Shelf:
    return Shelf(store.folder / "rosters", tracking.folder_name(job.experiment_name))
