"""Running a program under the supervisor, while keeping the versions of the file that it writes."""

import json
import re
import subprocess
import sys
from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from pathlib import Path
from time import monotonic
from typing import IO, NamedTuple, cast

from harness.readers.instances.solution_xml import MAX_BYTES

_SUPERVISOR = Path(__file__).with_name("supervisor.py")
_POLL_SECONDS = 0.01
_READING_SHARE = 0.05  # of the time, at most, so that the program keeps its core
_KEPT_VERSIONS = 8
_SHOWN_CHARACTERS = 1000


class ProgramFailed(Exception):
    """A program crashed, or could not be started."""


class ProgramReport(NamedTuple):
    exit_code: int | None  # None if it was stopped at the limit, and below 0 for a signal
    output: str  # the end of it, from both streams
    wall_seconds: float
    cpu_seconds: float
    peak_bytes: int  # resident, in the largest process

    @property
    def last_words(self) -> str:
        """A sentence that quotes the last lines of the output, without control codes."""
        text = re.sub(r"\x1b\[[\d;]*[A-Za-z]|[\x00-\x08\x0e-\x1f\x7f]", "", self.output)
        lines = text.rstrip()[-_SHOWN_CHARACTERS:].splitlines()[-10:]
        return "\n  ".join(["Its output ends:", *lines]) if lines else "It printed nothing."


def run_program(
    words: Sequence[str],
    seconds: float,
    written: Path,
    take: Callable[[list[bytes]], object],
) -> ProgramReport:
    """Run a program for at most `seconds`. If we are killed, the folder of `written` is removed.

    Now and then, and at the end, `take` gets the contents that the file `written` has had since the
    last call, newest first. It runs in a thread, so that the file is watched meanwhile.
    """
    command = [sys.executable, "-I", "-S", str(_SUPERVISOR), str(written.parent), str(seconds)]
    versions, pipe = _Versions(written), subprocess.PIPE
    with (
        ThreadPoolExecutor(2) as threads,
        subprocess.Popen(
            [*command, *words], stdin=pipe, stdout=pipe, stderr=pipe, start_new_session=True
        ) as supervisor,
    ):
        stdin, stdout, stderr = cast(
            list[IO[bytes]], [supervisor.stdin, supervisor.stdout, supervisor.stderr]
        )
        printed = threads.submit(stdout.read)

        def take_in_turn(contents: list[bytes]) -> None:
            started = monotonic()
            take(contents)
            wait([printed], (monotonic() - started) / _READING_SHARE)

        try:
            taking = threads.submit(take, [])
            while not wait([printed], _POLL_SECONDS).done:
                versions.look()
                if taking.done() and versions.unread:
                    taking.result()
                    taking = threads.submit(take_in_turn, versions.drain())
        finally:
            stdin.close()  # which stops the program, as on Ctrl-C
        if not printed.result():
            reason = stderr.read().decode(errors="replace").strip()
            raise ProgramFailed(reason or "The program's supervisor was killed.")
    taking.result()
    versions.look(is_last=True)
    take(versions.drain())
    return ProgramReport(**json.loads(printed.result()))


class _Versions:
    """The latest contents of a file that is being rewritten."""

    def __init__(self, path: Path) -> None:
        self._path, self._stamp = path, (0, 0, 0)
        self.unread = deque[bytes](maxlen=_KEPT_VERSIONS)  # newest first

    def look(self, is_last: bool = False) -> None:
        with suppress(OSError):  # it is not there yet, or is being replaced
            status = self._path.stat()
            stamp = status.st_ino, status.st_mtime_ns, status.st_size
            if (is_last or stamp != self._stamp) and self._path.is_file():
                with self._path.open("rb") as file:
                    content = file.read(min(status.st_size, MAX_BYTES + 1))
                if self.unread and content.startswith(self.unread[0]):
                    self.unread.popleft()  # it was only the start of this one
                self.unread.appendleft(content)
                self._stamp = stamp

    def drain(self) -> list[bytes]:
        return [self.unread.popleft() for _ in range(len(self.unread))]
