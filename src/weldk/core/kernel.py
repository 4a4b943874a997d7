"""Compiling kernels, and running them on several cores."""

import gc
import os
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from itertools import pairwise
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core.caching import FunctionCache, IndexDataCacheFile
from numba.core.registry import CPUDispatcher
from numba.core.runtime import rtsys
from threadpoolctl import ThreadpoolController

from weldk.core.process import MOST_THREADS, thread_count
from weldk.core.source_stamp import source_stamp
from weldk.core.types import Ints

Function = TypeVar("Function", bound=Callable[..., Any])

unsigned: Callable[[Any], int] = cast(Any, np.uint32)  # such an index spares Numba its test for a negative one


class _HealingCache(FunctionCache):  # type: ignore[misc]
    """A cache that was cut short, as by a full disk or a power cut, is compiled and written again.

    So is one whose kernel calls anything that has changed, as after an upgrade.
    """

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        stamp = self._impl.locator.get_source_stamp(), source_stamp(function.__module__)
        self._cache_file = IndexDataCacheFile(self.cache_path, self._impl.filename_base, stamp)

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            # Numba's own method first imports all that its compiler needs, which takes longer than a solve.
            rtsys.initialize(context)
            return self._load_overload(signature, context)
        except Exception:  # unpickling damaged bytes can raise anything
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(Exception):  # the kernel is compiled, and runs without a cache
            super().save_overload(signature, compiled)

    def is_empty(self) -> bool:
        try:
            return not self._cache_file._load_index()
        except Exception:  # damaged, as above
            return True


class _Dispatcher(CPUDispatcher):  # type: ignore[misc]
    def get_call_template(self, args: Any, kws: Any) -> Any:
        """Numba would compile a helper again for each constant that it is called with."""
        return super().get_call_template(tuple(map(numba.types.unliteral, args)), kws)

    def compile(self, signature: Any) -> Any:
        """Collecting garbage takes a tenth of the compiler's time, and frees little."""
        was_on = gc.isenabled()
        gc.disable()
        try:
            return super().compile(signature)
        finally:
            if was_on:
                gc.enable()


def _compiled(function: Function, **options: Any) -> Function:
    return cast(Function, _Dispatcher(function, targetoptions={"nopython": True, **_OPTIONS, **options}))


_OPTIONS: dict[str, Any] = {"nogil": True, "fastmath": {"contract", "reassoc", "nsz", "arcp"}, "error_model": "numpy"}


def helper(function: Function) -> Function:
    """For kernels alone to call.

    With no wrapper for Python, it compiles in half the time, and it counts no references.
    """
    return _compiled(function, no_cpython_wrapper=True, no_cfunc_wrapper=True, _nrt=False)


def kernel(function: Function) -> Function:
    """Compile with Numba. The result is cached beside the source, or else in the user's cache folder."""
    compiled = _compiled(function, no_cfunc_wrapper=True)
    with suppress(RuntimeError):  # nowhere is writable
        vars(compiled)["_cache"] = _HealingCache(function)  # where cache=True would put Numba's own
    return compiled


def awaits_compiling(compiled: Callable[..., Any]) -> bool:
    """Whether a kernel is neither loaded nor in a cache, but has one that another process could fill."""
    parts = vars(compiled)
    return not parts["overloads"] and isinstance(parts["_cache"], _HealingCache) and parts["_cache"].is_empty()


@cache
def _blas() -> ThreadpoolController:
    return ThreadpoolController()


class _BlasThreads:
    """The count is the whole process's, so solves in several threads agree on it: the last to end restores it."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._wanted = list[int]()
        self._original = ExitStack()

    @contextmanager
    def __call__(self, count: int) -> Iterator[None]:
        """Idle BLAS threads spin, and would take the cores from our own."""
        with self._lock:
            limit = _blas().limit(limits=count, user_api="blas")
            if not self._wanted:
                self._original.enter_context(limit)
            self._wanted.append(count)
        try:
            yield
        finally:
            with self._lock:
                self._wanted.remove(count)
                if self._wanted:
                    _blas().limit(limits=self._wanted[-1], user_api="blas")
                else:
                    self._original.close()


blas_threads = _BlasThreads()


@cache
def _pool(process_id: int) -> ThreadPoolExecutor:
    # Threads do not survive a fork, hence one pool for each process.
    return ThreadPoolExecutor(MOST_THREADS, thread_name_prefix="weldk")


def row_shares(row_starts: Ints) -> list[int]:
    """Bounds of one run of rows for each thread, with equal numbers of entries."""
    targets = np.linspace(0, row_starts[-1], thread_count() + 1)[1:-1]
    return [0, *(int(row) for row in np.searchsorted(row_starts, targets)), len(row_starts) - 1]


def in_parallel(function: Callable[..., None], bounds: list[int], *arguments: Any) -> None:
    """Call `function(first, last, *arguments)` for every run of rows at once."""
    pool = _pool(os.getpid())
    runs = pairwise(bounds[1:])
    others = [pool.submit(function, first, last, *arguments) for first, last in runs]
    function(bounds[0], bounds[1], *arguments)
    for other in others:
        other.result()
