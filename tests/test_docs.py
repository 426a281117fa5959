"""What the docs show must work, from this checkout and from an installed package."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from collections import Counter
from itertools import filterfalse
from pathlib import Path

import pytest
import uv

import models
from harness.config.catalog import Catalog
from harness.config.invocation import Invocation
from harness.config.jobs import make_jobs
from tests.support import ROOT, check, finish, start, tracked

DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.rglob("*.md"))]
MAIN_JOB = "-m", "mdl=1,2,3,4,5,6", "cst=0.3125,1.25,5,20"


def blocks(page):
    """The language, file name and text of each fenced block."""
    return re.findall(r'^```(\w+)(?: title="(.+?)")?\n(.*?)^```', page.read_text(), re.M | re.S)


def commands(page, program):
    lines = (line for kind, _, text in blocks(page) if kind == "bash" for line in text.splitlines())
    return [shlex.split(line.split(program)[1], comments=True) for line in lines if program in line]


def write_files(page, folder):
    for _, name, text in blocks(page):
        if name:
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_text(text)


def links(page):
    """The file and the anchor, which may be empty, of each link within the project."""
    found = re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text())
    return [((page.parent / (path or page.name)).resolve(), anchor) for path, anchor in found]


def is_experiment(arguments):
    return arguments == MAIN_JOB or "+experiment" in "".join(arguments)


# A tutorial's commands depend on each other, so `follow` runs them in order instead.
COMMANDS = sorted(
    {
        tuple(arguments)
        for page in PAGES
        if page.name not in ("tutorial.md", "wards.md")
        for arguments in commands(page, "python -m harness")
    }
)


@pytest.mark.slow
def test_the_library_examples_run(capsys):
    exec("\n".join(code for _, _, code in blocks(DOCS / "reference/library.md")), {})
    printed = capsys.readouterr().out
    chances = re.findall(r"^2027-01-(?:04|11) [\d.]+ (\d+)%$", printed, re.M)
    assert len(chances) == 2
    assert min(map(int, chances)) >= 90  # the goal's confidence
    assert re.search(r"^\d+% above the bound\ntotal_cost +[\d,.]+$", printed, re.M)


def test_the_library_page_has_every_public_name():
    table = re.findall(r"^\| (.+?) \|", (DOCS / "reference/library.md").read_text(), re.M)
    assert set(re.findall(r"`(\w+)`", " ".join(table))) == set(models.__all__)


@pytest.mark.slow
@pytest.mark.parametrize("arguments", [*filter(is_experiment, COMMANDS)], ids=" ".join)
def test_every_documented_experiment_is_valid(monkeypatch, arguments):
    monkeypatch.chdir(ROOT)
    plan = Invocation.of(Catalog(), [one for one in arguments if one != "-m"], multirun=True)
    config = next(plan.configs()).config
    assert bool(check(config)) == ("path" in config["arrivals"])  # only a file has notes


@pytest.mark.slow
@pytest.mark.parametrize("arguments", [*filterfalse(is_experiment, COMMANDS)], ids=" ".join)
def test_every_other_documented_command_runs(harness, monkeypatch, arguments):
    monkeypatch.chdir(ROOT)
    assert harness(*arguments).code == 0


def follow(tutorial, folder):
    """Save a tutorial's files and run its commands in a shell. Returns what each block printed."""
    shutil.copytree(DOCS, folder / "docs")
    write_files(tutorial, folder)
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    where = {"cwd": folder, "env": os.environ | {"PYTHONPATH": str(ROOT), "PATH": path}}
    printed = []
    for script in (text for kind, _, text in blocks(tutorial) if kind == "bash"):
        done = subprocess.run(["bash", "-ec", script], capture_output=True, text=True, **where)
        assert done.returncode == 0, script + done.stderr
        printed.append(done.stdout)
    return printed


@pytest.mark.slow
def test_the_researchers_tutorial_ends_with_their_solver_on_the_leaderboard(tmp_path):
    tutorial = DOCS / "researchers/tutorial.md"
    first, *_ = follow(tutorial, tmp_path)
    assert all(term in first.lower() for term in ("total cost", "expected cost", "lower bound"))
    runs = tracked(tmp_path / "outputs", "tutorial")
    assert Counter(run.params["mdl"] for run in runs) == {"1": 4, "6": 4, "7": 4}

    assert len((tmp_path / "mine/hourly.py").read_text().splitlines()) < 30
    runs = tracked(tmp_path / "outputs", "retail")
    assert {run.params["mdl"]: run.finished for run in runs} == {"7": True, "hourly": True}
    assert "hourly" in (tmp_path / "outputs/reports/retail/tables/leaderboard.csv").read_text()


@pytest.mark.slow
def test_the_planners_tutorial_rosters_a_month_and_covers_a_sick_day(tmp_path):
    inspected, anyone, team, repaired = follow(DOCS / "planners/tutorial.md", tmp_path)
    assert "08:00-20:00" in inspected
    assert all(label in anyone for label in ("Wage bill", "Expected service", "In the replay"))
    assert "one more person would save" in team
    assert "keeps every limit" in team
    current = tmp_path / "outputs/team/rosters/current/tourbench"
    assert "2027-01-29" in (current / "shifts.csv").read_text()  # the fourth Friday
    assert re.search(r"A02, \w+ 2027-01-0[67]: off \(was ", repaired)
    assert not re.search(r"2027-01-0[45]: .* \(was ", repaired)
    assert len([*tmp_path.glob("outputs/team/rosters/*/calendars/A02.ics")]) == 2


@pytest.mark.slow
def test_the_documented_ward_gets_its_month(tmp_path):
    [printed] = follow(DOCS / "planners/wards.md", tmp_path)
    assert "keeps every limit" in printed


def test_the_documented_tour_rules_cover_the_week(tmp_path):
    write_files(DOCS / "planners/rosters.md", tmp_path)
    [job] = make_jobs(Invocation.of(Catalog(user_dir=str(tmp_path / "mine")), ["tours=clinic"]))
    assert check(job.config) == ()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_somewhere(page):
    for target, anchor in links(page):
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.+)", target.read_text(), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]


def test_the_readme_lists_every_other_page():
    listed = {target for target, _ in links(ROOT / "README.md")}
    assert set(PAGES) - listed == {ROOT / "README.md"}


def test_every_page_that_the_source_names_exists():
    named = {
        (str(file.relative_to(ROOT)), page)
        for package in ("analysis", "conf", "harness", "models")
        for file in (ROOT / package).rglob("*")
        if file.suffix in (".py", ".pyi", ".yaml", ".jinja")
        for page in re.findall(r"docs/[\w/-]+\.md", file.read_text())
    }
    assert named
    assert [(file, page) for file, page in sorted(named) if not (ROOT / page).exists()] == []


def install(source, tmp_path):
    """Install the package alone, ahead of the checkout. Returns how to run in an empty folder."""
    site, folder = tmp_path / "site", tmp_path / "empty"
    command = [uv.find_uv_bin(), "pip", "install", "-q", "--no-deps", "--python", sys.executable]
    subprocess.run([*command, "--target", site, source], check=True)
    assert (site / "conf/mdl/6.yaml").exists()
    (folder / "conf").mkdir(parents=True)
    (folder / "conf/__init__.py").touch()  # a package of the user's must not hide our configs
    path = f"{site / 'bin'}{os.pathsep}{os.environ['PATH']}"
    return {"cwd": folder, "env": os.environ | {"PYTHONPATH": str(site), "PATH": path}}


def assert_runs_the_main_job(where):
    done = finish(start(*MAIN_JOB, **where))
    assert done.code == 0, done.err
    assert re.search(r"MDL1 +[\d,.]+ +100\.0", done.out)
    assert [run.finished for run in tracked(where["cwd"] / "outputs")] == [True] * 24


@pytest.mark.slow
def test_a_wheel_runs_the_main_job_the_leaderboard_and_the_users_own_classes(tmp_path):
    subprocess.run([uv.find_uv_bin(), "build", "-q", "--wheel", "-o", tmp_path, ROOT], check=True)
    where = install(next(tmp_path.glob("*.whl")), tmp_path)
    assert_runs_the_main_job(where)

    script = "tourbench +experiment=retail time_limit=2; tourbench-report"
    subprocess.run(["bash", "-ec", script], check=True, **where)
    assert "MDL7" in (where["cwd"] / "outputs/reports/retail/tables/leaderboard.csv").read_text()

    for guide in DOCS / "researchers/instances.md", DOCS / "researchers/extending.md":
        write_files(guide, where["cwd"])
        subprocess.run(["bash", "-ec", blocks(guide)[-1][2]], check=True, **where)
    [ward] = tracked(where["cwd"] / "outputs", "ward")
    assert ward.metrics["total_cost"] == 7 * 5 * 8  # five shifts a day, and none to spare
    runs = tracked(where["cwd"] / "outputs", "weekends")
    page = (where["cwd"] / "outputs/reports/weekends/index.html").read_text()
    assert len({run.metrics["total_cost"] for run in runs}) == 12
    assert {run.params["forecast"] for run in runs} == {"median"}
    for key, name in ("acr", "weekend"), ("cdc", "survey"), ("mdl", "cautious"), ("mdl", "greedy"):
        assert name in {run.params[key] for run in runs}
        assert f">{name}</td>" in page


@pytest.mark.slow
@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="this is not a git checkout")
def test_an_install_from_git_runs_the_main_job(tmp_path):
    assert_runs_the_main_job(install(f"git+{ROOT.as_uri()}", tmp_path))
