"""The classic tour scheduling problem, from a table of the people needed."""

import pytest

from models import CannotSolve, NoSolution
from tests.harness.run.sites import hours_of, shifts_of, text_of
from tests.support import same, tracked

pytestmark = pytest.mark.slow  # each is a whole run

# The post office of Winston's Operations Research (2004), whose optimum is 23 employees.
POST_OFFICE = {"Mon": 17, "Tue": 13, "Wed": 15, "Thu": 19, "Fri": 14, "Sat": 16, "Sun": 11}
FIVE_IN_A_ROW = [
    "tours.full_time.shift_hours=8",
    "tours.full_time.breaks=[]",
    "tours.full_time.consecutive_days_off=true",
]


@pytest.fixture
def table(desk):
    def table(*rows, header="day,start,end,required"):
        return ["instance=requirements", f"instance.path={desk.file(header, *rows)}"]

    return table


@pytest.fixture
def post_office(table):
    return [*table(*(f"{day},09:00,17:00,{n}" for day, n in POST_OFFICE.items())), *FIVE_IN_A_ROW]


@pytest.mark.parametrize("mdl", ["1", "6", "7", "9", pytest.param("milp", marks=pytest.mark.slow)])
def test_the_post_office_needs_23_employees(desk, post_office, mdl):
    metrics = desk.run(*post_office, f"mdl={mdl}").score().metrics
    assert (metrics["shortage_hours"], metrics["total_cost"]) == same(
        (0, 40 * metrics["employees"])
    )
    assert metrics["employees"] == 23 or mdl in "16"
    assert 40 * 22 < metrics["lower_bound"] <= 40 * 23 + 1e-6 <= metrics["total_cost"] + 1e-6


@pytest.mark.parametrize("mdl", ["8", "service_level"])
def test_an_approach_that_needs_a_queue_is_refused(desk, post_office, mdl):
    with pytest.raises(
        CannotSolve, match=f"mdl={mdl} cannot take this run: it needs the customers"
    ):
        desk.run(*post_office, f"mdl={mdl}").score()


def test_a_shortage_with_a_price_is_left_where_that_is_cheaper(desk, table):
    site = *table("Mon-Fri,09:00,17:00,1", "Sat,09:00,10:00,2"), *FIVE_IN_A_ROW[:2]
    site += ("tours.full_time.days=[1,5]",)
    assert desk.run(*site).score().metrics["total_cost"] == same(42)
    assert desk.run(*site, "instance.shortage_cost=0.5").score().metrics["total_cost"] == same(21)


def test_a_single_run_hands_over_a_roster_on_the_tables_own_periods(harness, output_dir, table):
    done = harness(*table("Mon-Fri,08:30,12:00,2", "Mon-Fri,12:00,17:30,1"))
    assert done.out.startswith("Roster for one week"), done.err
    assert "Open: Mon 08:30-17:30" in done.out
    assert "Expected service" not in done.out
    assert tracked(output_dir)[0].metrics["total_cost"] == same(80)
    assert len(list((output_dir / "rosters").glob("*/roster.html"))) == 1


def test_a_team_meets_the_floors_or_is_told_how_to_see_where_it_cannot(desk, table):
    site = *table("Mon-Fri,09:00,17:00,2"), *FIVE_IN_A_ROW[:2]
    assert sum(hours_of(desk.plan(*site, *desk.people(3)))) == 80
    with pytest.raises(NoSolution, match=r"instance\.shortage_cost=10"):
        desk.plan(*site, *desk.people(1))
    short = desk.plan(*site, *desk.people(1), "instance.shortage_cost=10")
    assert short.metrics["roster_expected_cost"] == same(40 + 10 * 40)
    assert "The team is too small" in text_of(short)


def test_a_dates_own_rows_replace_its_weekdays_in_that_week_alone(desk, table):
    site = *table("Mon,09:00,17:00,1", "2027-01-11,09:00,17:00,3"), *FIVE_IN_A_ROW[:2]
    days = [day for _, day in shifts_of(desk.plan(*site, *desk.people(3), "week.count=3"))]
    assert sorted(days) == [4, 11, 11, 11, 18]


def test_a_table_with_tasks_is_covered_task_by_task(desk, table):
    rows = "Mon-Fri,09:00,17:00,till,1", "Mon-Fri,11:00,14:00,kitchen,1"
    site = *table(*rows, header="day,start,end,task,required"), *FIVE_IN_A_ROW[:2]
    for staff in [], desk.people(2):
        for coverage in desk.plan(*site, *staff).weeks[0].coverage.values():
            assert (coverage.staff >= coverage.needed).all()
