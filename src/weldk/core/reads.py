"""Which keys of a case a computation reads, and what it assumes in the place of those that are left out."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field

from weldk.core.types import Document


@dataclass
class Reads:
    """Keys are written as "section.key". `assumed` has the values that no field of the case holds."""

    keys: set[str] = field(default_factory=set)
    assumed: Document = field(default_factory=dict)


_current: ContextVar[Reads | None] = ContextVar("reads", default=None)


@contextmanager
def _noting_in(reads: Reads | None) -> Iterator[None]:
    token = _current.set(reads)
    try:
        yield
    finally:
        _current.reset(token)


@contextmanager
def recording() -> Iterator[Reads]:
    """Note what this thread reads. A recording that is already under way gets it too."""
    reads = Reads()
    with _noting_in(reads):
        yield reads
    if (outer := _current.get()) is not None:
        outer.keys |= reads.keys
        outer.assumed |= reads.assumed


@contextmanager
def unrecorded() -> Iterator[None]:
    """For checks, copies and warnings, which look at a key without giving it any effect on a number."""
    with _noting_in(None):
        yield


def note_read(*keys: str) -> None:
    if (reads := _current.get()) is not None:
        reads.keys.update(keys)


def assume(key: str, value: object) -> None:
    """State what is taken for a key that was left out and has no plain default."""
    if (reads := _current.get()) is not None:
        reads.assumed[key] = value
