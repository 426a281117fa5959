"""A benchmark's results for others to check: a CSV for each family, and one archive of rosters.

`harness/verify.py` reads what this writes.
"""

import bz2
import io
import math
import tarfile
from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path, PurePath
from typing import Any

import pandas as pd

from analysis.runs import endings, records, selection
from analysis.runs.leaderboard import is_at_most, measures_of
from analysis.runs.study import in_natural_order
from harness import tracking
from harness.tracking import Store
from harness.tracking.provenance import tracked_inputs
from models import InputError
from models.wording import counted

ARCHIVE, MAX_BYTES = "rosters.tar.bz2", 10_000_000
FAMILIES = "retail", "nurses"
OUR_RESULTS = Path(__file__).resolve().parents[2] / "docs" / "results"  # in a checkout
_COLUMNS = [
    "cost",
    "bound",
    "best_published",
    "seconds",
    "time_limit",
    "seed",
    "version",
    "instance_digest",
]


def publish(stores: Sequence[Store], experiment: str | None, mdl: str, folder: Path) -> list[str]:
    """Write the latest run of an approach on each instance. Returns the lines to print.

    What the folder holds of another family is kept.
    """
    name = selection.experiment(stores[0], experiment, tracking.experiments(stores[0]))
    runs = _latest_runs(stores, name, mdl)
    is_published = runs.best_known.notna() | runs.cost.isna()  # a failed run does not say
    table = runs[is_published].assign(best_published=runs.best_known)
    if table.cost.isna().all() or table.family.nunique() > 1:
        raise InputError(f"{name!r} needs finished runs on the published instances of one family.")
    is_refuted = table.bound.notna() & ~is_at_most(table.bound, table.best_published)
    table["bound"] = table.bound.mask(is_refuted)

    family = table.family.iloc[0]
    tables, rosters = _published_in(folder)
    tables[family] = table[_COLUMNS]
    for instance, row in table[_ranks(table).notna()].iterrows():
        if (text := tracking.read(row.store, row.run, "solution.xml")) is None:
            raise InputError(f"The run on {instance} has lost its solution.xml.")
        rosters[f"{family}/{instance}.xml"] = text.encode()
    kept = _write(folder, tables, rosters)
    if folder.resolve() == OUR_RESULTS:
        reached = table.dropna(subset="cost").rename(columns={"cost": "best_ours"})
        records.lower_best_ours(reached[["best_ours", "best_known", "best_unreviewed"]])

    flagged = {
        "Left out, as no published instance": runs.index[~is_published],
        "No roster": table.index[table.cost.isna()],
        "Bound left out, as it is above the published cost": table.index[is_refuted],
        "Over a tenth past the time limit": table.index[table.overran],
        f"Had a core for under {endings.STARVED:.0%} of the time": table.index[table.starved],
    }
    limits = table.time_limit.value_counts().sort_index()
    return [
        f"{folder / family}.csv: {_counts(table)}",
        *(f"{counted(number, 'run')} at time_limit={limit:g}." for limit, number in limits.items()),
        *(f"{fact} ({len(on)}): {', '.join(on)}." for fact, on in flagged.items() if len(on)),
        f"{folder / ARCHIVE}: {kept}, in {(folder / ARCHIVE).stat().st_size / 1e6:.2f} MB.",
    ]


def _latest_runs(stores: Sequence[Store], name: str, mdl: str) -> pd.DataFrame:
    """By instance, the last attempt and not the best, so that a row stands for one run."""
    rows: dict[str, dict[str, Any]] = {}
    for store in stores:
        experiments = tracking.experiments(store)
        experiment = experiments[selection.experiment(store, name, experiments)]
        inputs = tracked_inputs(store, experiment)
        for run in tracking.runs(store, experiment):
            files = [file for file in inputs.get(run.id, []) if file.role == "instance"]
            if files and run.params.get("mdl") == mdl and run.params.get("instance") in FAMILIES:
                limit = selection.time_limit(run.params) or math.nan
                measures = measures_of(run, mdl, limit)
                rows[run.id] = measures | {
                    "instance": PurePath(files[0].path).stem,
                    "cost": measures["legal_cost"],
                    "seconds": round(measures["wall_seconds"], 1),
                    "time_limit": limit,
                    "seed": run.params.get("seed", ""),
                    "instance_digest": files[0].digest[:16],
                    "family": run.params["instance"],
                    "store": store,
                    "run": run,
                }
    if not rows:
        raise InputError(f"{name!r} has no runs of mdl={mdl} on {' or '.join(FAMILIES)} files.")
    oldest_first = sorted((row["run"] for row in rows.values()), key=lambda run: run.started)
    latest, _ = endings.latest_attempts(oldest_first, lambda run: rows[run.id]["instance"])
    table = pd.DataFrame([rows[run.id] for run in latest]).set_index("instance")
    return table.loc[in_natural_order(table.index)]


def _standings(table: pd.DataFrame) -> pd.DataFrame:
    cost, published = table.cost, table.best_published
    no_worse, no_better = is_at_most(cost, published), is_at_most(published, cost)
    return pd.DataFrame(
        {
            "better than the best published": no_worse & ~no_better,
            "equal": no_worse & no_better,
            "worse": no_better & ~no_worse,
            "proved optimal": is_at_most(cost, table.bound),
        }
    )


def _counts(table: pd.DataFrame) -> str:
    counts = ", ".join(f"{number} {words}" for words, number in _standings(table).sum().items())
    return f"{counted(len(table), 'instance')}, {counts}."


def _ranks(table: pd.DataFrame) -> pd.Series:
    """Each roster's claim on the archive: 0 for a record, 1 for the rest worth keeping, or NaN."""
    better, equal, _, optimal = (column for _, column in _standings(table).items())
    return (~better).astype(float).where(better | equal | optimal)


def _published_in(folder: Path) -> tuple[dict[str, pd.DataFrame], dict[str, bytes]]:
    """The tables by family, and the rosters by their names in the archive."""
    tables = {
        family: pd.read_csv(path, index_col="instance", dtype={"instance_digest": str})
        for family in FAMILIES
        if (path := folder / f"{family}.csv").exists()
    }
    return tables, dict(_members(folder / ARCHIVE)) if (folder / ARCHIVE).exists() else {}


def _members(path: Path) -> Iterator[tuple[str, bytes]]:
    try:
        with tarfile.open(path) as archive:
            for member in archive:
                if member.isfile() and (file := archive.extractfile(member)):
                    yield member.name, file.read()
    except (tarfile.TarError, EOFError) as error:
        raise InputError(f"{path} is damaged. Remove it, and publish each family again.") from error


def _write(folder: Path, tables: Mapping[str, pd.DataFrame], rosters: Mapping[str, bytes]) -> str:
    """Write the tables, and as many rosters as fit. Returns how many that is, in words."""
    ranks = {
        f"{family}/{instance}.xml": rank
        for family, table in sorted(tables.items())
        for instance, rank in _ranks(table).dropna().items()
    }
    names = sorted(filter(rosters.__contains__, ranks), key=ranks.__getitem__)

    def first(count: int) -> bytes:
        return _packed({name: rosters[name] for name in names[:count]})

    if len(archive := first(count := len(names))) > MAX_BYTES:
        count = bisect_right(range(1, count), MAX_BYTES, key=lambda count: len(first(count)))
        archive = first(count)
    folder.mkdir(parents=True, exist_ok=True)
    (folder / ARCHIVE).write_bytes(archive)
    for family, table in tables.items():
        is_kept = (f"{family}/" + table.index + ".xml").isin(names[:count])
        table.assign(archived=is_kept.astype(int)).to_csv(
            folder / f"{family}.csv", float_format="%.10g", lineterminator="\n"
        )
    return f"{count} of the {counted(len(ranks), 'roster')} that are no worse than the published"


def _packed(files: Mapping[str, bytes]) -> bytes:
    """A compressed tar file with no owners and no times, so the same files give the same bytes."""
    with tarfile.open(fileobj=(plain := io.BytesIO()), mode="w") as archive:
        for name, content in files.items():
            member = tarfile.TarInfo(name)
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content))
    return bz2.compress(plain.getvalue())
