"""Other people's solvers, entered as a new user would. Nothing that they do is taken on trust."""

import sys
import textwrap

import pytest

from harness import tracking
from harness.tracking import ERROR_TAG, Ending, Store
from tests.support import ROOT, same, tracked

HEADER = "import subprocess, sys\nimport numpy as np\nfrom models import *\n"
MDL6 = 'LpHeuristic("minimum", SpecificCosts())'
SHORT = "arrivals.future_weeks=2", "workers=1"
TEAM = "staff=file", f"staff.path={ROOT / 'docs/team.csv'}"


@pytest.fixture
def entry(tmp_path, monkeypatch, request):
    """Writes a solver's class as `mdl=mine`, and gives the flags that find it."""
    monkeypatch.setattr(sys, "path", sys.path.copy())

    def entry(code, yaml=""):
        module = f"entry_{abs(hash((request.node.name, code)))}"
        (tmp_path / "mine/mdl").mkdir(parents=True, exist_ok=True)
        (tmp_path / f"mine/{module}.py").write_text(HEADER + textwrap.dedent(code))
        (tmp_path / "mine/mdl/mine.yaml").write_text(f"_target_: {module}.Mine\n{yaml}")
        return f"--config-dir={tmp_path / 'mine'}", "mdl=mine"

    return entry


def calling(body):
    return f"class Mine:\n    def __call__(self, problem):\n{textwrap.indent(body, ' ' * 8)}"


OWN_TOURS = """starts = problem.week.starts.tolist()
hours = [Tour("full_time", (Shift(start, start + 60),), 1) for start in starts]
return Schedule(Tours(problem.week, hours), np.array(problem.curves.target))"""
UNDERPAID = f"""made = {MDL6}(problem)
cheap = [tour._replace(paid_hours=20) for tour in problem.tours]
return Schedule(Tours(problem.week, cheap), made.counts)"""


@pytest.mark.parametrize(
    ("body", "settings", "rule"),
    [
        (OWN_TOURS, [], "No contract allows the tour"),
        (UNDERPAID, [], "paid for 20 hours"),
        (
            "problem.tours.caps.clear()\nreturn Schedule(problem.tours, np.ones(252, int))",
            ["tours.full_time.max_employees=60"],
            "252 employees are on full_time, above max_employees 60",
        ),
    ],
)
def test_an_illegal_schedule_fails_its_run_with_the_rule(
    harness, output_dir, entry, body, settings, rule
):
    done, [run] = harness(*entry(calling(body)), *SHORT, *settings), tracked(output_dir)
    assert (done.code, run.status, run.ending) == (1, "FAILED", Ending.ILLEGAL)
    assert rule in done.err
    assert rule in run.tags[ERROR_TAG]
    assert "total_cost" not in run.metrics


@pytest.mark.parametrize(
    "vandalism",
    [
        "wanted = problem.curves.minimum; wanted += 2",
        "problem.tours.cover.data[:] = 0",
        "problem.week.is_open[:] = True",
        "problem.arrivals[0] = 0",
    ],
)
def test_what_an_approach_is_handed_cannot_be_written(harness, entry, vandalism):
    done = harness(*entry(calling(f"{vandalism}\nreturn {MDL6}(problem)")), *SHORT)
    assert done.code == 1
    assert "What an approach is handed is read-only" in done.err


@pytest.mark.slow
def test_a_sweep_goes_on_past_bad_entries_and_its_other_runs_are_unharmed(
    harness, output_dir, entry
):
    harness("experiment_name=alone", *SHORT)
    body = "vars(problem.curves)['minimum'] = problem.curves.minimum + 2\n"
    flags = entry(calling(body + "problem.tours.members.reverse()\n" + OWN_TOURS))
    assert harness(flags[0], "-m", "mdl=mine,6", *SHORT).code == 1
    [alone], (bad, good) = tracked(output_dir, "alone"), tracked(output_dir)
    assert bad.ending == Ending.ILLEGAL
    assert good.metrics["total_cost"] == same(alone.metrics["total_cost"])


def test_the_time_of_a_program_that_an_approach_calls_is_counted(harness, output_dir, entry):
    spin = "import time\\nwhile time.process_time() < 0.4: pass"
    body = f"subprocess.run([sys.executable, '-c', '{spin}'])\nreturn {MDL6}(problem)"
    assert harness(*entry(calling(body)), *SHORT).code == 0
    metrics = tracked(output_dir)[0].metrics
    assert min(metrics["schedule_seconds"], metrics["wall_seconds"]) >= 0.38


def test_a_subclass_with_its_own_method_does_not_lend_its_name_to_our_team_solver(harness, entry):
    code = "class Mine(NearOptimal):\n    def __call__(self, problem):\n        return 1 / 0"
    done = harness(*entry(code), *TEAM, *SHORT)
    assert done.code == 2
    assert "mdl=mine cannot roster a team" in done.err


def test_a_solver_of_people_is_called_for_a_team_and_refereed(harness, output_dir, entry):
    code = """
    class Mine(Solver):
        def roster(self, instance):
            return RosterSolution(np.full((len(instance.people), instance.days), -1))
    """
    done = harness(*entry(code), *TEAM, *SHORT)
    assert tracked(output_dir)[0].ending == Ending.ILLEGAL
    assert "A01 has 0 paid minutes, below min_minutes 1,920" in done.err


@pytest.mark.parametrize(("excess", "is_believed"), [(-1, True), (1, False)])
def test_a_reported_bound_is_traced_and_believed_unless_the_cost_refutes_it(
    harness, output_dir, entry, excess, is_believed
):
    body = f"""made = {MDL6}(problem)
cost = problem.expected_cost(made)
problem.monitor.report(cost + 5)
problem.monitor.report(cost, bound=cost + {excess} * problem.monitor.time_limit / 7)
return made"""
    done, [run] = harness(*entry(calling(body)), *SHORT, "time_limit=7"), tracked(output_dir)
    cost = run.metrics["expected_cost"]
    assert run.metrics["solver_bound"] == pytest.approx(cost + excess)
    assert (run.metrics["lower_bound"] == pytest.approx(cost - 1)) == is_believed
    assert run.metrics["lower_bound"] < cost
    header, first, last = tracking.read(Store(output_dir), run, "trace.csv").split()
    assert (header, first[-1]) == ("seconds,cost,bound", ",")
    assert float(last.split(",")[1]) == pytest.approx(cost)
    assert "no effect" not in done.out


@pytest.mark.parametrize(
    ("error", "ending", "text"),
    [
        ("CannotSolve('it is not installed')", Ending.SKIPPED, "Skipped: mine"),
        ("NoSolution('Time ran out.')", Ending.NO_SOLUTION, "Found nothing: mine"),
    ],
)
def test_a_sweep_says_who_was_skipped_and_who_found_nothing(
    harness, output_dir, entry, error, ending, text
):
    done = harness(*entry(calling(f"raise {error}")), "-m", *SHORT)
    [run] = tracked(output_dir)
    assert (run.status, run.ending) == ("KILLED", ending)
    assert text in done.err
    assert error.split("'")[1] in done.err


@pytest.mark.parametrize(
    ("settings", "idle"),
    [
        ("+budget=10 cst=1.25 acr=high shortage_rule=average", ["budget"]),
        ("mdl=1 shortage_rule=average time_limit=5", ["shortage_rule", "time_limit"]),
        ("service_level.share=0.9 service_level.seconds=30", []),
        ("mdl=service_level service_level.share=0.9 comfort=standard", ["comfort"]),
        ("+budget=10 'cst.lhe=${budget}' +assumption=headcount", []),
        ("instance=retail cst=2 mdl.restarts=2 seed=1", ["cst", "mdl.restarts"]),
    ],
)
def test_a_setting_that_can_have_no_effect_is_named(harness, settings, idle):
    done = harness(*settings.replace("'", "").split())
    assert done.code == 0, done.err
    assert [line.split()[1] for line in done.out.splitlines() if "no effect" in line] == idle
