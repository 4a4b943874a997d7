"""The plate and its gusset.

Axes: x along the load, from the toe away from the gusset; y across the width from the centre line;
z out of the plate, whose cracked face is z = 0.
"""

from dataclasses import dataclass

from weldk._errors import require_choice, require_range

GUSSET_HEIGHT = 150.0


@dataclass(frozen=True, kw_only=True)
class Joint:
    """A plate with an out-of-plane gusset on one or both faces, or a plain plate. Lengths in mm.

    `plate_length` defaults to the gusset's length plus the larger of 1200 mm and three widths.
    With `type="plate"` the gusset's dimensions are set to zero.
    """

    type: str = "gusset"
    plate_thickness: float
    plate_width: float
    plate_length: float | None = None
    gusset_thickness: float = 0.0
    gusset_length: float = 0.0
    gusset_height: float = GUSSET_HEIGHT
    gusset_sides: int = 2

    def __post_init__(self) -> None:
        require_choice("joint.type", self.type, ("gusset", "plate"))
        require_range("joint.plate_thickness", self.plate_thickness, 2, 300)
        require_range("joint.plate_width", self.plate_width, 10, 10_000)
        if self.type == "gusset":
            require_range("joint.gusset_thickness", self.gusset_thickness, 2, 200)
            require_range("joint.gusset_length", self.gusset_length, 10, 10_000)
            require_range("joint.gusset_height", self.gusset_height, 5, 2000)
            require_choice("joint.gusset_sides", self.gusset_sides, (1, 2))
        else:
            for key in ("gusset_thickness", "gusset_length", "gusset_height", "gusset_sides"):
                object.__setattr__(self, key, 0)
        require_range("joint.plate_length", self._length, max(10, self.gusset_length), 50_000)

    @property
    def _length(self) -> float:
        if self.plate_length is not None:
            return self.plate_length
        return self.gusset_length + max(1200.0, 3 * self.plate_width)

    @property
    def _has_equal_faces(self) -> bool:
        return self.type == "plate" or self.gusset_sides == 2
