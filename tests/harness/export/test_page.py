"""The roster's page, as Chromium shows and prints it."""

import re
import shutil
from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pytest

from harness.config.catalog import Catalog
from harness.config.invocation import Invocation
from harness.config.jobs import make_jobs
from harness.export.briefing import Briefing, ComfortCost, GoalReport
from harness.export.forecast import forecast_csv
from harness.export.page import roster_page
from harness.export.page.frontier import Frontier
from harness.export.page.grid import sheet_for, tags_of
from harness.run.assembly import computation_of
from harness.run.planner import Planner
from harness.run.results.briefing import briefing_of as site_briefing
from harness.run.sites.requirements import requirements_site
from models.teams.changes import Change
from tests.harness.export.rosters import MONDAY, NAMES, four_weeks, shift, view_of, week_of

MARKUP = NAMES[1]


@pytest.fixture(scope="module")
def browser():
    if not (chromium := shutil.which("chromium")):
        pytest.skip("Chromium is not installed")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture
def show(browser, tmp_path):
    """Opens a briefing's page, which must have no script, no request and no dead link."""
    page, requests = browser.new_page(viewport={"width": 1200, "height": 700}), []
    page.on("request", lambda request: requests.append(request.url))

    def show(briefing):
        (path := tmp_path / "roster.html").write_bytes(roster_page(briefing))
        page.goto(path.as_uri())
        assert requests == [path.as_uri()]
        assert not page.locator("script").count()
        for link in page.locator("a").all():
            assert page.locator(link.get_attribute("href")).count() == 1
        return page

    yield show
    page.close()


@pytest.fixture
def ward(tmp_path):
    """The briefing on a given month of 24 people, who each work one shift on Mondays."""
    days = [date(2027, 3, 1) + timedelta(day) for day in range(28)]
    codes = ["E"] * 12 + ["ld"] * 11 + ["Night"]
    files = {
        "needs": "day,shift,start,end,required\nMon,Early,07:00,15:00,12\n"
        "Mon,Long day,07:00,19:30,10\nMon,Night,21:00,07:00,2\n",
        "team": "name,hours_in_4_weeks,max_hours,skills\nP0,30,,Senior\nP1,,20,\n"
        + "".join(f"P{n},,,{'senior' * (n > 21)}\n" for n in range(2, 24)),
        "grid": f"name,{','.join(map(str, days))}\n"
        + "".join(f"P{n}{f',{code},,,,,,' * 4}\n" for n, code in enumerate(codes)),
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    settings = (
        f"instance=requirements instance.path={tmp_path}/needs staff=file "
        f"staff.path={tmp_path}/team mdl=given mdl.path={tmp_path}/grid week.start={days[0]} "
        "week.count=4 +staff.on_duty.senior=1"
    )
    [job] = make_jobs(Invocation.of(Catalog(), settings.split()))
    planner = Planner(site := requirements_site(job.config), job.config)
    return site_briefing(site, planner.handed_over(), planner.staff)


def test_a_ward_has_one_grid_with_counts_and_hours_against_contract(show, ward):
    page = show(ward)
    rows = texts(page, ".month tbody tr")
    assert rows[0] == "P0 Senior Early Early Early Early 32 30 +2"
    assert rows[1] == "P1 Early Early Early Early 32 up to 80"
    assert rows[12] == "P12 LD LD LD LD 50"
    counts = {"Early": "12/12", "Long day": "11/10", "Night": "1/2!"}
    assert rows[24::2] == [name + f" {count}" * 4 for name, count in counts.items()]
    assert rows[25::2] == ["senior" + " 1/1" * 4] * 3
    assert "4 shifts are short" in texts(page, ".alarm")[0]
    assert "LD Long day 07:00-19:30" in texts(page, ".legend")[0]
    page.set_viewport_size({"width": 390, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") == 390
    assert sheets(page, "A4") == sheets(page, "Letter") == (1, "landscape")
    assert b"2027-03-08,21:00,Night,2,1" in forecast_csv(ward)


def briefing_of(*weeks, **more):
    return Briefing(weeks, answer_seconds=20, **more)


def texts(page, selector):
    return [" ".join(text.split()) for text in page.locator(selector).all_inner_texts()]


def top(page, selector):
    return page.locator(selector).first.bounding_box()["y"]


def sheets(page, paper):
    """How many sheets the grids take, and their orientation."""
    page.add_style_tag(content="#manager { display: none }")
    pdf = page.pdf(format=paper, prefer_css_page_size=True)
    width, height = map(float, re.search(rb"/MediaBox \[0 0 (\S+) (\S+)\]", pdf).groups())
    return len(re.findall(rb"/Type /Page\b", pdf)), "landscape" if width > height else "portrait"


def test_the_answer_and_the_grid_come_first_and_the_solvers_terms_last(show):
    view = view_of(shift(0, 9, meeting=True))
    notes, breaches = ["The forecast is raised by 40%."], ["A01 rests too little."]
    page = show(briefing_of(week_of(view, notes=notes, breaches=breaches), wage=10))
    assert page.title() == "Roster for Mon 2027-03-22 to Sun 2027-03-28"
    assert texts(page, "dd") == ["1", "8.0", "800.00", "90.0% answered within 20 s"]
    assert texts(page, ".banner") == ["The roster breaks 1 limit. See the warnings.", *notes]
    assert texts(page, ".week tbody td")[:3] == [
        "09:00-18:00 meeting 10:00-11:00 break 13:00-14:00",
        "leave",
        "off",
    ]
    assert texts(page, ".warnings li") == breaches
    order = ["dl", ".banner", ".week", ".warnings", "#people", ".chart", "#costs"]
    assert sorted(order, key=lambda one: top(page, one)) == order
    assert texts(page, ".shortages span")[0] == "Sun 28 Mar, 23:00-01:00"
    before, _, _ = page.inner_text("body").partition("For the curious")
    assert not re.search("LHE|bound", before)


def test_users_text_stays_text_and_fits_a_phone_and_the_paper(show):
    names, queues = [*NAMES, "W" * 200], (MARKUP, "Q" * 200)
    view = view_of(shift(0, 18, queues=queues), names=names)
    week = week_of(
        view,
        dict.fromkeys(queues, 0.9),
        **{name: [MARKUP] * 5 for name in ("breaches", "notes", "refused_wishes")},
        changes=[Change(MONDAY, MARKUP, None, view.lines[1].shifts[0], False)],
        goal=GoalReport(MARKUP, [(40, 0.8), (56, 0.9)], 0.8, 1, 0.9),
    )
    page = show(briefing_of(week, notes=[MARKUP], is_repair=True))
    assert texts(page, ".week tbody th bdi") == texts(page, ".people tbody th") == names
    assert texts(page, ".notes li") == [MARKUP] * 6
    for media, width in ("screen", 360), ("print", 718):  # A4 inside its margins
        page.emulate_media(media=media)
        page.set_viewport_size({"width": width, "height": 700})
        assert page.evaluate("document.documentElement.scrollWidth") <= width


@pytest.mark.slow
@pytest.mark.parametrize("paper", ["A4", "Letter"])
@pytest.mark.parametrize(("people", "orientation"), [(11, "landscape"), (20, "portrait")])
def test_each_week_prints_on_a_sheet_of_its_own(show, people, orientation, paper):
    views = four_weeks([f"Person {number}" for number in range(people)])
    page = show(briefing_of(*(week_of(view, notes=["A note."], breaches=["A"]) for view in views)))
    assert texts(page, ".week thead .day")[::7] == [
        "Mon 22 Mar",
        "Mon 29 Mar",
        "Mon 5 Apr",
        "Mon 12 Apr",
    ]
    assert sheets(page, paper) == (4, orientation)


def test_38_people_fit_one_sheet_and_a_longer_grid_runs_on_in_larger_print(show):
    view = view_of(shift(0, 9), names=[f"Person {number}" for number in range(38)])
    assert sheets(show(briefing_of(week_of(view))), "Letter") == (1, "portrait")
    assert sheet_for([week_of(replace(view, lines=5 * view.lines))]) == ("landscape", 10)


def test_each_persons_measures_and_the_cost_of_comfort_cover_all_the_weeks(show):
    wishes, comfort = ["A01: prefer off"], ComfortCost(20, 7, 0)
    weeks = [week_of(view, comfort=comfort, refused_wishes=wishes) for view in four_weeks()]
    page = show(briefing_of(*weeks, wage=10))
    # Each week has Tuesday off alone, then Thursday to Saturday off, and one night, on Sunday.
    counts = ["96", "12", "4", "4", "no", "4 of 4", "4 of 8", "4 of 4", "3 of 3", "0"]
    assert texts(page, ".people tbody tr:first-child td") == counts
    assert "50% Runs of days off that are a single day 8 of 16" in texts(page, ".shares li")
    assert "cost 800.00, or 25.0%, more" in page.inner_text("#comfort")
    assert texts(page, ".wishes li") == wishes * 4


def test_a_repair_marks_the_changed_days_and_says_who_must_be_told_what(show):
    view = view_of(shift(0, 9), names=["a01", "A01", "A02"])
    changes = [
        Change(MONDAY, "A01", shift(0, 12), shift(0, 9), False),
        Change(MONDAY, "a01", None, shift(0, 9), False),
        Change(MONDAY + timedelta(1), "A01", shift(1, 9), None, True),
    ]
    page = show(briefing_of(week_of(view, changes=changes), is_repair=True))
    now = "09:00-18:00 break 13:00-14:00"
    assert texts(page, ".changed") == [
        f"{now} was off",
        f"{now} was 12:00-21:00",
        "leave was 09:00-18:00",
    ]
    assert texts(page, ".changes tbody tr") == [
        f"A01 Mon 22 Mar {now} 12:00-21:00 break 16:00-17:00",
        f"A01 Tue 23 Mar off {now}",
        f"a01 Mon 22 Mar {now} off",
    ]
    assert "2 people must be told" in page.inner_text(".banner")


def test_queues_are_named_in_each_cell_and_each_has_its_service_and_chart(show):
    view = view_of(shift(0, 9, queues=("sales", "help")), shift(2, 9, queues=("help", "help")))
    page = show(briefing_of(week_of(view, {"sales": 0.75, "help": 0.85})))
    assert texts(page, ".work") == [
        "09:00-18:00 sal 09:00-13:00 break 13:00-14:00 hel 14:00-18:00",
        "09:00-18:00 hel break 13:00-14:00",
    ]
    assert texts(page, ".sheet .legend > span") == [
        "sal sales 75.0% in time",
        "hel help 85.0% in time",
    ]
    assert texts(page, "#service tbody tr") == ["sal sales 3,360 75.0%", "hel help 3,360 85.0%"]
    assert page.locator(".chart").count() == page.locator(".shortages li").count() == 2


def test_queues_whose_names_begin_alike_are_numbered():
    assert [tag.text for tag in tags_of(["Sales UK", "sales US", "help"]).values()] == [*"123"]


def test_charges_for_an_empty_site_are_shown_apart_from_money(show):
    week = week_of(view_of(shift(0, 9)))
    coverage = week.coverage["bar"]
    staff = np.where(coverage.staff < coverage.needed, 0, coverage.staff)
    week = replace(week, coverage={"bar": replace(coverage, staff=staff)})
    week = replace(week, expected_cost=100 + week.charges)
    page, curve = show(briefing_of(week, wage=10)), coverage.problem.curves.table[0]
    assert "nobody is at work for 2" in page.inner_text(".alarm")
    assert week.charges > 0
    assert texts(page, "#costs td")[:2] == ["100.0 LHE", f"{week.charges:,.1f} LHE"]
    money = 10 * 2 * (curve[0] - curve[coverage.needed[0]])
    assert page.inner_text(".shortages li").endswith(f"below the minimum, costs {money:,.2f}")


def test_a_table_of_requirements_has_no_targets_demand_or_customers(show, tmp_path):
    (table := tmp_path / "needs.csv").write_text("day,start,end,required\nMon,08:00,17:00,2\n")
    arguments = ["instance=requirements", f"instance.path={table}"]
    [job] = make_jobs(Invocation.of(Catalog(), arguments))
    page = show(computation_of(job.config).briefing())
    words = page.text_content("body")  # with the tooltips
    assert "2 required" in words
    assert not re.search("target|demand|customer|service|1970", words, re.IGNORECASE)


def test_a_goal_shows_the_roster_and_the_promise_on_service_against_hours(show):
    view = view_of(*(shift(day, 9) for day in range(2, 7)), names=["A01", "A02"])
    goal = GoalReport("Kept.", [(40, 0.7), (80, 0.9), (120, 0.94)], 0.8, 1, 0.9)
    page = show(briefing_of(week_of(view, goal=goal)))
    assert "costs about 10 paid hours a week" in page.inner_text(".goal")

    def middle(locator):
        box = locator.bounding_box()
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    x, y = (
        lambda text, axis=axis: middle(page.locator(".plot").get_by_text(text, exact=True))[axis]
        for axis in (0, 1)
    )
    assert middle(page.locator(".plot .roster")) == pytest.approx((x("80"), y("90%")), abs=1)
    assert middle(page.locator(".plot .promise"))[1] == pytest.approx(y("80%"), abs=1)


@pytest.mark.parametrize(
    ("points", "hours"),
    [
        ([(100, 0.9), (110, 0.905), (150, 0.915)], 30),
        ([(60, 0.5), (100, 0.9), (150, 0.905)], None),
        ([(60, 0.5), (100, 0.9)], None),
    ],
)
def test_one_more_point_is_priced_along_the_line_and_never_beyond_it(points, hours):
    assert Frontier(points, (100, 0.9), None).hours_for_one_point == pytest.approx(hours)
