"""Steel, and the one place where millimetres meet metres."""

import math
from dataclasses import dataclass, field

YOUNGS_MODULUS = 200_000.0  # MPa
POISSONS_RATIO = 0.3

LARGEST_STRESS = 5000  # MPa, of any nominal stress
MM_PER_M = 1000.0
# Multiplies a K in MPa√mm. Every function that returns a K has applied it.
TO_MPA_ROOT_M = 1 / math.sqrt(MM_PER_M)
MPA_PER_KSI = 6.894757


@dataclass(frozen=True)
class Elastic:
    """Moduli in MPa. Cached models all have the default Young's `modulus`, since no stress and no K depends on it."""

    poissons_ratio: float = POISSONS_RATIO
    modulus: float = field(default=YOUNGS_MODULUS, repr=False)

    @property
    def shear(self) -> float:
        return self.modulus / (2 * (1 + self.poissons_ratio))

    @property
    def lame(self) -> float:
        return 2 * self.shear * self.poissons_ratio / (1 - 2 * self.poissons_ratio)

    @property
    def plane_strain(self) -> float:
        return self.modulus / (1 - self.poissons_ratio**2)


STEEL = Elastic()
