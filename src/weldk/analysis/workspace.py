"""What is cached between calls."""

import sys
import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, TypeVar

import numpy as np

from weldk.core.errors import require_range

Value = TypeVar("Value")
_MEGABYTE = 2**20
_in_use: ContextVar[tuple["Workspace", ...]] = ContextVar("workspaces", default=())


class Workspace:
    """Keeps solved models, so that loads share a solve and cracks share their uncracked joint's.

    It holds at most `memory_limit_mb`, and forgets first what was used longest ago. Within `with`, weldk's
    functions use it in that thread, and it is cleared at the end. They also take it as `workspace=`. Threads may
    share one.
    """

    def __init__(self, memory_limit_mb: float = 256) -> None:
        require_range("memory_limit_mb", memory_limit_mb, 0, 1e9, "")
        self._limit = memory_limit_mb * _MEGABYTE
        self._lock = threading.Lock()
        self._values: OrderedDict[Hashable, tuple[Any, int]] = OrderedDict()
        self._under_way: dict[Hashable, Future[Any]] = {}
        self._bytes = 0

    @staticmethod
    def current() -> "Workspace":
        """That of the innermost `with`, or else the default one."""
        return (_DEFAULT, *_in_use.get())[-1]

    @property
    def memory_mb(self) -> float:
        """How much it holds now."""
        return self._bytes / _MEGABYTE

    def clear(self) -> None:
        with self._lock:
            self._values.clear()
            self._bytes = 0

    def __enter__(self) -> "Workspace":
        _in_use.set((*_in_use.get(), self))
        return self

    def __exit__(self, *_: object) -> None:
        _in_use.set(_in_use.get()[:-1])
        self.clear()

    def _get(self, key: Hashable, compute: Callable[[], Value]) -> Value:
        while True:
            with self._lock:
                if key in self._values:
                    self._values.move_to_end(key)
                    return self._values[key][0]  # type: ignore[no-any-return]
                if (other := self._under_way.get(key)) is None:
                    own = self._under_way[key] = Future()
                    break
            # Another thread is at it. If that one fails, as by Ctrl-C, this one tries for itself.
            if found := other.result():
                return found[0]  # type: ignore[no-any-return]
        outcome: tuple[Value, ...] = ()
        try:
            outcome = (compute(),)
            self._put(key, outcome[0])
            return outcome[0]
        finally:
            with self._lock:
                del self._under_way[key]
            own.set_result(outcome)

    def _put(self, key: Hashable, value: object) -> None:
        size = _size_of((key, value), set())
        with self._lock:
            if size <= self._limit:
                self._values[key] = value, size
                self._bytes += size
            while self._bytes > self._limit:
                self._bytes -= self._values.popitem(last=False)[1][1]


_DEFAULT = Workspace()


def cached(key: Hashable, compute: Callable[[], Value]) -> Value:
    """The value that the current workspace has for this key, computed if it has none. Nobody may change it."""
    return Workspace.current()._get(key, compute)


def is_cached(key: Hashable) -> bool:
    workspace = Workspace.current()
    return key in workspace._values or key in workspace._under_way


@contextmanager
def using(workspace: Workspace | None) -> Iterator[None]:
    """As `with workspace`, but it keeps what it holds."""
    token = _in_use.set((workspace or Workspace.current(),))
    try:
        yield
    finally:
        _in_use.reset(token)


def _size_of(value: object, seen: set[int]) -> int:
    if id(value) in seen:
        return 0
    seen.add(id(value))
    if isinstance(value, np.ndarray):
        return value.nbytes
    parts = value if isinstance(value, tuple | list) else getattr(value, "__dict__", value)
    inner = parts.values() if isinstance(parts, dict) else parts if isinstance(parts, tuple | list) else ()
    return sys.getsizeof(value) + sum(_size_of(part, seen) for part in inner)
