"""Demand from a file: the weeks to replay, and what was known before each of them."""

from dataclasses import dataclass, field, replace
from functools import cached_property, partial

import numpy as np

from harness.readers.history.adjustments import read_adjustments
from harness.readers.history.description import describe, warning_on_left_out
from harness.readers.history.holidays import holidays_of
from harness.readers.history.opening.hours import find_hours, telling_weeks
from harness.readers.history.opening.observed_weeks import ObservedWeeks, minute_of_week
from harness.readers.history.records import Records, read_records
from harness.readers.history.settings import Settings
from harness.readers.tables.times import DAY_SECONDS
from models import InputError, Week
from models.arrays import Floats
from models.checks import check_choice, check_flag, check_number
from models.demand.adjustments import Adjustment, check_queues
from models.demand.estimates import mean_patience_minutes, service_sample
from models.demand.history import Arrivals, Dates, Demand, History, Replay
from models.demand.poisson import poisson_arrivals
from models.demand.replay import replayed_customers, weeks_to_replay
from models.streams import Streams
from models.week import DAYS, FIRST_SUNDAY, PERIOD_MINUTES

LONG_WEEKS = 104  # how far back a forecast may look, unless `history_weeks` is set
RECENT_WEEKS = 8  # how many of those give a plain mean and the service times


@dataclass(frozen=True)
class HistoryFile(Settings):
    """A file of past arrivals as a source of demand: `arrivals=file`.

    The last `future_weeks` are replayed to judge a schedule, which is planned from the
    `history_weeks` before them, and planned again every `replan_weeks`. `holidays` is a region's
    code or a file of dates, and `adjust` a file of known changes to the forecast. With
    `joined_only`, callers who never joined the queue are not demand. The defaults here
    are those of stored configs that lack a key, and new runs take theirs from
    `conf/arrivals/file.yaml`.
    """

    history_weeks: int | None = 8
    future_weeks: int = 4
    replan_weeks: int | None = None
    holidays: str | None = None
    adjust: str | None = field(default=None, kw_only=True)
    joined_only: bool = field(default=False, kw_only=True)

    def __post_init__(self) -> None:
        super().__post_init__()
        check_flag("arrivals.joined_only", self.joined_only)
        check_number("arrivals.future_weeks", self.future_weeks, least=1, whole=True)
        for name in "history_weeks", "replan_weeks":
            if getattr(self, name) is not None:
                check_number(f"arrivals.{name}", getattr(self, name), least=1, whole=True)

    @cached_property
    def records(self) -> Records:
        return read_records(self, self.joined_only)

    @cached_property
    def calendar(self) -> ObservedWeeks:
        return self.calendar_of(self.records)

    def calendar_of(self, records: Records) -> ObservedWeeks:
        """The latest weeks of these records, as many as a run can use."""
        weeks = (self.history_weeks or LONG_WEEKS) + self.future_weeks
        return ObservedWeeks.of(records, weeks, self.timezone)

    def inferred_settings(self) -> dict[str, object]:
        """The `arrivals.*` settings, given or detected, that read the file just as it was read.

        What no setting can state, like a different unit for each column, is left to be detected.
        """
        return dict(self.records.inferred)

    def column_uses(self) -> dict[str, str]:
        """What is taken from each column, like `date and time`, or a blank for nothing."""
        return dict(self.records.uses)

    def opening_hours(self, period_minutes: int) -> dict[str, str]:
        """Each weekday's hours as the file shows them, in the form that `week.hours` takes."""
        if period_minutes not in self._hours:
            check_choice("week.period_minutes", period_minutes, PERIOD_MINUTES)
            latest = self.calendar
            if self.replan_weeks or not self.history_weeks:
                latest = telling_weeks(self.records, self.timezone)
            self._hours[period_minutes] = find_hours(latest, int(period_minutes))
        return self._hours[period_minutes]

    def demand(self, week: Week, streams: Streams) -> Demand:
        """The demand of all the file's customers, as if they joined one queue."""
        return _QueueCustomers(self, None).demand(week, streams)

    def latest_history(self, week: Week) -> History:
        """What a roster is planned from. Unlike `demand`, it draws no customers to replay."""
        whole = _QueueCustomers(self, None)
        return whole.history(whole.counts(week), Streams())

    def remarks(self, week: Week) -> tuple[list[str], list[str]]:
        """The notes on how the file was read, and the warnings."""
        return describe(self.records, week)[0], warning_on_left_out(self.records, week)

    def queues(self) -> dict[str, Arrivals]:
        """Each queue as a source of demand, in order of name. Empty without `arrivals.queue`."""
        return {name: _QueueCustomers(self, name) for name in self.records.queues}

    @cached_property
    def adjustments(self) -> list[Adjustment]:
        """The known changes in `arrivals.adjust`, each for every queue or for one that exists."""
        found = [] if self.adjust is None else read_adjustments(self.adjust, self.date_format)
        check_queues(found, self.records.queues)
        return found

    @cached_property
    def holiday_names(self) -> dict[int, str]:
        """The name of each holiday, by its date in days since 1970."""
        if self.holidays is None:
            return {}
        # YAML reads NO, the code of Norway, as false.
        setting = "NO" if self.holidays is False else str(self.holidays)
        first, last = self.records.seconds[[0, -1]] // DAY_SECONDS
        return holidays_of(setting, first - len(DAYS), last, self.date_format)

    @cached_property
    def _hours(self) -> dict[int, dict[str, str]]:
        """The opening hours found so far, by the length of a period in minutes."""
        return {}


@dataclass(frozen=True)
class _QueueCustomers:
    """The customers of one queue of a file, or of the whole file if `name` is None.

    Every queue has the whole file's weeks, so a day with none of its rows had no arrivals.
    """

    file: HistoryFile
    name: str | None
    before_day: int | None = None  # the file is taken to end before it

    def __reduce__(self) -> tuple[object, ...]:
        """Pickle the settings alone, so that a history that refers to its file stays small."""
        return _QueueCustomers, (replace(self.file), self.name, self.before_day)

    @cached_property
    def whole(self) -> ObservedWeeks:
        """The weeks with the customers of all queues."""
        if self.before_day is None:
            return self.file.calendar
        return self.file.calendar_of(self.file.records.before(self.before_day))

    @cached_property
    def calendar(self) -> ObservedWeeks:
        whole = self.whole
        return whole if self.name is None else whole.of_queue(whole.records.queues[self.name])

    @property
    def records(self) -> Records:
        return self.calendar.records

    def counts(self, week: Week) -> Floats:
        """The arrivals by week and open period. Every open period must have been observed."""
        counts = self.calendar.counts(week)
        if (never := np.isfinite(counts).sum(axis=0) == 0).any():
            raise InputError(
                f"{self.file.path} has no data for {week.describe(never)}, and missing data "
                "is not zero demand. Close those hours in week.hours, or add data for them."
            )
        return counts

    def demand(self, week: Week, streams: Streams) -> Demand:
        """Split the file into history and replayed weeks, or simulate those if it is too short."""
        file, calendar, counts = self.file, self.calendar, self.counts(week)
        streams = streams if self.name is None else streams.child("queue", self.name)
        replayed = weeks_to_replay(self.whole.counts(week), file.future_weeks)
        *histories, latest = (
            replace(self.history(known, streams), as_of=partial(self._as_of, week, streams))
            for known in calendar.counts_as_known(week, [*replayed, len(calendar)])
        )
        first = histories[0] if histories else latest
        if replayed:
            minutes, service = self._customers(week, replayed, first.forecast, streams)
        else:
            means, rng = np.tile(first.forecast, file.future_weeks), streams.rng("future")
            starts = week.timeline(file.future_weeks)
            minutes, service = poisson_arrivals(starts, week.period_minutes, means, rng), None

        notes, metrics = describe(self.records, week, self.name is not None)
        if file.records.service_minutes is not None and self.records.service_minutes is None:
            notes.append(f"  Service times: {self.name} has none, so those of all queues are used")
        notes += self._notes_on_weeks(
            replayed, latest, np.isnan(counts[replayed]).sum() * week.period_hours
        )
        warnings = warning_on_left_out(self.records, week) if self.name is None else []
        if patience := self._patience_minutes(None):
            metrics["input_patience_minutes"] = patience
        abandoned = self.records.abandoned
        return Demand(
            history=first,
            future_minutes=minutes,
            future_weeks=len(replayed) or file.future_weeks,
            rates=first.forecast,
            streams=streams,
            future_service_minutes=service,
            latest=latest if replayed else None,
            notes=(*notes, *warnings),
            metrics=metrics,
            replay=Replay(histories, counts[replayed], file.replan_weeks) if replayed else None,
            patience_minutes=patience,
            abandoned=0 if abandoned is None else float(np.nansum(abandoned)),
            warnings=tuple(warnings),
            observed=file.records.pools.get(self.name) or file.records.pools.get(None),
        )

    def _as_of(self, week: Week, streams: Streams, day: int) -> History | None:
        """What was known before this day, or None if that leaves some open period unobserved."""
        if not np.isfinite(self.file.records.before(day).counts).any():
            return None
        earlier = replace(self, before_day=day)
        if np.isnan(counts := earlier.calendar.counts(week)).all(axis=0).any():
            return None
        return earlier.history(counts, streams).for_week_of(day)

    def _customers(
        self, week: Week, weeks: range, forecast: Floats, streams: Streams
    ) -> tuple[Floats, Floats | None]:
        """The arrival and service times of the customers who are replayed in these weeks."""
        records, calendar = self.records, self.calendar
        rows, service = calendar.holds(weeks), records.service_minutes
        return replayed_customers(
            week,
            week_indices=calendar.week_of[rows] - weeks.start,
            start_minutes=minute_of_week(records.seconds[rows]),
            interval_minutes=records.interval_minutes,
            counts=records.counts[rows],
            service_minutes=None if service is None else service[rows],
            are_means=not records.is_log,
            times_observed=calendar.times_observed[weeks],
            forecast=forecast,
            rng=streams.rng("replay"),
        )

    def history(self, counts: Floats, streams: Streams) -> History:
        """What was known after the calendar's first weeks, whose `counts` these are."""
        weeks = self.file.history_weeks
        known = History(counts, recent_weeks=weeks or LONG_WEEKS).recent
        recent = History(counts, recent_weeks=weeks or RECENT_WEEKS).recent
        return History(
            counts[known],
            self._service_sample(recent, streams),
            self._patience_minutes(known),
            None if weeks else RECENT_WEEKS,
            self._dates(known),
        )

    def _service_sample(self, weeks: range, streams: Streams) -> Floats | None:
        """The service times of these weeks: the queue's own, or else those of all queues."""
        for records in self.records, self.whole.records:
            if records.service_minutes is not None:
                rows, rng = self._rows(records, weeks), streams.rng("handling times")
                served = records.counts if records.served is None else records.served
                minutes = records.service_minutes[rows]
                if len(sample := service_sample(minutes, served[rows], not records.is_log, rng)):
                    return sample
        return None

    def _patience_minutes(self, weeks: range | None) -> float | None:
        """The patience in these weeks or in all: the queue's own, or else that of all queues."""
        for records in self.records, self.whole.records:
            waited, abandoned = records.waited_minutes, records.abandoned
            if waited is not None and abandoned is not None:
                rows = self._rows(records, weeks) if weeks else slice(None)
                if patience := mean_patience_minutes(waited[rows], abandoned[rows]):
                    return patience
        return None

    def _rows(self, records: Records, weeks: range) -> slice:
        """Those of the records that fall in these weeks."""
        days = self.calendar.first_days[[weeks[0], weeks[-1]]] + [0, len(DAYS)]
        return slice(*np.searchsorted(records.seconds, days * DAY_SECONDS))

    def _dates(self, weeks: range) -> Dates | None:
        """The dates of these weeks and of the next, with the holidays that a plan may use."""
        first_days, holidays = self.calendar.first_days, self.file.holiday_names
        if first_days[-1] <= FIRST_SUNDAY:  # the file names only weekdays
            return None
        planned = int(np.append(first_days, first_days[-1] + len(DAYS))[weeks.stop])
        if weeks.stop < len(first_days) and self.file.replan_weeks != 1:
            # A plan that is kept for several weeks must not be shaped by one week's holiday.
            holidays = {day: name for day, name in holidays.items() if day < planned}
        return Dates(first_days[weeks], planned, holidays)

    def _notes_on_weeks(self, replayed: range, latest: History, unseen_hours: float) -> list[str]:
        """Lines that tell the user which weeks judge the schedule, and which plan the roster."""
        calendar, replan_weeks = self.file.calendar, self.file.replan_weeks
        known = range(len(calendar))[-len(latest.counts) :]
        if not replayed:
            return ["  Too little data to split: judged on weeks simulated from the same rates"]
        how = {None: "under one plan", 1: "each planned from the weeks before it"}.get(
            replan_weeks, f"planned afresh every {replan_weeks} weeks"
        )
        gaps = f"    {unseen_hours:g} open hours of it have no data, and are simulated"
        return [
            f"  Judged on a replay of: {calendar.describe(replayed)}, {how}",
            *[gaps] * bool(unseen_hours),
            f"  History for the roster: {calendar.describe(known)}",
        ]
