"""Both programs on unusual machines: other encodings, clashing packages, and no cache folder."""

import os
import subprocess
import sys

import pytest

from tests.support import ROOT, finish, start


@pytest.mark.slow
def test_a_models_package_of_the_users_and_a_windows_code_page_break_neither(output_dir, tmp_path):
    (tmp_path / "models").mkdir()
    (tmp_path / "models/__init__.py").write_text("raise SystemExit('the wrong models')")
    where = {
        "cwd": tmp_path,
        "env": os.environ | {"PYTHONIOENCODING": "cp1252"},
        "encoding": "cp1252",
    }
    for module, *arguments in ("harness", "-m", "mdl=1,6", "workers=1"), ("analysis",):
        done = finish(start(*arguments, "experiment_name=Łódź", module=module, **where))
        assert (done.code, r"\u0141ód\u017a" in done.out) == (0, True), done.err


def test_help_imports_no_solver():
    command = sys.executable, "-X", "importtime", "-m", "harness", "--help"
    imported = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    assert "hydra" in imported
    assert not [name for name in ("numba", "scipy", "mlflow", "pandas") if name in imported]


COMPILING = """
import time
from models.plans.stopwatch import timed
from models.compiled import compiled

@compiled
def total(count):
    return sum(range(count))

started = time.process_time()
value, seconds = timed(lambda: total(4))
print(value, seconds.cpu / (time.process_time() - started))
"""


def test_compiling_needs_no_cache_folder_and_is_not_timed(tmp_path):
    (tmp_path / "script.py").write_text(COMPILING)
    (blocked := tmp_path / "__pycache__").touch()  # a file in the way stops even root
    caches = dict.fromkeys(("HOME", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR"), str(blocked))
    environment = os.environ | caches | {"PYTHONPATH": str(ROOT)}
    done = finish(start(module="script", cwd=tmp_path, env=environment))
    value, share = done.out.split()
    assert (value, float(share) < 0.2) == ("6", True)
