"""Names and paths stay as they were typed, and each file that is read is recorded."""

import pytest

from harness import tracking
from harness.config.catalog import Catalog
from harness.config.invocation import Invocation
from harness.config.jobs import make_jobs
from harness.run.record import record_of
from harness.run.unused_settings import unused_settings
from harness.tracking.provenance import tracked_inputs

pytestmark = pytest.mark.slow  # each is a whole run

USER_FILES = {"instance/ward.yaml": "_target_: ward.Ward", "cdc/2027_01.yaml": "_target_: a.B"}
TABLE = "instance=requirements", "instance.path=need.csv"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    (folder := tmp_path / "d${x}").mkdir()
    (folder / "need.csv").write_text("day,start,end,required\nMon,09:00,17:00,1\n")
    monkeypatch.chdir(folder)
    return folder


def jobs(*arguments, user_dir=None):
    return make_jobs(Invocation.of(Catalog(user_dir=user_dir), arguments, multirun=True))


@pytest.mark.parametrize("name", ["3_7_10_1", "1e3", "007", "true", "2027-01-04", "1.10", "12"])
def test_a_name_that_looks_like_a_number_stays_as_typed(name):
    [job] = jobs(f"experiment_name={name}", f"output_dir={name}", "seed=1_0")
    assert [job.config[key] for key in ("experiment_name", "output_dir", "seed")] == [
        name,
        name,
        10,
    ]


def test_so_do_swept_paths_sheets_and_options(folder, user_dir):
    for name in "1_0", "2.50":
        (folder / name).write_text(name)
    swept = "instance=requirements", "instance.path=1_0,2.50", "instance.sheet=2027.10"
    configs = [job.config for job in jobs(*swept, "cdc=2027_01", user_dir=user_dir)]
    assert [config["instance"]["path"] for config in configs] == ["1_0", "2.50"]
    assert (configs[0]["instance"]["sheet"], configs[0]["cdc"]["_target_"]) == ("2027.10", "a.B")


def test_a_site_in_a_folder_named_like_an_interpolation_loads(harness, folder, output_dir):
    assert harness("--inspect", *TABLE).code == 0
    again = harness("--inspect", "--site", str(output_dir / "sites/need.yaml"))
    assert (again.code, f"{folder}/need.csv" in again.out) == (0, True)
    [job] = jobs(TABLE[0], f"instance.path={folder}/need.csv", "experiment_name=${seed}")
    assert (job.config["instance"]["path"], job.experiment_name) == (f"{folder}/need.csv", "0")


def test_a_users_family_defaults_to_an_approach_that_rosters_people(user_dir):
    def approaches(*arguments):
        return [job.params["mdl"] for job in jobs(*arguments, user_dir=user_dir)]

    assert approaches("instance=queue,ward") == ["6", "7"]
    assert approaches("instance=ward", "mdl.restarts=2") == ["7"]
    assert approaches("instance=ward", "mdl=6") == ["6"]


@pytest.mark.parametrize("key", ["mdl=given mdl.path", "staff.published", "staff.previous"])
def test_the_activities_beside_a_roster_count_toward_the_identity(folder, key):
    (folder / "week").mkdir()
    (folder / "week/shifts.csv").write_text("shifts")
    arguments = *TABLE, "staff=file", "staff.path=need.csv", *f"{key}=week/shifts.csv".split()
    found = jobs(*arguments)
    for text in "sales", "support":
        (folder / "week/activities.csv").write_text(text)
        found += jobs(*arguments)
    assert len({job.identity for job in found}) == 3
    assert len({job.scenario for job in found}) == (1 if "given" in key else 3)


def test_one_file_in_three_roles_is_three_inputs(output_dir):
    [job] = jobs(*TABLE, "staff=file", "staff.path=need.csv", "staff.events=need.csv")
    experiment = tracking.open_experiment(store := tracking.Store(output_dir), "book")
    run = tracking.log(store, experiment, record_of(job))
    roles = [file.role for file in tracked_inputs(store, experiment)[run.id]]
    assert roles == ["events", "instance", "staff"]


@pytest.mark.parametrize(
    "arguments",
    [
        (*TABLE, "arrivals.timezone=Europe/London"),
        (*TABLE, "+arrivals.timezone=Europe/London"),
        ("mdl=6", "service_level.share=0.95"),
    ],
)
def test_a_setting_that_has_an_effect_gets_no_warning(arguments):
    assert unused_settings(jobs(*arguments), hands_over=True) == []


def test_a_planner_who_sets_a_service_level_is_told_how_to_plan_for_it():
    arguments = "arrivals=file", "arrivals.path=need.csv", "service_level.share=0.95"
    [note] = unused_settings(jobs(*arguments), hands_over=True)
    assert ("goal=service" in note, "no effect" in note) == (True, False)
    assert unused_settings(jobs(*arguments, "goal=service"), hands_over=True) == []


def test_only_queues_whose_metrics_would_collide_are_renamed():
    queues = ["Tier 1+", "Tier 1*", "Tier 1_", "R&D", "sales", "x" * 100 + "a", "x" * 100 + "b"]
    names = [tracking.queue_metric("wait", queue, queues) for queue in queues]
    assert len(set(names)) == len(queues)
    expected = ["Tier 1_plus sign", "Tier 1_asterisk", "Tier 1_", "R_D", "sales"]
    assert names[:5] == [f"wait.{name}" for name in expected]
