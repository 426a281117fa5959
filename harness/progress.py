"""How far one run has come: a bar on a terminal, and plain lines anywhere else."""

import multiprocessing
import shutil
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from tqdm import tqdm

QUIET_SECONDS, LINE_SECONDS = 1, 10  # before the first line, and between the others


@contextmanager
def progress_bar(title: str) -> Iterator[Callable[[float], object]]:
    """Yields what to call with the share that is done. A sweep's workers show nothing."""
    if multiprocessing.parent_process():
        yield lambda share: None
    elif sys.stderr.isatty():
        columns, rows = shutil.get_terminal_size()  # tqdm hides on one that gives no size
        layout = {"bar_format": "{l_bar}{bar}| {elapsed}", "ncols": columns - 1, "nrows": rows}
        with tqdm(desc=title, total=1, leave=False, **layout) as bar:
            yield lambda share: bar.update(share - bar.n)
    else:
        due = time.monotonic() + QUIET_SECONDS

        def line(share: float) -> None:
            nonlocal due
            if time.monotonic() >= due:
                due = time.monotonic() + LINE_SECONDS
                print(f"{title}: {share:.0%}", file=sys.stderr)

        yield line
