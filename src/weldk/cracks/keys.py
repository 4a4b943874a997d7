"""The [crack] of a case. A crack model with further keys has a subclass."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from weldk.core.errors import InputError, require_choice
from weldk.core.key import Affects, key
from weldk.core.messages import say
from weldk.core.section import Section, SectionClass, definitions_of, mark_filled, overrule
from weldk.geometry.fourier_front import half_sizes
from weldk.geometry.limits import SMALLEST_CRACK
from weldk.geometry.measured_front import checked_points, closed_nodes
from weldk.joints.keys import ONE_OR_TWO


class _Derived(float):
    """A size that was not given, and so yields to another front."""


_UNKNOWN = _Derived("nan")


@dataclass(frozen=True, kw_only=True)
class Crack(Section, name="crack", title=say("Crack"), affects=Affects.FG):
    """A half-elliptical or through crack whose mouth lies along the toe. Lengths in mm.

    `depth` is measured square to the plate, also when the crack turns under the gusset by
    `inclination` degrees. `sides` is 2 for equal cracks on both faces; by default every face with
    a gusset is cracked, and one face of a plain plate. For a life, `depth` may be left out.

    `offset` moves its middle along the toe, toward +y. `ends` is 2 for equal cracks at both ends of the
    attachment, which is the default for a gusset, or 1, which is the default for a stiffener.

    `front` gives a flat crack of any outline instead, as points (across, depth) in their order along it. `across`
    counts from `offset`, and if no point is below zero they are mirrored. `depth` and `half_length` then follow.
    """

    depth: float | None = key(
        say("Crack depth"),
        "mm",
        "a",
        default=None,
        range=(SMALLEST_CRACK, 300),
        is_basic=True,
        help=say("It is measured square to the plate."),
        otherwise=say("for a life, from the length"),
    )
    half_length: float = key(
        say("Crack half-length"), "mm", "b", default=_UNKNOWN, range=(SMALLEST_CRACK, 5000), is_basic=True
    )
    sides: int | None = key(
        say("Cracked faces"),
        default=None,
        choices=ONE_OR_TWO,
        is_basic=True,
        see="loading.md#cracks-at-the-other-toes",
        help=say("With 2, both faces have equal cracks."),
        otherwise=say("each face with an attachment, or 1; an assessment takes the worse"),
    )
    inclination: float = key(
        say("Crack inclination"),
        "°",
        "β",
        default=0.0,
        range=(0, 45),
        help=say("A positive angle turns the crack under the attachment."),
    )
    through: bool = key(say("Through crack"), default=False, help=say("If it is true, only the half-length counts."))
    offset: float = key(
        say("Crack offset"),
        "mm",
        "y",
        default=0.0,
        range=(-10_000, 10_000),
        absent_means=0,
        help=say("Of its middle along the toe. In a girder, +y is toward the tension flange."),
    )
    ends: int | None = key(
        say("Cracked ends"),
        default=None,
        choices=ONE_OR_TWO,
        absent_means=2,
        help=say("With 2, both ends of the attachment have equal cracks."),
        otherwise=say("2, but 1 at a stiffener and in an assessment"),
    )
    front: Sequence[Sequence[float]] | None = key(
        say("Points of the front (across, depth)"),
        "mm",
        default=None,
        absent_means=None,
        see="free-growth.md#a-crack-as-it-was-measured",
        help=say("Points or a file, in place of the depth and the half-length."),
    )

    @classmethod
    def _variants(cls) -> list[SectionClass]:
        return [Crack, *FURTHER_KEYS]

    @classmethod
    def _variant_for(cls, values: Mapping[str, Any]) -> SectionClass:
        """The first subclass of which a key of its own is given."""
        own = values.keys() - definitions_of(Crack).keys()
        return next((kind for kind in FURTHER_KEYS if own & definitions_of(kind).keys()), Crack)

    def _prepare(self) -> None:
        if self.front is not None:
            self._take_sizes(self.front)
        if self.half_length is _UNKNOWN:
            raise InputError("{key} is missing", key="crack.half_length")
        if self.through:
            object.__setattr__(self, "depth", None)
            overrule(self, ("depth", "sides"))

    def _check(self) -> None:
        if self.sides is not None:  # it is stored, even where it has no meaning
            require_choice("crack.sides", self.sides, ONE_OR_TWO)
        if self.through and self.inclination:
            raise InputError(
                "crack.inclination = {inclination:g} must be 0 for a through crack", inclination=self.inclination
            )

    def _take_sizes(self, front: Sequence[Sequence[float]]) -> None:
        if self.through:
            raise InputError("crack.front is for a surface crack; leave out crack.through")
        object.__setattr__(self, "front", points := checked_points(front))
        for name, size in zip(("half_length", "depth"), half_sizes(closed_nodes(points)), strict=True):
            given = getattr(self, name)
            if not (given is None or isinstance(given, _Derived) or given == size):
                raise InputError("crack.front sets crack.{key}; leave that out", key=name)
            object.__setattr__(self, name, _Derived(size))
        mark_filled(self, ("half_length", "depth"))


FURTHER_KEYS: list[type[Crack]] = []  # of the crack models that have any
