"""Verifying a published roster of one day, whose cost is worked out by hand."""

import hashlib

import pandas as pd
import pytest

from analysis.report import publishing
from harness import verify
from harness.readers.instances.retail import RetailFile
from models import InputError

INSTANCE = """SECTION_HORIZON\n1\nSECTION_TASKS\n1\nSECTION_STAFF\n1,360,420
SECTION_COVER\n1,06:00-11:00,1,1,1\n1,11:00-06:00,1,0,0\n"""
ROSTER = """<Solution><Employee ID="1"><Shift><Day>0</Day><Start>06:00:00</Start>
<Task><ID>1</ID><Length>360</Length></Task></Shift></Employee></Solution>"""  # 4 quarters over


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(RetailFile, "known_costs", lambda _: {"best_known": 5})

    def run(file="day.txt", instance=INSTANCE, roster=ROSTER, cost=4, published=5, listed=True):
        digest = hashlib.sha256(INSTANCE.encode()).hexdigest()[:16]
        row = {"cost": cost, "bound": 0, "best_published": published, "instance_digest": digest}
        table = pd.DataFrame(row, pd.Index(["day"], name="instance"))
        publishing._write(tmp_path, {"retail": table}, {"retail/day.xml": roster.encode()})
        if not listed:
            (tmp_path / verify.ARCHIVE).write_bytes(publishing._packed({"retail/x.xml": b""}))
        (tmp_path / file).write_bytes(instance.encode())
        return verify.main([str(tmp_path), str(tmp_path)]), capsys.readouterr().out

    return run


@pytest.mark.parametrize(
    "change", [{}, {"file": "renamed"}, {"instance": INSTANCE.replace("\n", "\r\n")}]
)
def test_a_true_roster_passes(run, change):
    code, printed = run(**change)
    assert (code, printed.startswith("1 roster legal at the stated cost, and 0 not")) == (0, True)


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({"cost": 3}, "It costs 4 on"),
        ({"published": 9}, "published cost of 9"),
        ({"roster": ROSTER.replace("360", "420")}, "It costs 8 on"),
        ({"roster": ROSTER.replace("06:00", "07:00")}, "below its minimum"),
        ({"roster": ROSTER[:50]}, "cannot be read as a solution"),
        ({"instance": "notes"}, "day is in none of the folders"),
        ({"listed": False}, "The archive lacks it"),
    ],
)
def test_a_fault_is_reported_by_name(run, change, fault):
    code, printed = run(**change)
    [line] = [line for line in printed.splitlines() if line.startswith("retail/day.xml: ")]
    assert (code, fault in line) == (1, True)


def test_an_archive_that_is_cut_short_is_an_error(run, tmp_path):
    run()
    (archive := tmp_path / verify.ARCHIVE).write_bytes(archive.read_bytes()[:100])
    with pytest.raises(InputError, match="cannot be read as an archive"):
        verify.main([str(tmp_path), str(tmp_path)])
