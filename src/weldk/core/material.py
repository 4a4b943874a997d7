"""The steel."""

from dataclasses import dataclass

from weldk.core.errors import require_range
from weldk.core.keys import Section
from weldk.core.messages import say
from weldk.core.units import POISSONS_RATIO, YOUNGS_MODULUS


@dataclass(frozen=True, kw_only=True)
class Material(Section, name="material"):
    """In MPa. Young's `modulus` turns a strain record into stress; no stress and no K of a model depends on it."""

    modulus: float = YOUNGS_MODULUS
    poissons_ratio: float = POISSONS_RATIO
    yield_stress: float | None = None
    tensile_strength: float | None = None

    def _check(self) -> None:
        require_range("material.modulus", self.modulus, 5e4, 3e5, "MPa")
        require_range("material.poissons_ratio", self.poissons_ratio, 0, 0.45, "")
        if self.yield_stress is not None:
            require_range("material.yield_stress", self.yield_stress, 50, 3000, "MPa")
        if self.tensile_strength is not None:
            least, why = 1.01 * (self.yield_stress or 50), say("it must be above the yield stress")
            require_range("material.tensile_strength", self.tensile_strength, least, 3500, "MPa", why)
