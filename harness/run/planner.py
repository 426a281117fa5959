"""The arguments that a config gives `models.plan`, and the plans of a site's weeks."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from datetime import date
from typing import TYPE_CHECKING, Any, NamedTuple, cast

from harness.config.catalog import Config
from harness.config.parts import build, given_path
from harness.config_terms import naming_config_keys
from harness.progress import progress_bar
from harness.run.sites.site import Site
from models import Hedged, InputError, Monitor, NoSolution, Solver, plan
from models.goals.budget import BudgetGoal, BudgetTooSmall
from models.planning.solver import as_solver
from models.plans.refereed import check_solver
from models.plans.result import Problems, WeekPlan
from models.wording import counted
from models.work.dates import day_text, is_dated

if TYPE_CHECKING:
    from harness.run.sites.staff import SiteStaff
    from models import Staff
    from models.plans.advice import Advice

REPLAY_EFFORT = 0.1  # for a team, in each of the many weeks of a replay


class PlannedWeek(NamedTuple):
    """A week that is handed over."""

    plan: WeekPlan
    first_day: date | None  # if it has dates
    advice: "Advice | None" = None  # for a team


class Planner:
    """Plans a site's weeks. Building one raises an `InputError` if none can be planned.

    The imports are late, so that the paper's runs load nothing of teams.
    """

    def __init__(self, site: Site, config: Config) -> None:
        self.site, self.config = site, config
        self.solver, self.monitor = solver_of(config), Monitor(config.get("time_limit"))
        self.goal: Any = build(config["goal"], "goal") if config.get("goal") else None
        self.staff: SiteStaff | None = None
        self.given: Any = None
        self._last: dict[tuple, WeekPlan] = {}
        is_given, notes = given_path(config) is not None, list[str]()
        if not is_given:
            with naming_approach(config):
                notes += check_solver(self.solver, site.week, site.has_staff)
        if site.has_staff:
            from harness.run.sites.staff import staff_of

            self.staff = staff_of(site)
        if is_given:
            notes += self._read_given()
        self.notes = [*(self.staff.notes if self.staff else ()), *notes]

    def handed_over(self) -> list[PlannedWeek]:
        """The weeks that people will work, with their dated events."""
        days = self.site.first_days
        demand = [self.site.problems_from(day) for day in days]
        if not self.staff:
            return [PlannedWeek(self.judged(demand[0]), days[0])]
        from models.plans.advice import Advice, advice_on
        from models.plans.goals import at_goal_price
        from models.plans.ward import WardWeek

        weeks = self._rostered(demand, self.staff.dated, self.goal)
        if isinstance(weeks[0], WardWeek):
            return [
                PlannedWeek(week, day, Advice(refusals=[*week.refusals()]))
                for week, day in zip(weeks, days, strict=True)
            ]
        if self.goal and self.given is not None:  # so that its targets are those of the goal
            weeks = [
                week.repriced(at_goal_price(self.goal, week.problems, week.paid_hours))
                for week in weeks
            ]
        if isinstance(self.goal, BudgetGoal) and any(map(_missed_goal, weeks)):
            with naming_config_keys("goal"):
                raise self._least_budget(demand, self.staff.dated, weeks)
        return [
            PlannedWeek(week, day, advice_on(week, self.solver, self.goal, self.monitor))
            for week, day in zip(weeks, days, strict=True)
        ]

    def judged(self, problems: Problems, is_replayed: bool = False) -> WeekPlan:
        """A week that has no dated events. A team gets less effort in one of a replay."""
        key = tuple(problems.values())  # the week that is judged may be the one handed over
        if key not in self._last:
            effort = REPLAY_EFFORT if is_replayed and self.staff else 1
            monitor = Monitor(self.monitor.time_limit, effort=effort)
            staff = self.staff and self.staff.any_week
            try:
                [week] = self._plan([problems], staff, self.goal, monitor)
            except BudgetTooSmall as error:
                if not is_replayed:
                    raise
                least = replace(self.goal, hours=error.least_hours)  # a busier week of the past
                [week] = self._plan([problems], staff, least, monitor)
            self._last = {key: week}
        return self._last[key]

    def _rostered(self, demand: Sequence[Problems], staff: "Staff", goal: Any) -> Sequence[Any]:
        with progress_bar(f"Rostering {counted(len(staff.team), 'person')}") as show:
            return self._plan(
                demand, staff, goal, Monitor(self.monitor.time_limit, on_progress=show)
            )

    def _least_budget(
        self, demand: Sequence[Problems], staff: "Staff", weeks: Sequence[Any]
    ) -> BudgetTooSmall:
        """The error, with a budget that was tried on all the weeks, as each bears on the next."""
        while missed := [week for week in weeks if _missed_goal(week)]:
            worst = max(missed, key=lambda week: week.paid_hours)
            weeks = self._rostered(demand, staff, replace(self.goal, hours=worst.paid_hours))
        day = worst.roster.first_day
        week = f"the week from {day_text(day)}" if is_dated(day) else "the week"
        return BudgetTooSmall(self.goal.hours, worst.paid_hours, week)

    def _plan(
        self, demand: Sequence[Problems], staff: "Staff | None", goal: Any, monitor: Monitor
    ) -> Sequence[WeekPlan]:
        try:
            with naming_config_keys("goal" if self.goal else ""), naming_approach(self.config):
                made = plan(
                    demand,
                    self.solver,
                    staff=staff,
                    goal=goal,
                    given=self.given,
                    monitor=monitor,
                    min_stay_minutes=self.site.min_stay_minutes,
                )
        except NoSolution as error:
            if staff and any(problem.hard_minimum.any() for problem in demand[0].values()):
                raise NoSolution(
                    f"{error} To get the team's best roster, and see where it falls short, "
                    "give a shortage a price, as in instance.shortage_cost=10"
                ) from error
            raise
        return cast(Sequence[WeekPlan], made.weeks)

    def _read_given(self) -> Sequence[str]:
        """Take the roster of `mdl=given`. Returns what was understood of it."""
        site = self.site
        if self.config.get("instance"):
            self.goal = None  # a table of requirements has no customers to measure it by
        file = replace(build(self.config["mdl"]), first_day=site.first_day, weeks=site.week_count)
        file = replace(file, needs=site.needs)
        # A team's edit is priced as its roster was by default, so that their costs can be compared.
        self.solver = Hedged() if self.staff and site.has_history else Solver()
        if self.staff:
            self.given, notes = file.shifts_of(self.staff.dated, site.week)
            return notes
        self.given = file.schedule(site.week)
        return file.check(site.week)


def _missed_goal(week: WeekPlan) -> bool:
    """Whether the search for a goal failed. A roster that was given or published may miss one."""
    return week.outcome is not None and not week.meets_goal


def solver_of(config: Config) -> Solver:
    """The approach that `mdl` names."""
    if not callable(approach := build(config["mdl"])):
        raise InputError(
            f"{config['mdl']['_target_']} needs a method __call__(self, problem), or to be a "
            "models.Solver."
        )
    return as_solver(approach)


@contextmanager
def naming_approach(config: Config) -> Iterator[None]:
    """Reword the library's errors about "The solver" with the name that the user gave it."""
    try:
        yield
    except InputError as error:
        if (rest := str(error).removeprefix("The solver")) != str(error):
            name = config.get("factors", {}).get("mdl", config["mdl"]["_target_"])
            error.args = (f"mdl={name}{rest}",)
        raise
