"""Interpolation between a few solved sizes."""

import math
from dataclasses import dataclass

import numpy as np

from weldk.core.types import Floats

_CORRELATION_LENGTH = 2.5
_SCATTER = 1e-5  # variance of one solve ÷ that of the ratio; it keeps close neighbours from fighting
Place = tuple[float, ...]


def _matern(distance: Floats) -> Floats:
    """ρ = (1 + s + s²/3) exp(−s), with s = √5 d/l: Matérn's correlation of order 5/2."""
    scaled = math.sqrt(5) * distance / _CORRELATION_LENGTH
    return np.asarray((1 + scaled + scaled**2 / 3) * np.exp(-scaled))


@dataclass(frozen=True, eq=False)
class Kriging:
    """Kriging of some ratios about their mean. Unlike a spline, it stays bounded away from the samples."""

    places: Floats
    values: Floats
    weights: Floats
    mean: Floats

    @classmethod
    def before_any(cls, expected: Floats) -> "Kriging":
        """With no samples yet."""
        none = np.empty((0, len(expected)))
        return cls(np.empty((0, 4)), none, none, expected)

    @classmethod
    def through(cls, places: Floats, values: Floats) -> "Kriging":
        mean = values.mean(axis=0)
        kernel = _matern(np.linalg.norm(places[:, None] - places, axis=2)) + _SCATTER * np.eye(len(places))
        return cls(places, values, np.linalg.solve(kernel, values - mean), mean)

    def with_sample(self, place: Place, values: Floats) -> "Kriging":
        return Kriging.through(np.vstack([self.places, place]), np.vstack([self.values, values]))

    def distances(self, place: Place) -> Floats:
        return np.asarray(np.sqrt(np.square(self.places - place).sum(axis=1)))

    def __call__(self, place: Place) -> Floats:
        return np.asarray(self.mean + _matern(self.distances(place)) @ self.weights)

    def thinned(self) -> "Kriging":
        """With every second sample along the path dropped."""
        if not len(self.places):
            return self
        order = np.argsort(self.places[:, :2].sum(axis=1))
        kept = np.union1d(order[::2], order[-1:])
        return Kriging.through(self.places[kept], self.values[kept])
