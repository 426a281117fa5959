"""The weeks of a replay in forked processes: what comes back, and when not to fork."""

import subprocess
import sys

import pytest

from harness.run.results import forking
from models.checks import IllegalSchedule
from tests.support import ROOT

PARALLEL_LOOP = """import os, numba
from harness.run.results.forking import side_by_side

@numba.njit(parallel=True)
def total(count):
    result = 0
    for number in numba.prange(count):
        result += number
    return result

with side_by_side(lambda _: os.getpid(), [1, 2], 2) as results:
    print(os.getpid() not in results())
total(3)
with side_by_side(total, [4, 5], 2) as results:
    print(*results())
"""


def test_an_illegal_schedule_in_a_forked_week_names_its_rule(monkeypatch):
    monkeypatch.setattr(forking, "_can_fork", lambda: True)

    def work(week):
        raise IllegalSchedule([f"Ash rests too little in week {week}."])

    with pytest.raises(IllegalSchedule) as raised, forking.side_by_side(work, [1, 2], 2) as results:
        list(results())
    assert str(raised.value) == "The schedule is illegal. Ash rests too little in week 1."


@pytest.mark.slow
def test_work_is_forked_until_a_parallel_loop_has_started_and_still_runs_then():
    printed = subprocess.check_output([sys.executable, "-c", PARALLEL_LOOP], cwd=ROOT, text=True)
    assert printed.split() == ["True", "6", "10"]
