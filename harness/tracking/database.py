"""The SQLite file that holds the runs where no server is named."""

import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path


def sqlite_uri(path: Path) -> str:
    from sqlalchemy import URL  # it knows which characters of a path need escaping

    return URL.create("sqlite", database=str(path)).render_as_string()


def create_database(path: Path) -> None:
    """Build it aside and rename it, so that a crash leaves no half-made database."""
    from mlflow import MlflowClient

    with tempfile.TemporaryDirectory(dir=path.parent, ignore_cleanup_errors=True) as scratch:
        draft, copy = Path(scratch, "draft.db"), Path(scratch, "copy.db")
        MlflowClient(sqlite_uri(draft)).search_experiments()
        copy.write_bytes(draft.read_bytes())  # MLflow holds the draft open
        with closing(sqlite3.connect(copy)) as connection:
            connection.execute("PRAGMA journal_mode=WAL")  # a third faster to write
        copy.replace(path)
