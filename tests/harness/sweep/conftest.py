import uuid

import pytest

APPROACH = """
import os, pathlib, time
import models

class Moody:
    def __call__(self, problem):
        mood = pathlib.Path(__file__).with_name("mood").read_text()
        if problem.facility.dissatisfaction_cost == 2:
            if mood == "raise":
                raise ZeroDivisionError("as planned")
            if mood == "die":
                os.kill(os.getpid(), 9)
            if mood == "hang":
                time.sleep(600)
        return models.LpHeuristic("target", models.FixedCosts())(problem)
"""


@pytest.fixture
def moody(tmp_path):
    """The arguments of a sweep in which one run of six does what the file `mood` says."""
    folder = tmp_path / "conf"
    (folder / "mdl").mkdir(parents=True)
    module = f"moody_{uuid.uuid4().hex}"  # this process may have imported another test's
    (folder / "mdl/moody.yaml").write_text(f"_target_: {module}.Moody")
    (folder / f"{module}.py").write_text(APPROACH)

    def sweep(mood):
        (folder / "mood").write_text(mood)
        return "-m", "--config-dir", str(folder), "mdl=moody,1", "cst=1,2,3", "workers=2"

    return sweep
