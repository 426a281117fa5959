"""The files that show a replay: its costs week by week, and its forecasts beside what came."""

from collections.abc import Iterator, Sequence

import numpy as np

from harness.export.csv_text import to_csv
from harness.run.results.evaluation import Evaluation, JudgedWeeks
from models import Replay
from models.arrays import Floats, Ints
from models.demand.forecasts.days import days_by_weekday
from models.week import DAY_MINUTES, Week


def replay_files(replays: Sequence[Replay], outcome: Evaluation) -> dict[str, str]:
    """The text of each file by its name, given each queue's replay."""
    first_days = np.array(
        [history.dates.planned_day for history in replays[0].histories if history.dates]
    )
    by_week = [block for block in outcome.blocks for _ in range(block.weeks)]
    counts, week = (
        np.sum([replay.counts for replay in replays], axis=0),
        outcome.plan.queue_schedule.week,
    )
    return {
        "weeks.csv": _weeks_csv(first_days, by_week, outcome),
        "forecasts.csv": to_csv(
            ["date", "start", "forecast", "low", "high", "arrivals"],
            sorted(_periods(first_days, by_week, counts, week)),
        ),
    }


def _weeks_csv(first_days: Ints, by_week: Sequence[JudgedWeeks], outcome: Evaluation) -> str:
    result = outcome.result
    arrivals = result.arrivals.sum(axis=1)
    columns = {
        "date": first_days.astype("datetime64[D]"),
        "forecast": [round(block.forecast[0].sum(), 3) for block in by_week],
        "arrivals": arrivals.astype(int),
        "employees": [block.employees for block in by_week],
        "labor_cost": result.labor_costs,
        "dissatisfaction_cost": result.dissatisfaction_costs,
        "total_cost": result.labor_costs + result.dissatisfaction_costs,
        "paid_hours": [block.paid_hours for block in by_week],
        "service_level": (result.answered_in_time.sum(axis=1) / arrivals.clip(1)).round(5),
    }
    return to_csv([*columns], zip(*columns.values(), strict=True))


def _periods(
    first_days: Ints, by_week: Sequence[JudgedWeeks], counts: Floats, week: Week
) -> Iterator[tuple]:
    for days, came, block in zip(days_by_weekday(first_days), counts, by_week, strict=True):
        yield from zip(
            days[week.starts // DAY_MINUTES].astype("datetime64[D]").astype(str),
            (start for _, start in week.labels),
            *block.forecast.round(1),
            ("" if np.isnan(count) else f"{count:g}" for count in came),
            strict=True,
        )
