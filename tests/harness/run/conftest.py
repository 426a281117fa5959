import pytest

from harness.run import planner
from models import Monitor
from tests.harness.run.sites import Desk


@pytest.fixture
def desk(tmp_path, monkeypatch):
    """A manager's files. Its teams are tiny, so their searches get a twentieth of the work."""

    def with_less_effort(time_limit, effort=1, on_progress=None):
        return Monitor(time_limit, effort=effort / 20)

    monkeypatch.setattr(planner, "Monitor", with_less_effort)
    monkeypatch.setattr("models.plans.people.COST_ONLY_EFFORT", 0.02)
    (tmp_path / "desk").mkdir()
    return Desk(tmp_path / "desk")
