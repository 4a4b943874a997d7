"""Crack closure."""

import math

import numpy as np

from weldk.core.types import Floats

CONSTRAINT = 2.5
PEAK_OVER_FLOW = 0.3


def open_range(least: Floats | float, most: Floats | float) -> Floats:
    """ΔK_eff = K_max − f K_max, from the least and the most K of a cycle with the residual K in both. Any one unit.

        f = max(R, A0 + A1 R + A2 R² + A3 R³) for R ≥ 0,    A0 + A1 R for −2 ≤ R < 0,    R = K_min ÷ K_max
        A0 = (0.825 − 0.34 α + 0.05 α²) cos(πS/2)^(1/α)     A1 = (0.415 − 0.071 α) S
        A3 = 2 A0 + A1 − 1                                  A2 = 1 − A0 − A1 − A3

    α is the constraint and S the peak ÷ the flow stress. Below R = −2, f keeps its value there. For a law that was
    measured free of closure. Newman (1984), second-hand from two sources.
    """
    alpha = CONSTRAINT
    most = np.maximum(most, 0)
    a0 = (0.825 - 0.34 * alpha + 0.05 * alpha**2) * math.cos(math.pi * PEAK_OVER_FLOW / 2) ** (1 / alpha)
    a1 = (0.415 - 0.071 * alpha) * PEAK_OVER_FLOW
    a3 = 2 * a0 + a1 - 1
    ratio = np.maximum(least / np.maximum(most, 1e-30), -2)
    opening = a0 + a1 * ratio
    in_tension = np.maximum(ratio, opening + ratio**2 * (1 - a0 - a1 - a3 + a3 * ratio))
    return np.asarray(most * (1 - np.where(ratio > 0, in_tension, opening)))


def effective_range(k_range: Floats | float, steady: Floats | float, opening: Floats | float) -> Floats:
    """ΔK_eff of a cycle of the live load that starts from the `steady` K_I of dead load and residual stress.

    `opening` is the live load's K_I, with its sign, as a share of its equivalent K. Below zero the cycle falls from the
    steady K. The rest of the range is that of modes II and III, which get no credit for closure. That is our rule.
    """
    other_end = steady + opening * k_range
    opened = open_range(np.minimum(steady, other_end), np.maximum(steady, other_end))
    return np.asarray(opened + (1 - np.abs(opening)) * k_range)
