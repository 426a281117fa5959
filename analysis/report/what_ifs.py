"""The part of a report that sets a planner's what-ifs side by side."""

from analysis.report.opening import Opening
from analysis.report.parts import Section, sections_of
from analysis.runs.what_ifs import WhatIfs
from analysis.tables import measures
from analysis.tables.what_ifs import side_by_side
from models.wording import listed


def opening(what_ifs: WhatIfs) -> Opening:
    """It names no winner, as the runs need not share a week, a goal or a price."""
    settings, runs = what_ifs
    method = (
        "Each is one run, and none is averaged with another. Of runs with the same settings, the "
        "latest is shown. To see one in detail, add run= and its id from the table."
    )
    warnings = []
    if prices := [key for key in settings if {"cst", "cdc"} & {*key.split(".")}]:
        warnings.append(
            f"These what-ifs put different prices on waiting ({listed(prices)}), so compare their "
            "hours, wages and service, and not their costs."
        )
    if runs.map(lambda run: run.metrics.get("roster_broken_limits", 0)).any():
        warnings.append("A roster that breaks limits may look cheaper than any that keeps them.")
    return Opening(f"{len(runs):,} what-ifs differ in {listed([*settings])}.", [method], warnings)


def sections(what_ifs: WhatIfs) -> list[Section]:
    patterns = measures.patterns(what_ifs.runs.rename_axis("What-if"), with_costs=False)
    return sections_of({"What-ifs": [side_by_side(what_ifs), patterns]})
