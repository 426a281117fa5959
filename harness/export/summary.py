"""A roster's briefing, as lines for the command line. The page has everything at more length."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from harness.export.briefing import Briefing, WeekBriefing
from harness.export.coverage import Shortage
from harness.export.tables import shift_text
from models.wording import counted
from models.work.dates import day_text, spans_text

if TYPE_CHECKING:
    from models.teams.changes import Change

_MOST_SHORTAGES, _MOST_LISTED = 3, 12  # to print for one week


def summary(briefing: Briefing, folder: Path, files: Sequence[str], with_bound: bool) -> str:
    """The answer first, and then what a manager should know. `with_bound` is for researchers."""
    figures = dict(briefing.figures)
    for queue in briefing.queues if briefing.answer_seconds is not None else ():
        figures[f"  {queue}"] = f"{briefing.service_level(queue):.1%}"
    if with_bound and briefing.has_costs:
        cost = sum(week.expected_cost for week in briefing.weeks)
        bound = sum(week.lower_bound for week in briefing.weeks)
        gap = f", gap {cost / bound - 1:.2%}" if cost >= bound > 0 else ""  # breaches can beat it
        charges = sum(week.charges for week in briefing.weeks)
        steering = f", of which {charges:,.1f} only steer the search" * (charges >= 0.05)
        figures["Expected cost"] = f"{cost:,.1f} LHE (lower bound {bound:,.1f}{gap}){steering}"
    if any(week.comfort for week in briefing.weeks):
        extra = sum(week.comfort.expected_cost for week in briefing.weeks if week.comfort)
        cost_only = sum(week.expected_cost - week.charges for week in briefing.weeks) - extra
        figures["Cost of comfort"] = (
            f"{extra / max(cost_only, 1):.1%} more than a roster made on cost alone"
        )
    others = [
        name
        for name in dict.fromkeys(name.split("/")[0] for name in files)
        if name != "roster.html"
    ]
    figures |= {"Page": str(folder / "roster.html"), "Beside it": ", ".join(others)}

    lines = [f"{label:<18} {text}" for label, text in figures.items()]
    lines += ["", *briefing.accuracy] * bool(briefing.accuracy and not with_bound)
    if compared := briefing.before_and_after:
        lines += ["", "From the published roster to this one:"]
        lines += [
            f"  {label:<17}{before} -> {after}" for label, (before, after) in compared.items()
        ]
    for week in briefing.weeks:
        if remarks := [*_remarks(briefing, week)]:
            lines += [
                "",
                *[f"In the week from {day_text(week.view.first_day)}:"] * (len(briefing.weeks) > 1),
                *remarks,
            ]
    lines += ["", *_limits_kept(briefing)] * (
        briefing.view.is_named or any(week.breaches for week in briefing.weeks)
    )
    return f"Roster for {briefing.dates}\n" + "".join(f"  {line}".rstrip() + "\n" for line in lines)


def change_text(change: "Change") -> str:
    """What one person must be told about one date."""
    if change.after and change.is_of_queues_alone:
        stays = ", ".join(f"{spans_text(stay[:2])} {stay[2]}" for stay in change.after.activities)
        return f"{change.name}, {day_text(change.day)}: the same shift, on {stays}"
    before, after = (
        shift_text(shift) if shift else "off" for shift in (change.before, change.after)
    )
    return f"{change.name}, {day_text(change.day)}: {after} (was {before})"


def _remarks(briefing: Briefing, week: WeekBriefing) -> Iterator[str]:
    if week.goal:
        yield week.goal.text
    if week.changes:
        people = counted(len({change.name for change in week.changes}), "person")
        yield f"Tell {people} of these changes:"
        yield from (f"  {change_text(change)}" for change in week.changes)
    elif briefing.is_repair:
        yield "Nothing changes from the published roster."
    yield from _some(week.notes, indent="")
    if week.refused_wishes:
        yield "Wishes that are not met:"
        yield from _some(week.refused_wishes)
    warnings = briefing.warnings(week)
    if warnings and week.notable_shortages:
        yield "The costliest short periods:"
        yield from _costliest(week.notable_shortages, has_queues=bool(briefing.queues))
    yield from warnings


def _limits_kept(briefing: Briefing) -> Iterator[str]:
    breaches = [breach for week in briefing.weeks for breach in week.breaches]
    if not breaches:
        yield "The roster keeps every limit."
    else:
        yield f"The roster breaks {counted(len(breaches), 'limit')}:"
        yield from (
            (f"  {breach}" for breach in breaches) if briefing.view.is_named else _some(breaches)
        )


def _some(sentences: Sequence[str], indent: str = "  ") -> Iterator[str]:
    yield from (indent + sentence for sentence in sentences[:_MOST_LISTED])
    if len(sentences) > _MOST_LISTED:
        yield f"{indent}and {len(sentences) - _MOST_LISTED:,} more, listed on the page"


def _costliest(shortages: Sequence[Shortage], has_queues: bool) -> Iterator[str]:
    """A line for each of the costliest shortages, in order of time."""
    for shortage in sorted(
        sorted(shortages, key=lambda shortage: -shortage.cost - shortage.charges)[:_MOST_SHORTAGES]
    ):
        when = f"{day_text(shortage.start)} {spans_text((shortage.start, shortage.end))}"
        yield f"  {when}  {shortage.most_missing:>3} short" + f" on {shortage.queue}" * has_queues
    if len(shortages) > _MOST_SHORTAGES:
        yield f"  and {len(shortages) - _MOST_SHORTAGES:,} more, listed on the page"
