"""`mdl=command`, with real processes."""

import math
import os
import shlex
import signal
import sys
from pathlib import Path

import psutil
import pytest

from harness import tracking
from harness.config.catalog import Catalog
from harness.config.overrides import parse_axes
from harness.readers.instances.nurses import SAMPLE
from harness.run.programs.process import run_program
from harness.tracking import ERROR_TAG, Store
from tests.support import finish, start, tracked, wait_until

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="it follows processes in /proc")

# An instance is a number of people, each of whom costs 1 on a day off. A solution lists shifts.
FAMILY = """
import json
from pathlib import Path
import numpy as np
from models import *

class Desk(InstanceFamily):
    def __init__(self, path):
        self.path = path

    def instance(self):
        people = [Employee(str(n)) for n in range(int(Path(self.path).read_text()))]
        costs = np.zeros((24, len(people) + 1))
        costs[9] = np.arange(len(people), -1, -1)
        row = CoverRow("desk", costs, 1 * (np.arange(24) == 9))
        return RosterInstance([row], [ShiftOption(Shift(540, 600), 60)], people, 1, 60, 60)

    def read_solution(self, path):
        return RosterSolution(np.array(json.loads(Path(path).read_text()))[:, None])
"""
INSTANCE = "it's a $HOME; {seed}.txt"
STUBBORN = "setsid sh -c 'trap \"\" TERM; echo $$ > pid; exec sleep 100' &\n"


@pytest.fixture
def desk(tmp_path, monkeypatch):
    """The arguments of a run on a user's own family, in a working folder of its own."""
    monkeypatch.chdir(tmp_path)
    Path("mine/instance").mkdir(parents=True)
    Path("mine/desk_family.py").write_text(FAMILY)
    Path("mine/instance/desk.yaml").write_text("_target_: desk_family.Desk\npath: ???\n")
    Path(INSTANCE).write_text("3")
    return "--config-dir=mine", "instance=desk", f"instance.path={INSTANCE}", "mdl=command"


def script(text, name="my prog"):
    """The command of a new shell script."""
    Path(name).write_text(f"#!/bin/sh\n{text}\n")
    Path(name).chmod(0o755)
    return f'"./{name}" {{instance}} {{solution}}'


def child_is_gone():
    return not psutil.pid_exists(int(Path("pid").read_text()))


def test_a_program_gets_a_copy_and_its_arguments_as_they_are(harness, desk, output_dir):
    command = script('cat - "$1"; echo " $3 $4 $5"; rm "$1"; echo [0,0,-1] > "$2"')
    arguments = f"mdl.command={command} {{seconds}} -s={{seed}} {{a}};$b,*"
    assert harness(*desk, arguments, "time_limit=60", "seed=7").code == 0
    [run] = tracked(output_dir)
    assert run.metrics["total_cost"] == 1
    assert tracking.read(Store(output_dir), run, "output.txt") == "3 60 -s=7 {a};$b,*\n"
    assert Path(INSTANCE).read_text() == "3"


def test_the_last_complete_solution_is_scored_at_the_limit(harness, desk, output_dir):
    writes = 'for s in [0,-1,-1] [0,0,0] [0,; do echo $s > "$2"; sleep 0.3; done; yes'
    ended = harness(*desk, f"mdl.command={script(STUBBORN + writes)}", "time_limit=2")
    [run] = tracked(output_dir)
    assert run.metrics["total_cost"] == 0
    assert "last complete solution" in ended.out
    trace = tracking.read(Store(output_dir), run, "trace.csv").splitlines()[1:]
    assert [line.split(",")[1] for line in trace] == ["2", "0"]
    assert child_is_gone()


def test_each_fault_has_its_ending_and_a_sweep_goes_on(harness, desk, output_dir):
    faults = {
        "crash": ('echo [0,0,0] > "$2"; exit 3', "error", "exit code 3"),
        "signal": ("kill -KILL $$", "error", "signal 9"),
        "silent": ("", "no_solution", "no file"),
        "garbled": ('echo [0, > "$2"', "illegal", "unreadable"),
        "illegal": ('echo [-1,-1,-1] > "$2"', "illegal", "desk"),
    }
    commands = {name: script(f"echo oops >&2; {faults[name][0]}", name) for name in faults}
    commands |= {"missing": "./missing", "good": script('echo [0,0,0] > "$2"')}
    swept = ",".join(f"'{command}'" for command in commands.values())
    assert harness("-m", *desk, f"mdl.command={swept}", "workers=1").code == 1
    runs = {tracking.approach_label(run.params): run for run in tracked(output_dir)}
    runs = {name: runs[f"command {command}"] for name, command in commands.items()}
    for name, (_, ending, words) in faults.items():
        assert runs[name].ending == ending
        assert words in runs[name].tags[ERROR_TAG]
        assert runs[name].tags[ERROR_TAG].endswith("oops")
    assert runs["missing"].ending == "skipped"
    assert runs["good"].metrics["total_cost"] == 0


@pytest.mark.parametrize(
    ("family", "sample"), [("nurses", SAMPLE), ("retail", SAMPLE.with_name("sample_3_6_1.txt"))]
)
def test_a_synthetic_instance_is_handed_over(harness, desk, family, sample):
    command = script('cp "$1" seen; basename "$2"')
    ended = harness(f"instance={family}", "mdl=command", f"mdl.command={command}")
    assert Path("seen").read_bytes() == sample.read_bytes()
    assert "solution.xml" in ended.err


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["mdl.command=true {instance}"], "needs a file for the instance"),
        (["instance=nurses", "mdl.command=true {seconds}"], "needs a time_limit"),
        (["instance=nurses", 'mdl.command=true "{instance}'], "No closing quotation"),
    ],
)
def test_a_command_that_cannot_run_is_refused(harness, arguments, words):
    ended = harness("mdl=command", *arguments)
    assert (ended.code, words in ended.err) == (2, True)


def test_a_comma_sweeps_only_between_whole_commands():
    def commands(text):
        return [one.value for one in parse_axes(Catalog(), [f"mdl.command={text}"])[0]]

    a, b = "a {instance} {solution}", "'./b c' {instance} {solution} --fast"
    assert commands(f"{a},{b}") == [a, b]
    assert commands(f"{a} --sizes=1,2") == [f"{a} --sizes=1,2"]


@pytest.mark.slow
def test_only_a_new_run_starts_the_program(harness, analysis, desk):
    text = 'touch marker; echo [0,0,0] > "$2"'
    arguments = *desk, f"mdl.command=sh {script(text)} marker"
    assert harness(*arguments).code == 0
    Path("marker").unlink()
    for flags in [], ["-m"], ["--inspect"], ["--cfg", "job"]:
        assert harness(*flags, *arguments).code == 0
    assert analysis().code == 0
    assert not Path("marker").exists()
    script(f"{text} # changed")
    assert harness(*arguments).code == 0
    assert Path("marker").exists()


def test_time_and_memory_are_those_of_the_program_and_its_orphans(desk, tmp_path):
    def report(text):
        return run_program(["sh", "-c", text], math.inf, tmp_path / "solution", len)

    work = (
        "import time; held = b'x' * 80_000_000\n"
        "while time.process_time() < 0.3: pass\n"
        "open('done', 'w'); time.sleep(100)"
    )
    python = shlex.join([sys.executable, "-S", "-c", work])
    busy = report(f"setsid {python} & until [ -e done ]; do sleep 0.05; done")
    assert busy.cpu_seconds >= 0.29
    assert 80e6 < busy.peak_bytes < 110e6
    assert report("true").peak_bytes < 30e6 < psutil.Process().memory_info().rss


@pytest.mark.slow
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL])
def test_nothing_is_left_when_we_are_stopped(desk, output_dir, number):
    command = script(f'dirname "$2" > folder\n{STUBBORN}sleep 100')
    process = start(*desk, f"mdl.command={command}", f"output_dir={output_dir}")
    wait_until(lambda: Path("pid").exists() and Path("pid").read_text(), 60)
    os.killpg(process.pid, number)
    finish(process)
    wait_until(child_is_gone, 10)
    wait_until(lambda: not Path(Path("folder").read_text().strip()).exists(), 10)
