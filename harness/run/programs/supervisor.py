"""A script that runs a program, stops all its processes, and prints how it went as JSON.

Usage: `supervisor.py FOLDER SECONDS PROGRAM [ARGUMENT ...]`. If its standard input ends, its parent
has gone or given up, so it stops the program and removes the folder.

It is a process of its own so that it outlives a parent that is killed. It imports little because
the system starts a program's peak memory at that of the process that started it.
"""

import ctypes
import json
import os
import resource
import select
import shutil
import signal
import sys
import time
from collections import defaultdict
from contextlib import suppress
from pathlib import Path

GRACE_SECONDS = 0.5  # between SIGTERM and SIGKILL
KEPT_BYTES = 65_536  # of the end of the output
_POLL_SECONDS = 0.01
_PR_SET_CHILD_SUBREAPER = 36  # of prctl(2): orphans become our children, and so stay in reach


class _ProcessTree:
    """A running program, and the processes that it starts."""

    def __init__(self, words: list[str]) -> None:
        self.output, self.is_abandoned = b"", False
        self.exit_code: int | None = None
        self.ended_at = 0.0  # by `time.monotonic`, and of the first process alone
        self._pipe, write_end = os.pipe()
        if sys.platform == "linux":
            ctypes.CDLL(None).prctl(_PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)
        streams = [
            (os.POSIX_SPAWN_OPEN, 0, os.devnull, os.O_RDONLY, 0),
            (os.POSIX_SPAWN_DUP2, write_end, 1),
            (os.POSIX_SPAWN_DUP2, write_end, 2),
        ]
        ignored = signal.SIGINT, signal.SIGPIPE, signal.SIGXFSZ  # by Python or by a sweep's worker
        self._pid = os.posix_spawnp(
            words[0], words, os.environ, file_actions=streams, setpgroup=0, setsigdef=ignored
        )

    def poll(self) -> bool:
        """Wait briefly for output, and reap ended processes. Returns whether any is left."""
        ready = select.select([self._pipe, sys.stdin], [], [], _POLL_SECONDS)[0]
        self.is_abandoned |= sys.stdin in ready
        is_alive = False
        with suppress(ChildProcessError):
            while (ended := os.waitpid(-1, os.WNOHANG))[0]:
                if ended[0] == self._pid:
                    self.exit_code = os.waitstatus_to_exitcode(ended[1])
                    self.ended_at = time.monotonic()
            is_alive = True
        if select.select([self._pipe], [], [], 0)[0]:
            self.output = (self.output + os.read(self._pipe, 1 << 20))[-KEPT_BYTES:]
        return is_alive

    def stop(self) -> None:
        self._send(signal.SIGTERM)
        deadline = time.monotonic() + GRACE_SECONDS
        while self.poll() and time.monotonic() < deadline:
            pass
        self._send(signal.SIGKILL)
        while self.poll() and self._send(signal.SIGKILL):  # some may have been forked meanwhile
            pass

    def _send(self, number: int) -> bool:
        """Signal every process. Returns whether any could be reached."""
        is_reached = False
        for pid in _descendants() if sys.platform == "linux" else [-self._pid]:
            with suppress(ProcessLookupError, PermissionError):
                os.kill(pid, number)
                is_reached = True
        return is_reached


def _descendants() -> list[int]:
    children = defaultdict(list)
    for folder in Path("/proc").glob("[0-9]*"):
        with suppress(OSError, IndexError):  # it has just ended
            parent = (folder / "stat").read_bytes().rpartition(b")")[2].split()[1]
            children[int(parent)].append(int(folder.name))
    found = children.pop(os.getpid(), [])
    for pid in found:
        found += children.pop(pid, [])
    return found


def _supervise(folder: str, seconds: str, *words: str) -> None:
    signal.signal(signal.SIGTERM, lambda *_: sys.exit("Its supervisor was terminated."))
    started = time.monotonic()
    try:
        tree = _ProcessTree([*words])
    except OSError as error:
        sys.exit(f"{words[0]} cannot be started: {error.strerror}.")
    try:
        deadline = started + float(seconds)
        while tree.exit_code is None and not tree.is_abandoned and time.monotonic() < deadline:
            tree.poll()
        exit_code = tree.exit_code
    finally:
        tree.stop()
    if tree.is_abandoned:
        shutil.rmtree(folder, ignore_errors=True)
        return
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    report = {
        "exit_code": exit_code,
        "output": tree.output.decode(errors="replace"),
        "wall_seconds": (tree.ended_at or time.monotonic()) - started,
        "cpu_seconds": usage.ru_utime + usage.ru_stime,
        "peak_bytes": usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024),
    }
    print(json.dumps(report))


if __name__ == "__main__":
    _supervise(*sys.argv[1:])
