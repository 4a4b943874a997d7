"""The toe crack."""

from collections.abc import Sequence
from dataclasses import dataclass

from weldk.core.errors import InputError, require_choice, require_range
from weldk.core.keys import Section, mark_filled, overrule
from weldk.core.types import one_of
from weldk.geometry.crack_surface import CrackSurface
from weldk.geometry.fourier_front import Loop, half_sizes
from weldk.geometry.measured_front import checked_points, closed_places, is_mirrored, smooth_loop

SMALLEST_CRACK = 0.02  # mm
ASPECT_RANGE = (0.02, 4.0)  # a/b
ONE_OR_TWO = (1, 2)


class _Derived(float):
    """A size that was not given, and so yields to another front."""


_UNKNOWN = _Derived("nan")


@dataclass(frozen=True, kw_only=True)
class Crack(Section, name="crack"):
    """A half-elliptical or through crack whose mouth lies along the toe. Lengths in mm.

    `depth` is measured square to the plate, also when the crack leans under the gusset by
    `inclination` degrees. `sides` is 2 for equal cracks on both faces; by default every face with
    a gusset is cracked, and one face of a plain plate. For a life, `depth` may be left out.

    `offset` moves its middle along the toe, toward +y. `ends` is 2 for equal cracks at both ends of the
    attachment, which is the default for a gusset, or 1, which is the default for a stiffener.

    `front` gives a flat crack of any outline instead, as points (across, depth) in their order along it. `across`
    counts from `offset`, and if no point is below zero they are mirrored. `depth` and `half_length` then follow.
    """

    depth: float | None = None
    half_length: float = _UNKNOWN
    sides: int | None = one_of(ONE_OR_TWO, None)
    inclination: float = 0.0
    through: bool = False
    offset: float = 0.0
    ends: int | None = one_of(ONE_OR_TWO, None)
    front: Sequence[Sequence[float]] | None = None

    def _check(self) -> None:
        if self.front is not None:
            self._take_sizes(self.front)
        if self.half_length is _UNKNOWN:
            raise InputError("{key} is missing", key="crack.half_length")
        require_range("crack.half_length", self.half_length, SMALLEST_CRACK, 5000)
        require_range("crack.inclination", self.inclination, 0, 45, "degrees")
        require_range("crack.offset", self.offset, -10_000, 10_000)
        for key in ("sides", "ends"):
            if getattr(self, key) is not None:
                require_choice(f"crack.{key}", getattr(self, key), ONE_OR_TWO)
        if self.through and self.inclination:
            raise InputError(
                "crack.inclination = {inclination:g} must be 0 for a through crack", inclination=self.inclination
            )
        if self.through:
            object.__setattr__(self, "depth", None)
            overrule(self, ("depth", "sides"))
        elif self.depth is not None:
            require_range("crack.depth", self.depth, SMALLEST_CRACK, 300)

    def _take_sizes(self, front: Sequence[Sequence[float]]) -> None:
        if self.through:
            raise InputError("crack.front is for a surface crack; leave out crack.through")
        object.__setattr__(self, "front", points := checked_points(front))
        for key, size in zip(("half_length", "depth"), half_sizes(closed_places(points)), strict=True):
            given = getattr(self, key)
            if not (given is None or isinstance(given, _Derived) or given == size):
                raise InputError("crack.front sets crack.{key}; leave that out", key=key)
            object.__setattr__(self, key, _Derived(size))
        mark_filled(self, ("half_length", "depth"))


@dataclass(frozen=True, kw_only=True)
class GrownCrack(Crack):
    """One that has grown freely. Its sizes and offset are those of its `loop`, as seen along the load."""

    loop: Loop
    surface: CrackSurface
    is_whole: bool


def loop_of(crack: Crack) -> Loop | None:
    """None for an ellipse or a through crack."""
    if isinstance(crack, GrownCrack):
        return crack.loop
    return None if crack.front is None else smooth_loop(tuple(map(tuple, crack.front)), crack.offset)


def middle_of(crack: Crack) -> float:
    """The y half-way between its ends."""
    if crack.front is None:
        return crack.offset
    return crack.offset + float(closed_places(crack.front).real.max()) - crack.half_length


def is_lopsided(crack: Crack) -> bool:
    """Whether it is not its own mirror image in the centre line."""
    if isinstance(crack, GrownCrack):
        return crack.is_whole
    return crack.offset != 0 or (crack.front is not None and not is_mirrored(crack.front))
