"""The JSSC K as a function of crack size."""

from dataclasses import dataclass

from weldk.geometry._joint import Joint
from weldk.kextract._fg import FgCurves
from weldk.kextract._handbook import jssc_surface_crack, jssc_through_crack


@dataclass(frozen=True)
class JsscK:
    """K in MPa√m for 1 MPa. A point whose Fg is not known has a K of zero."""

    joint: Joint
    fg: FgCurves
    correction: tuple[float, float] = (1.0, 1.0)

    def surface_crack(self, a: float, b: float) -> tuple[float, float]:
        # The formulas end at a = b, and growth that would pass it is warned about.
        deepest, surface = jssc_surface_crack(a, max(a, b), self.joint.plate_thickness, self.joint.plate_width)
        fg_deepest = self.fg.deepest(a) if self.fg.deepest else 0.0
        fg_surface = self.fg.surface(b) if self.fg.surface else 0.0
        return deepest * fg_deepest * self.correction[0], surface * fg_surface * self.correction[1]

    def through_crack(self, b: float) -> float:
        return jssc_through_crack(b, self.joint.plate_width) * (self.fg.through(b) if self.fg.through else 0.0)
