"""What a command prints when its runs are done."""

from collections.abc import Sequence

from harness.config.catalog import Config
from harness.run.results.replayed import replay_sentences
from harness.tracking import ERROR_TAG, NOTE_TAG, SCENARIO_TAG, Ending, TrackedRun, approach_label
from models.wording import counted

_ENDINGS = {Ending.SKIPPED: "Skipped", Ending.NO_SOLUTION: "Found nothing"}
_MOST_REASONS = 10
_METHODS = "forecast", "goal", "comfort"  # which are compared like approaches, and not averaged
_COLUMNS = {
    "total_cost": ("total cost", ",.1f"),
    "labor_cost": ("labor", ",.1f"),
    "dissatisfaction_cost": ("dissatisfaction", ",.1f"),
    "employees": ("employees", ",.1f"),
    "service_level": ("service level", ".1%"),
    "mean_wait_minutes": ("wait (min)", ".2f"),
    "schedule_seconds": ("CPU (s)", ".3f"),
}


def single_run(run: TrackedRun, config: Config) -> str:
    """The results of one run. A planner has had the roster, and needs only a line or two more."""
    if config.get("instance"):
        return _instance_run(run)
    if "path" in config["arrivals"]:
        return "\n".join(["", *replay_sentences(run.metrics, config)])
    return _simulated_run(run, config)


def _instance_run(run: TrackedRun) -> str:
    value = run.metrics
    known = f", best known {value['best_known']:,.10g}" if "best_known" in value else ""
    mean = "a mean week's " * (run.params.get("week.count", "1") != "1")
    return (
        f"{approach_label(run.params)}: {mean}cost {value['total_cost']:,.10g} "
        f"(lower bound {value['lower_bound']:,.6g}{known}), in {value['wall_seconds']:,.1f} s."
    )


def _simulated_run(run: TrackedRun, config: Config) -> str:
    """As labelled lines."""
    value, wage, goal = run.metrics, config["wage"], config["service_level"]

    def cost(name: str) -> str:
        return f"{value[name]:,.1f} LHE" + (
            f" = {value[name] * wage:,.2f} in money" if wage else ""
        )

    stderr = value["total_cost_stderr"]
    lines = {
        "Employees": f"{value['employees']:,.0f}",
        "Paid hours": f"{value['paid_hours']:,.1f}",
        "Total cost": cost("total_cost") + (f" (standard error {stderr:,.1f} LHE)" * (stderr >= 0)),
        "  labor": cost("labor_cost"),
        "  dissatisfaction": cost("dissatisfaction_cost"),
        "Expected cost": f"{value['expected_cost']:,.1f} LHE by the steady-state curves "
        f"(lower bound {value['lower_bound']:,.1f})",
        "Service level": f"{value['service_level']:.1%} answered within {goal['seconds']:g} s",
        "Mean wait": f"{value['mean_wait_minutes']:,.2f} minutes",
        "Dissatisfied": f"{value['dissatisfied_share']:.1%} of customers",
        "Unserved": f"{value['abandoned_share']:.1%} of customers",
        "Overtime": f"{value['overtime_hours']:,.1f} hours",
    }
    body = "\n".join(f"  {label:<19}{text}" for label, text in lines.items())
    return f"\n{run.name}, for one week (LHE: labor-hour equivalents)\n{body}"


def comparison(runs: Sequence[TrackedRun]) -> str:
    """A table of each approach's mean results, over the scenarios that all of them finished."""
    import pandas as pd  # slow to import, and of no use to the workers

    finished = [run for run in runs if run.finished]
    if not all("service_level" in run.metrics for run in finished):
        return _costs_by_instance(runs)
    methods = [key for key in _METHODS if len({run.params.get(key) for run in finished}) > 1]
    rows = [_comparison_keys(run, methods) | dict(run.metrics) for run in finished]
    if not rows:
        return ""
    table = pd.DataFrame(rows)
    sizes = table.groupby("scenario").approach.transform("nunique")
    table = table[sizes == table.approach.nunique()]
    if table.empty:
        return "No scenario was finished by every approach."
    means = table.groupby("approach", sort=False)[list(_COLUMNS)].mean()
    baseline = next((n for n in ("MDL1", "MDL1/mean") if n in means.index), means.index[0])
    shown = pd.DataFrame(
        {name: means[key].map(f"{{:{spec}}}".format) for key, (name, spec) in _COLUMNS.items()}
    )
    shares = 100 * means.total_cost / means.total_cost[baseline]
    shown.insert(1, f"% of {baseline}", shares.map("{:.1f}".format))
    count = table.scenario.nunique()
    title = f"Means of {counted(count, 'scenario')}, in labor-hour equivalents a week"
    return f"\n{title}\n{shown.rename_axis(None).to_string()}\n"


def _comparison_keys(run: TrackedRun, methods: Sequence[str]) -> dict[str, object]:
    """The row and the scenario under which a run counts. Each level of `methods` is a row."""
    approach, params = approach_label(run.params), run.params
    if not methods:
        return {"approach": approach, "scenario": run.tags[SCENARIO_TAG]}
    shared = sorted(
        param for param in params.items() if param[0].split(".")[0] not in ("mdl", *methods)
    )
    return {
        "approach": "/".join([approach, *map(params.__getitem__, methods)]),
        "scenario": repr(shared),
    }


def _costs_by_instance(runs: Sequence[TrackedRun]) -> str:
    """A table of costs with a row for each instance, for instances that are not simulated."""
    import pandas as pd

    rows: dict[str, dict[str, str]] = {}
    for run in runs:
        label = approach_label(run.params)
        name = run.name.removeprefix(label).strip()
        row = rows.setdefault(
            name if "instance.path" in run.params else f"{run.params['instance']} {name}", {}
        )
        row[label] = (
            f"{run.metrics['total_cost']:,.10g}"
            if run.finished
            else str(run.ending).replace("_", " ")
        )
        if "best_known" in run.metrics:
            row["best known"] = f"{run.metrics['best_known']:,.10g}"
    common = set.intersection(*(set(name.split()) for name in rows)) if len(rows) > 1 else set()
    table = pd.DataFrame(
        rows.values(), [" ".join(w for w in name.split() if w not in common) for name in rows]
    )
    return (
        f"\n{table[sorted(table, key=lambda name: name == 'best known')].fillna('').to_string()}\n"
    )


def remarks(runs: Sequence[TrackedRun]) -> str:
    """A line for each distinct note that runs have left."""
    return "".join(
        f"Warning: {note}\n"
        for note in dict.fromkeys(run.tags.get(NOTE_TAG) for run in runs)
        if note
    )


def unfinished(runs: Sequence[TrackedRun], asked_for: int) -> str:
    """A line for each of the commonest reasons why runs did not finish, naming one such run."""
    names: dict[tuple[str, str], list[str]] = {}
    for run in runs:
        if run.ending:
            names.setdefault(
                (_ENDINGS.get(run.ending, "Failed"), run.tags.get(ERROR_TAG, "")), []
            ).append(run.name)
    lines = [
        f"{ending}: {first}{f' and {len(rest):,} more' * bool(rest)}: {reason}\n"
        for (ending, reason), (first, *rest) in sorted(
            names.items(), key=lambda item: -len(item[1])
        )[:_MOST_REASONS]
    ]
    if (count := asked_for - len(runs)) > 0:
        lines.append(f"{count:,} runs were not done. Repeat the command to go on.\n")
    return "".join(lines)
