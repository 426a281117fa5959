"""Arguments in, text out."""

from harness.cli.entry import main

__all__ = ["main"]
