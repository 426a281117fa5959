"""How far the solver has come: a bar on a terminal, and plain lines anywhere else."""

import multiprocessing
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from tqdm import tqdm

BAR_SECONDS, LINE_SECONDS = 0.5, 5  # before the first is shown


@contextmanager
def progress_bar(title: str) -> Iterator[Callable[[float], object] | None]:
    """Yields what to call with the share that is done. A sweep's workers show nothing."""
    if multiprocessing.parent_process():
        yield None
    elif sys.stderr.isatty():
        layout = "{l_bar}{bar}| {elapsed}<{remaining}"
        with tqdm(desc=title, total=1, bar_format=layout, delay=BAR_SECONDS, leave=False) as bar:
            yield lambda share: bar.update(share - bar.n)
    else:
        printed = time.monotonic()

        def line(share: float) -> None:
            nonlocal printed
            if time.monotonic() - printed >= LINE_SECONDS:
                printed = time.monotonic()
                print(f"{title}: {share:.0%}", file=sys.stderr)

        yield line
