"""How far a sweep has come: a bar on a terminal, and plain lines anywhere else."""

import sys
import time

from tqdm import tqdm

LINE_SECONDS = 10


class Progress:
    def __init__(self, total: int) -> None:
        self.total, self.done = total, 0
        self._started, self._printed = time.monotonic(), -float("inf")
        on_terminal = sys.stderr.isatty() and total > 1
        self._bar = tqdm(total=total, unit="run", smoothing=0.02) if on_terminal else None

    def advance(self, runs: int = 1) -> None:
        self.done += runs
        now = time.monotonic()
        due = now - self._printed >= LINE_SECONDS or self.done == self.total
        if self._bar is not None:
            self._bar.update(runs)
        elif runs and due and self.total > 1:
            self._printed, elapsed = now, now - self._started
            left = tqdm.format_interval(elapsed / self.done * (self.total - self.done))
            line = f"{self.done:,} of {self.total:,} runs in {tqdm.format_interval(elapsed)}"
            print(
                line + (f", about {left} left" if 1 < self.done < self.total else ""),
                file=sys.stderr,
            )

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()
