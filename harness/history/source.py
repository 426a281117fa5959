"""Demand from a file: some weeks to plan from, and the weeks after them to replay."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from harness.history.calendar import Calendar, minute_of_week
from harness.history.description import describe
from harness.history.hours import find_hours
from harness.history.records import read_records
from harness.history.settings import Settings
from models import InputError, Week
from models.arrays import Floats
from models.checks import check_choice, check_number
from models.demand.history import Demand, History
from models.demand.poisson import MAX_CUSTOMERS, poisson_arrivals
from models.streams import Streams
from models.week import PERIOD_MINUTES, WEEK_MINUTES

_SERVICE_SAMPLE = 100_000  # durations drawn to stand for a file's average handling times


@dataclass(frozen=True)
class HistoryFile(Settings):
    history_weeks: int = 8
    future_weeks: int = 4

    def __post_init__(self) -> None:
        super().__post_init__()
        check_number("arrivals.history_weeks", self.history_weeks, least=1, whole=True)
        check_number("arrivals.future_weeks", self.future_weeks, least=1, whole=True)

    @cached_property
    def calendar(self) -> Calendar:
        weeks = self.history_weeks + self.future_weeks
        return Calendar.of(read_records(self), weeks, self.timezone)

    def opening_hours(self, period_minutes: int) -> dict[str, str]:
        if period_minutes not in self._hours:
            check_choice("week.period_minutes", period_minutes, PERIOD_MINUTES)
            self._hours[period_minutes] = find_hours(self.calendar, int(period_minutes))
        return self._hours[period_minutes]

    @cached_property
    def _hours(self) -> dict[int, dict[str, str]]:
        return {}

    def demand(self, week: Week, streams: Streams) -> Demand:
        calendar, counts = self.calendar, self.calendar.counts(week)
        seen = np.isfinite(counts)
        if (never := seen.sum(axis=0) == 0).any():
            raise InputError(
                f"{self.path} has no data for {week.describe(never)}, and missing data "
                "is not zero demand. Close those hours in week.hours, or add data for them."
            )

        def latest_until(end: int) -> range:
            """The weeks before `end`, going further back only for a period that they all miss."""
            start = max(end - self.history_weeks, 0)
            while start and not seen[start:end].any(axis=0).all():
                start -= 1
            return range(start, end)

        def history(weeks: range) -> History:
            return History(counts[weeks], self._service_sample(weeks, streams))

        total = len(calendar)
        replayed = range(total - min(self.future_weeks, total // 2), total)
        while replayed and not seen[: replayed.start].any(axis=0).all():
            replayed = replayed[1:]
        newest = latest_until(total)
        planned = latest_until(replayed.start) if replayed else newest
        past = history(planned)
        notes, metrics = describe(calendar.records, week)
        notes.append(f"  Planned from: {calendar.describe(planned)}")
        if replayed:
            minutes, service = self._replay(week, replayed, past.forecast, streams)
            notes.append(f"  Judged on a replay of: {calendar.describe(replayed)}")
            if gaps := (~seen[replayed]).sum() * week.period_hours:
                notes.append(f"    {gaps:g} open hours of it have no data, and are simulated")
            notes.append(f"  Roster for use from: {calendar.describe(newest)}")
        else:
            means, rng = np.tile(past.forecast, self.future_weeks), streams.rng("future")
            starts = week.timeline(self.future_weeks)
            minutes, service = poisson_arrivals(starts, week.period_minutes, means, rng), None
            notes.append(
                "  Too little data to split: judged on weeks simulated from the same rates"
            )
        return Demand(
            history=past,
            future_minutes=minutes,
            future_weeks=len(replayed) or self.future_weeks,
            rates=past.forecast,
            streams=streams,
            future_service_minutes=service,
            latest=history(newest) if replayed else None,
            notes=tuple(notes),
            metrics=metrics,
        )

    def _replay(
        self, week: Week, weeks: range, forecast: Floats, streams: Streams
    ) -> tuple[Floats, Floats | None]:
        """The arrival and service times of the customers who came while open."""
        calendar, records, rng = self.calendar, self.calendar.records, streams.rng("replay")
        rows = np.flatnonzero(calendar.holds(weeks))
        starts, watched = minute_of_week(records.seconds[rows]), calendar.watched[weeks]
        in_week = calendar.week_of[rows] - weeks.start
        # An hour that came twice is replayed once. A fraction of a customer is a chance of one.
        means = np.nan_to_num(records.counts[rows]) / watched[in_week, starts.astype(int)].clip(1)
        if means.sum() > MAX_CUSTOMERS:
            raise InputError(
                f"At most {MAX_CUSTOMERS:,} customers can be replayed. Use fewer weeks."
            )
        each = np.repeat(np.arange(len(rows)), (means + rng.random(len(rows))).astype(int))
        spread = rng.random(len(each)) * records.interval_minutes
        real = in_week[each] * WEEK_MINUTES + (starts[each] + spread) % WEEK_MINUTES

        unseen = np.flatnonzero(watched.ravel() == 0)
        rates = np.append(forecast / week.period_minutes, 0)[week.period_at(unseen)]
        minutes = np.concatenate([real, poisson_arrivals(unseen, 1, rates, rng)])
        order = np.argsort(minutes, kind="stable")
        order = order[week.period_at(minutes[order]) >= 0]
        if records.service_minutes is None:
            return minutes[order], None
        service = np.full(len(minutes), np.nan)
        service[: len(real)] = records.service_minutes[rows[each]]
        if not records.is_log:
            service *= rng.standard_exponential(len(service))
        return minutes[order], service[order]

    def _service_sample(self, weeks: range, streams: Streams) -> Floats | None:
        """A log's own durations, or exponential ones around each interval's average."""
        records = self.calendar.records
        if records.service_minutes is None:
            return None
        known = self.calendar.holds(weeks) & (records.service_minutes * records.counts > 0)
        minutes, weights = records.service_minutes[known], records.counts[known]
        if records.is_log or not known.any():
            return minutes
        rng = streams.rng("handling times")
        sample = rng.exponential(rng.choice(minutes, _SERVICE_SAMPLE, p=weights / weights.sum()))
        return sample * np.average(minutes, weights=weights) / sample.mean()
