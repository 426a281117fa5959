"""The overhead, from a file or a number to the roster, the tracked run and the report."""

import io
from functools import cache

import pandas as pd
import pytest

from harness import tracking
from harness.export.page import roster_page
from harness.run.results.accuracy import validation_files
from models import InputError
from tests.harness.run.sites import text_of
from tests.models.simulation import centre
from tests.support import results, tracked

pytestmark = pytest.mark.slow  # each is a whole run

call_log = cache(centre.call_log)
MEASURES = "service_level", "abandoned", "wait_seconds"


def settings_of(desk, table, weeks=1):
    path = desk.file(table.to_csv(index=False))
    replay = f"arrivals.future_weeks={weeks}", "week.start=2026-12-07", "forecast=mean"
    return "arrivals=file", f"arrivals.path={path}", "tim=data", "patience=data", "cst=1", *replay


def validation_of(run):
    return pd.read_csv(io.StringIO(validation_files(run.site)["validation.csv"]))


def test_a_log_with_agents_is_fitted_validated_and_plotted(desk, harness, output_dir):
    log = call_log(45)
    done = harness(*settings_of(desk, log))
    [run] = tracked(output_dir)
    assert run.metrics["overhead_seconds"] == pytest.approx(45, abs=8)
    text = tracking.read(tracking.Store(output_dir), run, "validation.csv")
    days = pd.read_csv(io.StringIO(text), index_col="date")
    sides = [f"{side}_{name}" for name in MEASURES for side in ("predicted", "actual")]
    assert [*days] == ["calls", *sides]
    lost = log.outcome == "abandoned"
    real = pd.DataFrame([~lost & (log.wait_seconds <= 20), lost, log.wait_seconds], MEASURES).T
    real = real.astype(float).groupby(log.time.dt.strftime("%F")).mean().iloc[10:]  # after a week
    assert [*days.index] == [*real.index]
    assert days[sides[1::2]].to_numpy() == pytest.approx(real.to_numpy(), abs=1e-4)
    assert abs((days.predicted_service_level - days.actual_service_level).mean()) < 0.035
    page = next(output_dir.glob("rosters/current/*/roster.html")).read_text()
    assert page.count('<circle class="actual"') == 15
    assert ("On 15 past days" in page, "On 15 past days" in done.out) == (True, True)


def test_a_report_with_no_service_level_has_its_waits_plotted(desk):
    report = centre.half_hourly(call_log(45)).drop(columns="service_level")
    run = desk.run(*settings_of(desk, report))
    assert validation_of(run).actual_service_level.isna().all()
    page = roster_page(run.briefing()).decode()
    assert ("Mean wait, by date" in page, "predicted mean wait was off" in page) == (True, True)


def test_the_staff_page_says_nothing_of_it(desk, harness, output_dir):
    harness(*settings_of(desk, call_log(45, weeks=3, teams=1)), *desk.people(3), "mdl=7")
    [folder] = output_dir.glob("rosters/current/*")
    pages = [(folder / name).read_text() for name in ("roster.html", "staff.html")]
    assert [("redicted" in page, "wrap-up" in page) for page in pages] == [(1, 1), (0, 0)]


def test_the_report_tells_overheads_apart(desk, harness, analysis, output_dir):
    harness("-m", *settings_of(desk, call_log(45)), "mdl=1,6", "overhead=0,data")
    done = analysis()
    table = pd.read_csv(output_dir / "reports/tourbench/tables/validation.csv", index_col="File")
    assert [name.split()[1] for name in table.index] == ["overhead=0", "overhead=data"]
    assert table.Bias.iloc[0] > 10
    assert abs(table.Bias.iloc[1]) < 3.5
    assert done.out.count("on 15 past days") == 2


@pytest.mark.parametrize(
    "method",
    [
        ["mdl=7"],
        ["mdl=service_level"],
        ["goal=service"],
        ["goal=budget", "goal.hours=150"],
        ["mdl=8"],
    ],
    ids=" ".join,
)
def test_a_number_plans_as_a_longer_service_would(desk, method):
    """The curves know only the mean. MDL8 and the simulation draw times, here almost constant."""
    site = *desk.history(hours=range(8, 16), per_hour=30), *method, "service=lognormal"
    site += ("service.cv=0.000001",)
    plain, longer, with_overhead = (
        desk.run(*site, *own) for own in ([], ["tim=5"], ["overhead=120"])
    )
    metrics = [
        {key: score.metrics[key] for key in ("paid_hours", "service_level", "expected_cost")}
        for score in (plain.score(), longer.score(), with_overhead.score())
    ]
    assert metrics[2] == pytest.approx(metrics[1], rel=1e-3)
    assert metrics[2] != pytest.approx(metrics[0], rel=1e-2)


def test_a_queue_has_its_own_overhead(desk):
    site = *desk.history(queues={"sales": 30, "help": 30}), "mdl=7"
    own = desk.run(*site, "+queues.sales.overhead=120")
    longer = desk.plan(*site, "+queues.sales.tim=5")
    assert own.briefing().weeks[0].service_levels == pytest.approx(longer.weeks[0].service_levels)
    metrics = own.score().metrics
    assert (metrics["overhead_seconds.sales"], metrics["overhead_seconds.help"]) == (120, 0)


def test_the_last_weeks_waits_change_neither_its_plan_nor_any_prediction(desk):
    report = centre.half_hourly(call_log(45))
    worse, is_last = report.copy(), report.time >= "2026-11-30"
    worse.loc[is_last, "service_level"] *= 0.6
    worse.loc[is_last, "asa_seconds"] *= 2
    runs = [desk.run(*settings_of(desk, table), "goal=service") for table in (report, worse)]
    first, second = (validation_of(run).filter(like="predicted") for run in runs)
    assert first.equals(second)
    first, second = (run.score() for run in runs)
    assert first.files["schedule.csv"] == second.files["schedule.csv"]
    assert first.metrics["expected_cost"] == second.metrics["expected_cost"]
    assert second.metrics["overhead_seconds"] > first.metrics["overhead_seconds"] + 10


def test_larger_errors_lower_the_chance_of_a_promise(desk):
    """A set overhead of the same size has no errors."""
    site = *settings_of(desk, call_log((10, 90, 10, 90, 10))), "goal=service"
    fitted = desk.run(*site)
    seconds = fitted.site.problems_from(fitted.site.first_day)
    [facility] = (problem.facility for problem in seconds.values())
    fixed = f"overhead={facility.overhead_seconds}", f"patience={facility.patience_minutes}"
    unsure, sure = fitted.briefing(), desk.plan(*site, *fixed)
    assert unsure.view.paid_hours > 1.03 * sure.view.paid_hours
    judged = desk.plan(*site, "mdl=given", f"mdl.path={desk.published(sure)}")
    assert judged.weeks[0].goal.chance < 0.85 < sure.weeks[0].goal.chance
    assert "allows for how far off" in judged.weeks[0].goal.text


def test_a_file_without_agents_is_a_best_case(desk):
    site = settings_of(desk, call_log(45).drop(columns="agent"))
    run = desk.run(*site)
    score, briefing = run.score(), run.briefing()
    assert (score.metrics["overhead_seconds"], "validation.csv" in score.files) == (0, False)
    page = roster_page(briefing).decode()
    assert ("best case" in text_of(briefing), "best case" in page) == (True, True)
    assert 'id="validation"' not in page
    with pytest.raises(InputError, match="overhead=data needs an arrivals file with"):
        desk.run(*site, "overhead=data")


def test_the_papers_run_is_as_it_is_with_no_such_key(harness, output_dir):
    harness("-m", "mdl=6", "experiment_name=with")
    harness("-m", "mdl=6", "experiment_name=without", "~overhead")
    [new], [old] = tracked(output_dir, "with"), tracked(output_dir, "without")
    assert results(new) == results(old)
