"""An inspection as one page, in the styles of the roster's page."""

from collections.abc import Sequence

from harness.export.html.environment import templates_beside
from harness.inspection.findings import Findings


def inspection_page(name: str, sections: Sequence[Findings], settings: str, command: str) -> bytes:
    """The page as HTML in UTF-8. It ends with the site's file, and the command that uses it."""
    template = templates_beside(__file__).get_template("inspection.jinja")
    page = template.render(name=name, sections=sections, settings=settings, command=command)
    return page.encode(errors="replace")  # a file's name may not be valid Unicode
