"""A curved crack's surface, as its x over the y and z that are seen along the load. Lengths in mm."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from weldk.core.types import Floats

DEGREE = 3
_WITHIN_A_CELL = np.array([0.1, 0.37, 0.63, 0.9])
_STIFFNESS = 0.5  # the weight of a bend within one cell, against that of a point


def _knots(breaks: Floats) -> Floats:
    return np.pad(breaks, DEGREE, mode="edge")


def control_points(breaks: Floats) -> Floats:
    """Coefficients that equal these make the spline equal its argument (Greville)."""
    return np.convolve(_knots(breaks)[1:-1], np.full(DEGREE, 1 / DEGREE), "valid")


@dataclass(frozen=True, eq=False)
class CrackSurface:
    """A bicubic spline with its breaks at these y and z. Beyond them it runs on straight."""

    across: Floats
    up: Floats
    coefficients: Floats

    @classmethod
    def plane(cls, inclination: float, low: Floats, high: Floats) -> "CrackSurface":
        """Through the toe, and `inclination` radians under the attachment, between two corners (y, z)."""
        across, up = np.column_stack([low, high])
        return cls(across, up, np.tile(math.tan(inclination) * control_points(up), (DEGREE + 1, 1)))

    @classmethod
    def fitted(cls, across: Floats, up: Floats, points: Floats, weights: Floats) -> "CrackSurface":
        """By least squares. Where there are no points, it bends as little as it can."""
        from scipy.interpolate import BSpline

        bases = [BSpline(_knots(breaks), np.eye(len(breaks) + DEGREE - 1), DEGREE) for breaks in (across, up)]
        on_y = bases[0](points[:, 1])
        on_z = bases[1](points[:, 2])
        rows = ((weights[:, None] * on_y)[:, :, None] * on_z[:, None]).reshape(len(points), -1)

        def energy(axis: int, order: int) -> Floats:
            breaks = (across, up)[axis]
            widths = np.diff(breaks)[:, None]
            values = bases[axis]((breaks[:-1, None] + widths * _WITHIN_A_CELL).ravel(), order)
            values *= np.repeat(widths, len(_WITHIN_A_CELL), axis=0) ** order
            return np.asarray(values.T @ values / len(_WITHIN_A_CELL))

        bending = sum(np.kron(energy(0, order), energy(1, 2 - order)) for order in range(3))
        coefficients = np.linalg.solve(rows.T @ rows + _STIFFNESS**2 * bending, rows.T @ (weights * points[:, 0]))
        return cls(across, up, coefficients.reshape(on_y.shape[1], -1))

    @cached_property
    def _spline(self) -> Any:
        from scipy.interpolate import NdBSpline

        return NdBSpline((_knots(self.across), _knots(self.up)), self.coefficients, DEGREE)

    def _within(self, seen: Floats) -> Floats:
        return seen.clip([self.across[0], self.up[0]], [self.across[-1], self.up[-1]])

    def x(self, seen: Floats) -> Floats:
        """At places (y, z)."""
        within = self._within(seen)
        found = np.asarray(self._spline(within))
        if len(outside := np.flatnonzero((within != seen).any(axis=1))):
            found[outside] += np.sum(self.gradients(seen[outside]) * (seen - within)[outside], axis=1)
        return found

    def gradients(self, seen: Floats) -> Floats:
        """∂x/∂y and ∂x/∂z."""
        return np.column_stack([self._spline(self._within(seen), nu=order) for order in ((1, 0), (0, 1))])

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_spline"}
