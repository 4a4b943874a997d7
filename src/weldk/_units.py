"""Steel, and the one place where millimetres meet metres."""

import math

YOUNGS_MODULUS = 200_000.0  # MPa
POISSONS_RATIO = 0.3
SHEAR_MODULUS = YOUNGS_MODULUS / (2 * (1 + POISSONS_RATIO))
LAME_MODULUS = 2 * SHEAR_MODULUS * POISSONS_RATIO / (1 - 2 * POISSONS_RATIO)
PLANE_STRAIN_MODULUS = YOUNGS_MODULUS / (1 - POISSONS_RATIO**2)

MM_PER_M = 1000.0
# Multiplies a K in MPa√mm. Every function that returns a K has applied it.
TO_MPA_ROOT_M = 1 / math.sqrt(MM_PER_M)
MPA_PER_KSI = 6.894757
