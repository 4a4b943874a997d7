"""Where the stresses of design codes are read."""

import numpy as np

from weldk.core.types import Floats

TOE_DEPTH = 0.0125  # mm: the centre of the 0.025 mm element at which that report reads its toe factor
NOTCH_RADIUS = 1.0  # mm, IIW


def hot_spot_rule(thickness: float) -> tuple[Floats, Floats]:
    """Distances from the toe in mm, and their weights: σ = 1.67 σ(0.4 t) − 0.67 σ(1.0 t). IIW, type a hot spot."""
    return thickness * np.array([0.4, 1.0]), np.array([1.67, -0.67])
