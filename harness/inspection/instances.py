"""A table of requirements, or a published instance, as it was read."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date

import numpy as np

from harness.export.html.chart import Bar, Chart
from harness.inspection.findings import Findings, day_panel, text_table
from harness.readers.instances.requirements import Requirement
from models import InstanceFamily
from models.week import DAY_MINUTES, DAYS, clock
from models.wording import counted
from models.work.dates import day_text


def requirements_findings(rows: Sequence[Requirement], notes: Sequence[str]) -> Findings:
    """Charts of each queue or shift: one for its weekdays, and one for each seven of its dates."""
    bars: dict[str, dict[date | str, list[Bar]]] = defaultdict(lambda: defaultdict(list))
    for row in rows:
        label = f"Line {row.line}, {clock(row.start)}-{clock(row.end)}: {row.people}"
        bars[f"{row.queue} {row.shift}".strip()][row.day].append(
            Bar(row.start, row.end - row.start, row.people, label)
        )
    charts = []
    for queue, own in sorted(bars.items()):
        title = f"People needed on {queue}" if queue else "People needed"
        if own.keys() & DAYS:
            charts.append(Chart(title, [day_panel(day, own[day]) for day in DAYS]))
        dates = sorted(day for day in own if isinstance(day, date))
        charts += _by_week(title, {day_text(day): own[day] for day in dates})
    return Findings("Requirements", notes, charts)


def family_findings(family: InstanceFamily, path: str, solution_path: str | None) -> Findings:
    """The cover that is wanted in each row of an instance, and its people's limits."""
    instance = family.instance()
    minutes, charts = instance.period_minutes, []
    a_day = DAY_MINUTES // minutes
    starts = (option.shift.start % DAY_MINUTES for option in instance.catalog)
    kinds = dict(zip(starts, instance.shift_kinds, strict=False))  # none, unless they are named
    for row in instance.rows:
        wanted = np.maximum(row.minimum, row.costs.argmin(axis=1)).tolist()
        by_day = [wanted[first : first + a_day] for first in range(0, len(wanted), a_day)]
        days = {
            f"Day {day}": [
                Bar(start, minutes, people, f"{kinds.get(start) or clock(start)}: {people}")
                for start, people in zip(range(0, DAY_MINUTES, minutes), own, strict=False)
                if people
            ]
            for day, own in enumerate(by_day, start=1)
        }
        charts += _by_week(f"People wanted on {row.name}", days)
    limits = [
        (person.name, _hours(person.min_minutes), _hours(person.max_minutes))
        for person in instance.people
    ]
    notes = [
        f"Read {path}: {counted(len(instance.people), 'person')}, "
        f"{counted(len(instance.rows), 'row')} of cover, "
        f"{instance.periods:,} periods of {minutes} minutes",
        *(f"  {name}: {cost:,g}" for name, cost in family.known_costs().items()),
    ]
    if solution_path:
        family.read_solution(solution_path)
        notes.append(f"Read {solution_path}: a solution of this instance")
    people = text_table("People", ["Name", "Least hours", "Most hours"], limits)
    return Findings("Instance", notes, [*charts, people])


def _hours(minutes: int | None) -> str:
    return "" if minutes is None else f"{minutes / 60:g}"


def _by_week(title: str, days: dict[str, list[Bar]]) -> list[Chart]:
    panels = [day_panel(name, bars) for name, bars in days.items()]
    return [Chart(title, panels[n : n + len(DAYS)]) for n in range(0, len(panels), len(DAYS))]
