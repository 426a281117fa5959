"""The page that staff get: when everyone works, and nothing of costs, absences or wishes."""

from harness.export.staff_page.render import staff_page

__all__ = ["staff_page"]
