"""Which other toes are cracked, where the case does not say."""

from collections.abc import Iterator
from contextlib import contextmanager

from weldk.case.case import Case
from weldk.core.errors import InputError, reason_of
from weldk.core.messages import caution
from weldk.core.reads import assume
from weldk.core.section import derived
from weldk.cracks.keys import Crack
from weldk.growth.cautions import open_counts


def possible_cracks(case: Case) -> list[Crack]:
    """The case's crack, in each arrangement that may be the worst.

    A crack at the other end only shields this one, so none is assumed there. One on the other face takes load from it
    too, but also halves its ligament, so both are tried.
    """
    assert case.crack is not None
    keys = open_counts(case)
    crack = derived(case.crack, ends=1) if "crack.ends" in keys else case.crack
    return [derived(crack, sides=sides) for sides in (2, 1)] if "crack.sides" in keys else [crack]


@contextmanager
def explaining_single_crack(is_extra: bool) -> Iterator[None]:
    """A refusal of the second arrangement must say why that was tried."""
    try:
        yield
    except InputError as error:
        if not is_extra:
            raise
        raise InputError(
            "crack.sides is not given, so a crack on one face alone was tried too: {reason}", reason=reason_of(error)
        ) from None


def single_crack_warnings(given: Case, worst: Crack) -> list[str]:
    taken = {key: getattr(worst, key.partition(".")[2]) for key in open_counts(given)}
    for key, count in taken.items():
        assume(key, count)
    if not taken:
        return []
    return [
        caution(
            "worse-cracks-assumed",
            "The case does not say which other toes are cracked. K_r, the time left and the risk are each the worst "
            "that was found. The shortest life is with {values}.",
            values=", ".join(f"{key} = {count}" for key, count in taken.items()),
        )
    ]
