"""The cache of compiled code never gives stale code, and never fails a run."""

import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from numba.core.compiler_lock import global_compiler_lock

import models.compiled  # noqa: F401
from models.compile_time import COMPILING
from tests.support import ROOT

CALLER = """from callee import WEIGHT, helper
from models.compiled import compiled

@compiled
def total(x):
    return helper(x) + WEIGHT

print(total(1), sum(total.stats.cache_hits.values()))
"""
CALLEE = "from models.compiled import compiled\nWEIGHT = {}\n@compiled\ndef helper(x): return {}\n"


@pytest.mark.slow
def test_a_change_in_another_file_or_a_damaged_index_compiles_afresh(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    (tmp_path / "caller.py").write_text(CALLER)

    def result_and_hits(weight, body):
        (tmp_path / "callee.py").write_text(CALLEE.format(weight, body))
        command = [sys.executable, "-B", "caller.py"]
        return subprocess.check_output(command, cwd=tmp_path, text=True).split()

    assert result_and_hits(10, "x") == ["11", "0"]
    assert result_and_hits(10, "x") == ["11", "1"]
    assert result_and_hits(20, "x") == ["21", "0"]
    assert result_and_hits(20, "3 * x") == ["23", "0"]
    for index in tmp_path.glob("__pycache__/*.nbi"):
        index.write_bytes(b"")
    assert result_and_hits(20, "3 * x") == ["23", "0"]


def test_threads_that_wait_for_the_compiler_add_no_time():
    def compile_something(_):
        with global_compiler_lock, global_compiler_lock:
            time.sleep(0.02)

    before, started = COMPILING.wall, time.perf_counter()
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(compile_something, range(4)))
    assert 4 * 0.02 <= COMPILING.wall - before <= time.perf_counter() - started
