"""Compiling kernels, and running them on several cores."""

import os
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import cache
from itertools import pairwise
from typing import Any, TypeVar, cast

import numba
import numpy as np
from threadpoolctl import ThreadpoolController

from weldk._process import MOST_THREADS, thread_count
from weldk._types import Ints

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile with Numba. The result is cached beside the source, or else in the user's cache folder."""
    options = {"nogil": True, "fastmath": {"contract", "reassoc", "nsz"}, "error_model": "numpy"}
    try:
        return cast(Function, numba.njit(cache=True, **options)(function))
    except RuntimeError:  # nowhere is writable
        return cast(Function, numba.njit(**options)(function))


@cache
def _blas() -> ThreadpoolController:
    return ThreadpoolController()


@contextmanager
def blas_threads(count: int) -> Iterator[None]:
    """Idle BLAS threads spin, and would take the cores from our own."""
    with _blas().limit(limits=count, user_api="blas"):
        yield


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
