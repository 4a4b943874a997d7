"""What became of a case's inputs: which had no effect, and which defaults were taken."""

from collections.abc import Callable, Collection
from dataclasses import replace
from typing import Any

from weldk.core.reads import Reads, recording, unrecorded
from weldk.core.section import Section, given_in, keys_of
from weldk.core.types import Document
from weldk.display.outcome import AnyOutcome, finite


def sections_in(case: object) -> list[Section]:
    return [part for part in vars(case).values() if isinstance(part, Section)]


def typed_keys(case: object) -> frozenset[str]:
    return frozenset().union(*(given_in(section).typed for section in sections_in(case)))


def unused_keys(case: object, read: Collection[str]) -> tuple[str, ...]:
    """Those that were typed and are not among the keys that were `read`, section by section."""
    unused = []
    for section in sections_in(case):
        given = given_in(section)
        own = keys_of(type(section))
        is_section_read = any(key in read for key in own)
        for key in sorted(given.typed):
            is_read = key in read if key in own else is_section_read
            if key in given.overruled or not is_read:
                unused.append(key)
    return tuple(unused)


def assumed_defaults(case: Any, reads: Reads) -> Document:
    """By key, the value of each default that the computation read."""
    values = case.to_dict()
    assumed = {}
    for section in sections_in(case):
        given = given_in(section)
        for key in keys_of(type(section)):
            name, _, field = key.partition(".")
            is_default = key not in given.typed | given.filled | given.overruled
            if is_default and key in reads.keys and values[name].get(field) is not None:
                assumed[key] = values[name][field]
    return assumed | reads.assumed


def accounted(case: object, compute: Callable[[], AnyOutcome]) -> AnyOutcome:
    """The result of a computation, with the keys of its case that it did not use and the defaults that it did."""
    with recording() as reads:
        outcome = compute()
    with unrecorded():
        overruled = {key for section in sections_in(case) for key in given_in(section).overruled}
        return replace(
            finite(outcome),
            unused_inputs=unused_keys(case, reads.keys),
            assumed=assumed_defaults(case, reads),
            _used=frozenset(reads.keys - overruled),
        )
