"""What a briefing adds for a named team: its people, their wishes and changes, and advice."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from harness.export.briefing import Briefing, ComfortCost, WeekBriefing
from harness.export.comparison import price_of_change
from harness.export.view import RosterView
from harness.run.planner import PlannedWeek
from harness.run.results.totals import totals_of
from harness.run.sites.staff import SiteStaff
from models.plans.advice import Advice
from models.plans.causes import Cause, cause_of_shortage, causes_of_idleness, unfilled_roles
from models.plans.people import RosterPlan
from models.plans.refusals import Refusal
from models.plans.ward import WardWeek
from models.teams.changes import changes_of
from models.teams.conflicts import PersonalLimits
from models.teams.limits.leave import Attendance
from models.wording import listed
from models.work.dates import day_text
from models.work.roster import dated_week_of

EXPLAINED = 3  # how many of a week's costliest shortages have their causes looked for


def with_team(briefing: Briefing, weeks: Sequence[PlannedWeek], staff: SiteStaff) -> Briefing:
    """The same briefing, with names in place of numbers."""
    team, notes = staff.dated.team, [note.strip() for note in staff.notes[1:]]
    is_repair = team.published is not None
    briefing = replace(briefing, wage=team.normal_wage, notes=notes, is_repair=is_repair)
    named = [
        _named(briefing, own, plan, advice)
        for own, (plan, _, advice) in zip(briefing.weeks, weeks, strict=True)
        if isinstance(plan, RosterPlan) and advice
    ]
    if wards := [week.plan for week in weeks if isinstance(week.plan, WardWeek)]:
        named = [replace(own, shifts=ward.cover) for own, ward in zip(named, wards, strict=True)]
        on_duty = staff.dated.policy.on_duty
        briefing = replace(briefing, on_duty=on_duty, contract_hours=dict(_contract_hours(wards)))
    return replace(briefing, weeks=named)


def _contract_hours(plans: Sequence[WardWeek]) -> Iterator[tuple[str, tuple[float, float | None]]]:
    """Each person's least and most hours over all the weeks, after leave."""
    first = plans[0].week
    dated = dated_week_of(plans[0].roster, first.week, first.contracts)
    for place, person in enumerate(first.team.people):
        if person.hours_in_4_weeks is None:
            limits = [plan.roster.limits[place] for plan in plans]
            most = [own.max_hours for own in limits if own.max_hours is not None]
            least = sum(own.min_hours for own in limits)
            yield person.name, (least, sum(most) if len(most) == len(limits) else None)
        else:
            contract = first.contracts[first.contract_names[place]]
            owed = sum(
                Attendance(first.team, person, contract, dated, plan.week.first_day).cycle_hours
                for plan in plans
            )
            yield person.name, (max(owed, 0), max(owed, 0))


def _named(
    whole: Briefing, briefing: WeekBriefing, plan: RosterPlan, advice: Advice
) -> WeekBriefing:
    week, roster = plan.week, plan.roster
    takeover = dated_week_of(roster, week.week, week.contracts).takeover
    totals = partial(totals_of, seconds=whole.answer_seconds, has_goal=briefing.goal is not None)

    def explained(refusal: Refusal) -> str:
        name, day, wish, reason, granted = refusal
        text = f"{name}: {wish} on {day_text(day)}. {reason[0].upper()}{reason[1:]}."
        if granted is None:
            return text
        price = price_of_change(totals(plan), totals(granted), whole.money)
        return f"{text} Granting it would cost {price}."

    briefing = replace(
        briefing,
        view=RosterView.named(roster, week.contracts),
        coverage={name: replace(own, takeover=takeover) for name, own in briefing.coverage.items()},
        notes=[*briefing.notes, *week.notes],
        changes=changes_of(week, roster),
        before_and_after=(totals(plan.before), totals(plan)) if plan.before else None,
        refused_wishes=[*map(explained, advice.refusals)],
        savings=advice.savings,
        unfilled_roles=[
            *(
                plan.shortfalls(are_hard=False)
                if isinstance(plan, WardWeek)
                else unfilled_roles(plan)
            )
        ],
    )
    if plan.verdict is None:  # no solver made it
        return briefing
    if briefing.goal and advice.hires is not None:
        hires = [f"{count} on {name}" for name, count in advice.hires.items()]
        text = briefing.goal.text + (
            f" To keep it, hire {listed(hires, 'or')}."
            if hires
            else " Hiring alone does not seem to be enough."
        )
        briefing = replace(briefing, goal=briefing.goal._replace(text=text))
    if advice.comfort_cost is not None:
        comfort = ComfortCost(advice.comfort_cost, plan.verdict.penalties, plan.solver_gap)
        briefing = replace(briefing, comfort=comfort)
    return replace(briefing, causes=[*dict.fromkeys(_causes(briefing, plan))])


def _causes(briefing: WeekBriefing, plan: RosterPlan) -> Iterator[Cause]:
    """The limits that leave someone with no hours, or a period short."""
    shortages = [
        shortage
        for shortage in briefing.shortages
        if shortage.below_minimum or briefing.team_is_too_small
    ]
    if shortages or not all(plan.roster.shifts):
        limits = PersonalLimits(plan.week)
        yield from causes_of_idleness(plan, limits)
        for shortage in sorted(
            sorted(shortages, key=lambda short: -short.cost - short.charges)[:EXPLAINED]
        ):
            if cause := cause_of_shortage(plan, limits, shortage.worst, shortage.queue):
                yield cause
