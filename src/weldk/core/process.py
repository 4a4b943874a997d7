"""Cores, threads, and the child processes that keep Gmsh and VTK from taking the caller down."""

import gc
import os
import signal
import sys
import textwrap
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar, copy_context
from typing import TypeVar

Value = TypeVar("Value")
MOST_THREADS = 8  # the kernels wait for memory, so more gain nothing
_thread_limit: ContextVar[int] = ContextVar("thread_limit", default=MOST_THREADS)


def child_environment() -> dict[str, str]:
    """The child finds the same modules as we do, writes UTF-8, and starts no threads for linear algebra."""
    search_path = os.pathsep.join(entry for entry in sys.path if entry)
    threads = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
    return {**os.environ, **threads, "PYTHONPATH": search_path, "PYTHONIOENCODING": "utf-8"}


def collect_seldom() -> None:
    """For a process of our own. Libraries make a million objects as they load, and none of them is garbage."""
    gc.set_threshold(10_000, 10, 100)


def last_line(output: bytes) -> str:
    """What a failed child said last, without the name of its exception, and cut between words if it is long."""
    lines = output.decode(errors="replace").strip().splitlines()
    return textwrap.shorten(lines[-1].split("Error: ")[-1].removeprefix("Exception: "), 200) if lines else ""


def was_interrupted(status: int) -> bool:
    """Whether a child ended by Ctrl-C. Windows has a status of its own for that."""
    return status == -signal.SIGINT or status % 2**32 == 0xC000013A


def usable_cores() -> int:
    """The cores that this process may use, which a batch system may have narrowed."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def thread_count() -> int:
    return min(usable_cores(), _thread_limit.get())


@contextmanager
def limit_threads(count: int) -> Iterator[None]:
    token = _thread_limit.set(count)
    try:
        yield
    finally:
        _thread_limit.reset(token)


def side_by_side(works: Sequence[Callable[[], Value]]) -> list[Value]:
    """Do them at once, sharing the cores. Each sees the caller's workspace."""
    share = max(thread_count() // len(works), 1)

    def with_its_share(work: Callable[[], Value]) -> Value:
        with limit_threads(share):
            return work()

    if thread_count() == 1 or len(works) == 1:
        return [work() for work in works]
    with ThreadPoolExecutor(len(works)) as pool:
        futures = [pool.submit(copy_context().run, with_its_share, work) for work in works]
        return [future.result() for future in futures]
