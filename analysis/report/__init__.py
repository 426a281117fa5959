"""What goes into a report, and the files that it is written to."""

from pathlib import Path

from analysis.report import sections, writing
from analysis.runs.study import Study
from harness.tracking import Run


def write(study: Study, shown: Run | None, folder: Path) -> tuple[Path, str]:
    """Returns the page's path, and its main table as text."""
    parts = sections.compose(study, shown)
    page, main = writing.write(study, parts, folder), parts[0].tables[0]
    return page, f"{study.name}: {main.title}\n{main.shown.to_string(index=False)}"
