"""The toe crack."""

from dataclasses import dataclass

from weldk._errors import InputError, require_choice, require_range

SMALLEST_CRACK = 0.02  # mm
ASPECT_RANGE = (0.02, 4.0)  # a/b


@dataclass(frozen=True, kw_only=True)
class Crack:
    """A half-elliptical or through crack whose mouth lies along the toe. Lengths in mm.

    `depth` is measured square to the plate, also when the crack leans under the gusset by
    `inclination` degrees. `sides` is 2 for equal cracks on both faces; by default every face with
    a gusset is cracked, and one face of a plain plate. For a life, `depth` may be left out.

    `offset` moves its middle along the toe, toward +y. `ends` is 2 for equal cracks at both ends of the
    attachment, which is the default for a gusset, or 1, which is the default for a stiffener.
    """

    depth: float | None = None
    half_length: float
    sides: int | None = None
    inclination: float = 0.0
    through: bool = False
    offset: float = 0.0
    ends: int | None = None

    def __post_init__(self) -> None:
        require_range("crack.half_length", self.half_length, SMALLEST_CRACK, 5000)
        require_range("crack.inclination", self.inclination, 0, 45, "degrees")
        require_range("crack.offset", self.offset, -10_000, 10_000)
        for key in ("sides", "ends"):
            if getattr(self, key) is not None:
                require_choice(f"crack.{key}", getattr(self, key), (1, 2))
        if self.through and self.inclination:
            raise InputError(
                "crack.inclination = {inclination:g} must be 0 for a through crack", inclination=self.inclination
            )
        if self.through:
            object.__setattr__(self, "depth", None)
        elif self.depth is not None:
            require_range("crack.depth", self.depth, SMALLEST_CRACK, 300)
