"""The staff's page, and what it must not give away."""

from dataclasses import replace
from zoneinfo import ZoneInfo

from harness.export.briefing import Briefing
from harness.export.folder import Origin, files_of
from harness.export.staff_page import staff_page
from models.teams.changes import Change
from tests.harness.export.rosters import MONDAY, NAMES, four_weeks, shift, view_of, week_of
from tests.harness.export.test_page import browser, texts  # noqa: F401


def test_the_staffs_files_are_the_same_whatever_only_the_manager_may_know(tmp_path):
    view = view_of(shift(0, 9), names=["A01", "A02"])
    bare = replace(view, lines=[one._replace(leave=(), contract="zero") for one in view.lines])
    secrets = {name: ["A02 is sick"] for name in ("notes", "refused_wishes", "breaches")}
    full = Briefing([week_of(view, **secrets)], wage=21.37, notes=["A02 is sick"])
    assert staff_page(full) == staff_page(Briefing([week_of(bare)]))
    assert b"leave" not in staff_page(full)
    for name, content in files_of(full, Origin(tmp_path, "layoffs"), None, True).items():
        if name.endswith(".ics"):
            assert not any(word in content for word in (b"sick", b"leave", b"21.37", b"layoffs"))
            assert (b"A01" in content) != (b"A02" in content)


def test_on_a_phone_one_tap_shows_ones_own_shifts(browser, tmp_path):  # noqa: F811
    weeks = [week_of(view) for view in four_weeks(names=[*NAMES, "Zoe"])]
    weeks[0] = replace(weeks[0], changes=[Change(MONDAY, "Zoe", None, shift(0, 8), False)])
    path = tmp_path / "staff.html"
    path.write_bytes(staff_page(Briefing(weeks), ZoneInfo("Europe/London")))
    page = browser.new_page(viewport={"width": 360, "height": 700})
    page.goto(path.as_uri())
    assert not page.locator("script").count()
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    assert "clocks go forward" in texts(page, ".banner")[0]
    page.click("nav >> text=Zoe")
    assert abs(page.locator(":target").bounding_box()["y"]) < 1
    assert texts(page, ":target li")[:2] == [
        "Mon 22 Mar 08:00-17:00 meeting 09:00-10:00 break 12:00-13:00 changed",
        "Tue 23 Mar off",  # a day of leave
    ]
    page.emulate_media(media="print")
    assert page.locator(".person:visible, table:visible").count() == 1
    page.goto(path.as_uri() + "#names")
    assert page.locator(".person:visible, table:visible").count() == 4
    page.close()
