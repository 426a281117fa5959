"""Compiling functions with numba, and measuring the time that compiling takes."""

import hashlib
import pickle
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from types import CodeType
from typing import Any, TypeVar, cast

import numpy as np
from numba import njit
from numba.core import event
from numba.core.caching import FunctionCache

from models.compile_time import COMPILING

F = TypeVar("F", bound=Callable[..., Any])


def compiled(function: F) -> F:
    """Compile a function at its first call, and cache it on disk if a folder is writable."""
    return _compiled(function)


def compiled_leaf(function: F) -> F:
    """Like `compiled`, for a small function that is called very often and makes no array.

    It does without numba's counting of references, which can take longer than its own work.
    """
    return _compiled(function, _nrt=False)


def _compiled(function: F, **options: Any) -> F:
    dispatcher: Any = njit(nogil=True, **options)(function)
    with suppress(RuntimeError):  # numba found nowhere to write
        dispatcher._cache = _Cache(function)
    return cast(F, dispatcher)


class _Cache(FunctionCache):
    """numba's own cache notices changes only in a function's own file, and trusts what it reads."""

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            return super().load_overload(sig, target_context)
        except (EOFError, pickle.UnpicklingError):  # a file was cut short, as by a full disk
            with suppress(OSError):
                self.flush()
            return None

    def _index_key(self, sig: Any, codegen: Any) -> Any:
        ingredients = repr([*_ingredients(self._py_func.__code__, self._py_func.__globals__)])
        return super()._index_key(sig, codegen), hashlib.sha256(ingredients.encode()).hexdigest()


def _ingredients(code: CodeType, names: dict[str, Any]) -> Iterator[object]:
    """What is compiled into a function: its code, its constants and the functions that it calls."""
    yield code.co_code, code.co_names
    for value in *code.co_consts, *map(names.get, code.co_names):
        if isinstance(value, CodeType):
            yield from _ingredients(value, names)
        elif called := getattr(value, "py_func", None):
            yield from _ingredients(called.__code__, called.__globals__)
        elif isinstance(value, int | float | str | tuple | np.generic | np.ndarray):
            yield value.tolist() if isinstance(value, np.ndarray) else value


class _Clock(event.Listener):
    """Adds up the time for which any thread holds numba's compiler lock, or waits for it.

    numba takes the lock again for each function that another calls, and threads wait side by side,
    so holds that overlap are counted once.
    """

    def __init__(self) -> None:
        self._lock, self._since = threading.Lock(), 0.0
        self._cpu_starts: dict[int, list[float]] = {}  # of each open hold, by thread

    def on_start(self, _: event.Event) -> None:
        with self._lock:
            if not self._cpu_starts:
                self._since = time.perf_counter()
            self._cpu_starts.setdefault(threading.get_ident(), []).append(time.thread_time())

    def on_end(self, _: event.Event) -> None:
        with self._lock:
            starts = self._cpu_starts[threading.get_ident()]
            cpu = starts.pop()
            if not starts:
                del self._cpu_starts[threading.get_ident()]
                COMPILING.cpu += time.thread_time() - cpu
            if not self._cpu_starts:
                COMPILING.wall += time.perf_counter() - self._since


event.register("numba:compiler_lock", _Clock())
