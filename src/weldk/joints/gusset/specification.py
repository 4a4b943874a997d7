"""Where a gusset's model needs small elements."""

import numpy as np

from weldk.core.types import Floats
from weldk.geometry.specification import Source, line_source
from weldk.joints.gusset.solid import add_gusset
from weldk.joints.plate.piece import Face, Ground
from weldk.joints.welded.specification import WeldedRecipe, is_turned

_TOE_STATIONS = 24


class GussetRecipe(WeldedRecipe):
    @property
    def toe_reach(self) -> float:
        return self.body.footprint.side

    @property
    def noded_reach(self) -> float:
        return self.toe_reach + self.body.weld.leg_plate / 2

    def add_attachment(self, ground: Ground) -> Face:
        return add_gusset(self, ground)

    def toe_stations(self) -> list[tuple[Floats, Floats]]:
        """Past the corner the toe leaves the crack's mouth, and matters less."""
        toe = self.body.toe_line()
        toe = toe[np.linspace(0, len(toe) - 1, _TOE_STATIONS).round().astype(int)]
        runs = [toe * [1, sign, 1] for sign in (1, -1)[: 1 + self.whole_width]]
        if self.fronts:
            return [(run, np.abs(self.fronts[0].beside(run))) for run in runs]
        return [(run, -run[:, 0] * (0.1 if is_turned(self.loads) else 1)) for run in runs]

    def root_sources(self, level: float, leg: float) -> list[Source]:
        body, inset = self.body, self.body.root_inset
        near, side = body.footprint.ends[1] - (inset or 0), self.toe_reach - (inset or 0)
        size, corner = min(leg / 7, body.thickness / 9, self.toe_reach / 2) / self.fineness, [near, side, level]
        sources = [line_source(corner, [-body.toe_to_centre, side, level], 4 * leg / self.fineness**0.5)]
        if inset is not None:
            sources.insert(
                0, Source(np.array([[near, 0, level], corner]), np.full(2, size), along=np.array([4 * size, size]))
            )
        return sources + ([source.mirrored(1, 0) for source in sources] if self.whole_width else [])
