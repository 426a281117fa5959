"""The leaderboard's tables: each instance's costs, and the solvers' standings."""

import numpy as np
import pandas as pd

from analysis.runs.endings import IN_A_WORD, STARVED
from analysis.runs.leaderboard import OURS, TOLERANCE, Leaderboard
from analysis.tables.table import ReportTable, format_numbers, with_index

OPTIMUM, RECORD = "*", "!"
_IN_THE_CSV = [
    "instance", "solver", "time_limit", "ending", "cost", "breaches", "gap", "is_optimal",
    "is_record", "wall_seconds", "overran", "bound_is_refuted", "cpu_seconds", "starved",
    "machine", "version",
]  # fmt: skip


def costs(board: Leaderboard) -> ReportTable:
    """A table with a row for each instance and a column for each solver. Its CSV has every run."""
    known, results = board.instances, board.results
    cells = {key: _cell(runs) for key, runs in _runs_by_cell(results).items()}
    rounded_down = (
        np.floor(100 * (known.bound + TOLERANCE * known.bound.abs().clip(upper=1000)) + 1e-6) / 100
    )
    references = pd.DataFrame(
        {
            "Best known": known.best_known.map(_number),
            "Unreviewed": known.best_unreviewed.map(_number),
            "Our best": known.best_ours.map(_number),
            "Bound": rounded_down.map(_number),
            "Bound by": known.bound_by.fillna(""),
        }
    )
    references = references.loc[:, (references != "").any()]
    grid = [
        [cells.get((instance, solver), "") for solver in board.solvers] for instance in known.index
    ]
    shown = pd.concat([references, pd.DataFrame(grid, known.index, board.solvers)], axis=1)
    notes = {
        f"{OPTIMUM} marks an optimum, which meets the bound.": results.is_optimal.any(),
        "Best known is the best that others have published, and our best is the lowest that "
        "tourbench had reached before.": "Our best" in references,
        f"{RECORD} marks a new record, below every cost known before.": results.is_record.any(),
        "Of several runs, the best is shown.": len(cells) < len(results),
        "A late run took over a tenth more than its time limit.": results.overran.any(),
        f"A starved run had a core for under {STARVED:.0%} of its time.": results.starved.any(),
        "A blank was not run.": len(cells) < len(known) * len(board.solvers),
        "An unreviewed cost is a claim, and plays no part here.": "Unreviewed" in references,
        f"A bound by anyone but {OURS} is that solver's word.": (
            known.bound_by.dropna() != OURS
        ).any(),
    }
    data = results[_IN_THE_CSV].join(known.rename(columns={"best": "best_cost"}), on="instance")
    return ReportTable(
        "leaderboard",
        "The cost of each instance",
        with_index(shown, "Instance"),
        " ".join(note for note, applies in notes.items() if applies),
        data.assign(run_id=[run.id for run in results.run]),
        board.solvers,
    )


def ranked(board: Leaderboard) -> pd.DataFrame:
    """Each solver's record. Those that solved the most come first, and then those of least gap."""
    results = board.results.assign(solved=board.results.legal_cost.notna())
    cells = results.groupby(["solver", "instance"])
    counts = cells[["solved", "is_best", "is_optimal", "is_record"]].any().groupby("solver").sum()
    means = cells[["solved", "gap", "wall_seconds"]].mean().groupby("solver")
    endings = pd.crosstab(results.solver, results.ending).reindex(
        columns=[*IN_A_WORD.values()], fill_value=0
    )
    table = pd.DataFrame(
        {
            "instances": cells.size().groupby("solver").size(),
            **counts.rename(columns=lambda name: name.removeprefix("is_")),
            "solved_share": means.solved.sum() / len(board.instances),
            "mean_gap": means.gap.mean(),
            "worst_gap": results.groupby("solver").gap.max(),
            "wall_seconds": means.wall_seconds.mean(),
            **endings.rename(columns=lambda name: name.replace(" ", "_")),
            "late": results.groupby("solver").overran.sum(),
            "starved": results.groupby("solver").starved.sum(),
        }
    ).loc[board.solvers]
    return table.round(12).sort_values(["solved_share", "mean_gap"], ascending=[False, True])


def standings(board: Leaderboard) -> ReportTable:
    """A table of the result of `ranked`."""
    data = ranked(board)
    faults = data.loc[:, "illegal":]
    shown = pd.DataFrame(
        {
            "Instances": data.instances,
            "Solved": data.solved,
            "Best": data.best,
            "Optimal": data.optimal,
            **({"Records": data.record} if board.instances.best_known.notna().any() else {}),
            "Mean gap (%)": format_numbers(100 * data.mean_gap, 2),
            "Worst gap (%)": format_numbers(100 * data.worst_gap, 2),
            "Seconds": format_numbers(data.wall_seconds, 2),
            **faults.loc[:, faults.any()].rename(
                columns=lambda n: n.replace("_", " ").capitalize()
            ),
        }
    )
    note = (
        "An instance is solved if some run gave a legal schedule. Best means that no cost, here or "
        "known, is lower. Gaps are above that cost, over the instances that the solver solved. "
        "Seconds are the mean wall time, and any columns after them count runs."
    )
    if board.results.duplicated(["solver", "instance"]).any():
        note += (
            " Of several runs, the counts of instances take the best, and the mean gap takes all."
        )
    return ReportTable(
        "standings", "Standings", with_index(shown, "Solver"), note, with_index(data, "solver")
    )


def conditions(board: Leaderboard) -> ReportTable:
    """A table of what each solver was given, with a row for each machine and version."""
    groups = board.results.groupby(["solver", "machine", "version"])
    data = groups[["time_limit", "wall_seconds", "cpu_seconds"]].mean().assign(runs=groups.size())
    data = data.loc[board.solvers].reset_index()
    shown = pd.DataFrame(
        {
            "Solver": data.solver,
            "Runs": data.runs,
            "Time limit (s)": data.time_limit.map(_number).replace("", "none"),
            "Wall time (s)": format_numbers(data.wall_seconds, 2),
            "CPU time (s)": format_numbers(data.cpu_seconds, 2),
            "Machine": data.machine,
            "Version": data.version,
        }
    )
    note = "Times are means over the runs with a cost. CPU time above wall time took several cores."
    return ReportTable("conditions", "Time, machine and version", shown, note, data)


def _runs_by_cell(results: pd.DataFrame) -> dict[tuple[str, str], list]:
    """The rows of each instance and solver, with the cheapest legal one first."""
    cells: dict[tuple[str, str], list] = {}
    for row in results.sort_values(["legal_cost", "cost"]).itertuples():
        cells.setdefault((row.instance, row.solver), []).append(row)
    return cells


def _cell(runs: list) -> str:
    """The best of a solver's runs on an instance, like `383*` or `390 (mean 394, 1 illegal)`."""
    best, legal = runs[0], [run.cost for run in runs if pd.notna(run.legal_cost)]
    ended = [run.ending for run in runs if run.ending]
    if best.ending:
        return ", ".join(dict.fromkeys(ended))
    remarks = [f"mean {_number(np.mean(legal))}"] if len(legal) > 1 else []
    remarks += [f"{ended.count(ending)} {ending}" for ending in dict.fromkeys(ended)]
    remarks += ["breaks rules"] * bool(best.breaches) + ["late"] * any(run.overran for run in runs)
    remarks += ["starved"] * any(run.starved for run in runs)
    marks = OPTIMUM * best.is_optimal + RECORD * best.is_record
    return _number(best.cost) + marks + f" ({', '.join(remarks)})" * bool(remarks)


def _number(value: float) -> str:
    """A cost with up to two decimals, or with three figures if it is small. NaN is blank."""
    if pd.isna(value):
        return ""
    return f"{value + 0:.3g}" if abs(value) < 1 else f"{value:,.2f}".rstrip("0").rstrip(".")
