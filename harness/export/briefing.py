"""What a manager is told about a roster, at the command line and on its page.

Costs are in labor-hour equivalents (LHE): 1 LHE is the normal wage for one hour.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from statistics import fmean
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from harness.export.comparison import Totals
from harness.export.coverage import Coverage, Shortage
from harness.export.patterns import team_patterns
from harness.export.view import RosterView
from harness.tracking import queue_metric
from models.wording import counted
from models.work.dates import day_text, is_dated

if TYPE_CHECKING:
    from models.plans.advice import Saving
    from models.plans.causes import Cause
    from models.simulation.validation import Comparison
    from models.teams.changes import Change
    from models.wards.needs import ShiftCover

# A shortage is listed if it costs this much, and a team is too small if one more person saves it.
NOTABLE_LHE = 1


class ComfortCost(NamedTuple):
    """What a week pays for comfort and wishes."""

    expected_cost: float  # above that of a roster made on cost alone
    penalties: float  # the prices of the discomforts and refusals that are left
    gap: float  # from cost and penalties together to the solver's bound on them; perhaps infinite


class GoalReport(NamedTuple):
    """How a week meets its promise of service, or its budget."""

    text: str  # a sentence or two for the manager
    frontier: Sequence[tuple[float, float]]  # paid hours and the service expected of them, in order
    share: float | None  # of the customers, that was promised
    price: float | None  # of a late customer, on the curves that stand for the goal
    chance: float  # of answering the share in time, in the window and queue where that is least
    is_met: bool = True


@dataclass(frozen=True, eq=False)
class WeekBriefing:
    """One week of a roster, with its costs and all that is worth saying of it."""

    view: RosterView
    coverage: Mapping[str, Coverage]  # by queue
    expected_cost: float
    lower_bound: float
    labor_cost: float
    service_levels: Mapping[str, float] = field(default_factory=dict)  # expected, by queue
    overtime_cost: float = 0  # expected
    breaches: Sequence[str] = ()
    notes: Sequence[str] = ()
    goal: GoalReport | None = None
    # For a named team:
    savings: Mapping[str, "Saving"] = field(default_factory=dict)  # of one more person, by contract
    causes: Sequence["Cause"] = ()  # the limits behind shortages, and behind people with no hours
    unfilled_roles: Sequence[str] = ()
    refused_wishes: Sequence[str] = ()
    changes: Sequence["Change"] = ()  # from the published roster
    before_and_after: tuple[Totals, Totals] | None = None  # those changes
    comfort: ComfortCost | None = None
    shifts: Sequence["ShiftCover"] = ()  # where they have names

    @property
    def wage_bill(self) -> float:
        return self.labor_cost + self.overtime_cost

    @cached_property
    def customers(self) -> dict[str, float]:
        """The week's forecast, by queue."""
        forecasts = {name: coverage.arrivals for name, coverage in self.coverage.items()}
        return {name: float(own.sum()) for name, own in forecasts.items() if own is not None}

    @cached_property
    def shortages(self) -> list[Shortage]:
        return sorted(
            shortage for name, own in self.coverage.items() for shortage in own.shortages(name)
        )

    @property
    def notable_shortages(self) -> list[Shortage]:
        """The shortages that cost enough to be listed, or that fall below the minimum staffing."""
        return [
            shortage
            for shortage in self.shortages
            if shortage.cost >= NOTABLE_LHE or shortage.below_minimum
        ]

    @property
    def short_hours(self) -> float:
        return sum(coverage.short_hours for coverage in self.coverage.values())

    @property
    def charges(self) -> float:
        """The part of the expected cost that is for going below the minimum, and is not money."""
        return sum(shortage.charges for shortage in self.shortages)

    @property
    def team_is_too_small(self) -> bool:
        return any(saving.expected_cost >= NOTABLE_LHE for saving in self.savings.values())

    @property
    def staffing_warning(self) -> str | None:
        """A sentence on staffing below the minimum, if there is any."""
        queues, hours = self.coverage.values(), next(iter(self.coverage.values())).hours
        if not (below := hours(np.any([queue.is_below_minimum for queue in queues], axis=0))):
            return None
        empty = hours(np.any([queue.is_unstaffed for queue in queues], axis=0))
        nobody = "nobody is at work" if len(queues) == 1 else "some queue has nobody on it"
        detail = f", and {nobody} for {empty:g} of them" * bool(empty)
        return f"Staffing is below the minimum for {counted(below, 'open hour')}{detail}."

    @property
    def metrics(self) -> dict[str, float]:
        metrics = {
            "expected_cost": self.expected_cost,
            "lower_bound": self.lower_bound,
            "paid_hours": self.view.paid_hours,
            "shortage_hours": self.short_hours,
            "shortage_cost": sum(shortage.cost + shortage.charges for shortage in self.shortages),
        }
        if self.savings:
            metrics["one_more_saves"] = max(
                saving.expected_cost for saving in self.savings.values()
            )
        if self.goal:
            metrics["promise_chance"] = self.goal.chance
            metrics |= {} if self.goal.price is None else {"implied_cst": self.goal.price}
        if self.comfort:
            metrics |= {
                "comfort_cost": self.comfort.expected_cost,
                "penalties": self.comfort.penalties,
            }
        return metrics


@dataclass(frozen=True, eq=False)
class Briefing:
    """The weeks that are handed over."""

    weeks: Sequence[WeekBriefing]
    wage: float | None = None  # money for one LHE
    answer_seconds: float | None = None  # of the service level, where customers queue
    notes: Sequence[str] = ()  # on how the team's files were read
    is_repair: bool = False
    replay: Sequence[str] = ()  # how the same way of planning did on past weeks
    accuracy: Sequence[str] = ()  # what the service shown assumes, and how far off it has been
    validation: "Comparison | None" = None  # the days behind that
    # Where shifts have names: the people needed on each by skill, and each person's least and most
    # hours over all the weeks.
    on_duty: Mapping[str, int] = field(default_factory=dict)
    contract_hours: Mapping[str, tuple[float, float | None]] = field(default_factory=dict)

    @cached_property
    def view(self) -> RosterView:
        return RosterView.joined([week.view for week in self.weeks])

    @property
    def has_named_shifts(self) -> bool:
        return any(week.shifts for week in self.weeks)

    @property
    def dates(self) -> str:
        first, *_, last = self.view.days
        return f"{day_text(first)} to {day_text(last)}" if is_dated(first) else "one week"

    @property
    def at_work(self) -> str:
        """How many employees have a shift, like `12`, or `12 of 14` if some have none."""
        count, everyone = sum(bool(line.shifts) for line in self.view.lines), len(self.view.lines)
        return f"{count:,}" + f" of {everyone:,}" * (count < everyone)

    @property
    def queues(self) -> list[str]:
        """Their names, if there are several."""
        names = list(self.weeks[0].coverage)
        return names if len(names) > 1 else []

    def service_level(self, queue: str | None = None) -> float:
        """The expected share answered in time over all the weeks, of one queue or of all."""
        pairs = [
            (level, week.customers[name])
            for week in self.weeks
            for name, level in week.service_levels.items()
            if queue in (None, name)
        ]
        return fmean([level for level, _ in pairs], [count + 1e-12 for _, count in pairs])

    @property
    def has_costs(self) -> bool:
        """Whether a shortage has a price in money. That of a goal only steers the search."""
        return not any(week.goal for week in self.weeks)

    @property
    def before_and_after(self) -> dict[str, tuple[str, str]]:
        """By label, the figures of the published roster and of this one, if the two differ."""
        pairs = [week.before_and_after for week in self.weeks if week.before_and_after]
        if not pairs or not any(week.changes for week in self.weeks):
            return {}
        before, after = (Totals.joined(side).texts(self.money) for side in zip(*pairs, strict=True))
        return {label: (before[label], after[label]) for label in before}

    def money(self, lhe: float) -> str:
        """A cost in money if a wage is known, or else in hours of wages."""
        return f"{lhe * self.wage:,.2f}" if self.wage else f"{lhe:,.1f} hours' wages"

    def hiring_advice(self, week: WeekBriefing) -> str | None:
        """What one more person would save on each contract, in a week whose team is too small."""
        if not week.team_is_too_small:
            return None
        savings = sorted(week.savings.items(), key=lambda item: -item[1].expected_cost)
        best, worth = (
            savings[0][1],
            [(name, saving.expected_cost - saving.charges) for name, saving in savings],
        )
        saves = ", or ".join(f"{self.money(lhe)} on {name}" for name, lhe in worth if lhe >= 0.05)
        gains = [f"save {saves}"] * bool(saves) + ["bring staffing nearer the minimum"] * (
            best.charges > 0
        )
        would = ", and ".join(gains)
        if any(cause.is_a_bar for cause in week.causes):
            return f"Ease those limits first. If they must stay, one more person would {would}."
        return f"The team is too small for this week: one more person would {would}."

    def warnings(self, week: WeekBriefing) -> list[str]:
        """What is wrong with a week's staffing: first what and why, and then what to do."""
        found = [
            week.staffing_warning,
            *week.unfilled_roles,
            *(cause.text for cause in week.causes),
            self.hiring_advice(week),
        ]
        return [warning for warning in found if warning]

    @property
    def metrics(self) -> dict[str, float]:
        """The `roster_*` metrics of docs/reference/tracking.md. Costs and hours are a week's."""
        by_week = [week.metrics for week in self.weeks]
        names = dict.fromkeys(name for own in by_week for name in own)
        metrics = {name: fmean(own[name] for own in by_week if name in own) for name in names}
        metrics["wage_bill"] = fmean(week.wage_bill for week in self.weeks) * (self.wage or 1)
        if self.answer_seconds is not None:
            metrics["service_level"] = self.service_level()
            metrics |= {
                queue_metric("service_level", queue, self.queues): self.service_level(queue)
                for queue in self.queues
            }
        if self.view.is_named:
            metrics["broken_limits"] = sum(len(week.breaches) for week in self.weeks)
            metrics["refused_wishes"] = sum(len(week.refused_wishes) for week in self.weeks)
            metrics |= {
                f"{name}_share": pattern.share for name, pattern in team_patterns(self.view).items()
            }
        if self.is_repair:
            metrics["changes"] = sum(len(week.changes) for week in self.weeks)
        return {f"roster_{name}": value for name, value in metrics.items()}

    @property
    def figures(self) -> dict[str, str]:
        """The headline numbers over all the weeks, by label."""
        bill, overtime = (
            sum(getattr(week, name) for week in self.weeks)
            for name in ("wage_bill", "overtime_cost")
        )
        figures = {
            "People at work": self.at_work,
            "Paid hours": f"{self.view.paid_hours:,.1f}",
            "Wage bill": self.money(bill)
            + f", with {self.money(overtime)} of expected overtime" * (overtime >= 0.05),
        }
        if self.answer_seconds is not None:
            figures["Expected service"] = (
                f"{self.service_level():.1%} answered within {self.answer_seconds:g} s"
            )
        return figures
