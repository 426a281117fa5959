"""The roster that a single run hands over for use."""

from harness import tracking
from harness.config.catalog import Config
from harness.run.approach import approach_of
from harness.run.compute import plan
from harness.run.scenario import scenario_of
from harness.tracking import Run, Store


def hand_out(store: Store, run: Run, config: Config) -> str:
    """Write the roster to `output_dir` and to the run. Returns lines for the summary."""
    # These bring in pandas and openpyxl, which sweeps do without.
    from harness.roster import GivenRoster
    from harness.roster.write import roster_csv, roster_workbook

    scenario, approach = scenario_of(config), approach_of(config)
    demand = scenario.demand
    if isinstance(approach, GivenRoster):
        return f"The roster is {approach.path}, as given."
    schedule = plan(scenario, approach, demand.latest or demand.history).schedule
    files = {"roster.csv": roster_csv(schedule), "roster.xlsx": roster_workbook(schedule)}
    tracking.attach(store, run, files)
    folder = store.folder / "rosters" / run.id[:8]
    folder.mkdir(parents=True, exist_ok=True)
    for name, content in files.items():
        if not (folder / name).exists():  # or it may have been edited
            draft = folder / f".{name}"
            draft.write_bytes(content)
            draft.replace(folder / name)
    rebuilt = ", rebuilt from the latest weeks" if demand.latest else ""
    size = f"{schedule.employees:,} employees, {schedule.paid_hours:,.1f} paid hours"
    return f"\nRoster{rebuilt}: {size}\n" + "".join(f"  {folder / name}\n" for name in files)
