"""`--inspect` and `--site`, as a user meets them."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from yaml import safe_load

from harness.cli import main
from harness.config.catalog import Catalog
from harness.config.overrides import parse_axes
from harness.inspection.site_file import site_arguments, site_text
from tests.models.simulation import centre
from tests.support import ROOT, Finished, results, same, tracked

pytestmark = pytest.mark.slow  # each is a whole run

MARKUP = "<img src=x onerror=alert(1)>"
QUIET_DAY = "2025-03-19"


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path, monkeypatch):
    (folder := tmp_path / "my shop's files").mkdir()
    monkeypatch.chdir(folder)


def history(name="calls.csv", column="calls", queues=("sales",)):
    """Six weeks of about 40 calls an hour, 09:00 to 17:00 on weekdays, with one quiet day."""
    hours = pd.date_range("2025-03-03", "2025-04-12", freq="h")
    hours = hours[(hours.day_of_week < 5) & (hours.hour >= 9) & (hours.hour < 17)]
    calls = np.where(hours.normalize() == QUIET_DAY, 8, 38 + np.arange(len(hours)) % 5)
    parts = [
        pd.DataFrame({"time": hours, column: calls * size, "desk": queue})
        for size, queue in zip((1, 3), queues, strict=False)
    ]
    pd.concat(parts).to_csv(name, index=False)
    return "arrivals=file", f"arrivals.path={name}"


def team():
    Path("team.csv").write_text(
        f"name,max_hours,Mon,Tue,leave,skills\nAnn,32,10:00-14:00,no,2025-04-15,keys\n{MARKUP},40,,,,\n"
    )
    return "staff=file", "staff.path=team.csv"


def pasted(done):
    return shlex.split(done.out.splitlines()[-1])[3:]


def saved(done):
    return Path(pasted(done)[1])


def page_of(done):
    return Path(re.search(r"tables in (.+\.html)", done.out)[1])


@pytest.fixture
def typed(monkeypatch, capsys, quick_composing):
    """Runs a command with exactly these arguments."""

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["tourbench", *arguments])
        return Finished(main(), *capsys.readouterr())

    return run


def test_a_history_is_inspected_without_a_store_mlflow_or_numba():
    program = (
        "import sys, harness.cli; code = harness.cli.main();"
        "print(code, [name for name in ('mlflow', 'numba') if name in sys.modules])"
    )
    printed = subprocess.check_output(
        [sys.executable, "-c", program, *history(), "--inspect"],
        env=os.environ | {"PYTHONPATH": str(ROOT)},
        text=True,
    )
    assert printed.endswith("0 []\n")
    assert re.search(r"calls +count\n +desk +\(not read\)", printed)
    assert sorted(one.name for one in Path("outputs").rglob("*.*")) == ["calls.html", "calls.yaml"]


def test_the_pasted_command_repeats_the_first_from_any_folder(harness, typed, output_dir):
    first = *history("my calls (1).csv", "# of: 'calls'"), "mdl=1", "tim=3.5", "cst=2"
    first += "arrivals.future_weeks=2", "arrivals.holidays=NO", "forecast=mean"
    command = pasted(harness(*first, "--inspect"))
    harness(*first)
    os.chdir(output_dir)
    assert typed(*command).code == 0
    direct, by_site = tracked(output_dir)
    assert results(direct) == same(results(by_site))
    assert "week.hours" not in by_site.name


def test_an_edit_takes_effect_and_is_never_overwritten(harness, typed):
    path = saved(harness(*history(), "--inspect"))
    edited = path.read_text().replace("mon: '09:00-17:00'", "mon: 10:00-12:00")
    path.write_text(edited)
    again = typed("--site", str(path), "--inspect")
    assert "Open: Mon 10:00-12:00, Tue 09:00-17:00" in again.out
    assert "WARNING: 15% of the arrivals are left out" in again.out  # 6 of 40 hours
    assert saved(again) == path
    afresh = harness(*history(), "--inspect")
    assert (saved(afresh).name, path.read_text()) == ("calls-2.yaml", edited)


def test_later_settings_and_options_win_over_the_sites(harness, typed):
    path = saved(harness(*history(), *team(), "week.start=2025-04-14", "tim=3", "--inspect"))

    def config(*later):
        return safe_load(typed("--site", str(path), *later, "--cfg", "job").out)

    later = config("week.hours.fri=09:00-12:00", "tim=7", "arrivals=file")
    assert (later["week"]["hours"]["fri"], later["tim"]["minutes"]) == ("09:00-12:00", 7)
    assert (later["week"]["hours"]["thu"], later["arrivals"]["count"]) == ("09:00-17:00", "calls")
    other = config("week=always", "staff=anyone")
    assert set(other["week"]["hours"].values()) == {"00:00-24:00"}
    assert (str(other["week"]["start"]), other["staff"]) == ("2025-04-14", {})


def test_a_sweep_inspects_each_file_once(harness):
    history("a.csv"), history("b.csv")
    done = harness("+experiment=backtest", "arrivals.path=a.csv,b.csv", "cst=1,2", "--inspect")
    assert re.findall(r"^Read (\S+):", done.out, re.M) == ["a.csv", "b.csv"]
    assert pasted(done)[2:] == ["-m", "+experiment=backtest", "cst=1,2"]
    assert safe_load(saved(done).read_text())["arrivals.path"] == str(Path("b.csv").absolute())


def test_a_command_with_no_file_says_so(harness):
    done = harness("--inspect")
    assert (done.code, done.out) == (2, "")
    assert "reads no file" in done.err


@pytest.mark.parametrize(
    "arguments",
    [
        ("arrivals=file", "arrivals.path=missing.csv"),
        ("arrivals=file", "arrivals.path=bad.csv"),
        ("arrivals=file", "arrivals.path=calls.csv", "arrivals.holidays=bad.csv"),
        ("arrivals=file", "arrivals.path=calls.csv", "arrivals.adjust=bad.csv"),
        ("staff=file", "staff.path=bad.csv"),
        ("staff=file", "staff.path=team.csv", "staff.events=bad.csv"),
        ("mdl=given", "mdl.path=bad.csv"),
        ("instance=requirements", "instance.path=bad.csv"),
        ("instance=retail", "instance.path=bad.csv"),
    ],
)
def test_an_unreadable_file_gives_the_error_of_a_run(harness, arguments):
    history(), team()
    Path("bad.csv").write_text("colour,size\nred,large\nblue,small\n")
    inspected, run = harness(*arguments, "--inspect"), harness(*arguments)
    assert (inspected.code, inspected.err) == (2, run.err)


@pytest.mark.parametrize(
    "value",
    [
        *("08:00", "NO", "null", "1e3", "007", "a: b #c", 'it\'s, "so"', " x ", "%d/%m", "שעה"),
        *("C:\\my files\\", "a\tb", "", "range(3)", 1.5, True, None, ["a,b", "c", 2]),
        {"help desk": "sales", "b": "no"},
    ],
)
def test_a_sites_file_gives_back_any_value(value):
    [[override]] = parse_axes(Catalog(), site_arguments(site_text({}, {"arrivals.time": value})))
    assert override.value == value


def test_a_column_that_hydra_would_expand_is_left_to_be_inferred(harness, typed):
    done = harness(*history(column="calls ${x}"), "--inspect")
    assert "count = calls ${x}" in typed(*pasted(done), "--inspect").out


@pytest.mark.parametrize(
    ("text", "said"),
    [("tim: [3", "site.yaml: Line 1"), ("- a", "on each line"), ("sead: 1", "mean seed")],
)
def test_a_mistake_in_a_sites_file_is_named(harness, text, said):
    Path("site.yaml").write_text(text)
    done = harness("--site", "site.yaml")
    assert (done.code, said in done.err) == (2, True)


def test_requirements_rosters_and_instances_are_drawn(harness):
    Path("need.csv").write_text("day,start,end,required\nMon,08:00,17:00,3\nTue,08:00,17:00,2\n")
    Path("roster.csv").write_text("name,Mon,Tue\nAnn,08:00-17:00,off\n")
    given = "mdl=given", "mdl.path=roster.csv"
    done = harness("instance=requirements", "instance.path=need.csv", *given, "--inspect")
    assert "45 hours of work a week" in done.out
    assert re.search(r"Line 2, 08:00-17:00: 3.*Ann.*08:00-17:00", page_of(done).read_text(), re.S)
    assert "People wanted on 1" in page_of(harness("instance=retail", "--inspect")).read_text()


def test_the_page_shows_the_reading_and_keeps_text_as_text(harness):
    if not (chromium := shutil.which("chromium")):
        pytest.skip("Chromium is not installed")
    from playwright.sync_api import sync_playwright

    Path("events.csv").write_text("employee,date,start,end,kind\nAnn,Wed,10:00,11:00,meeting\n")
    Path("before.csv").write_text("employee,date,start,end\nAnn,2025-04-10,09:00,17:00\n")
    arguments = *history(queues=("sales", MARKUP)), "arrivals.queue=desk", *team()
    arguments += "staff.events=events.csv", "staff.previous=before.csv"
    address = page_of(harness(*arguments, "week.hours.mon=10:00-17:00", "--inspect")).as_uri()
    with sync_playwright() as playwright:
        page, requests = playwright.chromium.launch(executable_path=chromium).new_page(), []
        page.on("request", lambda request: requests.append(request.url))
        page.goto(address)
        assert (requests, page.locator("script, img").count()) == ([address], 0)
        left_out, quiet = page.locator("rect.short:not(.marked) title").all_text_contents()
        assert (left_out[:9], quiet) == ("Mon 09:00", f"Wed {QUIET_DAY}: 256")  # 8 hours of 8 + 24
        rows = {" ".join(row.split()) for row in page.locator("tr").all_inner_texts()}
    assert {
        "Ann any time 10:00-14:00 cannot work any time any time any time any time",
        "Ann full_time 0 32 keys Tue 2025-04-15",
        "Ann meeting 10:00-11:00 every Wed",
        "Ann off off off off off 09:00-17:00 off",
    } <= rows
    assert any(row.startswith(MARKUP) and row.endswith("75.0%") for row in rows)


def test_agents_and_the_real_service_level_are_shown_and_saved(typed):
    log = centre.call_log(45, weeks=1, teams=1)
    log.to_csv("log.csv", index=False)
    centre.half_hourly(log, 1).rename(columns={"service_level": "SL 30s"}).to_csv("report.csv")
    share = ((log.outcome == "answered") & (log.wait_seconds <= 20)).mean()
    for name, column in ("log", "agent"), ("report", "agents"):
        out = typed("--inspect", "arrivals=file", f"arrivals.path={name}.csv").out
        assert f"Answered in 20 s: {share:.1%}" in out
        assert f"arrivals.agent: {column}\n" in out
        assert "Mean agents on duty" in next(Path().rglob(f"{name}.html")).read_text("utf-8")
    assert "WARNING: SL 30s seems to be for 30 s" in out
