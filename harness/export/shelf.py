"""The folders of an experiment's rosters: one for each run, and the current one.

A folder is drafted out of sight and then renamed, so it appears whole or not at all. The current
roster is a copy and not a link, which on Windows would take special rights.
"""

import hashlib
import shutil
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

Files = Mapping[str, bytes]  # by path within the folder

_CHECKSUM = ".checksum"  # of the current roster as it was written, by which an edit is noticed


@dataclass(frozen=True)
class Shelf:
    """Only the holder of the experiment's lock may write to it."""

    rosters: Path
    experiment: str  # as the name of a folder

    @property
    def current(self) -> Path:
        return self.rosters / "current" / self.experiment

    def write(self, folder: Path, files: Files, overwrite: bool = False) -> None:
        """Write a run's folder. In one that exists, files are kept: they may have been edited."""
        files = {name: files[name] for name in files if overwrite or not (folder / name).exists()}
        with self._drafted(files) as draft:
            for name in files if folder.exists() else [""]:
                (folder / name).parent.mkdir(parents=True, exist_ok=True)
                (draft / name).replace(folder / name)

    def is_current(self, files: Files) -> bool:
        return _checksum(_files_in(self.current)) == _checksum(files)

    def make_current(self, files: Files) -> Path | None:
        """Replace the current roster. If it was edited, returns the folder in which it is kept."""
        current, kept = self.current, None
        if current.exists():
            found = _checksum(_files_in(current))
            if not (current / _CHECKSUM).exists() or (current / _CHECKSUM).read_bytes() != found:
                kept = self.rosters / f"{self.experiment}-edited-{datetime.now():%Y%m%d-%H%M%S-%f}"
        with self._drafted({**files, _CHECKSUM: _checksum(files)}) as draft:
            current.parent.mkdir(exist_ok=True)
            if current.exists():
                current.rename(kept or draft.with_name("old"))
            draft.rename(current)
        return kept

    @contextmanager
    def _drafted(self, files: Files) -> Iterator[Path]:
        scratch = self.rosters / ".drafts" / self.experiment
        shutil.rmtree(scratch, ignore_errors=True)  # left by a run that was killed
        try:
            for name, content in files.items():
                (path := scratch / "new" / name).parent.mkdir(parents=True, exist_ok=True)
                path.write_bytes(content)
            yield scratch / "new"
        finally:
            shutil.rmtree(scratch, ignore_errors=True)
            with suppress(OSError):
                scratch.parent.rmdir()


def _files_in(folder: Path) -> Files:
    paths = (path for path in folder.rglob("[!.]*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


def _checksum(files: Files) -> bytes:
    """Of the contents alone, since a file system may respell a name."""
    hashes = sorted(hashlib.sha256(content).digest() for content in files.values())
    return hashlib.sha256(b"".join(hashes)).hexdigest().encode()
