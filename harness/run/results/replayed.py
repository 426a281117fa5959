"""What shows a replay: its verdict, its costs week by week, and its forecasts beside what came."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from harness.config.catalog import Config
from harness.export.csv_text import to_csv
from harness.run.results.evaluation import Evaluation, JudgedWeeks
from models import Replay
from models.arrays import Floats, Ints
from models.demand.forecasts.days import days_by_weekday
from models.week import DAY_MINUTES, Week
from models.wording import counted


def replay_sentences(metrics: Mapping[str, float], config: Config) -> list[str]:
    """How the approach did on past weeks, from a run's metrics."""
    whose = ", without the team's dated events" * bool(config.get("staff"))
    left, wage = metrics["abandoned_share"], config["wage"]
    service = (
        f"In the replay of past weeks{whose}, {metrics['service_level']:.1%} were answered within "
        f"{config['service_level']['seconds']:g} s{f', and {left:.1%} left unserved' * (left > 0)}."
    )
    if not (goal := config.get("goal")):
        total = metrics["total_cost"]
        cost = f"{total * wage:,.2f}" if wage else f"{total:,.1f} hours' wages"
        return [service, f"A week cost {cost}, counting both wages and dissatisfied customers."]
    window, each = (
        goal.get("window", "week"),
        " at every queue" * bool(config["arrivals"].get("queue")),
    )
    if "promise_windows" in metrics:
        judged = counted(metrics["promise_windows"], window)
        kept = f"{each} in {metrics['promise_windows_kept']:g} of {judged}"
    else:  # a run of format 3
        kept = (
            f" in {metrics['promise_kept_share']:.0%} of the {window}s{' and queues' * bool(each)}"
        )
    return [service, f"At least {100 * goal['share']:g}% were answered in time{kept}."]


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
