"""Steel, and the one place where millimetres meet metres."""

import math
from dataclasses import dataclass

YOUNGS_MODULUS = 200_000.0  # MPa
POISSONS_RATIO = 0.3

MM_PER_M = 1000.0
# Multiplies a K in MPa√mm. Every function that returns a K has applied it.
TO_MPA_ROOT_M = 1 / math.sqrt(MM_PER_M)
MPA_PER_KSI = 6.894757


@dataclass(frozen=True)
class Elastic:
    """Moduli in MPa. Every model is solved with one Young's modulus, since no stress and no K depends on it."""

    poissons_ratio: float = POISSONS_RATIO

    @property
    def shear(self) -> float:
        return YOUNGS_MODULUS / (2 * (1 + self.poissons_ratio))

    @property
    def lame(self) -> float:
        return 2 * self.shear * self.poissons_ratio / (1 - 2 * self.poissons_ratio)

    @property
    def plane_strain(self) -> float:
        return YOUNGS_MODULUS / (1 - self.poissons_ratio**2)


STEEL = Elastic()
