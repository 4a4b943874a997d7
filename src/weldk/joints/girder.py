"""An I-girder whose web is the plate, by beam theory. y runs from the gusset's centre line to the tension flange."""

from dataclasses import dataclass

import numpy as np

from weldk.core.key import key
from weldk.core.messages import say
from weldk.core.section import Section
from weldk.core.types import Floats


@dataclass(frozen=True, kw_only=True)
class Girder(Section, name="girder", title=say("Girder")):
    """Two equal flanges, which make the plate a web of depth `joint.plate_width`. Lengths in mm.

    `gusset_offset` is from the tension flange's inner face to the gusset's centre line.
    """

    flange_width: float = key(
        say("Flange width"),
        "mm",
        "b_f",
        range=(20, 3000),
        help=say("Two equal flanges make the plate a web, whose depth is joint.plate_width."),
    )
    flange_thickness: float = key(say("Flange thickness"), "mm", "t_f", range=(2, 300))
    gusset_offset: float = key(
        say("Distance from the tension flange"),
        "mm",
        range=(5, 5000),
        help=say("From the inner face of the tension flange to the attachment's centre line."),
    )


def shear_stress(
    girder: Girder, depth: float, web: float, y: Floats, x: Floats, in_flange: bool
) -> tuple[Floats, Floats]:
    """τ_xy, and the σ_xx that balances it, for a shear force with τ = 1 on the gusset's line and no moment at x = 0.

        τ = Q(η) t / (Q(η₀) w),    σ = x t η / Q(η₀)

    η is the distance from the neutral axis, Q the first moment of the section beyond it, w its width there and t the
    web's thickness, all in mm. Elementary beam theory (Jourawski), for a slender girder.
    """
    at_gusset = depth / 2 - girder.gusset_offset
    outer = depth / 2 + girder.flange_thickness
    height = y + at_gusset
    of_flange = girder.flange_width * (outer**2 - depth**2 / 4) / 2
    reference = of_flange + web * (depth**2 / 4 - at_gusset**2) / 2
    moment = web * (outer**2 - height**2) / 2 if in_flange else of_flange + web * (depth**2 / 4 - height**2) / 2
    return np.asarray(moment / reference), np.asarray(x * web * height / reference)
