import sys

import pytest

from harness import progress


@pytest.mark.parametrize(
    ("on_terminal", "shown"), [(True, "\rRostering:   0%|"), (False, "Rostering: 25%\n")]
)
def test_progress_is_a_bar_on_a_terminal_and_lines_elsewhere(
    on_terminal, shown, capsys, monkeypatch
):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: on_terminal)
    monkeypatch.setattr(progress, "QUIET_SECONDS", 0)
    with progress.progress_bar("Rostering") as report:
        report(0.25)
        report(0.5)
    printed = capsys.readouterr().err
    assert printed.startswith(shown)
    assert printed.count("\n") == (not on_terminal)
