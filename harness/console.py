"""What both programs do around their work."""

import gc
import io
import sys
from collections.abc import Callable

from models import InputError

BAD_INPUT, INTERRUPTED = 2, 130  # exit codes; the second is the shell's for Ctrl-C


def run_program(program: Callable[[list[str]], int], if_interrupted: str) -> int:
    """Call it with the command line's arguments, and return the exit code."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a Windows code page lacks most letters
    gc.set_threshold(200_000)  # importing MLflow and reading runs make many lasting objects
    try:
        return program(sys.argv[1:])
    except (InputError, OSError) as error:
        print(f"Error: {error}", file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        print(f"\n{if_interrupted}", file=sys.stderr)
        return INTERRUPTED
    finally:
        gc.freeze()  # spares the interpreter a last, slow collection
