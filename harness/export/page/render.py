"""Filling in the page's templates."""

import math
from dataclasses import replace

from harness.export.briefing import NOTABLE_LHE, Briefing, WeekBriefing
from harness.export.html.environment import templates_beside
from harness.export.page.accuracy import accuracy_chart
from harness.export.page.frontier import Frontier
from harness.export.page.grid import Track, cell_of, sheet_for, tags_of
from harness.export.page.month import Month
from harness.export.page.staffing import short_date, staffing_chart
from harness.export.patterns import MEASURES, patterns_of, team_patterns
from harness.export.tables import shift_text
from harness.export.view import limits_text
from models.wording import counted
from models.work.dates import spans_text


def roster_page(briefing: Briefing) -> bytes:
    """The roster's page, as HTML in UTF-8."""
    shifts = [shift for line in briefing.view.lines for shift in line.shifts]
    # An edited roster may put someone on a queue that the site does not have.
    worked = sorted({queue for shift in shifts for *_, queue in shift.activities})
    texts = counted, limits_text, shift_text, short_date, spans_text
    figures = cell_of, customers_of, frontier_of, patterns_of, staffing_chart, team_patterns
    month = Month(briefing) if briefing.has_named_shifts else None
    templates = templates_beside(__file__)
    templates.globals["accuracy_chart"] = accuracy_chart
    templates.globals |= {call.__name__: call for call in (*texts, *figures, math.isfinite)}
    return (
        templates.get_template("page.jinja")
        .render(
            MEASURES=MEASURES,
            NOTABLE_LHE=NOTABLE_LHE,
            briefing=briefing,
            weeks=briefing.weeks,
            has_customers=briefing.answer_seconds is not None,
            tags=tags_of([*dict.fromkeys([*briefing.queues, *worked])]),
            track=Track.of(shifts),
            month=month,
            sheet=None if month else sheet_for(briefing.weeks),
        )
        .encode()
    )


def frontier_of(briefing: Briefing, week: WeekBriefing) -> Frontier | None:
    """The chart of a week that was planned to a goal, if there is a line to draw."""
    if not week.goal or len(week.goal.frontier) < 2:
        return None
    roster = week.view.paid_hours, replace(briefing, weeks=[week]).service_level()
    return Frontier(week.goal.frontier, roster, week.goal.share)


def customers_of(briefing: Briefing, queue: str) -> float:
    """A queue's forecast over all the weeks."""
    return sum(week.customers[queue] for week in briefing.weeks)
