"""The retail benchmark: its files, its solutions, and runs on it."""

import os
from itertools import pairwise
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

from harness import tracking
from harness.readers.instances.retail import SAMPLES, RetailFile
from harness.tracking import Ending, Store
from models import InputError
from tests.support import tracked

SAMPLE = SAMPLES / "sample_3_8_2.txt"
PUBLISHED = Path(os.environ.get("TOURBENCH_RETAIL", "missing"))
needs_published = pytest.mark.skipif(not PUBLISHED.is_dir(), reason="TOURBENCH_RETAIL is not set")


def cost_by_the_fields_rules(instance_text, xml):
    """From the two texts alone. Asserts every rule of Qu and Curtois."""
    staff, cover = (
        [line.split(",") for line in part.split("SECTION")[0].splitlines() if line[:1].isdigit()]
        for part in (instance_text.split(f"SECTION_{name}")[1] for name in ("STAFF", "COVER"))
    )
    counts = np.zeros((len({row[2] for row in cover}) + 1, 96 * 30), int)
    for name, least, most in staff:
        shifts = []
        for shift in ElementTree.fromstring(xml).find(f"Employee[@ID='{name}']"):
            hour, minute, _ = map(int, shift.findtext("Start").split(":"))
            assert any(
                a <= hour + minute / 60 <= b for a, b in [(0, 0), (6, 10), (14, 18), (20, 24)]
            )
            start = end = 96 * int(shift.findtext("Day")) + 4 * hour + minute // 15
            for task in shift.iter("Task"):
                length = int(task.findtext("Length")) // 15
                assert length >= 4
                counts[int(task.findtext("ID")), end : end + length] += 1
                end += length
            assert 24 <= end - start <= 40
            shifts.append((start, end))
        days = [start // 96 for start, _ in shifts]
        assert int(least) <= 15 * sum(end - start for start, end in shifts) <= int(most)
        assert all(later[0] - one[1] >= 4 * 14 for one, later in pairwise(shifts))
        assert len(set(days)) == len(days)
        assert all(len(set(range(day, day + 6)) & set(days)) <= 5 for day in days)
    cost = 0
    for day, time, task, least, most in cover:
        count = counts[int(task), 96 * (int(day) - 1) + 4 * int(time[:2]) + int(time[3:5]) // 15]
        assert count >= int(least)
        cost += max(count - int(most), 0) ** 2
    return cost


def test_a_run_tracks_a_solution_that_is_legal_and_costs_what_it_says(harness, output_dir):
    assert harness("instance=retail", f"instance.path={SAMPLE}").code == 0
    [run] = tracked(output_dir)
    xml = tracking.read(Store(output_dir), run, "solution.xml")
    assert run.metrics["total_cost"] == cost_by_the_fields_rules(SAMPLE.read_text(), xml)
    assert 0 < run.metrics["lower_bound"] <= run.metrics["total_cost"] + 1e-6
    assert "best_known" not in run.metrics

    (path := output_dir / "solution.xml").write_text(xml)
    given = "instance=retail", f"instance.path={SAMPLE}", "mdl=given", f"mdl.path={path}"
    assert harness(*given).code == 0
    assert tracked(output_dir)[-1].metrics["total_cost"] == run.metrics["total_cost"]
    root = ElementTree.fromstring(xml)
    root.remove(root[0])
    path.write_text(ElementTree.tostring(root, "unicode"))
    assert "below min_minutes" in harness(*given).out
    assert tracked(output_dir)[-1].metrics["breaches"] >= 1


@pytest.mark.slow
def test_a_folder_gives_a_run_for_each_instance_and_skips_who_cannot_take_it(
    harness, output_dir, tmp_path
):
    (folder := tmp_path / "set").mkdir()
    for sample in SAMPLES.iterdir():
        (folder / sample.name).write_bytes(sample.read_bytes())
    (folder / "README.txt").write_text("Not an instance.")
    done = harness("+experiment=retail", f"instance.folder={folder}", "mdl=7,6")
    assert done.code == 0, done.err
    endings = sorted(str(run.ending) for run in tracked(output_dir, "retail"))
    assert endings == ["None", "None", Ending.SKIPPED, Ending.SKIPPED]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("SECTION_STAFF", "", "has no SECTION_STAFF"),
        ("SECTION_TASKS\n2", "SECTION_TASKS\ntwo", "SECTION_TASKS must hold one whole number"),
        ("SECTION_TASKS\n2", "SECTION_TASKS\n1", r"Line \d+ must give Day, Time, TaskID"),
        ("SECTION_HORIZON\n3", "SECTION_HORIZON\n4", "lacks 192 of its quarter-hours"),
        ("\n2,", "\n1,", "Line 12 must give an ID that is not used before"),
        ("SECTION_TASKS\n2", "SECTION_TASKS\n" + "9" * 5000, "one whole number from 1 to 127"),
        ("SECTION_STAFF", "SECTION_STAFF" + "\nx,0,0" * 5000, "staff must be from 1 to 5,000"),
        ("SECTION_STAFF", f"SECTION_STAFF\nx,{10**30},{10**30}", "fits in the horizon"),
        ("SECTION_STAFF", f"SECTION_STAFF\n{'x' * 101},0,0", "at most 100 printable"),
        ("SECTION_STAFF", "SECTION_STAFF\nx\x01,0,0", "at most 100 printable"),
        ("SECTION_STAFF", "SECTION_STAFF" + "\n" * 1_000_000, "limit of 1,000,000 lines"),
        ("SECTION_COVER", "SECTION_COVER\n1,06:00-06:15,1,2000000,2000000", "Min above the 8"),
        ("SECTION_COVER", f"SECTION_COVER\n1,06:00-06:15,1,{10**30},{10**30}", "Min above the 8"),
    ],
    ids=lambda text: text[:30],
)
def test_a_damaged_file_is_refused_with_its_fault(tmp_path, old, new, message):
    (path := tmp_path / "instance.txt").write_text(SAMPLE.read_text().replace(old, new, 1))
    with pytest.raises(InputError, match=f"instance.txt: .*{message}"):
        RetailFile(str(path)).instance()


def solution(*stays, day=0, start="08:00:00", head=""):
    tasks = "".join(f"<Task><ID>{task}</ID><Length>{n}</Length></Task>" for task, n in stays)
    shift = f"<Shift><Day>{day}</Day><Start>{start}</Start>{tasks}</Shift>"
    return f'{head}<Solution><Employee ID="1">{shift}</Employee></Solution>'


@pytest.mark.parametrize(
    ("xml", "message"),
    [
        (solution((1, 15 * 10**10), (1, 360 - 15 * 10**10)), "each Length must be a whole number"),
        (solution((1, 420), (2, -60)), "each Length must be a whole number"),
        (solution((10**19, 360)), "each ID must be a whole number"),
        (solution((3, 360)), "has no task 3"),
        (solution((0, 360)), "has no task 0"),
        (solution((1, 360), day=-1), "each Day must be a whole number"),
        (solution((1, 360), day=10**8), "cannot have the shift"),
        (solution((1, 360), head='<?xml version="1.0" encoding="x"?>'), "unknown encoding"),
        (solution((1, 360), head='<!DOCTYPE s [<!ENTITY a "b">]>'), "declares entities"),
        ('<s><Employee ID="1"><Employee ID="1"/></Employee></s>', "has another inside"),
        ("<a>" * 2_500_001, "limit of 2,500,000 tags"),
    ],
    ids=lambda text: text[:30],
)
def test_a_damaged_solution_is_refused_with_its_fault(tmp_path, xml, message):
    (path := tmp_path / "solution.xml").write_text(xml)
    with pytest.raises(InputError, match=message):
        RetailFile(str(SAMPLE)).read_solution(str(path))


def test_a_huge_maximum_is_no_limit(tmp_path):
    text = SAMPLE.read_text().replace("SECTION_STAFF", f"SECTION_STAFF\nx,0,{10**400}")
    (path := tmp_path / "instance.txt").write_text(f"{text.rstrip()}{'9' * 30}\n")
    instance = RetailFile(str(path)).instance()
    assert instance.people[0].max_minutes > instance.days * 1440
    assert not instance.rows[-1].costs[-1].any()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_saved_on_windows_is_the_same_instance(tmp_path, encoding):
    (path := tmp_path / "instance.txt").write_text(SAMPLE.read_text(), encoding, newline="\r\n")
    ours, saved = RetailFile(str(SAMPLE)).instance(), RetailFile(str(path)).instance()
    assert RetailFile.reads(path)
    assert all((a.minimum == b.minimum).all() for a, b in zip(ours.rows, saved.rows, strict=True))


def test_a_file_that_only_has_a_published_name_has_no_best_known_cost(tmp_path):
    (path := tmp_path / "1_7_10_1.txt").write_bytes(SAMPLE.read_bytes())
    assert RetailFile(str(path)).known_costs() == {}


@needs_published
def test_every_published_file_is_recognized():
    costs = {path.stem: RetailFile(str(path)).known_costs() for path in PUBLISHED.glob("*.txt")}
    assert all("best_known" in known for known in costs.values())
    assert costs["6_7_20_1"] == {"best_known": 751, "best_unreviewed": 743}


@pytest.mark.slow
@needs_published
@pytest.mark.parametrize(("name", "optimum"), [("1_7_10_1", 383), ("8_7_20_2", 763)])
def test_a_published_optimum_is_reached_and_proved(harness, output_dir, name, optimum):
    path = PUBLISHED / f"{name}.txt"
    assert harness("instance=retail", f"instance.path={path}").code == 0
    [run] = tracked(output_dir)
    xml = tracking.read(Store(output_dir), run, "solution.xml")
    assert cost_by_the_fields_rules(path.read_text(), xml) == optimum
    assert [run.metrics[key] for key in ("total_cost", "lower_bound", "best_known")] == [
        optimum
    ] * 3
