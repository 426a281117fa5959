"""The report on instances that are not simulated: who reached what cost, and how soon."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd

from analysis.figures import leaderboard as figures
from analysis.report.one_run import in_detail
from analysis.report.opening import Opening
from analysis.report.parts import Part, ReportFigure, Section, sections_of
from analysis.runs.endings import STARVED
from analysis.runs.leaderboard import Leaderboard, is_weekly_bound
from analysis.statistics.profiles import performance_profile, primal_gaps
from analysis.tables import endings, measures
from analysis.tables import leaderboard as tables
from harness.tracking import TrackedRun
from models.wording import counted, listed

MOST_PANELS = 12  # of cost against time
MOST_NAMED = 5  # runs or instances in a warning


def opening(board: Leaderboard) -> Opening:
    """A headline on the solver that leads, and warnings on whatever cannot be taken as it is."""
    results = board.results
    method = (
        "Each cost is the referee's, which checked the schedule against its instance's rules. "
        "Solvers are ranked by how many instances they solved, and then by their mean gap."
    )
    if any(run.params.get("staff") == "file" for run in results.run):
        method += " A team's cost leaves out the prices of comfort and wishes, which solvers weigh."
    facts = {
        "took over a tenth more than time_limit": results.overran,
        f"had a core for under {STARVED:.0%} of the time, and may do better on a quiet machine": (
            results.starved
        ),
        "gave a bound that some cost refutes, and that is not used": results.bound_is_refuted,
        "scored a roster that breaks a rule, and that is not ranked": results.breaches > 0,
    }
    warnings = [
        f"{counted(found.sum(), 'run')} {fact}: {_some_of(results[found])}."
        for fact, found in facts.items()
        if found.any()
    ]
    if results.machine.nunique() > 1 or results.version.nunique() > 1:
        warnings.append("The runs differ in machine or version, so their times may not compare.")
    if any(map(is_weekly_bound, results.run)):
        warnings.append(
            "A team's run of several weeks has no bound here, as each week's bound depends on how "
            "that run rostered the weeks before."
        )
    return Opening(_headline(board), [method], warnings)


def sections(board: Leaderboard, shown: TrackedRun | None) -> list[Section]:
    """The report's sections. The tables of the first are the main ones."""
    legal = board.results.dropna(subset="legal_cost")
    if shown is None and len(board.instances) == 1 and len(legal):
        shown = legal.run[legal.legal_cost.idxmin()]
    solved = legal.sort_values(["instance", "solver"]).set_index(["instance", "solver"]).run
    return sections_of(
        {
            "Leaderboard": [tables.standings(board), tables.costs(board), tables.conditions(board)],
            "Quality and time": _charts(board, shown) if len(legal) else (),
            "Comfort": [measures.patterns(solved)],
            "Runs with no result": [endings.with_reasons(board.unfinished)],
            "One run in detail": in_detail(board.artifacts, shown, board.solvers) if shown else (),
        }
    )


def _headline(board: Leaderboard) -> str:
    ranks, results = tables.ranked(board), board.results
    first, instances = ranks.iloc[0], counted(len(board.instances), "instance")
    if not first.solved:
        return f"No run gave a legal schedule, on {instances}."
    leaders = ranks.index[
        (ranks.solved_share == first.solved_share) & (ranks.mean_gap == first.mean_gap)
    ]
    if len(ranks) == 1:
        who = f"{leaders[0]} solved"
    else:
        who = f"{listed([*leaders])} {'leads. It' if len(leaders) == 1 else 'tie. Each'} solved"
    solved = f"{first.solved:,.0f} of {instances}" if len(board.instances) > 1 else "the instance"
    quality = f"{first.mean_gap:.2%} above the best cost on average"
    if not first.mean_gap:
        has_rival = results.dropna(subset="legal_cost").instance.duplicated().any()
        quality = "at the best cost" * bool(has_rival or results.best_known.notna().any())
    optima, records = (
        results.instance[results[mark]].nunique() for mark in ("is_optimal", "is_record")
    )
    sentences = [
        ", ".join(filter(None, [f"{who} {solved}", quality])) + ".",
        f"The optimum was proved and reached on {counted(optima, 'instance')}." * bool(optima),
        f"There is a new record on {counted(records, 'instance')}." * bool(records),
    ]
    return " ".join(filter(None, sentences))


def _some_of(results: pd.DataFrame) -> str:
    names = [*dict.fromkeys(results.solver + " on " + results.instance)]
    return ", ".join(names[:MOST_NAMED]) + " and others" * (len(names) > MOST_NAMED)


def _charts(board: Leaderboard, shown: TrackedRun | None) -> Iterator[Part]:
    results, known = board.results, board.instances
    approach_of = dict(zip(results.solver, results.approach, strict=True))
    ranked = [name for name in board.solvers if results.legal_cost[results.solver == name].count()]
    styles = figures.line_styles({name: approach_of[name] for name in ranked})
    runs_of = {name: results[results.solver == name] for name in ranked}
    profiles = {
        name: performance_profile(runs.gap, runs.instance, len(known))
        for name, runs in runs_of.items()
    }
    note = (
        "After Dolan and Moré (2002). Higher is better. The best cost is the lowest here or known. "
        "An instance that a solver did not solve, or was not run on, is within no gap."
    ) + " Where the best cost is zero, each unit of cost is a gap of 100%." * bool(
        (known.best == 0).any()
    )
    yield ReportFigure(
        "profile", "Performance profile", partial(figures.profile_figure, profiles, styles), note
    )

    legal = results.dropna(subset=["legal_cost", "wall_seconds"])
    searches = {
        entry.Index: _search(board, entry.solver, entry.run) for entry in legal.itertuples()
    }
    if legal.empty:
        return
    if len(known) > 1:
        draw = partial(figures.mean_gap_figure, _mean_gaps(board, runs_of, searches), styles)
        note = (
            "After Berthold (2013). Lower is better. A run's primal gap is its excess over the "
            "best cost, as a share of its own cost, and is 100% while it has no schedule."
        )
        yield ReportFigure("mean_gap", "The gap against time, over all the instances", draw, note)
    names = known.index[known.index.isin(legal.instance)]
    chosen = set(names[np.linspace(0, len(names) - 1, MOST_PANELS).round().astype(int)])
    if own := set(legal.instance[[run is shown for run in legal.run]]) - chosen:
        chosen = (chosen - {names[0]}) | own
    panels = [
        figures.InstanceRuns(
            name,
            [
                searches[row]
                for solver in ranked
                for row in legal.index[(legal.instance == name) & (legal.solver == solver)]
            ],
            known.bound[name],
            known.record[name],
        )
        for name in names
        if name in chosen
    ]
    note = (
        "The lines are what each solver reported as it went, and each marker is the referee's cost."
        " Where some costs are far from the best, the scale is logarithmic in the distance from it."
    )
    if any(run.params.get("staff") == "file" for run in legal.run):
        note += " With a team, only the lines include the prices of comfort and wishes."
    if len(panels) < len(names):
        note += f" These are {len(panels)} of {len(names):,} instances. For another, give run=."
    yield ReportFigure(
        "cost_against_time",
        "Cost against time",
        partial(figures.searches_figure, panels, styles),
        note,
    )


def _search(board: Leaderboard, solver: str, run: TrackedRun) -> figures.Progress:
    """A run's trace, if it has one, and then the referee's cost at the time that the run ended."""
    table = board.artifacts.table(run, "trace.csv")
    rows = np.empty((0, 3)) if table is None else table.replace("", np.nan).to_numpy(float)
    end = max([run.metrics["wall_seconds"], *rows[-1:, 0]])
    costs, bounds = (pd.Series(rows[:, column], rows[:, 0]).dropna() for column in (1, 2))
    costs = pd.Series([*costs, run.metrics["total_cost"]], [*costs.index, end])
    return figures.Progress(solver, costs, bounds)


def _mean_gaps(
    board: Leaderboard, runs_of: dict[str, pd.DataFrame], searches: dict[int, figures.Progress]
) -> pd.DataFrame:
    """Each solver's mean primal gap over the instances, by seconds."""
    times = np.concatenate([search.costs.index for search in searches.values()]).clip(
        figures.FIRST_SECONDS
    )
    seconds, best = np.geomspace(times.min() / 1.2, times.max(), 400), board.instances.best
    means = {}
    for solver, runs in runs_of.items():
        gaps = np.ones((len(runs), len(seconds)))
        for n, (row, instance) in enumerate(runs.instance.items()):
            if row in searches:  # no claim on the way counts for more than the referee's cost
                costs = searches[row].costs
                gaps[n] = primal_gaps(costs.clip(lower=costs.iloc[-1]), best[instance], seconds)
        by_instance = pd.DataFrame(gaps, runs.instance).groupby(level=0).mean()
        means[solver] = by_instance.reindex(best.index, fill_value=1).mean().to_numpy()
    return pd.DataFrame(means, seconds)
