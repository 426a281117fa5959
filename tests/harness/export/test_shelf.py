"""A roster's folders appear whole, and the current one follows the runs."""

import subprocess
import sys
from pathlib import Path

import pytest

from harness.export.shelf import Shelf
from harness.run.compute import SiteComputation
from tests.support import ROOT, tracked

pytestmark = pytest.mark.slow  # each is a whole run

DIES_WHILE_WRITING = """
import os, sys
from pathlib import Path
from harness.export.shelf import Shelf
write = Path.write_bytes
Path.write_bytes = lambda path, data: os._exit(9) if path.name == "b" else write(path, data)
shelf, files = Shelf(Path(sys.argv[1]), "shop"), {"a": b"new", "calendars/b": b"new"}
shelf.make_current(files) if sys.argv[2] == "current" else shelf.write(shelf.rosters / "run", files)
"""


@pytest.mark.parametrize("folder", ["run", "current"])
def test_a_process_that_dies_while_writing_leaves_no_part_of_a_folder(tmp_path, folder):
    shelf = Shelf(tmp_path, "shop")
    shelf.make_current({"a": b"old"})
    command = [sys.executable, "-c", DIES_WHILE_WRITING, tmp_path, folder]
    assert subprocess.run(command, cwd=ROOT, check=False).returncode == 9
    assert not (tmp_path / "run").exists()
    assert shelf.is_current({"a": b"old"})
    shelf.write(tmp_path / "run", {"c": b""})
    assert sorted(path.name for path in tmp_path.iterdir()) == ["current", "run"]
    assert [path.name for path in (tmp_path / "run").iterdir()] == ["c"]


def test_an_edited_current_roster_is_kept_when_it_is_replaced(tmp_path):
    shelf = Shelf(tmp_path, "shop")
    shelf.make_current({"a": b"1", "calendars/gone": b"1"})
    assert shelf.make_current({"a": b"2"}) is None
    assert not (shelf.current / "calendars").exists()
    (shelf.current / "a").write_bytes(b"edited")
    assert (shelf.make_current({"a": b"3"}) / "a").read_bytes() == b"edited"
    assert (shelf.current / "a").read_bytes() == b"3"


@pytest.fixture
def roster(harness, tmp_path, monkeypatch):
    """Rosters two people for a week in which the clocks change."""
    monkeypatch.chdir(tmp_path)
    days = "".join(f"{day},09:00,18:00,1\n" for day in ("Mon", "Tue", "Wed", "Thu", "Fri"))
    Path("need.csv").write_text(f"day,start,end,required\n{days}")
    Path("team.csv").write_text("name,min_hours\nAnn,40\nBo,40\n")
    Path("sick.csv").write_text("employee,date,kind\nAnn,2027-03-24,sick\n")
    site = "instance=requirements instance.path=need.csv instance.shortage_cost=10 staff=file"
    rest = "staff.path=team.csv week.start=2027-03-22 arrivals.timezone=Europe/London"
    return lambda *more: harness(*site.split(), *rest.split(), *more)


def test_the_current_roster_is_that_of_the_last_run_fit_to_hand_out(
    roster, output_dir, monkeypatch
):
    current = output_dir / "rosters/current/tourbench/shifts.csv"
    done = roster()
    assert f"Current roster: {current.parent}" in done.out
    assert "clocks go forward" in done.out
    first = current.read_text()
    assert "Ann,2027-03-24" in first

    assert roster(f"staff.published={current}", "staff.events=sick.csv").code == 0
    repaired = current.read_text()
    assert "Ann,2027-03-24" not in repaired
    assert (current.parent / "calendars/Ann.ics").read_text().count("CANCELLED") == 1

    Path("first.csv").write_text(first)
    given = "mdl=given", "mdl.path=first.csv"
    assert "does not become the current" in roster(*given, "staff.events=sick.csv").out
    with monkeypatch.context() as patch:
        patch.setattr(SiteComputation, "score", lambda _: 1 / 0)
        assert roster("seed=1").code == 1
    assert current.read_text() == repaired

    assert "rerun=true" in roster().out
    assert current.read_text() == first
    assert "Current roster" in roster(*given).out
    assert roster(f"staff.previous={current}", "week.start=2027-03-29").code == 0
    assert "2027-03-29" in current.read_text()


def test_the_store_tells_whose_the_calendars_of_a_release_are(roster, output_dir):
    def ids(experiment):
        assert roster(f"experiment_name={experiment}", "rerun=true").code == 0
        path = output_dir / "rosters/current" / experiment / "calendars/Ann.ics"
        return {line for line in path.read_text().splitlines() if line.startswith("UID")}

    shop = ids("shop")
    (output_dir / "rosters/current").rename(output_dir / "gone")
    for path in output_dir.glob(f"rosters/{tracked(output_dir, 'shop')[0].id[:8]}/calendars/*"):
        path.write_text(path.read_text().replace("X-TOURBENCH", "X-OTHER"))
    assert not ids("cafe") & shop
    assert ids("shop") == shop
