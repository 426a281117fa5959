"""The command line: `python -m harness`, or `tourbench`."""

import gc
import os
import sys

INTERRUPTED = 130  # the shell's exit code for Ctrl-C


def main() -> int:
    # The cores go to worker processes, not to threads. BLAS reads this as NumPy is imported.
    for name in "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS":
        os.environ.setdefault(name, "1")
    gc.set_threshold(200_000)  # importing MLflow and reading runs make many lasting objects
    try:
        return _run()
    except KeyboardInterrupt:
        print("\nStopped. Finished runs are kept: repeat the command to go on.", file=sys.stderr)
        return INTERRUPTED
    finally:
        gc.freeze()  # spares the interpreter a last, slow collection


def _run() -> int:
    from harness.cli.command import run_command
    from models import InputError

    try:
        return run_command(sys.argv[1:])
    except (InputError, OSError) as error:
        print(f"Error: {error}", file=sys.stderr)
        return 2
