"""Publishing runs whose costs are made up."""

import tarfile

import numpy as np
import pandas as pd
import pytest

from analysis.report import publishing
from analysis.runs import records
from harness import tracking
from harness.tracking import Ending, InputFile, Record, Store
from models import InputError


@pytest.fixture
def enter(track):
    def enter(name, cost, bound=0, family="retail", roster=None, mdl=7):
        figures = {"total_cost": cost, "lower_bound": bound, "best_known": 100}
        return track(
            mdl,
            cost if isinstance(cost, Ending) else figures,
            {"instance": family, "seed": 3, "time_limit": 5},
            {"solution.xml": roster or f"{name} at {cost}"},
            [InputFile("instance", f"/private/{name}.txt", "0123" * 16)],
        )

    return enter


def publish(store, folder):
    return publishing.publish([store], "known", "7", folder)


def rosters_in(folder):
    with tarfile.open(folder / publishing.ARCHIVE) as archive:
        return {member.name: archive.extractfile(member).read().decode() for member in archive}


def test_the_latest_runs_are_counted_and_records_are_archived_first(store, enter, tmp_path):
    for run in ("1", 100, 100), ("2", 80), ("2", 90, 90), ("3", 101, 101), ("10", 99):
        enter(*run)
    enter("4", Ending.NO_SOLUTION)
    enter("3", 1, mdl="milp")
    lines = publish(store, tmp_path)
    counts = "5 instances, 2 better than the best published, 1 equal, 1 worse, 2 proved optimal."
    assert lines[0].endswith(counts)
    assert "No roster (1): 4." in lines
    assert [*rosters_in(tmp_path).values()] == ["2 at 90", "10 at 99", "1 at 100"]
    text = (tmp_path / "retail.csv").read_text()
    assert "\n2,90,90,100,1,5,3,tourbench" in text
    assert "\n3,101,,100," in text  # the published cost refutes its bound
    assert "private" not in text


def test_stores_are_joined_and_publishing_again_changes_nothing(store, enter, tmp_path):
    enter("a", 90)
    other = Store(str(tmp_path / "other"))
    params, file = {"instance": "retail", "mdl": "7"}, InputFile("instance", "b.txt", "1" * 64)
    figures = {"total_cost": 5, "best_known": 6}
    record = Record("b", "", "", params, {"solution.xml": "b"}, figures, inputs=[file])
    tracking.log(other, tracking.open_experiment(other, "known"), record)
    written = []
    for stores in [store, other], [other, store]:
        publishing.publish(stores, "known", "7", folder := tmp_path / "results")
        written.append({path.name: path.read_bytes() for path in folder.iterdir()})
    assert written[0] == written[1]
    assert [*rosters_in(folder)] == ["retail/a.xml", "retail/b.xml"]


def test_another_family_stays_as_far_as_the_archive_has_room(store, enter, tmp_path, monkeypatch):
    noise = [np.random.default_rng(seed).bytes(10_000).hex() for seed in range(3)]
    enter("a", 100, family="nurses", roster=noise[0])
    enter("b", 90, family="nurses", roster=noise[1])
    publish(store, tmp_path)
    enter("a", 120)
    with pytest.raises(InputError, match="one family"):
        publish(store, tmp_path)
    enter("b", 90, roster=noise[2])
    monkeypatch.setattr(publishing, "MAX_BYTES", 25_000)  # room for two
    publish(store, tmp_path)
    assert rosters_in(tmp_path) == {"nurses/b.xml": noise[1], "retail/b.xml": noise[2]}
    assert pd.read_csv(tmp_path / "nurses.csv").archived.tolist() == [0, 1]


def test_only_our_own_results_lower_our_best_costs(store, enter, tmp_path, monkeypatch):
    before = "# Why.\nname,best_ours,best_known,best_unreviewed\na,80,100,\nb,95,100,\n"
    (file := tmp_path / "ours.csv").write_text(before)
    monkeypatch.setattr(records, "BEST_OURS", file)
    monkeypatch.setattr(publishing, "OUR_RESULTS", tmp_path.resolve() / "ours")
    for name in "abc":
        enter(name, 90)
    publish(store, tmp_path / "theirs")
    assert file.read_text() == before
    publish(store, tmp_path / "ours")
    assert file.read_text() == before.replace("b,95", "b,90") + "c,90,100,\n"
