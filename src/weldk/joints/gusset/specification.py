"""Where a gusset's model needs small elements."""

import numpy as np

from weldk.core.types import Floats
from weldk.geometry.specification import SizeField, line_size_field
from weldk.joints.gusset.solid import add_gusset
from weldk.joints.plate.piece import Face, Ground
from weldk.joints.welded.specification import WeldedSpecification, is_turned

_TOE_STATIONS = 24


class GussetSpecification(WeldedSpecification):
    @property
    def toe_reach(self) -> float:
        return self.joint.footprint.side

    @property
    def noded_reach(self) -> float:
        return self.toe_reach + self.joint.weld.leg_plate / 2

    def add_attachment(self, ground: Ground) -> Face:
        return add_gusset(self, ground)

    def toe_stations(self) -> list[tuple[Floats, Floats]]:
        """Past the corner the toe leaves the crack's mouth, and matters less."""
        toe = self.joint.toe_line()
        toe = toe[np.linspace(0, len(toe) - 1, _TOE_STATIONS).round().astype(int)]
        runs = [toe * [1, sign, 1] for sign in self.sides_of_centre]
        if self.fronts:
            return [(run, np.abs(self.fronts[0].beside(run))) for run in runs]
        return [(run, -run[:, 0] * (0.1 if is_turned(self.loads) else 1)) for run in runs]

    def root_size_fields(self, level: float, leg: float) -> list[SizeField]:
        joint = self.joint
        inset = self.joint.root_inset
        near = joint.footprint.ends[1] - (inset or 0)
        side = self.toe_reach - (inset or 0)
        size = min(leg / 7, joint.thickness / 9, self.toe_reach / 2) / self.fineness
        corner = [near, side, level]
        size_fields = [line_size_field(corner, [-joint.toe_to_centre, side, level], 4 * leg / self.fineness**0.5)]
        if inset is not None:
            size_fields.insert(
                0, SizeField(np.array([[near, 0, level], corner]), np.full(2, size), along=np.array([4 * size, size]))
            )
        return size_fields + ([size_field.mirrored(1, 0) for size_field in size_fields] if self.is_full_width else [])
